"""Partitions as plain tuples; Sage's own need a part of its library that is optional here."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

Partition = tuple[int, ...]
#: The falling indices of the blocks at each eigenvalue, and the rising ones of the L blocks.
Structure = tuple[tuple[Partition, ...], Partition]


def partitions(total: int, largest: int | None = None, step: int = 1) -> Iterator[Partition]:
    """The partitions with falling parts that are 1 modulo ``step``."""
    if total == 0:
        yield ()
    for first in range(min(total, largest or total), 0, -1):
        if first == 1:
            yield (1,) * total
        elif (first - 1) % step == 0:
            for rest in partitions(total - first, first, step):
                yield (first, *rest)


def chain_lengths(size: int) -> Iterator[Partition]:
    """The rising indices of each sum of L blocks of this size."""
    for sizes in partitions(size, step=2):
        yield tuple((part + 1) // 2 for part in reversed(sizes))


def _multisets(total: int, parts: Sequence[Partition]) -> Iterator[tuple[Partition, ...]]:
    if total == 0:
        yield ()
    for position, first in enumerate(parts):
        if sum(first) <= total:
            for rest in _multisets(total - sum(first), parts[position:]):
                yield (first, *rest)


def structures(size: int) -> Iterator[Structure]:
    """Each bundle of this size once."""
    parts = [part for total in range(size // 2, 0, -1) for part in partitions(total)]
    for regular in range(size // 2 + 1):
        yield from product(_multisets(regular, parts), chain_lengths(size - 2 * regular))
