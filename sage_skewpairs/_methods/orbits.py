"""Congruence tests, isometries and the orbit of a pair."""

from __future__ import annotations

from .invariants import InvariantMethods


class OrbitMethods(InvariantMethods):
    pass
