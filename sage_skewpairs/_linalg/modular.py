"""Rational matrices modulo primes, and the way back."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache
from itertools import count
from typing import Any

from sage.libs.pari import pari
from sage.rings.integer_ring import ZZ

from .dense import Dense, Outcome
from .integers import Scaled, from_rows
from .pari import PariPrimeBackend

# Fractions are believed, and handed on for proof, when this many bits are to spare.
_SPARE_BITS = 12
_LATTICE_ENTRIES = 5

_divide_columns = pari("(M, d, one) -> Mat(vector(#d, j, M[, j] * (one / d[j])))")
_large_entries = pari("(v, bound) -> select(a -> abs(a) > bound, v)")


@cache
def _residue_backend(index: int) -> PariPrimeBackend:
    bound = _residue_backend(index - 1).characteristic if index else 2**62
    return PariPrimeBackend(int(pari.precprime(bound - 1)))


def reductions(matrices: Sequence[Dense]) -> Iterator[list[Dense]]:
    """Yield the rational matrices modulo one word-sized prime after another."""
    by_rows = [matrix.data and matrix.data.by_rows() for matrix in matrices]
    denominators = {d for data in by_rows if data for d in data.denominators}
    converted = [
        data and (pari(data.numerators.transpose()), pari(list(data.denominators)))
        for data in by_rows
    ]
    for index in count():
        backend = _residue_backend(index)
        if all(d % backend.characteristic for d in denominators):
            residues = [data and _divide_columns(*data, backend.one) for data in converted]
            yield [Dense(backend, M.nrows, M.ncols, data) for M, data in zip(matrices, residues)]


def _rational_vector(residues: Any) -> tuple[Any, Any] | None:
    """Small numerators and a denominator that a vector of residues stands for.

    The entries share their denominator, so a short vector of a small lattice finds it
    from little more than half the primes that a single fraction would need.
    """
    modulus, denominator = residues[0].mod(), pari(1)
    bound = modulus >> _SPARE_BITS
    while True:
        numerators = (residues * denominator).centerlift()
        large = list(_large_entries(numerators, bound))[:_LATTICE_ENTRIES]
        if not large:
            return numerators, denominator
        lattice = pari.matdiagonal([1, *[modulus] * len(large)])
        for i, entry in enumerate(large):
            lattice[i + 1, 0] = entry
        factor = abs(lattice.qflll()[0, 0])
        denominator *= factor
        if factor <= 1 or denominator > bound:
            return None


def _reconstruct(residues: Any) -> Scaled | None:
    """The rational rows that the columns of a PARI matrix of residues stand for."""
    rows, denominators = [], []
    # The last rows tend to be the largest, so a hopeless attempt ends soon.
    for column in reversed(list(residues)):
        found = _rational_vector(column)
        if found is None:
            return None
        rows.append(found[0])
        denominators.append(ZZ(found[1]))
    return Scaled(from_rows([list(map(ZZ, row)) for row in rows[::-1]]), denominators[::-1])


def evaluate_modulo_primes(
    function: Callable[..., Outcome],
    matrices: Sequence[Dense],
    is_correct: Callable[[Outcome], bool],
) -> Outcome:
    # Primes that agree on the discrete part are combined; an unlucky one stays apart.
    combined: dict[Hashable, list[Any]] = {}
    for residues in reductions(matrices):
        shape, images = function(*residues)
        known = [image.data for image in images]
        if shape in combined:
            known = [
                None if new is None else pari.chinese(old, new)
                for old, new in zip(combined[shape], known)
            ]
        combined[shape] = known
        lifted: list[Dense] = []
        for image, residue in zip(reversed(images), reversed(known)):
            data = None if residue is None else _reconstruct(residue)
            if data is None and residue is not None:
                break
            lifted.insert(0, Dense(matrices[0].backend, image.nrows, image.ncols, data))
        if len(lifted) == len(images) and is_correct((shape, lifted)):
            return shape, lifted
    raise AssertionError("there are infinitely many primes")
