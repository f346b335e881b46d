"""Decide whether two pairs are congruent, and find the matrix."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from sage.matrix.matrix_space import MatrixSpace

from .._checks import check_randomly, fail
from .._linalg.dense import Dense
from .._linalg.fields.spread import is_spread
from .._linalg.sage_matrices import connected_components, principal_submatrix
from .._linalg.selection import to_dense, to_sage
from .._sage import Matrix
from ..blocks import Block
from ..decomposition import Decomposition
from .inversion import any_duals, partner_rows, zero_rows

if TYPE_CHECKING:
    from .._methods.canonical import CanonicalMethods as Pair


def cheapest_form(*pairs: Pair) -> str:
    """The form in which to read or compare the pairs' blocks.

    The rational form factors nothing, but puts all the entries into one field. For a sum of
    blocks over a closure that is a splitting field, which the primary form avoids.
    """
    spread = is_spread([matrix for pair in pairs for matrix in pair.matrices()])
    if spread and any(len(connected_components(pair.matrices())) > 1 for pair in pairs):
        return "primary"
    return "rational"


def are_congruent(first: Pair, second: Pair) -> bool:
    form = cheapest_form(first, second)
    return first.canonical_blocks(form=form) == second.canonical_blocks(form=form)


def _carrier(rows: Dense, images: Dense, target: Sequence[Dense], blocks: Sequence[Block]) -> Dense:
    """A matrix that acts as ``images^-1 * rows``, but for vectors of the common kernel."""
    terms = [
        -form * (partners.T * rows.rows(positions))
        for form, (positions, partners) in zip(target, partner_rows(images, blocks))
        if positions
    ]
    if zeros := zero_rows(blocks):
        terms.append(any_duals(images.rows(zeros)).T * rows.rows(zeros))
    return sum(terms[1:], terms[0])


def _in_one_field(source: Decomposition, target: Decomposition) -> Matrix:
    embedding, (rows, images, *forms) = to_dense(
        source.transformation(), target.transformation(), *source.pair(), *target.pair()
    )
    S = _carrier(rows, images, forms[2:], source.blocks())
    # Whatever S kills lies in the common kernel of the target.
    check_randomly(S, forms[:2], forms[2:], images.rows(zero_rows(source.blocks())) * S)
    return to_sage(S, embedding)


def _block_by_block(source: Decomposition, target: Decomposition) -> Matrix:
    """The sum of one term for each block, each found and checked in a small field."""
    given, wanted = source.transformation(), target.transformation()
    size, blocks = given.nrows(), source.blocks()
    zeros = zero_rows(blocks)
    groups = [(zeros, [block for block in blocks if block.size() == 1])] if zeros else []
    offset = 0
    for block in blocks:
        if block.size() > 1:
            groups.append((list(range(offset, offset + block.size())), [block]))
        offset += block.size()

    S = MatrixSpace(given.base_ring(), size)()
    components = connected_components(target.pair().matrices())
    for span, group in groups:
        support = [
            j for part in components if any(wanted[i, j] for i in span for j in part) for j in part
        ]
        embedding, (rows, images, *forms) = to_dense(
            given.matrix_from_rows(span),
            wanted.matrix_from_rows_and_columns(span, support),
            *(principal_submatrix(matrix, support) for matrix in target.pair()),
        )
        term = _carrier(rows, images, forms, group)
        if images * term != rows:
            raise fail("the congruence")
        for i, row in zip(support, to_sage(term, embedding).rows()):
            for j, entry in enumerate(row):
                S[i, j] += entry
    return S


def congruence(first: Pair, second: Pair) -> Matrix | None:
    """An S with ``first.transform(S) == second``, if there is one. The size is not zero."""
    form = cheapest_form(first, second)
    source, target = (pair.canonical_decomposition(form=form) for pair in (first, second))
    if source.blocks() != target.blocks():
        return None
    return (_in_one_field if form == "rational" else _block_by_block)(source, target)
