"""Time the package beside its references, each case in a process of its own."""

import argparse
import json
import platform
import resource
import subprocess
import sys
from dataclasses import asdict
from importlib import import_module
from pathlib import Path

HERE = Path(__file__).resolve().parent
DOCS = HERE.parent / "docs"
sys.path.insert(0, str(HERE.parent))

import scaling  # noqa: E402

COLUMNS = ["Case", "Time", "Reference", "Ratio", "Target", "Peak MB", "Bits in S"]


def all_cases():
    cases = {}
    for path in sorted(HERE.glob("suite_*.py")):
        cases.update(import_module(path.stem).CASES)
    return cases


def measure_here(case):
    row = asdict(case())
    row["megabytes"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(json.dumps(row))


def measure_apart(name, position, total):
    print(f"[{position + 1}/{total}] {name}", file=sys.stderr, flush=True)
    command = [sys.executable, __file__, "--child", name]
    output = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    return json.loads(output.splitlines()[-1])


def duration(seconds):
    return f"{seconds:.3g} s" if seconds >= 0.1 else f"{1000 * seconds:.3g} ms"


def ratio_text(ratio):
    return (
        f"{ratio:.2g}"
        if 0.2 < ratio < 10
        else f"{ratio:.0f}"
        if ratio > 1
        else f"1/{1 / ratio:.0f}"
    )


def cells(name, row):
    reference, ratio, target = row["reference"], "", ""
    figure = None if reference else row["seconds"]
    if row["reference_seconds"]:
        figure = row["seconds"] / row["reference_seconds"]
        reference, ratio = f"{reference}: {duration(row['reference_seconds'])}", ratio_text(figure)
    if row["target"] and figure:
        target = ratio_text(row["target"]) if ratio else duration(row["target"])
        target += "" if figure <= row["target"] else " (missed)"
    bits = str(row["bits"] or "")
    return [
        name,
        duration(row["seconds"]),
        reference,
        ratio,
        target,
        f"{row['megabytes']:.0f}",
        bits,
    ]


def table(header, rows):
    """A table in reStructuredText, which also reads well in a terminal."""
    widths = [max(map(len, column)) for column in zip(header, *rows)]
    rule = ["=" * width for width in widths]
    lines = [rule, header, rule, *rows, rule]
    return "".join("  ".join(map(str.ljust, line, widths)).rstrip() + "\n" for line in lines)


def machine():
    from sage.version import version

    info = Path("/proc/cpuinfo")
    models = (
        [line for line in info.read_text().splitlines() if "model name" in line]
        if info.exists()
        else []
    )
    processor = models[0].split(": ")[1] if models else platform.processor()
    software = f"Python {platform.python_version()} and Sage {version}"
    return f"Measured on {processor} ({platform.machine()}), with {software}."


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", help="run the cases whose names contain one of these")
    parser.add_argument("--scaling", action="store_true", help="time against size, instead")
    parser.add_argument("--write", action="store_true", help="replace the figures in the manual")
    parser.add_argument("--child", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.child:
        return measure_here({**all_cases(), **scaling.CASES}[options.child])
    if options.write and options.only:
        parser.error("--write needs all the cases")
    names = list(scaling.CASES if options.scaling else all_cases())
    names = [name for name in names if any(part in name for part in options.only or [""])]
    if not names:
        parser.error("no case has such a name")
    rows = {name: measure_apart(name, i, len(names)) for i, name in enumerate(names)}
    if options.scaling and not options.only:
        text = table(scaling.COLUMNS, scaling.summary(rows))
    else:
        text = table(COLUMNS, [cells(*item) for item in rows.items()])
    print(f"{text}\n{machine()}")
    if options.write:
        (DOCS / f"figures/{'scaling' if options.scaling else 'table'}.txt").write_text(
            f"{text}\n{machine()}\n"
        )
        if options.scaling:
            scaling.plot(rows, DOCS / "figures/scaling.png")


if __name__ == "__main__":
    main()
