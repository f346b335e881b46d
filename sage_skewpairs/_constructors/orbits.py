"""Generic pairs, and the stratification of a space."""


def generic() -> None:
    raise NotImplementedError


def stratification() -> None:
    raise NotImplementedError
