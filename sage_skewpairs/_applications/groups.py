"""The commutator forms of a p-group of class 2 and exponent p, through GAP."""

from __future__ import annotations

from itertools import combinations
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer

from .._linalg.sage_matrices import alternating_matrix
from .._sage import Matrix

# A presentation may define an infinite group, on which GAP would enumerate cosets for ever.
_MOST_COSETS = 10**6
_CLOSES = """function(G, limit)
    return fail <> CosetTableFromGensAndRels(
        FreeGeneratorsOfFpGroup(G), RelatorsOfFpGroup(G), [] : max := limit, silent);
end"""


def _libgap() -> Any:
    try:
        from sage.libs.gap.libgap import libgap
    except ImportError as error:
        raise ImportError(
            "from_group needs GAP; with passagemath, install passagemath-gap"
        ) from error
    return libgap


def _in_gap(group: Any) -> Any:
    libgap = _libgap()
    try:
        converted = libgap(group)
    except (TypeError, ValueError, AttributeError, NotImplementedError):
        converted = None
    if converted is None or not converted.IsGroup():
        raise TypeError(f"{group!r} is not a group that GAP knows")
    return converted


def _is_finite(group: Any) -> bool:
    if group.IsSubgroupFpGroup() and not group.HasIsFinite():
        if 0 in group.AbelianInvariants().sage():
            return False
        libgap = _libgap()
        if not libgap.function_factory(_CLOSES)(group.IsomorphismFpGroup().Range(), _MOST_COSETS):
            raise ValueError(
                f"the presentation does not close within {_MOST_COSETS} cosets; if it defines a "
                "p-group, give that as a pc group, for instance by GAP's EpimorphismPGroup"
            )
    return bool(group.IsFinite())


def commutator_forms(given: Any) -> list[Matrix]:
    group = _in_gap(given)
    if not _is_finite(group):
        raise ValueError("the group must be a finite p-group, but it is infinite")
    order = Integer(group.Size())
    prime, length = order.is_prime_power(get_data=True)
    if not length:
        raise ValueError(f"the group must be a nontrivial p-group, but it has order {order}")
    if not group.IsPcGroup():
        group = group.IsomorphismPcGroup().Image()
    if (depth := group.NilpotencyClassOfGroup()) != 2:
        raise ValueError(f"the group must have class 2, but it has class {depth}")
    derived = group.DerivedSubgroup()
    if derived.Size() != prime**2:
        raise ValueError(
            f"the derived subgroup must have order {prime}^2, but it has order {derived.Size()}"
        )
    generators = list(group.ModuloPcgs(derived))
    # In class 2 the p-th power is a homomorphism for odd p, once the generators have order p.
    # GAP's Exponent would list the conjugacy classes. A group of exponent 2 is abelian.
    if prime == 2 or any(u.Order() != prime for u in generators):
        raise ValueError(f"the group must have exponent {prime}, but its exponent is larger")
    basis, field, size = derived.Pcgs(), GF(prime), len(generators)
    commutators = {
        (i, j): basis.ExponentsOfPcElement(generators[i].Comm(generators[j])).sage()
        for i, j in combinations(range(size), 2)
    }
    return [
        alternating_matrix(field, size, ((i, j, field(c[k])) for (i, j), c in commutators.items()))
        for k in range(2)
    ]
