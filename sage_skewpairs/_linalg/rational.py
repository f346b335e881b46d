"""The back end for QQ: FLINT matrices, and proven reconstruction from primes."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache
from itertools import count
from typing import Any

from cypari2.handle_error import PariError
from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from .._sage import Matrix, Polynomial
from .dense import Dense, Outcome
from .native import NativeBackend
from .pari import PariPrimeBackend

# A fraction is believed, and handed on for proof, when this many bits are to spare.
_SPARE_BITS = 20


@cache
def _residue_backend(index: int) -> PariPrimeBackend:
    bound = _residue_backend(index - 1).characteristic if index else 2**62
    return PariPrimeBackend(int(pari.precprime(bound - 1)))


def reductions(matrices: Sequence[Dense]) -> Iterator[list[Dense]]:
    """Yield the rational matrices modulo one word-sized prime after another."""
    converted = [None if matrix.data is None else pari(matrix.data) for matrix in matrices]
    for index in count():
        backend = _residue_backend(index)
        try:
            residues = [None if data is None else data * backend.one for data in converted]
        except PariError:  # the prime divides a denominator
            continue
        yield [Dense(backend, M.nrows, M.ncols, data) for M, data in zip(matrices, residues)]


class RationalBackend(NativeBackend):
    entries_grow = True

    def __init__(self) -> None:
        super().__init__(QQ)

    def echelonized(self, matrix: Matrix) -> tuple[Matrix, Sequence[int]]:
        # Sage's own multimodular algorithm is slow here, and can be wrong.
        matrix.echelonize(algorithm="flint")
        return matrix, matrix.pivots()

    def likely_independent_rows(self, matrix: Dense) -> list[int]:
        return self.cheap_images([matrix])[0].independent_rows()

    def cheap_images(self, matrices: Sequence[Dense]) -> Sequence[Dense]:
        return next(reductions(matrices))

    def inverse_mod(self, unit: Polynomial, modulus: Polynomial) -> Polynomial:
        return unit.inverse_mod(modulus)

    def evaluate(
        self,
        function: Callable[..., Outcome],
        matrices: Sequence[Dense],
        is_correct: Callable[[Outcome], bool],
    ) -> Outcome:
        # Primes that agree on the discrete part are combined; an unlucky one stays apart.
        combined: dict[Hashable, list[Any]] = {}
        for residues in reductions(matrices):
            shape, images = function(*residues)
            known = [image.data for image in images if image.data is not None]
            if shape in combined:
                known = [pari.chinese(old, new) for old, new in zip(combined[shape], known)]
            combined[shape] = known
            lifted = self._reconstruct(images, known)
            if lifted is not None and is_correct((shape, lifted)):
                return shape, lifted
        raise AssertionError("there are infinitely many primes")

    def _reconstruct(self, shapes: Sequence[Dense], residues: list[Any]) -> list[Dense] | None:
        fractions = []
        for residue in residues:
            modulus = residue[0, 0].mod()
            candidate = residue.bestappr((modulus >> _SPARE_BITS).sqrtint())
            if candidate.type() != "t_MAT":
                return None
            fractions.append(candidate)
        lifted = []
        for shape in shapes:
            data = None
            if shape.data is not None:
                data = self.space(shape.nrows, shape.ncols)(fractions.pop(0))
            lifted.append(Dense(self, shape.nrows, shape.ncols, data))
        return lifted
