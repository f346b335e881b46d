"""Keep results repeatable, and the user's random state untouched."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from sage.libs.pari import pari
from sage.misc.randstate import current_randstate, seed

from .._sage import Field
from .fields import kinds


@contextmanager
def fixed_randomness(field: Field) -> Iterator[None]:
    """Run Sage's and PARI's randomized routines from a fixed state, then restore the user's."""
    state = pari.getrand()
    try:
        if kinds.is_finite_field(field) and field.degree() == 1 and field.order() < 2**16:
            # Only PARI draws here, to factor, and seeding costs more than a small decomposition.
            yield
        else:
            with seed(0):
                current_randstate().set_seed_pari()
                yield
    finally:
        pari.setrand(state)
