"""The closure order on orbits and on bundles.

A pair degenerates to another under congruence exactly if its pencil does under strict
equivalence (Dmytryshyn and Kågström), and that is decided by majorizing Weyr
characteristics. Here the majorizations are stated for the blocks themselves. If the
normal rank drops by ``2 g``, then

- the polynomial kernel of the pencil does not shrink in any degree;
- at each eigenvalue and for each ``j``, all but the ``j + g`` largest blocks of the pair
  have no greater sum of indices than all but the ``j`` largest blocks of the limit.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from .partitions import Partition, Structure
from .spectrum import Spectra


@lru_cache(maxsize=2**16)
def _half_rank_drop(chains: Partition, limit_chains: Partition) -> int | None:
    """Half the drop in the normal rank, if the L blocks allow the degeneration."""
    if len(limit_chains) < len(chains):
        return None
    # The kernel has dimension sum(k + 1 - n) below degree k, over the L_n with n <= k.
    # By convexity it is enough to compare the sums of the smallest indices.
    surplus = 0
    for n, limit in zip(chains, limit_chains):
        surplus += n - limit
        if surplus < 0:
            return None
    return (len(limit_chains) - len(chains)) // 2


def _tails(partition: Partition, start: int = 0) -> Partition:
    return tuple(sum(partition[j:]) for j in range(start, len(partition)))


def _room_left(room: Partition, need: Partition) -> Partition | None:
    if len(need) > len(room) or any(n > r for n, r in zip(need, room)):
        return None
    return (*(r - n for r, n in zip(room, need)), *room[len(need) :])


def orbit_degenerates(spectra: Spectra) -> bool:
    """Whether the second pair lies in the closure of the orbit of the first."""
    drop = _half_rank_drop(*spectra.chains)
    return drop is not None and all(
        _room_left(_tails(limit), _tails(own, drop)) is not None
        for _, (own, limit) in spectra.clusters
    )


@lru_cache(maxsize=2**16)
def _fits(needs: tuple[Partition, ...], rooms: tuple[Partition, ...]) -> bool:
    """Whether each need can be given to a room so that none overflows."""
    if not needs:
        return True
    if sum(need[0] for need in needs) > sum(room[0] for room in rooms):
        return False
    if needs[0] == (1,):  # the needs fall, so only simple eigenvalues are left
        return True
    for position, room in enumerate(rooms):
        left = None if room in rooms[:position] else _room_left(room, needs[0])
        if left is not None:
            others = sorted([left, *rooms[:position], *rooms[position + 1 :]])
            if _fits(needs[1:], tuple(others)):
                return True
    return False


@lru_cache(maxsize=2**12)
def _all_tails(partitions: tuple[Partition, ...], start: int) -> tuple[Partition, ...]:
    return tuple(sorted((_tails(p, start) for p in partitions if len(p) > start), reverse=True))


def bundle_degenerates(bundle: Structure, limit: Structure) -> bool:
    """The same for bundles of one size.

    Each eigenvalue tends to one of the limit, or elsewhere if the drop in rank absorbs all
    its blocks. Eigenvalues that coalesce add their partitions term by term.
    """
    drop = _half_rank_drop(bundle[1], limit[1])
    return drop is not None and _fits(_all_tails(bundle[0], drop), _all_tails(limit[0], 0))


def covering_relations(bundles: Sequence[Structure]) -> list[tuple[int, int]]:
    """Positions (lower, upper), for bundles that are listed after those in their closures."""
    covers: list[tuple[int, int]] = []
    closures: list[int] = []  # sets of positions, as bits
    by_chains: dict[Partition, int] = {}
    for upper, bundle in enumerate(bundles):
        candidates = sum(
            positions
            for chains, positions in by_chains.items()
            if _half_rank_drop(bundle[1], chains) is not None
        )
        closure = 1 << upper
        while candidates:
            lower = candidates.bit_length() - 1
            candidates ^= 1 << lower
            if bundle_degenerates(bundle, bundles[lower]):
                covers.append((lower, upper))
                closure |= closures[lower]
                candidates &= ~closure
        closures.append(closure)
        by_chains[bundle[1]] = by_chains.get(bundle[1], 0) | 1 << upper
    return covers
