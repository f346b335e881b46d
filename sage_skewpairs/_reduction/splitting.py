"""Split a pair into its chains, a part where A is invertible, and the part of the K blocks."""

from __future__ import annotations

from typing import NamedTuple

from .._linalg.dense import Dense
from .._linalg.operator import Operator
from .._progress import report
from .wong import Chains, wong_limit


class Part(NamedTuple):
    """A subspace on which one form is invertible, and the other is ``operator * form``."""

    basis: Dense
    form: Dense
    operator: Operator

    @classmethod
    def spanned_by(cls, basis: Dense, invertible: Dense, other: Dense) -> Part:
        form = basis.congruent(invertible)
        return cls(basis, form, Operator(form.coordinates(basis.congruent(other))))


class Splitting(NamedTuple):
    """Three subspaces that are orthogonal to each other for both forms."""

    chains: Chains
    finite: Part
    infinite: Part


def split(A: Dense, B: Dense) -> Splitting:
    backend, size = A.backend, A.nrows
    # Where entries grow, the relations of a singular pair are found modulo primes instead.
    relations = None
    if not backend.entries_grow or (size % 2 == 0 and A.rank() == size):
        relations = A.stack(B).relations()
        if relations.independent == list(range(size)):
            nothing, empty = backend.zero(0, size), backend.zero(0, 0)
            finite = Part(backend.identity(size), A, Operator(relations.coefficients))
            return Splitting(Chains((), nothing), finite, Part(nothing, empty, Operator(empty)))

    report("A is singular: following the chains of the K and L blocks")
    chains, infinite = wong_limit(A, B, relations)
    isotropic = chains.vectors
    finite_basis = backend.zero(0, size)
    if 2 * isotropic.nrows - len(chains.lengths) + infinite.nrows < size:
        limit = isotropic.rows(chains.all_but_first()).stack(infinite)
        orthogonal = (limit * B).T.kernel()
        independent = isotropic.stack(orthogonal).independent_rows()
        finite_basis = orthogonal.rows(
            [i - isotropic.nrows for i in independent[isotropic.nrows :]]
        )
    return Splitting(chains, Part.spanned_by(finite_basis, A, B), Part.spanned_by(infinite, B, A))
