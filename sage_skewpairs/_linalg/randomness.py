"""Keep results repeatable, and the user's random state untouched."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from sage.libs.pari import pari
from sage.misc.randstate import current_randstate, seed

from .._sage import Field
from .fields import kinds


@contextmanager
def _pari_state_kept() -> Iterator[None]:
    state = pari.getrand()
    try:
        yield
    finally:
        pari.setrand(state)


@contextmanager
def fixed_randomness(field: Field = None) -> Iterator[None]:
    """Run Sage's and PARI's randomized routines from a fixed state, then restore the user's."""
    with _pari_state_kept(), seed(0):
        current_randstate().set_seed_pari()
        yield


def fixed_randomness_for_blocks(field: Field) -> AbstractContextManager[None]:
    """The same for finding blocks over this very field, where seeding may cost more than that.

    Over a small prime field only PARI draws, to factor, and its results do not depend on it.
    """
    is_small = kinds.is_finite_field(field) and field.degree() == 1 and field.order() < 2**16
    return _pari_state_kept() if is_small else fixed_randomness()
