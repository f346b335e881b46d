"""Turn what users type into clean matrices over a field, or say what is wrong with it."""

from __future__ import annotations

from copy import copy
from operator import index
from typing import Any

from sage.categories.fields import Fields
from sage.categories.integral_domains import IntegralDomains
from sage.matrix.constructor import matrix
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.integer import Integer
from sage.structure.element import Matrix as SageMatrix
from sage.structure.element import get_coercion_model

from ._linalg.sage_matrices import mapped
from ._sage import Field, Matrix


def require_field(ring: Any) -> Field:
    if ring not in Fields():
        raise ValueError(f"{ring} is not a field")
    return ring


def common_field(*rings: Any) -> Field:
    """The field into which all the rings coerce."""
    try:
        ring = get_coercion_model().common_parent(*rings)
    except TypeError:
        names = " and ".join(dict.fromkeys(map(str, rings)))
        raise ValueError(f"{names} have no common field; map into one with change_ring") from None
    if ring not in Fields() and ring in IntegralDomains():
        return ring.fraction_field()
    return require_field(ring)


def as_matrix(data: Any) -> Matrix:
    return data if isinstance(data, SageMatrix) else matrix(data)


def over_field(given: Matrix, field: Field) -> Matrix:
    """A new dense matrix of Sage's default class, without subdivisions."""
    if given.parent() is MatrixSpace(field, *given.dimensions()):
        result = copy(given)
    elif given.base_ring() is field or field.is_prime_field():
        result = MatrixSpace(field, *given.dimensions())(given.dense_matrix().change_ring(field))
    else:
        return mapped(given, field, field)
    result = copy(result) if result is given else result
    result.subdivide(None)
    return result


def _require_alternating(name: str, form: Matrix) -> None:
    for i in range(form.nrows()):
        if form[i, i]:
            raise ValueError(
                f"{name} has a nonzero diagonal entry: {name}[{i}, {i}] = {form[i, i]}"
            )
    if form.nrows() and form != -form.transpose():
        i, j = next(
            (i, j) for j in range(form.nrows()) for i in range(j) if form[i, j] != -form[j, i]
        )
        raise ValueError(
            f"{name} is not skew-symmetric: "
            f"{name}[{i}, {j}] = {form[i, j]}, but {name}[{j}, {i}] = {form[j, i]}"
        )


def clean_pair(A: Any, B: Any, base_ring: Any = None) -> tuple[Matrix, Matrix]:
    """New alternating matrices of one size over one field."""
    given = {"A": as_matrix(A), "B": as_matrix(B)}
    for name, form in given.items():
        if not form.is_square():
            raise ValueError(f"{name} is not square: it is {form.nrows()} by {form.ncols()}")
    sizes = [form.nrows() for form in given.values()]
    if sizes[0] != sizes[1]:
        raise ValueError(f"the sizes differ: A has size {sizes[0]} and B has size {sizes[1]}")
    if base_ring is None:
        field = common_field(*(form.base_ring() for form in given.values()))
    else:
        field = require_field(base_ring)
    first, second = (over_field(form, field) for form in given.values())
    _require_alternating("A", first)
    _require_alternating("B", second)
    return first, second


def as_size(value: Any, name: str, least: int) -> Integer:
    try:
        size = Integer(index(value))
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if size < least:
        raise ValueError(f"{name} must be at least {least}, not {size}")
    return size
