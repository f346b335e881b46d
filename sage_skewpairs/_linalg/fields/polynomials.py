"""The polynomial ring of a field."""

from __future__ import annotations

from typing import Any

from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..._sage import Field, Polynomial, Scalar
from . import kinds


def names_in(ring: Field) -> set[str]:
    """The names of the generators that the ring's elements may print."""
    # QQ and GF(p) claim a generator named x, which nothing prints.
    if ring is None or ring is ZZ or ring is QQ or isinstance(ring, IntegerModRing_generic):
        return set()
    try:
        names = set(ring.variable_names())
    except (ValueError, AttributeError):
        names = set()
    base = ring.base_ring()
    if base is ring:  # a rational function field is its own base
        base = ring.constant_base_field() if kinds.is_wrapped_function_field(ring) else None
    return names | names_in(base)


def polynomial_ring(field: Field, name: str = "x") -> Any:
    """``field[name]``, under another name if the field already uses this one."""
    taken = names_in(field)
    candidates = [str(name), "y", "z", *(f"x{i}" for i in range(len(taken)))]
    return PolynomialRing(field, next(c for c in candidates if c not in taken))


def terms_of(polynomial: Polynomial) -> list[tuple[tuple[int, ...], Scalar]]:
    """The exponents and the coefficient of each term, in one variable or several."""
    return [
        (tuple(exponent) if hasattr(exponent, "__iter__") else (exponent,), coefficient)
        for exponent, coefficient in polynomial.dict().items()
    ]


def gcd(first: Polynomial, second: Polynomial) -> Polynomial:
    """The monic greatest common divisor of two polynomials that are not both zero."""
    try:
        return first.gcd(second).monic()
    except (NotImplementedError, ImportError):  # fractions in a large characteristic
        while second:
            first, second = second, first % second.monic()
        return first.monic()
