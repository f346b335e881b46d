"""Seeded families of pairs. Entries drawn in characteristic 0 lie between -10 and 10."""

from random import Random

from sage_skewpairs import SkewPair, skew_pairs

# isort: split
from sage.matrix.constructor import matrix
from sage.misc.randstate import set_random_seed


def random_entry(field, rng):
    if field.is_prime_field():
        return field(rng.randint(-10, 10))
    base = field.base_ring()
    return sum(random_entry(base, rng) * field.gen() ** i for i in range(field.relative_degree()))


def random_square(field, size, seed):
    if field.is_finite():
        set_random_seed(seed)
        return matrix.random(field, size)
    rng = Random(seed)
    return matrix(field, size, [random_entry(field, rng) for _ in range(size * size)])


def generic(field, size, seed=0):
    forms = []
    for offset in (0, 1):
        square = random_square(field, size, 2 * seed + offset)
        if not field.is_finite():  # a difference of two entries could exceed 10
            square = matrix(field, size, lambda i, j, M=square: M[i, j] if i < j else 0)
        forms.append(square - square.transpose())
    return SkewPair(*forms)


def hidden(field, blocks):
    """The sum of the blocks under a dense random congruence."""
    pair = skew_pairs.from_blocks(blocks, base_ring=field)
    for seed in range(1000):
        try:
            return pair.transform(random_square(field, pair.size(), seed))
        except ValueError:  # singular
            continue


def mixed(field, size):
    """J, K and L blocks of mean size near 6.5, with five eigenvalues."""
    rng, blocks, left = Random(size), [], size
    while left:
        kind, n = rng.choice("JJJKL"), min(rng.randint(1, 6), (left + 1) // 2)
        if kind == "L" or left < 2 * n:
            blocks.append(skew_pairs.L(n, field))
        elif kind == "K":
            blocks.append(skew_pairs.K(n, field))
        else:
            blocks.append(skew_pairs.J(n, rng.randint(-2, 2), field))
        left -= blocks[-1].size()
    return hidden(field, blocks)


FAMILIES = {
    "generic": generic,
    "odd": lambda field, size: generic(field, size + 1),
    "mixed": mixed,
    "B = 3A": lambda field, size: hidden(field, [skew_pairs.J(1, 3, field)] * (size // 2)),
    "long K": lambda field, size: hidden(field, [skew_pairs.K(size // 2, field)]),
    "long J": lambda field, size: hidden(field, [skew_pairs.J(size // 2, 1, field)]),
}
