"""Invariant subspaces and pseudo-isometry."""

from __future__ import annotations

from .invariants import InvariantMethods


class ApplicationMethods(InvariantMethods):
    pass
