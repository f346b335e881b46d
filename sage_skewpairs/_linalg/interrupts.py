"""Survive Ctrl-C and ``alarm``, which Sage delivers by a jump out of whatever C code is running."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from contextlib import nullcontext
from signal import SIG_DFL, SIGALRM, SIGINT, getsignal
from typing import Any, TypeVar

from cysignals.pysignals import changesignal
from cysignals.signals import AlarmInterrupt, python_check_interrupt
from sage.rings.integer import Integer

from .._sage import Field
from .fields import kinds

Result = TypeVar("Result")

# Sage multiplies matrices by BLAS modulo primes below this.
_BLAS_BOUND = 2**27


def _raise_interrupt(number: int, frame: Any) -> None:
    raise AlarmInterrupt if number == SIGALRM else KeyboardInterrupt


def _without_jumps(number: int) -> Any:
    # A handler of the user's own makes no jumps, and stays.
    is_sages = getsignal(number) in (python_check_interrupt, SIG_DFL, None)
    return changesignal(number, _raise_interrupt) if is_sages else nullcontext()


def between_calls(compute: Callable[[], Result]) -> Result:
    """Compute with interrupts raised only between calls to C code, so no call may take long."""
    if threading.current_thread() is not threading.main_thread():
        return compute()
    with _without_jumps(SIGINT), _without_jumps(SIGALRM):
        return compute()


def _mark_as_handled(interrupt: BaseException) -> None:
    """Tell Sage that the C code which this interrupt left is unwound.

    While the exception lives, Sage runs a full garbage collection for every integer that it
    frees, and older builds can keep it alive for good. Sage stops once it has seen the
    exception in ``sys.last_value``, where the interactive prompt puts it.
    """
    previous = getattr(sys, "last_value", None)
    try:
        sys.last_value = interrupt
        Integer(2**64)  # freeing it makes Sage look
    finally:
        if previous is None:
            del sys.last_value
        else:
            sys.last_value = previous


def interruptibly(field: Field, compute: Callable[[], Result]) -> Result:
    """Compute over the field, so that an interrupt leaves Sage fit to compute again."""
    if kinds.is_finite_closure(field) or (field.is_finite() and field.order() < _BLAS_BOUND):
        # After a jump out of a threaded BLAS product, later products can be wrong.
        return between_calls(compute)
    try:
        return compute()
    except KeyboardInterrupt as interrupt:
        _mark_as_handled(interrupt)
        raise
