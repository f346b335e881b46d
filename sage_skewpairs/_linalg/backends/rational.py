"""The back end for QQ, which computes with FLINT's integer matrices.

An image modulo a prime suggests which rows are independent. FLINT then solves for the other rows,
and an exact product proves the suggestion right, or sends us to the next prime.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import count
from random import Random

from sage.libs.pari import pari
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ..._fields.finite_images import WORD_BITS, random_prime
from ..._runtime.interrupts import long_call
from ..._runtime.memory import allow_pari, require_memory
from ..._runtime.sage_internals import classical_product, cleared_of_denominators, integer_solution
from ..._runtime.sage_library import Matrix, Scalar
from ..dense import Dense, Outcome, Relations, complement, sources_of
from .integers import (
    ONE,
    Scaled,
    aligned,
    integer_matrices,
    require_copies,
    rows_of,
    times_rows,
    typical_bits,
    without_contents,
)
from .modular import Image, ModularBackend, PariFractions, auxiliary_prime, hadamard_bits
from .native import UNAVAILABLE, stack_matrices
from .pari import PariBackend, ResidueBackend

# Bits times multiplications, from which on a call takes a noticeable time.
_LONG_WORK = 10**9
# A product that may have this many bits in all is checked against the free memory.
_LARGE_RESULT_BITS = 10**8


def _product(left: Matrix, right: Matrix) -> Matrix:
    # FLINT goes through primes for as many bits as both factors have together. That loses
    # if there are few rows, or if the entries of one factor are much the shorter.
    if left.nrows() <= 4:
        return classical_product(left, right)
    shorter, longer = sorted(int(factor.height().nbits()) for factor in (left, right))
    if (entries := left.nrows() * right.ncols()) * longer > _LARGE_RESULT_BITS:
        # FLINT holds the residues of both factors and of the product.
        bits = typical_bits(left) + typical_bits(right)
        residues = entries + left.ncols() * (left.nrows() + right.ncols()) * (longer < 8 * shorter)
        require_memory((entries + residues) * bits / 8, "a product with long entries")
    if shorter > 5000:  # it would also reduce rows of zeros modulo all those primes
        used = [j for j, row in enumerate(rows_of(right)) if any(row)]
        left, right = left.matrix_from_columns(used), right.matrix_from_rows(used)
    with long_call(longer * left.nrows() * left.ncols() * right.ncols() > _LONG_WORK):
        return left * right if longer < max(1000, 8 * shorter) else classical_product(left, right)


def _solve(square: Matrix, targets: Matrix) -> tuple[Matrix, Integer]:
    """``X`` and ``d > 0`` with ``X * square == d * targets``."""
    system, sides = square.transpose(), targets.transpose()
    size, bound = square.nrows(), square.nrows() * square.height().nbits()
    # FLINT's solver stops as soon as it has the answer. Its echelon form always pays
    # for Hadamard's bound, but is twice as fast for many answers of that size.
    if sides.ncols() > 8 and bound > 4000:
        probe, denominator = integer_solution(system, sides.matrix_from_columns([0]))
        bits = int((probe.change_ring(QQ) / denominator).denominator().nbits())
        # The solver holds a few copies of the solution.
        require_memory(size * sides.ncols() * bits / 2, f"solving a linear system of size {size}")
        if 2 * bits > bound:
            echelon = system.augment(sides).change_ring(QQ)
            with suppress(*UNAVAILABLE):
                echelon.echelonize(algorithm="flint")
                solution, denominator = cleared_of_denominators(echelon.submatrix(0, size))
                return solution.transpose(), denominator
    solution, denominator = integer_solution(system, sides)
    return solution.transpose() * denominator.sign(), abs(denominator)


@lru_cache(maxsize=1024)
def residues_modulo(prime: int) -> ResidueBackend:
    return ResidueBackend(prime, pari.Mod(1, prime))


def _reductions(
    matrices: Sequence[Dense], generator: Random | None = None
) -> Iterator[list[Dense]]:
    """Yield the matrices modulo one prime after another: fixed primes, or random ones."""
    allow_pari(PariBackend.bytes_per_entry * max(M.nrows * M.ncols for M in matrices))
    converted = [matrix.data and PariFractions.of(matrix.data) for matrix in matrices]
    denominators = {d for matrix in matrices if matrix.data for d in matrix.data.denominators}
    for index in count():
        prime = (
            random_prime(WORD_BITS, generator) if generator else auxiliary_prime(index, WORD_BITS)
        )
        if all(d % prime for d in denominators):
            backend = residues_modulo(prime)
            residues = [data and data.divided(data.numerators, backend.one) for data in converted]
            yield [Dense(backend, M.nrows, M.ncols, data) for M, data in zip(matrices, residues)]


class RationalBackend(ModularBackend):
    field = QQ
    has_fast_elimination = True
    bytes_per_entry = 500
    integral_modulus = pari("y")

    def pack(self, nrows: int, ncols: int, entries: Sequence[Scalar]) -> Scaled:
        return self.pack_sage(MatrixSpace(QQ, nrows, ncols, implementation="flint")(list(entries)))

    def pack_integers(self, nrows: int, ncols: int, entries: Sequence[int]) -> Scaled:
        return Scaled.integral(integer_matrices(nrows, ncols)(list(entries)))

    def pack_sage(self, matrix: Matrix) -> Scaled:
        # One denominator for all is the quickest to clear, unless each row has a long one.
        if matrix.nrows() > 1 and matrix.row(0).denominator().nbits() > 10 * WORD_BITS:
            return Scaled.from_rationals(matrix.list(), matrix.ncols())
        numerators, denominator = cleared_of_denominators(matrix.dense_matrix())
        numerators = integer_matrices(*matrix.dimensions())(numerators)
        numerators.subdivide(None)
        return Scaled(numerators, [denominator] * matrix.nrows()).reduced()

    def pack_zero(self, nrows: int, ncols: int) -> Scaled:
        return Scaled.integral(integer_matrices(nrows, ncols)())

    def pack_identity(self, size: int) -> Scaled:
        return Scaled.integral(integer_matrices(size, size)(ONE))

    def entries(self, matrix: Dense) -> list[Scalar]:
        return matrix.data.rationals()

    def to_sage(self, matrix: Dense) -> Matrix:
        return matrix.data.to_sage()

    def transpose(self, matrix: Dense) -> Scaled:
        return matrix.data.transposed()

    def rows(self, matrix: Dense, indices: Sequence[int]) -> Scaled:
        return matrix.data.select_rows(indices)

    def columns(self, matrix: Dense, indices: Sequence[int]) -> Scaled:
        return matrix.data.select_columns(indices)

    def scatter_columns(self, matrix: Dense, positions: Sequence[int], ncols: int) -> Scaled:
        numerators, denominators, by_columns = matrix.data
        padded = numerators.augment(integer_matrices(matrix.nrows, 1)())
        with_zeros = Scaled(
            padded, [*denominators, ONE] if by_columns else denominators, by_columns
        )
        return with_zeros.select_columns(sources_of(positions, ncols))

    def concatenate(self, pieces: Sequence[Dense]) -> Scaled:
        if all(piece.data.by_columns for piece in pieces):
            numerators, denominators, _ = aligned([piece.data for piece in pieces])
            return Scaled(stack_matrices(numerators), denominators, by_columns=True)
        by_rows = [piece.data.by_rows() for piece in pieces]
        denominators = [d for data in by_rows for d in data.denominators]
        require_copies([data.numerators for data in by_rows], 3)
        return Scaled(stack_matrices([data.numerators for data in by_rows]), denominators)

    def add(self, left: Dense, right: Dense) -> Scaled:
        (first, second), denominators, by_columns = aligned([left.data, right.data])
        return Scaled(first + second, denominators, by_columns)

    def subtract(self, left: Dense, right: Dense) -> Scaled:
        return self.add(left, -right)

    def negate(self, matrix: Dense) -> Scaled:
        return matrix.data._replace(numerators=-matrix.data.numerators)

    def equal(self, left: Dense, right: Dense) -> bool:
        (first, second), _, _ = aligned([left.data, right.data])
        return bool(first == second)

    def is_zero(self, matrix: Dense) -> bool:
        return not matrix.data.numerators

    def scale(self, matrix: Dense, scalar: Scalar) -> Scaled:
        numerators, denominators, by_columns = matrix.data
        top, bottom = QQ(scalar).numerator(), QQ(scalar).denominator()
        return Scaled(numerators * top, [d * bottom for d in denominators], by_columns)

    def multiply(self, left: Dense, right: Dense) -> Scaled:
        numerators, denominators, _ = left.data.by_rows()
        if right.data.by_columns:
            product = right.data._replace(numerators=_product(numerators, right.data.numerators))
            numerators, common = product.over_one_denominator()
        else:
            if right.prepared is None:
                right.prepared = right.data.over_one_denominator()
            factor, common = right.prepared
            numerators = _product(numerators, factor)
        return Scaled(numerators, [d * common for d in denominators]).reduced()

    def likely_independent_rows(self, matrix: Dense) -> list[int]:
        return self.cheap_images([matrix])[0].independent_rows()

    def relations(self, matrix: Dense) -> Relations:
        # Scaling a column changes no relation, and scaling a row is undone at the end.
        numerators, denominators, by_columns = matrix.data
        columns, _ = without_contents(numerators.transpose(), [ZZ.zero()] * matrix.ncols)
        primitive, contents = without_contents(columns.transpose(), [ZZ.zero()] * matrix.nrows)
        integral = Dense(self, matrix.nrows, matrix.ncols, Scaled.integral(primitive))
        candidates = (self._relations_like(integral, image) for (image,) in _reductions([integral]))
        independent, dependent, coefficients = next(filter(None, candidates))
        if coefficients.data is not None:
            scales = contents if by_columns else [c / d for c, d in zip(contents, denominators)]
            coefficients = coefficients.T.scale_rows([~QQ(scales[i]) for i in independent]).T
            coefficients = coefficients.scale_rows([scales[i] for i in dependent])
            coefficients.data = coefficients.data.by_rows().reduced()
        return Relations(independent, dependent, coefficients)

    def scale_rows(self, matrix: Dense, scalars: Sequence[Scalar]) -> Scaled:
        numerators, denominators, _ = matrix.data.by_rows()
        rationals = [QQ(scalar) for scalar in scalars]
        numerators = times_rows(numerators, [scalar.numerator() for scalar in rationals])
        return Scaled(numerators, [d * s.denominator() for d, s in zip(denominators, rationals)])

    def _relations_like(self, integral: Dense, image: Dense) -> Relations | None:
        """The relations, if the independent rows are those of this image modulo a prime."""
        independent = image.independent_rows()
        dependent = complement(independent, integral.nrows)
        if not independent or not dependent:
            nothing = self.zero(len(dependent), len(independent))
            is_right = not dependent or integral.is_zero()
            return Relations(independent, dependent, nothing) if is_right else None
        support = image.rows(independent).spanning_columns()
        basis, others = integral.rows(independent), integral.rows(dependent)
        square, targets = (M.columns(support).data.numerators for M in (basis, others))
        with long_call(
            square.height().nbits() * square.nrows() ** 3 * targets.nrows() > _LONG_WORK
        ):
            solution, denominator = _solve(square, targets)
        data = Scaled(solution, [denominator] * len(dependent))
        coefficients = Dense(self, len(dependent), len(independent), data)
        rest = complement(support, integral.ncols)
        uses_later_rows = any(
            solution[i, j]
            for i, row in enumerate(dependent)
            for j in range(row - i, len(independent))
        )
        if uses_later_rows or coefficients * basis.columns(rest) != others.columns(rest):
            return None
        return Relations(independent, dependent, coefficients)

    def cheap_images(
        self, matrices: Sequence[Dense], generator: Random | None = None
    ) -> Sequence[Dense]:
        return next(_reductions(matrices, generator))

    def images(
        self, function: Callable[..., Outcome], matrices: Sequence[Dense]
    ) -> Iterator[Image]:
        for residues in _reductions(matrices):
            pattern, results = function(*residues)
            shapes = [(M.nrows, M.ncols) for M in results]
            coordinates = [None if M.data is None else M.data.lift() for M in results]
            yield Image(residues[0].backend.characteristic, pattern, shapes, coordinates)

    def from_coordinates(self, nrows: int, ncols: int, coordinates: Scaled) -> Dense:
        return Dense(self, nrows, ncols, coordinates)

    def rational_coordinates(self, matrix: Dense) -> Scaled:
        return matrix.data

    def lifted_solution(self, square: Dense, target: Dense) -> Dense:
        numerators, common = square.data.over_one_denominator()
        sides, denominator = target.data.over_one_denominator()
        with long_call():
            solution, divisor = _solve(numerators, sides)
        return Dense(self, 1, square.nrows, Scaled(solution * common, [divisor * denominator]))

    def row_denominators(self, matrix: Dense) -> Sequence[Scalar]:
        return matrix.data.by_rows().reduced().denominators

    def pfaffian_bits(self, pair: Sequence[Dense]) -> float:
        # A coefficient of a polynomial is at most its largest value on the unit circle.
        A, B = (abs(pari(matrix.data.by_rows().reduced().numerators)) for matrix in pair)
        return hadamard_bits(A + B)
