"""The mathematics, as functions on matrices over any back end. Vectors are rows."""
