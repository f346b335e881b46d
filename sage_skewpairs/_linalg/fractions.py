"""The back end for rational function fields: work on numerators, reduce once an entry."""

from __future__ import annotations

from collections.abc import Sequence

from sage.matrix.matrix_space import MatrixSpace

from .._sage import Matrix, Polynomial, Scalar
from .dense import Dense, Relations, complement
from .native import GenericBackend


class FractionBackend(GenericBackend):
    def _cleared_rows(self, matrix: Dense) -> tuple[list[list[Polynomial]], list[Polynomial]]:
        """Rows of polynomials, and the denominator of each."""
        ring = self.field.ring()
        entries = matrix.entries()
        rows, denominators = [], []
        for start in range(0, len(entries), matrix.ncols):
            row = entries[start : start + matrix.ncols]
            common = ring.one()
            for entry in row:
                if entry.denominator() != common:
                    common *= entry.denominator() // common.gcd(entry.denominator())
            rows.append([entry.numerator() * (common // entry.denominator()) for entry in row])
            denominators.append(common)
        return rows, denominators

    def _numerators(self, matrix: Dense) -> tuple[Matrix, list[Polynomial]]:
        rows, denominators = self._cleared_rows(matrix)
        space = MatrixSpace(self.field.ring(), matrix.nrows, matrix.ncols, implementation="generic")
        return space(rows), denominators

    def _fraction(self, numerator: Polynomial, denominator: Polynomial) -> Scalar:
        return self.field(numerator) / self.field(denominator)

    def multiply(self, left: Dense, right: Dense) -> Matrix:
        if right.prepared is None:
            columns, denominators = self._numerators(right.T)
            right.prepared = columns.transpose(), denominators
        columns, below_columns = right.prepared
        rows, below_rows = self._numerators(left)
        product = rows._multiply_classical(columns)
        entries = [
            self._fraction(product[i, j], a * b)
            for i, a in enumerate(below_rows)
            for j, b in enumerate(below_columns)
        ]
        return self.pack(left.nrows, right.ncols, entries)

    def likely_independent_rows(self, matrix: Dense) -> list[int]:
        return _eliminate(self._cleared_rows(matrix)[0], reduced=False)[1]

    def relations(self, matrix: Dense) -> Relations:
        rows, denominators = self._cleared_rows(matrix)
        echelon, independent = _eliminate(rows, reduced=True)
        dependent = complement(independent, matrix.nrows)
        entries = [
            self._fraction(equation[row] * denominators[pivot], equation[pivot] * denominators[row])
            for row in dependent
            for equation, pivot in zip(echelon, independent)
        ]
        coefficients = self.matrix(len(dependent), len(independent), entries)
        return Relations(independent, dependent, coefficients)


def _eliminate(
    columns: Sequence[Sequence[Polynomial]], reduced: bool
) -> tuple[list[list[Polynomial]], list[int]]:
    """Bareiss's elimination on the matrix with these columns: its rows and pivots.

    Every entry stays a minor of the input. Sage has this for determinants only.
    """
    rows = [list(row) for row in zip(*columns)]
    pivots: list[int] = []
    previous = columns[0][0].parent().one()
    for column in range(len(columns)):
        rank = len(pivots)
        candidates = [i for i in range(rank, len(rows)) if rows[i][column]]
        if not candidates:
            continue
        best = min(candidates, key=lambda i: rows[i][column].degree())
        rows[rank], rows[best] = rows[best], rows[rank]
        pivot_row, pivot = rows[rank], rows[rank][column]
        for i in range(0 if reduced else rank, len(rows)):
            if i != rank:
                factor = rows[i][column]
                rows[i] = [(pivot * a - factor * b) // previous for a, b in zip(rows[i], pivot_row)]
        previous = pivot
        pivots.append(column)
    return rows, pivots
