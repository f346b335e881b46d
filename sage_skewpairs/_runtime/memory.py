"""Refuse a job at once if it cannot fit in memory, and let PARI use the memory that there is."""

from __future__ import annotations

import os
import re
import resource
from contextlib import suppress
from functools import cache
from math import inf
from pathlib import Path

from sage.libs.pari import pari

# A job below this many bytes is not worth the questions to the system.
_SMALL_JOB = 2**27


def _own_bytes(name: str) -> int:
    """A figure of this process from Linux, or else 0."""
    with suppress(OSError):
        if found := re.search(rf"{name}:\s*(\d+) kB", Path("/proc/self/status").read_text()):
            return 1024 * int(found[1])
    return 0


@cache
def _control_group_limit() -> float:
    """The least limit that a container or a batch system has set, on Linux."""
    root, files, limits = Path("/sys/fs/cgroup"), [], [inf]
    with suppress(OSError):
        for line in Path("/proc/self/cgroup").read_text().splitlines():
            _, controller, group = line.split(":", 2)
            if controller in ("", "memory"):
                name = "memory.limit_in_bytes" if controller else "memory.max"
                folders = Path(group[1:]), *Path(group[1:]).parents
                files += [root / controller / folder / name for folder in folders]
    for file in files:
        with suppress(ValueError, OSError):
            limits.append(int(file.read_text()))
    return min(limits)


def _free_address_space() -> float:
    """What is left under ``ulimit -v``."""
    limit, _ = resource.getrlimit(resource.RLIMIT_AS)
    return inf if limit == resource.RLIM_INFINITY else limit - _own_bytes("VmSize")


def available_memory() -> float:
    """The bytes that this process may still take, as far as the system tells."""
    limits = [_free_address_space(), _control_group_limit() - _own_bytes("VmRSS")]
    with suppress(ValueError, OSError, AttributeError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with suppress(OSError):
        counts = re.findall(
            r"(?:MemAvailable|SwapFree): *(\d+) kB", Path("/proc/meminfo").read_text()
        )
        limits += [1024 * sum(map(int, counts))] if counts else []
    return max(0, min(limits))


def fits(needed: float) -> bool:
    return needed <= _SMALL_JOB or needed <= available_memory()


def allow_pari(needed: float) -> None:
    """Raise the cap on PARI's stack, which Sage sets at 1 GiB. The stack grows only when used."""
    if needed > _SMALL_JOB:
        # The whole cap counts as address space, so it must leave some for the other libraries.
        cap = int(min(4 * needed, available_memory(), _free_address_space() / 2))
        if cap > pari.stacksizemax():
            pari.allocatemem(pari.stacksize(), cap, silent=True)


def _gigabytes(count: float) -> str:
    return f"{count / 1e9:.{2 if count < 1e10 else 0}f} GB"


def require_memory(needed: float, job: str, advice: str = "", is_lower_bound: bool = False) -> None:
    if not fits(needed):
        amount = f"{'more than' if is_lower_bound else 'about'} {_gigabytes(needed)}"
        available = _gigabytes(available_memory())
        raise MemoryError(f"{job} needs {amount} of memory, and {available} are available{advice}")
    allow_pari(needed)
