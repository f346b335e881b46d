r"""
The catalog ``skew_pairs``

Canonical pairs, and other ways to build a pair. Type ``skew_pairs.<tab>`` for the list.
"""

from ._constructors.canonical import F, J, K, L, from_blocks, random_congruent
from ._constructors.pencils import from_pencil

__all__ = [
    "F",
    "J",
    "K",
    "L",
    "from_blocks",
    "from_pencil",
    "random_congruent",
]
