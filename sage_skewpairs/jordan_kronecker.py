"""Jordan-Kronecker invariants of Lie algebras."""


def jordan_kronecker_invariants() -> None:
    raise NotImplementedError
