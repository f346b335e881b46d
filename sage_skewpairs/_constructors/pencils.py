"""Pairs from polynomial matrices."""

from __future__ import annotations

from typing import Any

from .._input import as_matrix
from .._sage import Field
from ..pair import SkewPair


def from_pencil(pencil: Any, base_ring: Field = None) -> SkewPair:
    r"""
    Return the pair `(A, B)` of a matrix `x A - B` of linear polynomials.

    EXAMPLES::

        sage: x = polygen(QQ)
        sage: skew_pairs.from_pencil(matrix([[0, x - 3], [3 - x, 0]])) == skew_pairs.J(1, 3)
        True
    """
    pencil = as_matrix(pencil)
    if any(entry.degree() > 1 for entry in pencil.list()):
        raise ValueError("the entries of a pencil must have degree at most 1")
    ring = pencil.base_ring().base_ring()
    A, B = (pencil.apply_map(lambda entry, k=k: entry[k], ring) for k in (1, 0))
    return SkewPair(A, -B, base_ring)
