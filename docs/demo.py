"""The Lie-Poisson pencil of gl(3), and a mixed pair over a number field and its closure."""

from sage_skewpairs import skew_pairs

# isort: split
from sage.algebras.lie_algebras.classical_lie_algebra import gl
from sage.misc.randstate import set_random_seed
from sage.rings.number_field.number_field import NumberField
from sage.rings.polynomial.polynomial_ring import polygen
from sage.rings.rational_field import QQ


def show(title, pair, **options):
    decomposition = pair.canonical_decomposition(**options)
    verified = decomposition.verify()
    print(f"{title}, size {pair.size()}\n  {decomposition}\n  verified: {verified}\n")
    if not verified:
        raise SystemExit(1)


def main():
    gl3 = gl(QQ, 3)
    point, direction = [3, 1, 4, 1, 5, 9, 2, 6, 5], [2, 7, 1, 8, 2, 8, 1, 8, 3]
    show("The Lie-Poisson pencil of gl(3)", skew_pairs.from_lie_algebra(gl3, point, direction))

    field = NumberField(polygen(QQ) ** 2 - 2, "a")
    a, x = field.gen(), polygen(field)
    blocks = [skew_pairs.J(2, a), skew_pairs.F(x**2 - a), skew_pairs.K(1), skew_pairs.L(2)]
    set_random_seed(0)
    pair = skew_pairs.random_congruent(skew_pairs.from_blocks(blocks))
    show("A mixed pair over QQ(a), where a^2 = 2", pair)
    show("The same pair over the algebraic closure", pair, extend=True)


if __name__ == "__main__":
    main()
