"""A pair in other forms: exact, stored, and as code."""

from __future__ import annotations

from .._element import PairElement


class ConversionMethods(PairElement):
    pass
