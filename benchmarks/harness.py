"""What every suite of the benchmark shares."""

from __future__ import annotations

import gc
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

Result = TypeVar("Result")


@dataclass
class Measurement:
    """One row of the table. A suite's ``CASES`` maps names to functions that return one."""

    seconds: float
    #: What the time is compared with, and its time in the same run.
    reference: str = ""
    reference_seconds: float | None = None
    #: The largest acceptable ratio to the reference or, without one, time in seconds.
    target: float | None = None
    #: The largest bit size of a numerator or denominator in S.
    bits: int | None = None


def timed(function: Callable[[], Result], repeats: int = 3) -> tuple[float, Result]:
    """The least processor time of a few calls, and the result. Slow calls run once."""
    best = float("inf")
    for _ in range(repeats):
        gc.collect()
        start = time.process_time()
        result = function()
        best = min(best, time.process_time() - start)
        if best > 2:
            break
    return best, result


def require(condition: object, what: str) -> None:
    if not condition:
        raise SystemExit(f"wrong result: {what}")
