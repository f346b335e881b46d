"""Pairs from Lie algebras and from groups."""


def from_lie_algebra() -> None:
    raise NotImplementedError


def from_group() -> None:
    raise NotImplementedError
