"""The congruence classes over finite fields, and the orders of their isometry groups."""

from itertools import islice

import pytest
from fields import sample
from sage_names import GF, QQ, SkewPairSpace

COUNTS = {2: [1, 1, 4, 5, 15, 19, 47, 61, 136, 178], 3: [1, 1, 5, 6, 23, 28, 89, 111, 322, 405]}


@pytest.mark.parametrize("q", COUNTS)
def test_class_counts(q):
    for size, count in enumerate(COUNTS[q]):
        space = SkewPairSpace(GF(q), size)
        pairs = list(space.congruence_classes())
        assert len(pairs) == len(set(pairs)) == space.number_of_congruence_classes() == count


@pytest.mark.parametrize(
    ("name", "size"),
    [("GF(2)", 8), ("GF(4)", 6), ("GF(9)", 4), ("Zmod(7)", 5), ("GF(3)[w]/(p)", 4)],
)
def test_the_listed_pairs_are_canonical(name, size):
    space = SkewPairSpace(sample(name).field, size)
    pairs = list(space.congruence_classes())
    assert len(set(pairs)) == len(pairs) == space.number_of_congruence_classes()
    assert all(pair.parent() is space and pair.canonical_form() == pair for pair in pairs)


@pytest.mark.parametrize("name", ["GF(2^127-1)", "GF(3^20)", "GF(2^20)", "GF(2)"])
def test_listing_is_lazy(name):
    assert len(set(islice(SkewPairSpace(sample(name).field, 31).congruence_classes(), 20))) == 20


def test_infinite_fields_are_refused_at_once():
    for field in QQ, GF(2).algebraic_closure():
        with pytest.raises(ValueError, match="finite field"):
            SkewPairSpace(field, 4).congruence_classes()
