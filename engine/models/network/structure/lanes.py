"""Expands the rows of Lanes into one lane for each pair, product and mode."""

from collections.abc import Sequence

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Flags, Ints
from engine.core.errors import InvalidInput
from engine.models.network.structure.distances import distances
from engine.models.network.structure.places import Places
from engine.models.network.structure.precedence import NAME, KeyColumn, best_rows, patterns

# Each lane is at least one variable, so this follows the limit on those.
MOST_LANES = 2_000_000


class Lanes:
    """Arrays with an entry for each lane, in order of `origin`, `end`, `product` and `mode`.

    `row` is the row of Lanes that applies, and `shared_row` the best that names no product; each has a rival
    where there is a tie. `pair` numbers the pairs of places. `entered` and `left` say of each place whether
    any row leads there or away, and `beyond_reach` holds the pairs that only a `max_distance` rules out.
    """

    def __init__(
        self, case: Case, places: Places, goods: Sequence[KeyColumn], takes: Flags, gives: Flags
    ) -> None:
        """`goods` are the product and mode keys. `takes` and `gives` are by place and product."""
        self._table = table = case["Lanes"]
        self._places, self._takes, self._gives = places, takes, gives
        self.keys = (places.key(table.text["from"], "site"), places.key(table.text["to"], "customer"), *goods)
        self.entered, self.left = np.zeros((2, len(places)), dtype=bool)
        self.opens_a_pair = np.zeros(len(table), dtype=bool)

        shape = tuple(len(key.level) for key in self.keys)
        parts = [self._expanded(*pattern) for pattern in patterns(self.keys, np.arange(len(table)))]
        listed = np.unique(np.concatenate([np.ravel_multi_index(part, shape) for part in parts]))
        origin, end, product, mode = np.unravel_index(listed, shape)
        distance = distances(case, places, origin, end)
        too_far = distance > np.append(case["Modes"].crisp("max_distance"), np.nan)[mode]
        self.beyond_reach = origin[too_far], end[too_far]

        cells = tuple(part[~too_far] for part in (origin, end, product, mode))
        self.origin, self.end, self.product, self.mode = cells
        self.distance = distance[~too_far]
        self.row, self.rival = best_rows(self.keys, cells)
        self.shared_row, self.shared_rival = best_rows(self.keys, cells, np.flatnonzero(goods[0].rank < NAME))
        self.pair: Ints = np.unique(self.origin * len(places) + self.end, return_inverse=True)[1]
        self.lead_time: Ints = table.crisp("lead_time").clip(max=2**31)[self.row].astype(np.int64)

    def __len__(self) -> int:
        return len(self.row)

    def _expanded(self, ranks: tuple[int, ...], rows: Ints) -> tuple[Ints, ...]:
        """The lanes of rows that are alike in their ranks. Each step is counted before it is taken."""
        is_site, (starts, ends, products, modes) = self._places.is_site, self.keys
        counts = [
            _Members(key.codes(rank)).counts(key.code[rows])
            for key, rank in zip(self.keys[:2], ranks, strict=False)
        ]
        self._refuse_past_limit(rows, counts[0] * counts[1])
        at, origin = _Members(starts.codes(ranks[0])).of(starts.code[rows])
        row = rows[at]
        at, end = _Members(ends.codes(ranks[1])).of(ends.code[row])
        row, origin = row[at], origin[at]
        joined = (origin != end) & (is_site[origin] | is_site[end])
        row, origin, end = row[joined], origin[joined], end[joined]
        self.opens_a_pair[row] = self.left[origin] = self.entered[end] = True

        each_mode = 1 if ranks[3] == NAME else len(modes.level)
        if ranks[2] == NAME:
            product = products.code[row]
            at = np.flatnonzero(self._gives[origin, product] & self._takes[end, product])
            self._refuse_past_limit(row[at], np.full(len(at), each_mode))
            product = product[at]
        else:
            # A lane carries what its customer takes or gives, and between two sites anything.
            owner, carried = np.nonzero(np.vstack([self._takes, self._gives]))
            lists, own = _Members(owner), np.where(is_site[origin], end, len(is_site) + origin)
            self._refuse_past_limit(row, lists.counts(own) * each_mode)
            at, entry = lists.of(own)
            product = carried[entry]
        again, mode = _Members(modes.codes(ranks[3])).of(modes.code[row[at]])
        return origin[at][again], end[at][again], product[again], mode

    def _refuse_past_limit(self, rows: Ints, counts: Ints) -> None:
        if (total := int(counts.sum())) > MOST_LANES:
            by_row = np.bincount(rows, counts)
            row, own = int(by_row.argmax()), int(by_row.max())
            others = f", and with rows like it {total:,}" if total > own else ""
            message = (
                f"This row opens {own:,} lanes{others}. Each is a variable, and the limit is {MOST_LANES:,}. "
                "Group customers or products, or split the levels by region so that fewer pairs are joined."
            )
            column = "from" if self._table.place("from", row)[1] else "to"
            raise InvalidInput([self._table.problem(column, row, message)])


class _Members:
    """The positions that hold each code."""

    def __init__(self, codes: Ints) -> None:
        self._order = np.argsort(codes, kind="stable")
        self._sorted = codes[self._order]

    def counts(self, wanted: Ints) -> Ints:
        return np.searchsorted(self._sorted, wanted, "right") - np.searchsorted(self._sorted, wanted)

    def of(self, wanted: Ints) -> tuple[Ints, Ints]:
        """An entry for each member of each wanted code: which was wanted, and the member."""
        counts = self.counts(wanted)
        at = np.repeat(np.arange(len(wanted)), counts)
        offsets = np.searchsorted(self._sorted, wanted) - (np.cumsum(counts) - counts)
        return at, self._order[np.arange(len(at)) + offsets[at]]
