"""Congruence tests, isometries and the orbit of a pair."""

from __future__ import annotations

from typing import Any

from sage.matrix.matrix_space import MatrixSpace

from .._element import PairElement
from .._input import common_field
from .._linalg.fields.kinds import require_exact
from .._linalg.randomness import fixed_randomness
from .._orbits.congruence import are_congruent, congruence
from .invariants import InvariantMethods


class OrbitMethods(InvariantMethods):
    def _beside(self, other: Any) -> tuple[Any, Any] | None:
        """Both pairs over their common field, unless their sizes differ."""
        if not isinstance(other, PairElement):
            raise TypeError(f"{other!r} is not a skew pair")
        if self.size() != other.size():
            return None
        field = common_field(self.base_ring(), other.base_ring())
        require_exact(field)
        return self.change_ring(field), other.change_ring(field)

    def is_congruent(self, other: Any, transformation: bool = False) -> Any:
        r"""
        Return whether some invertible `S` carries this pair to the other.

        The pairs are compared over their common field. A larger field would give the
        same answer. Pairs of different sizes are not congruent.

        INPUT:

        - ``other`` -- a skew pair

        - ``transformation`` -- whether to return ``(True, S)``, where
          ``self.transform(S) == other``, or else ``(False, None)``

        ALGORITHM:

        The rational forms are compared, so nothing is factored. `S` is assembled from
        the two decompositions without inverting either, and passes a randomized check.

        EXAMPLES::

            sage: P = skew_pairs.J(2, 3).direct_sum(skew_pairs.L(2))
            sage: Q = skew_pairs.random_congruent(P)
            sage: answer, S = P.is_congruent(Q, transformation=True)
            sage: answer, P.transform(S) == Q
            (True, True)
            sage: P.is_congruent(P.swap())
            False
            sage: P.is_congruent(skew_pairs.L(2), transformation=True)
            (False, None)
        """
        pairs = self._beside(other)
        if pairs is None:
            return (False, None) if transformation else False
        field = pairs[0].base_ring()
        with fixed_randomness(field):
            if not transformation:
                return are_congruent(*pairs)
            S = congruence(*pairs) if self.size() else MatrixSpace(field, 0)()
        return S is not None, S
