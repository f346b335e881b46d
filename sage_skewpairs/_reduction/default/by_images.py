"""The blocks of any pair over a number field, proved by counting primes.

Exact subspaces are costly there, because their rational denominators are norms. So none is
computed. The blocks of the rational form are found modulo a few primes, and their polynomials are
reconstructed. It remains to prove this *candidate*.

An image is at least as degenerate as the pair. The pair is at least as degenerate as the candidate
if certain numbers vanish, and they do vanish modulo each prime ideal at which the image has the
candidate's blocks. A nonzero algebraic integer lies only in prime ideals whose norms multiply to
at most its own, so enough such images are a proof. The numbers are these:

1. The coefficients of the Pfaffians of ``x A - B`` that are larger than the candidate's rank.
   That proves the number of L blocks.
2. For each size, the remainders of the Pfaffians of that size by the candidate's greatest common
   divisor of them, and as many leading coefficients as its K blocks cancel. That proves the F and
   K blocks, and so the total size of the L blocks.
3. The minors of a matrix that lists the kernels of ``x A - B`` for k independent variables x. They
   span ``min(k, n)`` dimensions of each block L_n, so that proves the indices below k. Cleared of
   denominators, such a minor is a sum of products of k Pfaffians, by Laplace's expansion.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from math import log2
from random import Random
from typing import NamedTuple

from ..._linalg.backends.number_field import NumberFieldBackend
from ..._linalg.dense import Dense, Outcome
from ..._linalg.operator import Recurrence
from ..._runtime.progress import report
from ..summand import Summand
from .hyperbolic_submodules import Factorer, cyclic_summands
from .splitting import Part, finite_part
from .wong import short_chain_lengths, wong_census


class _Pattern(NamedTuple):
    """The blocks of the rational form, without the coefficients of their polynomials."""

    k_indices: tuple[int, ...]
    l_indices: tuple[int, ...]
    #: The degrees of the distinct invariant factors, falling, and how often each occurs.
    degrees: tuple[int, ...]
    multiplicities: tuple[int, ...]


def _split_off_largest(part: Part, generator: Random) -> tuple[Dense, int, Part]:
    """The coefficients of a monic ``f``, a number of blocks F(f), and the rest of the part.

    That much is certain. Over a large field ``f`` is almost always the largest invariant factor,
    and the rest has no such block.
    """
    _, form, operator = part
    backend, size = form.backend, form.nrows
    while True:
        vectors = backend.random(1, size, generator, range(2**50))
        _, (lower,) = operator.first_relation(vectors, size // 2)
        degree, coefficients = lower.ncols, lower.T.stack(backend.identity(1)).T
        if 2 * degree == size:
            return coefficients, 1, Part.spanned_by(form.rows([]), form, form)
        if not degree:
            continue
        vectors = backend.random(size // degree, size, generator, range(2**50))
        sequences = operator.sequences(vectors, [Recurrence(degree + 1)] * vectors.nrows)
        krylov = backend.stack([terms.rows(range(degree)) for terms in sequences], size)
        leading = sum(row == i for i, row in enumerate(krylov.independent_rows()))
        count = leading // (2 * degree)
        if count and all((coefficients * terms).is_zero() for terms in sequences[: 2 * count]):
            orthogonal = (krylov.rows(range(2 * count * degree)) * form).T.kernel()
            with suppress(ZeroDivisionError):  # the form is degenerate on these sequences
                rest = Part.spanned_by(orthogonal, form, operator.matrix * form)
                return coefficients, count, rest


def _rational_form(A: Dense, B: Dense, generator: Random) -> Outcome:
    """The pattern of an image, and the coefficients of each of its polynomials as a row."""
    census = wong_census(A, B)
    part = finite_part(A, B, census.limit, census.finite_dimension())
    rows, multiplicities = [], []
    while part.form.nrows:
        coefficients, count, part = _split_off_largest(part, generator)
        rows.append(coefficients)
        multiplicities.append(count)
    degrees = [row.ncols - 1 for row in rows]
    pattern = census.k_indices, census.l_indices, degrees, multiplicities
    return _Pattern(*map(tuple, pattern)), rows


def _division_bits(pattern: _Pattern, factor_bits: Sequence[float], rank: int) -> float:
    """The bits by which division by their common divisor can lengthen the Pfaffians of one size.

    The divisor for the largest size is the product of all invariant factors, and each smaller size
    loses the largest factor that is left. One step of a division without fractions multiplies
    by at most the sum of the divisor's absolute coefficients.
    """
    factors = [
        (degree, bits + log2(degree + 1) / 2)
        for degree, bits, count in zip(pattern.degrees, factor_bits, pattern.multiplicities)
        for _ in range(count)
    ]
    growth = 0.0
    for lost in range(len(factors)):
        degree, bits = map(sum, zip(*factors[lost:]))
        growth = max(growth, (rank // 2 - lost - degree + 1) * bits)
    return growth


def _kernels_needed(l_indices: Sequence[int]) -> int:
    """The k of point 3. Indices that differ by at most 1 need no proof, because no others with the
    same sum are as generic.
    """
    return max((index + 1 for index in l_indices if index < l_indices[-1] - 1), default=0)


def _pfaffian_bits(backend: NumberFieldBackend, A: Dense, B: Dense, size: int) -> float:
    """A bound on log2 of the coefficients of the Pfaffians of ``x A - B`` up to this size.

    A Pfaffian is the square root of a minor, which is at most the product of the lengths of its
    rows. For x on the unit circle, a row is at most sqrt(2) times as long as that of ``(A B)``.
    """
    lengths = sorted(backend.length_bits(A.T.stack(B.T).T), reverse=True)
    return sum(bits + 1 / 2 for bits in lengths[:size]) / 2


def _is_proved(A: Dense, B: Dense, candidate: Outcome, generator: Random) -> bool:
    backend, (pattern, rows) = A.backend, candidate
    assert isinstance(backend, NumberFieldBackend) and isinstance(pattern, _Pattern)
    polynomials = [backend.polynomials(row.entries()) for row in rows]
    if any(larger % smaller for larger, smaller in zip(polynomials, polynomials[1:])):
        return False
    rank, kernels = A.nrows - len(pattern.l_indices), _kernels_needed(pattern.l_indices)
    pfaffian_bits = _pfaffian_bits(backend, A, B, rank + 2)
    factor_bits = [backend.length_bits(row.shortened())[0] for row in rows]
    remainder_bits = pfaffian_bits + _division_bits(pattern, factor_bits, rank)
    minor_bits = kernels * pfaffian_bits + A.nrows * log2(kernels or 1)
    short = [index for index in pattern.l_indices if index < kernels]

    images = backend.images_over_prime_fields([A, B, *rows], generator)
    count = backend.deciding_count(remainder_bits)
    return all(
        _rational_form(first, second, generator) == (pattern, expected)
        for first, second, *expected in islice(images, count)
    ) and all(
        short_chain_lengths(first, second, kernels) == short
        for first, second, *_ in islice(images, max(0, backend.deciding_count(minor_bits) - count))
    )


def counting_primes_pays(A: Dense, B: Dense) -> bool:
    """Whether this is a number field, and Hadamard's bound is likely to be near the truth."""
    backend = A.backend
    return (
        isinstance(backend, NumberFieldBackend)
        and A.nrows > 0
        and backend.has_short_denominators(A.stack(B))
    )


def summands_by_images(A: Dense, B: Dense, factorer: Factorer | None) -> list[Summand]:
    """The primary blocks or, without a factorer, those of the rational form; all without rows."""
    report(f"finding the blocks of a pair of size {A.nrows} from its images")
    generator = Random(A.nrows)
    pattern, rows = A.backend.evaluate(
        partial(_rational_form, generator=generator),
        [A, B],
        lambda candidate: _is_proved(A, B, candidate, generator),
    )
    assert isinstance(pattern, _Pattern)
    finite = [
        summand
        for row, count in zip(rows, pattern.multiplicities)
        for polynomial in [A.backend.polynomials(row.entries())]
        for summand in cyclic_summands(polynomial, polynomial.degree(), factorer) * count
    ]
    return [
        *reversed(finite),
        *(Summand("K", None, index) for index in pattern.k_indices),
        *(Summand("L", None, index) for index in pattern.l_indices),
    ]
