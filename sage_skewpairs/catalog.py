r"""
The catalog ``skew_pairs``

Canonical pairs, and other ways to build a pair. Type ``skew_pairs.<tab>`` for the list.
"""

from ._constructors.applications import from_group, from_lie_algebra
from ._constructors.canonical import F, J, K, L, from_blocks, random_congruent
from ._constructors.orbits import generic, stratification
from ._constructors.pencils import from_pencil

__all__ = [
    "F",
    "J",
    "K",
    "L",
    "from_blocks",
    "from_group",
    "from_lie_algebra",
    "from_pencil",
    "generic",
    "random_congruent",
    "stratification",
]
