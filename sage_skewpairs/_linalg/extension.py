"""The back end for a simple extension of small degree, by restriction of scalars.

A matrix is the tuple of its coefficient matrices at the powers of the generator.
A product or an echelon form is then one call to FLINT or LinBox over the prime
field, which beats arithmetic on extension elements while the degree is small.
"""

from __future__ import annotations

from collections.abc import Sequence

from .._sage import Field, Scalar
from .dense import Backend, Dense, Relations, complement

Components = tuple[Dense, ...]


class ExtensionBackend(Backend):
    def __init__(self, field: Field, base: Backend, modulus: Sequence[Scalar]) -> None:
        """``modulus`` lists the coefficients of the generator's monic minimal polynomial."""
        self.field = field
        self.base = base
        self.modulus = list(modulus)
        self.degree = len(self.modulus) - 1
        self.entries_grow = base.entries_grow

    def coordinates(self, scalar: Scalar) -> Sequence[Scalar]:
        return scalar.list()

    def element(self, coordinates: Sequence[Scalar]) -> Scalar:
        return self.field(list(coordinates))

    def pack(self, nrows: int, ncols: int, entries: Sequence[Scalar]) -> Components:
        components = zip(*map(self.coordinates, entries))
        return tuple(self.base.matrix(nrows, ncols, component) for component in components)

    def _from_base(self, matrix: Dense) -> Components:
        return (matrix,) + (self.base.zero(matrix.nrows, matrix.ncols),) * (self.degree - 1)

    def pack_integers(self, nrows: int, ncols: int, entries: Sequence[int]) -> Components:
        return self._from_base(self.base.integer_matrix(nrows, ncols, entries))

    def pack_zero(self, nrows: int, ncols: int) -> Components:
        return self._from_base(self.base.zero(nrows, ncols))

    def pack_identity(self, size: int) -> Components:
        return self._from_base(self.base.identity(size))

    def entries(self, matrix: Dense) -> list[Scalar]:
        return [self.element(c) for c in zip(*(part.entries() for part in matrix.data))]

    def add(self, left: Dense, right: Dense) -> Components:
        return tuple(a + b for a, b in zip(left.data, right.data))

    def subtract(self, left: Dense, right: Dense) -> Components:
        return tuple(a - b for a, b in zip(left.data, right.data))

    def negate(self, matrix: Dense) -> Components:
        return tuple(-part for part in matrix.data)

    def transpose(self, matrix: Dense) -> Components:
        return tuple(part.T for part in matrix.data)

    def rows(self, matrix: Dense, indices: Sequence[int]) -> Components:
        return tuple(part.rows(indices) for part in matrix.data)

    def columns(self, matrix: Dense, indices: Sequence[int]) -> Components:
        return tuple(part.columns(indices) for part in matrix.data)

    def concatenate(self, pieces: Sequence[Dense]) -> Components:
        layers = zip(*(piece.data for piece in pieces))
        return tuple(self.base.stack(layer, pieces[0].ncols) for layer in layers)

    def _times_generator(self, parts: Components) -> Components:
        top = parts[-1]
        shifted = (self.base.zero(top.nrows, top.ncols), *parts[:-1])
        return tuple(part - top.scale(c) if c else part for part, c in zip(shifted, self.modulus))

    def _side_by_side(self, parts: Components) -> Dense:
        return self.base.stack([part.T for part in parts], parts[0].nrows).T

    def _restricted(self, matrix: Dense) -> Dense:
        """The matrix of ``v -> v * matrix`` over the base field."""
        if matrix.prepared is None:
            multiples = [matrix.data]
            while len(multiples) < self.degree:
                multiples.append(self._times_generator(multiples[-1]))
            layers = [self._side_by_side(parts) for parts in multiples]
            matrix.prepared = self.base.stack(layers, self.degree * matrix.ncols)
        return matrix.prepared

    def multiply(self, left: Dense, right: Dense) -> Components:
        # Restricting a factor multiplies its size by the degree, so take the smaller.
        if right.prepared is None and left.nrows < right.ncols and left.nrows > 2:
            return self.transpose(right.T * left.T)
        product = self._side_by_side(left.data) * self._restricted(right)
        width = right.ncols
        return tuple(product.columns(range(i * width, (i + 1) * width)) for i in range(self.degree))

    def scale(self, matrix: Dense, scalar: Scalar) -> Components:
        coordinates = self.coordinates(self.field(scalar))
        if not any(coordinates[1:]):
            return tuple(part.scale(coordinates[0]) for part in matrix.data)
        if matrix.nrows == 1:
            return self.transpose(matrix.T * self.matrix(1, 1, [scalar]))
        return self.concatenate([matrix.rows([i]).scale(scalar) for i in range(matrix.nrows)])

    def _multiples(self, matrix: Dense, labels: Sequence[tuple[int, int]]) -> Dense:
        """Over the base field, the given (row, power of the generator) multiples."""
        return self._restricted(matrix).rows([power * matrix.nrows + row for row, power in labels])

    def likely_independent_rows(self, matrix: Dense) -> list[int]:
        labels = [(row, power) for row in range(matrix.nrows) for power in range(self.degree)]
        found = self.base.likely_independent_rows(self._multiples(matrix, labels))
        rows = [labels[i][0] for i in found]
        return [row for row in sorted(set(rows)) if rows.count(row) == self.degree]

    def relations(self, matrix: Dense) -> Relations:
        everything = range(matrix.nrows)
        expanded = set(self.likely_independent_rows(matrix))
        while True:
            # A dependent row needs no multiples. An independent one that was missed gets them.
            labels = [
                (row, power)
                for row in everything
                for power in range(self.degree if row in expanded else 1)
            ]
            relations = self._multiples(matrix, labels).relations()
            independent = sorted({labels[i][0] for i in relations.independent})
            if expanded.issuperset(independent):
                break
            expanded.update(independent)
        dependent = complement(independent, matrix.nrows)
        if not independent or not dependent:
            return Relations(independent, dependent, self.zero(len(dependent), len(independent)))
        wanted = [k for k, i in enumerate(relations.dependent) if labels[i][1] == 0]
        solved = relations.coefficients.rows(wanted)
        parts = (solved.columns(range(i, solved.ncols, self.degree)) for i in range(self.degree))
        coefficients = Dense(self, len(dependent), len(independent), tuple(parts))
        return Relations(independent, dependent, coefficients)

    def cheap_images(self, matrices: Sequence[Dense]) -> Sequence[Dense]:
        if not self.entries_grow:
            return matrices
        modulus = self.base.matrix(1, self.degree + 1, self.modulus)
        parts = [part for matrix in matrices for part in matrix.data or ()]
        modulus, *parts = self.base.cheap_images([modulus, *parts])
        # The modulus may factor there; products and comparisons do not mind.
        ring = ExtensionBackend(modulus.backend.field, modulus.backend, modulus.entries())
        reduced = (tuple(parts[i : i + self.degree]) for i in range(0, len(parts), self.degree))
        return [Dense(ring, M.nrows, M.ncols, M.data and next(reduced)) for M in matrices]


class FiniteExtensionBackend(ExtensionBackend):
    """A small finite field, whose conversions are worth remembering."""

    def __init__(self, field: Field, base: Backend) -> None:
        super().__init__(field, base, field.modulus().list())
        self._coordinates: dict[Scalar, Sequence[Scalar]] = {}
        self._elements: dict[Sequence[Scalar], Scalar] = {}

    def coordinates(self, scalar: Scalar) -> Sequence[Scalar]:
        if scalar not in self._coordinates:
            self._coordinates[scalar] = self.field(scalar).polynomial().padded_list(self.degree)
        return self._coordinates[scalar]

    def element(self, coordinates: Sequence[Scalar]) -> Scalar:
        if coordinates not in self._elements:
            self._elements[coordinates] = self.field(self.base.polynomials(list(coordinates)))
        return self._elements[coordinates]
