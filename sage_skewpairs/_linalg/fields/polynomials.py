"""The polynomial ring of a field, and factoring that can be trusted."""

from __future__ import annotations

from typing import Any

from sage.libs.pari import pari
from sage.misc.misc_c import prod
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..._sage import Field, Polynomial
from .kinds import is_finite_field

Factors = list[tuple[Polynomial, int]]

_factor_modulo = pari("(v, p) -> [[Vecrev(lift(f[1])), f[2]] | f <- Vec(factormod(Polrev(v), p)~)]")


def _names_in(ring: Field) -> set[str]:
    try:
        names = set(ring.variable_names())
    except (ValueError, AttributeError):
        names = set()
    base = ring.base_ring()
    if base is None or base is ring:
        # QQ and GF(p) claim a generator named x, which nothing prints.
        return set()
    return (set() if ring.is_field() and ring.is_prime_field() else names) | _names_in(base)


def polynomial_ring(field: Field, name: str = "x") -> Any:
    """``field[name]``, under another name if the field already uses this one."""
    taken = _names_in(field)
    candidates = [str(name), "y", "z", *(f"x{i}" for i in range(len(taken)))]
    return PolynomialRing(field, next(c for c in candidates if c not in taken))


def cannot_factor(field: Field) -> NotImplementedError:
    return NotImplementedError(
        f"Sage cannot factor polynomials over {field}; use form='rational', which needs "
        "no factoring, or extend= a field over which Sage can factor"
    )


def factor(polynomial: Polynomial) -> Factors:
    """The monic irreducible factors of a monic polynomial, with their exponents."""
    if polynomial.degree() <= 1:
        return [(polynomial, 1)] if polynomial.degree() else []
    if not polynomial[0]:
        power = int(polynomial.valuation())
        return [(polynomial.parent().gen(), power), *factor(polynomial.shift(-power))]
    ring = polynomial.parent()
    if is_finite_field(ring.base_ring()) and ring.base_ring().degree() == 1:
        # For a small polynomial, Sage's Factorization object costs more than the factoring.
        found = _factor_modulo([int(c) for c in polynomial.list()], ring.characteristic())
        return [(ring([int(c) for c in p]), int(e)) for p, e in found]
    try:
        factorization = polynomial.factor()
    except (NotImplementedError, ImportError) as error:
        raise cannot_factor(polynomial.base_ring()) from error
    factors = [(ring(p).monic(), int(e)) for p, e in factorization if ring(p).degree() > 0]
    if prod(p**e for p, e in factors) != polynomial:
        raise ArithmeticError(f"Sage's factors of {polynomial} do not multiply back")
    return factors


def gcd(first: Polynomial, second: Polynomial) -> Polynomial:
    """The monic greatest common divisor of two polynomials that are not both zero."""
    try:
        return first.gcd(second).monic()
    except (NotImplementedError, ImportError):  # fractions in a large characteristic
        while second:
            first, second = second, first % second.monic()
        return first.monic()
