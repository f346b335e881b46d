"""The steps of the default algorithm, put together.

1. ``wong.py`` finds the chains of the L blocks, and the space of the K blocks.
2. ``splitting.py`` adds the part where A is invertible.
3. ``decoupling.py`` completes the chains to L blocks, orthogonal to the rest.
4. ``hyperbolic_submodules.py`` decomposes the two regular parts.

Where no S is wanted, ``small.py``, ``generic.py`` and ``by_images.py`` give the blocks sooner.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ..._fields.factoring import Factors
from ..._linalg.dense import Dense
from ..._runtime.progress import report
from ..._runtime.sage_library import Polynomial
from ..summand import Reduction, Summand
from .by_images import (
    SubspacesOutgrowPfaffians,
    counting_primes_pays,
    growth_guard,
    summands_by_images,
)
from .decoupling import decouple
from .generic import is_visibly_one_chain, is_visibly_regular, pfaffian_if_cyclic
from .hyperbolic_submodules import Factorer, cyclic_summands, regular_blocks
from .regrouping import invariant_summands
from .small import small_regular_summands
from .splitting import Part, Splitting, finite_part, split
from .wong import wong_census, wong_limit

# Over QQ, solving for the operator exactly is the quicker route to the blocks below this size.
_LEAST_SIZE_FOR_PFAFFIANS = 100


def _power_of_x(polynomial: Polynomial) -> Factors:
    """Factor the minimal polynomial of a nilpotent operator."""
    return [(polynomial.parent().gen(), polynomial.degree())]


def _moved(summands: Sequence[Summand], basis: Dense) -> list[Summand]:
    """The summands of a part, with their rows in the coordinates of the whole pair."""
    if not summands or basis == basis.backend.identity(basis.ncols):
        return list(summands)
    bases = [summand.basis() for summand in summands]
    moved = (bases[0].stack(*bases[1:]) * basis).split_rows([rows.nrows for rows in bases])
    return [summand._replace(rows=rows) for summand, rows in zip(summands, moved)]


def _singular_summands(A: Dense, B: Dense, splitting: Splitting, with_rows: bool) -> Reduction:
    """The K and L blocks, and a basis of the part that is orthogonal to them."""
    chains, finite, infinite = splitting
    nilpotent = regular_blocks(infinite.form, infinite.operator, _power_of_x, with_rows)
    infinite_blocks = [Summand("K", block.rows, block.exponent) for block in nilpotent]
    if not with_rows:
        chain_blocks = [Summand("L", None, length) for length in chains.lengths]
        return Reduction(finite.basis, infinite_blocks + chain_blocks)
    finite_basis, infinite_basis, bases = decouple(A, B, splitting)
    chain_blocks = [Summand("L", rows, length) for rows, length in zip(bases, chains.lengths)]
    return Reduction(finite_basis, _moved(infinite_blocks, infinite_basis) + chain_blocks)


def semi_regularize(A: Dense, B: Dense) -> Reduction:
    """A part where A is invertible, and K and L blocks."""
    if A.backend.entries_grow and len(A.likely_independent_rows()) == A.nrows:
        return Reduction(A.backend.identity(A.nrows), [])
    return _singular_summands(A, B, split(A, B), with_rows=True)


def regularize(A: Dense, B: Dense) -> Reduction:
    """A part where A and B are invertible, and J(0), K and L blocks."""
    basis, summands = semi_regularize(A, B)
    regular, swapped = semi_regularize(basis.congruent(B), basis.congruent(A))
    x = A.backend.polynomials.gen()
    nilpotent = [Summand("J", block.rows, block.exponent, x) for block in swapped]
    return Reduction(regular * basis, _moved(nilpotent, basis) + summands)


def _finite_summands(finite: Part, factorer: Factorer | None, with_rows: bool) -> list[Summand]:
    report(f"decomposing a regular part of size {finite.form.nrows}")
    summands = regular_blocks(finite.form, finite.operator, factorer, with_rows)
    return summands if factorer else invariant_summands(finite.operator, summands)


def _has_several_singular_blocks(A: Dense, B: Dense) -> bool:
    """A guess, which only chooses the route: one K or L block is quicker to follow than count."""
    nullity = A.nrows - len(A.likely_independent_rows())
    return nullity > 2 or (nullity == 2 and len((A + B).likely_independent_rows()) < A.nrows)


def _counted_summands(A: Dense, B: Dense, factorer: Factorer | None) -> list[Summand]:
    """All the blocks, without their rows and without following a chain."""
    report("A is singular: counting the K and L blocks")
    try:
        census = wong_census(A, B, growth_guard(A, B))
    except SubspacesOutgrowPfaffians:
        return summands_by_images(A, B, factorer)
    finite = finite_part(A, B, census.limit, census.finite_dimension())
    return [
        *_finite_summands(finite, factorer, with_rows=False),
        *(Summand("K", None, index) for index in census.k_indices),
        *(Summand("L", None, index) for index in census.l_indices),
    ]


def kronecker_indices(A: Dense, B: Dense) -> list[int]:
    """The index n of each block L_n, rising."""
    if is_visibly_regular(A, B):
        return []
    if is_visibly_one_chain(A, B):
        return [A.nrows // 2 + 1]
    if not counting_primes_pays(A, B):
        if not A.backend.entries_grow or not _has_several_singular_blocks(A, B):
            return list(wong_limit(A, B, None)[0].lengths)
        with suppress(SubspacesOutgrowPfaffians):
            return wong_census(A, B, growth_guard(A, B)).l_indices
    return [block.exponent for block in summands_by_images(A, B, None) if block.kind == "L"]


def decompose(A: Dense, B: Dense, factorer: Factorer | None, with_rows: bool) -> list[Summand]:
    """The primary blocks or, without a factorer, those of the rational form."""
    if not with_rows:
        if (summands := small_regular_summands(A, B, factorer)) is not None:
            return summands
        if is_visibly_one_chain(A, B):
            return [Summand("L", None, A.nrows // 2 + 1)]
        is_small = A.backend.has_fast_elimination and A.nrows < _LEAST_SIZE_FOR_PFAFFIANS
        if not is_small and (pfaffian := pfaffian_if_cyclic(A, B)) is not None:
            return cyclic_summands(pfaffian.monic(), A.nrows // 2, factorer)
        if counting_primes_pays(A, B):
            return summands_by_images(A, B, factorer)
        if A.backend.entries_grow and _has_several_singular_blocks(A, B):
            return _counted_summands(A, B, factorer)
    splitting = split(A, B)
    finite = _finite_summands(splitting.finite, factorer, with_rows)
    basis, singular = _singular_summands(A, B, splitting, with_rows)
    return (_moved(finite, basis) if with_rows else finite) + singular
