"""Splits a program into its periods or scenarios, which share nothing but the design."""

from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from scipy import sparse

from engine.arrays import Flags, Floats, Ints
from engine.solver.program import Program

# Smaller parts are put together, since each solve has its overhead.
SMALLEST = 250

_known: WeakKeyDictionary[Program, tuple["Block", ...]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Block:
    """A program over some `columns` of the whole. Those that are `shared` are copies, and bear a `share` of
    their cost, so the blocks' optima add up to a bound on the whole's."""

    program: Program
    columns: Ints
    shared: Flags
    share: Floats


def blocks_of(program: Program) -> tuple[Block, ...]:
    if program not in _known:
        _known[program] = _split(program)
    return _known[program]


def _split(program: Program) -> tuple[Block, ...]:
    pattern = sparse.vstack([program.matrix, program.links], format="csr").astype(bool).astype(np.int32)
    shared = _shared_columns(program, pattern)
    part = _parts(pattern, ~shared)
    sizes = np.bincount(part[~shared])
    small = sizes < SMALLEST
    number = np.where(small, len(sizes) + np.cumsum(sizes * small) // SMALLEST, np.arange(len(sizes)))
    if sizes[small].sum() < SMALLEST:
        number[small] = np.argmax(sizes)
    owner = np.where(shared, -1, number[np.where(shared, 0, part)])

    # A block takes a copy of each shared column that its rows hold, and of all that are tied to those.
    design_rows = pattern @ ~shared == 0
    tied = _parts(pattern[design_rows], shared)
    members = []
    for block in np.unique(owner[~shared]):
        rows = pattern @ (owner == block) > 0
        touched = shared & (pattern.T @ rows > 0)
        members.append((owner == block) | (shared & np.isin(tied, tied[touched])))
    members[0] |= ~np.any(members, axis=0)
    copies = np.sum(members, axis=0)
    return tuple(
        Block(
            restricted(program, own, pattern @ ~own == 0), np.flatnonzero(own), shared[own], 1 / copies[own]
        )
        for own in members
    )


def _shared_columns(program: Program, pattern: Any) -> Flags:
    """The design, and every other whole column but those that bear on the quantities of one part alone."""
    part = _parts(pattern, ~program.whole)
    quantities = np.flatnonzero(~program.whole)
    membership = sparse.csr_array(
        (np.ones(len(quantities)), (quantities, part[quantities])), (len(part), part.max() + 1)
    )
    parts_touched = np.diff(sparse.csr_array(pattern.T @ (pattern @ membership)).indptr)
    return np.asarray(program.whole & (program.design | (parts_touched != 1)))


def _parts(pattern: Any, among: Flags) -> Ints:
    """A label for each of these columns, the same where rows connect them; -1 for the other columns."""
    from scipy.sparse.csgraph import connected_components

    own = pattern[:, np.flatnonzero(among)]
    _, labels = connected_components(sparse.block_array([[None, own.T], [own, None]]), directed=False)
    part = np.full(len(among), -1)
    part[among] = np.unique(labels[: own.shape[1]], return_inverse=True)[1]
    return part


def restricted(program: Program, columns: Flags, rows: Flags) -> Program:
    """These columns, and these of the rows and then the links."""
    kept, height = np.flatnonzero(columns), program.matrix.shape[0]
    own_rows, own_links = np.flatnonzero(rows[:height]), np.flatnonzero(rows[height:])
    return Program(
        matrix=program.matrix[own_rows][:, kept],
        row_lower=program.row_lower[own_rows],
        row_upper=program.row_upper[own_rows],
        links=program.links[own_links][:, kept],
        link_switch=np.searchsorted(kept, program.link_switch[own_links]),
        lower=program.lower[kept],
        upper=program.upper[kept],
        whole=program.whole[kept],
        design=program.design[kept],
        costs=program.costs[:, kept],
        offsets=program.offsets,
    )
