"""The paper's reduction, step by step."""

from __future__ import annotations

from .._element import PairElement


class StepMethods(PairElement):
    pass
