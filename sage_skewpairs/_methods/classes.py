"""The congruence classes of a space of pairs."""

from __future__ import annotations

from sage.structure.parent import Parent


class ClassMethods(Parent):
    pass
