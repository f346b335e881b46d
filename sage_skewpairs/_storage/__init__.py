"""The pickles of all the package's objects.

Every pickle is a call ``sage_skewpairs._storage.restore(version, kind, data)``. That name
and the meaning of the data in each released version are fixed for good; the rest is free.
The data are tuples, strings and integers. Only a field that ``recipes`` cannot build, and a
scalar that ``scalars`` cannot spell, are left to Sage's own pickling.
"""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from cysignals.signals import SignalError

FORMAT_VERSION = 1


@contextmanager
def _explaining_threads() -> Iterator[None]:
    """A process pool pickles in threads of its own, where PARI has no stack."""
    try:
        yield
    except SignalError as error:
        if threading.current_thread() is threading.main_thread():
            raise
        raise RuntimeError(
            "pickling over this field needs PARI, which works in the main thread only; pass "
            "bytes to an executor, as in the manual's recipe for large batches"
        ) from error


def restore(version: int, kind: str, data: Any) -> Any:
    if version > FORMAT_VERSION:
        raise ValueError(
            f"this object was saved in format {version}, but this release of sage_skewpairs "
            f"reads formats up to {FORMAT_VERSION}; upgrade sage_skewpairs to load it"
        )
    # The classes import this module, and are imported by that one.
    from .objects import read

    with _explaining_threads():
        return read(kind, data)


class Stored:
    """A base for immutable objects that ``objects`` can write."""

    def __reduce__(self) -> tuple[Any, ...]:
        from .objects import write

        with _explaining_threads():
            return restore, (FORMAT_VERSION, *write(self))

    def __copy__(self) -> Any:
        return self

    def __deepcopy__(self, memo: Any) -> Any:
        return self
