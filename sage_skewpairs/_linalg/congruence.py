"""Apply a congruence to Sage matrices, exactly and without a field that holds everything."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import combinations, combinations_with_replacement
from math import prod

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.complex_arb import ComplexBallField

from .._sage import Matrix
from .fields import algebraic, finite_closure, kinds
from .sage_matrices import alternating_matrix, connected_components, principal_submatrix
from .selection import to_dense, to_sage

# Beyond a compositum of this degree, entries stay Sage's lazy expressions.
_LARGEST_DEGREE = 500


def congruent_matrices(S: Matrix, forms: Sequence[Matrix]) -> list[Matrix] | None:
    """``S * M * S.T`` for each alternating form, or ``None`` if ``S`` is singular."""
    field = S.base_ring()
    if not field.is_exact():
        return _by_sage(S, forms) if S.rank() == S.nrows() else None
    if not kinds.is_closed(field):
        embedding, (rows, *converted) = to_dense(S, *forms)
        if rows.rank() < rows.nrows:
            return None
        return [to_sage(rows.congruent(form), embedding) for form in converted]
    groups = _rows_by_subfield(S, forms)
    if groups is None:
        return _by_sage(S, forms) if _has_nonzero_determinant(S) else None
    images = _group_by_group(S, forms, groups)
    return images if _is_injective_on_kernel(S, images) else None


def _by_sage(S: Matrix, forms: Sequence[Matrix]) -> list[Matrix]:
    """Half of each product, so that the result is alternating whatever the rounding."""
    field, size = S.base_ring(), S.nrows()
    positions = list(combinations(range(size), 2))
    products = [S * form * S.transpose() for form in forms]
    return [
        alternating_matrix(field, size, ((i, j, M[i, j]) for i, j in positions)) for M in products
    ]


def _has_nonzero_determinant(S: Matrix) -> bool:
    for precision in (128, 1024, 8192):
        if not S.change_ring(ComplexBallField(precision)).determinant().contains_zero():
            return True
    return to_dense(S)[1][0].rank() == S.nrows()


def _rows_by_subfield(S: Matrix, forms: Sequence[Matrix]) -> list[list[int]] | None:
    """The rows, grouped by the small fields that hold them, if there are such fields."""
    groups: dict[Hashable, list[int]] = {}
    if kinds.is_finite_closure(S.base_ring()):
        for i, row in enumerate(S.rows()):
            groups.setdefault(frozenset(map(finite_closure.level, row)), []).append(i)
        return list(groups.values())

    def degree(numbers: Sequence[Matrix]) -> float:
        places = {id(place): place for place in map(algebraic.known_place, numbers)}
        return prod(place.field().degree() if place else float("inf") for place in places.values())

    rows = [row.list() for row in S.rows()]
    largest = max(map(degree, rows), default=1)
    if largest**2 > _LARGEST_DEGREE:
        return None
    entries = [entry for form in forms for entry in form.list()]
    if largest > 1:  # a matrix of exact algebraic numbers asks for an exact product
        for entry in entries:
            entry.exactify()
    if degree(entries) ** 2 > _LARGEST_DEGREE:
        return None
    for i, row in enumerate(rows):
        places = frozenset(id(algebraic.known_place(a)) for a in row if degree([a]) > 1)
        groups.setdefault(places, []).append(i)
    return list(groups.values())


def _group_by_group(S: Matrix, forms: Sequence[Matrix], groups: list[list[int]]) -> list[Matrix]:
    images = [MatrixSpace(S.base_ring(), S.nrows())() for _ in forms]
    for first, second in combinations_with_replacement(groups, 2):
        embedding, (left, right, *converted) = to_dense(
            S.matrix_from_rows(first), S.matrix_from_rows(second), *forms
        )
        for image, form in zip(images, converted):
            product = to_sage(left * form * right.T, embedding)
            for a, i in enumerate(first):
                for b, j in enumerate(second):
                    image[i, j], image[j, i] = product[a, b], -product[a, b]
    return images


def _is_injective_on_kernel(S: Matrix, images: Sequence[Matrix]) -> bool:
    """Whether ``S`` is invertible. A vector that it kills lies in the kernel of every image."""
    candidates = []
    for component in connected_components(images):
        _, (first, *others) = to_dense(*(principal_submatrix(M, component) for M in images))
        if first.stack(*others).rank() < len(component):
            candidates += component
    return to_dense(S.matrix_from_rows(candidates))[1][0].rank() == len(candidates)
