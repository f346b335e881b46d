"""Partitions as plain tuples; Sage's own need a part of its library that is optional here."""

from __future__ import annotations

from collections.abc import Iterator

Partition = tuple[int, ...]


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
