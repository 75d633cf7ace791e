"""Which row of a sheet applies: the one with more names in its keys, then the one with more levels."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Flags, Ints

BLANK, LEVEL, NAME = range(3)


@dataclass(frozen=True, eq=False)
class KeyColumn:
    """One key of a sheet. Each row's `rank` says whether its `code` numbers a name or a level, or is blank.

    `level` and `in_blank` say, for everything that the key could name, its level and if a blank covers it.
    """

    rank: Ints
    code: Ints
    level: Ints
    in_blank: Flags

    @classmethod
    def of(cls, typed: Sequence[str], names: Sequence[str]) -> "KeyColumn":
        """A key that holds one of these names, or a blank for all."""
        index = {name: place for place, name in enumerate(names)}
        rank = np.array([NAME if name else BLANK for name in typed], dtype=np.int64)
        code = np.array([index[name] if name else 0 for name in typed], dtype=np.int64)
        return cls(rank, code, np.zeros(len(names), dtype=np.int64), np.ones(len(names), dtype=bool))

    def codes(self, rank: int) -> Ints:
        """For each thing, the code of the rows of this rank that cover it; -1 if none can."""
        if rank == NAME:
            return np.arange(len(self.level))
        return self.level if rank == LEVEL else np.where(self.in_blank, 0, -1)

    def covered(self, row: int) -> Flags:
        return np.asarray(self.codes(self.rank[row]) == self.code[row])


def patterns(keys: Sequence[KeyColumn], rows: Ints) -> list[tuple[tuple[int, ...], Ints]]:
    """The rows by the ranks of their keys, the most specific first."""
    shape = (3,) * len(keys)
    kinds = np.ravel_multi_index([key.rank[rows] for key in keys], shape)
    found = [
        (tuple(map(int, np.unravel_index(kind, shape))), rows[kinds == kind]) for kind in np.unique(kinds)
    ]
    return sorted(found, key=lambda pattern: _specificity(pattern[0]), reverse=True)


def best_rows(
    keys: Sequence[KeyColumn], cells: Sequence[Ints], rows: Ints | None = None
) -> tuple[Ints, Ints]:
    """For each combination in `cells`, which broadcast, the row that applies and one that ties; or -1."""
    shape = np.broadcast_shapes(*(cell.shape for cell in cells))
    best, rival = np.full(shape, -1), np.full(shape, -1)
    settled, last = np.zeros(shape, dtype=bool), None
    for ranks, own in patterns(keys, np.arange(len(keys[0].rank)) if rows is None else rows):
        if _specificity(ranks) != last:
            settled, last = best >= 0, _specificity(ranks)
        listed, wanted = np.zeros(len(own), dtype=np.int64), np.zeros((), dtype=np.int64)
        for key, rank, cell in zip(keys, ranks, cells, strict=True):
            codes = key.codes(rank)
            radix = max(codes.max(initial=0), key.code.max()) + 2
            listed, wanted = listed * radix + key.code[own] + 1, wanted * radix + codes[cell] + 1
        order = np.argsort(listed, kind="stable")
        at = order[np.searchsorted(listed, wanted, sorter=order).clip(max=len(own) - 1)]
        applies = (listed[at] == wanted) & ~settled
        rival = np.where(applies & (best >= 0), own[at], rival)
        best = np.where(applies & (best < 0), own[at], best)
    return best, rival


def _specificity(ranks: tuple[int, ...]) -> tuple[int, int]:
    return ranks.count(NAME), ranks.count(LEVEL)
