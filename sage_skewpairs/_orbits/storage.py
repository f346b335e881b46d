"""The version of the plain data in which bundles, stratifications and deformations are saved."""

from __future__ import annotations

FORMAT = 1


def require_known_format(version: int, what: str) -> None:
    if version != FORMAT:
        raise ValueError(f"this {what} was saved by a later release of sage_skewpairs; upgrade it")
