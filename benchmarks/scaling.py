"""Time and memory against size, for every family over three prime fields."""

from functools import partial
from math import log

from harness import Measurement
from inputs import FAMILIES
from suite_decomposition import decomposition_time

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF

PRIMES = (65521, 3, 2)
SIZES = (100, 250, 500, 1000)
COLUMNS = [
    "Field and family",
    "Size 100",
    "Size 1000",
    "Exponent of time",
    "Peak MB",
    "Exponent of memory",
]


def measure(prime, family, size):
    return Measurement(decomposition_time(FAMILIES[family](GF(prime), size))[0])


def _name(prime, family, size):
    return f"scaling: GF({prime}), {family}, {size}"


CASES = {
    _name(*key): partial(measure, *key)
    for key in ((p, family, size) for p in PRIMES for family in FAMILIES for size in SIZES)
}


def _series(rows, prime, family, column):
    return [rows[_name(prime, family, size)][column] for size in SIZES]


def _exponent(values, sizes):
    return f"{log(values[-1] / values[0]) / log(sizes[-1] / sizes[0]):.1f}"


def summary(rows):
    """The exponents are those of the last doubling, where they are largest."""
    lines = []
    for prime in PRIMES:
        for family in FAMILIES:
            seconds, peaks = (_series(rows, prime, family, c) for c in ("seconds", "megabytes"))
            growth = [max(peak - peaks[0], 1) for peak in peaks]
            lines.append(
                [
                    f"GF({prime}), {family}",
                    f"{seconds[0]:.2f} s",
                    f"{seconds[-1]:.2f} s",
                    _exponent(seconds[-2:], SIZES[-2:]),
                    f"{peaks[-1]:.0f}",
                    _exponent(growth[-2:], SIZES[-2:]),
                ]
            )
    return lines


def plot(rows, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 3.6), layout="constrained")
    for axes, prime in zip(figure.subplots(1, len(PRIMES), sharey=True), PRIMES):
        for family in FAMILIES:
            axes.loglog(SIZES, _series(rows, prime, family, "seconds"), "o-", label=family)
        axes.loglog(SIZES, [10 * (size / 1000) ** 3 for size in SIZES], "k:", label="slope 3")
        axes.set(title=f"GF({prime})", xlabel="size")
        axes.set_xticks(SIZES, labels=SIZES)
        axes.set_xticks([], minor=True)
    figure.axes[0].set_ylabel("seconds")
    figure.axes[-1].legend(fontsize="small")
    figure.savefig(path, dpi=90)
