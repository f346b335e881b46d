"""Congruence tests, isometries and the geometry of orbits, built on the blocks."""
