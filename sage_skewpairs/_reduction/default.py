"""The default algorithm: the stages of the cubic route, put together."""

from __future__ import annotations

from collections.abc import Sequence

from .._linalg.dense import Dense
from .._linalg.fields.factoring import Factors
from .._progress import report
from .._sage import Polynomial
from .decoupling import decouple
from .planes import Factorer, planes
from .regrouping import invariant_summands
from .small import small_regular_summands
from .splitting import Splitting, split
from .summand import Reduction, Summand


def _power_of_x(polynomial: Polynomial) -> Factors:
    return [(polynomial.parent().gen(), polynomial.degree())]


def _moved(summands: Sequence[Summand], basis: Dense) -> list[Summand]:
    """The summands of a part in the coordinates of the pair, by one product."""
    if not summands or basis == basis.backend.identity(basis.ncols):
        return list(summands)
    bases = [summand.basis() for summand in summands]
    moved = (bases[0].stack(*bases[1:]) * basis).split_rows([rows.nrows for rows in bases])
    return [summand._replace(rows=rows) for summand, rows in zip(summands, moved)]


def _singular_summands(A: Dense, B: Dense, splitting: Splitting, with_rows: bool) -> Reduction:
    chains, finite, infinite = splitting
    nilpotent = planes(infinite.form, infinite.operator, _power_of_x, with_rows)
    infinite_blocks = [Summand("K", block.rows, block.exponent) for block in nilpotent]
    if not with_rows:
        chain_blocks = [Summand("L", None, length) for length in chains.lengths]
        return Reduction(finite.basis, infinite_blocks + chain_blocks)
    finite_basis, infinite_basis, bases = decouple(A, B, splitting)
    chain_blocks = [Summand("L", rows, length) for rows, length in zip(bases, chains.lengths)]
    return Reduction(finite_basis, _moved(infinite_blocks, infinite_basis) + chain_blocks)


def semi_regularize(A: Dense, B: Dense) -> Reduction:
    """A part where A is invertible, and K and L blocks."""
    return _singular_summands(A, B, split(A, B), with_rows=True)


def regularize(A: Dense, B: Dense) -> Reduction:
    """A part where A and B are invertible, and J(0), K and L blocks."""
    basis, summands = semi_regularize(A, B)
    regular, swapped = semi_regularize(basis.congruent(B), basis.congruent(A))
    x = A.backend.polynomials.gen()
    nilpotent = [Summand("J", block.rows, block.exponent, x) for block in swapped]
    return Reduction(regular * basis, _moved(nilpotent, basis) + summands)


def decompose(A: Dense, B: Dense, factorer: Factorer | None, with_rows: bool) -> list[Summand]:
    """The primary blocks or, without a factorer, those of the rational form."""
    if not with_rows and (summands := small_regular_summands(A, B, factorer)) is not None:
        return summands
    splitting = split(A, B)
    _, form, operator = splitting.finite
    report(f"decomposing a regular part of size {form.nrows}")
    finite = planes(form, operator, factorer, with_rows)
    if factorer is None:
        finite = invariant_summands(operator, finite)
    basis, singular = _singular_summands(A, B, splitting, with_rows)
    return (_moved(finite, basis) if with_rows else finite) + singular
