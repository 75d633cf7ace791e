"""What a case's rows apply to, once its levels and blanks are spelled out. Nothing here depends on α."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Flags, Floats, Ints
from engine.core.errors import InvalidInput
from engine.models.common.candidates import ARROW
from engine.models.network.structure.axes import Axes
from engine.models.network.structure.lanes import MOST_LANES, Lanes
from engine.models.network.structure.precedence import KeyColumn, best_rows
from engine.models.network.structure.rules import Rule

# Figures are held for every place, product, period and scenario, whether or not it has any.
MOST_CELLS = 10 * MOST_LANES
# The kinds of choice that are no level of sites.
MODE, ROUTE = "mode", "route"


@dataclass(frozen=True)
class Tie:
    """Two rows that apply equally to these names."""

    sheet: str
    rows: tuple[int, int]
    names: tuple[str, ...]


class Structure(Axes):
    """Each `…_row` array holds the row that applies, or -1.

    Their axes are place, product (or recipe), period and scenario, as far as each has them. Customers are
    counted from 0 in `demand_row`, `pickup_row` and `returns`, and after the sites everywhere else.
    """

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self._case, places = case, self.places
        self.ties: list[Tie] = []
        self._refuse_past_limit()
        self._ids = {
            "site": np.flatnonzero(places.is_site),
            "customer": np.flatnonzero(~places.is_site),
            **{key: np.arange(len(names)) for key, names in self._named.items()},
        }
        self.demand_row, self.pickup_row = (
            self._rows(sheet, "customer", "product", "period", "scenario") for sheet in ("Demand", "Pickups")
        )
        self.supply_row = self._rows("Supply", "site", "product", "period")
        self.outlet_row = self._rows("Outlets", "site", "product", "period")
        self.production_row = self._rows("Production", "site", "recipe", "period")
        self.stock_row = self._rows("Stock", "site", "product")
        self.outage_row = self._rows("Outages", "site", "period", "scenario")
        sizes = self._rows("Sizes", "site", "size")
        self.size_site, self.size_row = np.nonzero(sizes >= 0)[0], sizes[sizes >= 0]

        self.demanded: Flags = np.asarray((self.demand_row >= 0).any(axis=(2, 3)))
        self.returns = self._returns()
        self.returned: Flags = np.asarray((self.pickup_row >= 0).any(axis=(2, 3)))
        self.returned[self.returns[0], self.returns[2]] = True
        self.uses, self.makes = self._recipes("uses"), self._recipes("makes")

        anything = np.ones((len(places.sites), len(self.products)), dtype=bool)
        takes, gives = np.vstack([anything, self.demanded]), np.vstack([anything, self.returned])
        goods = [self._key("Lanes", key) for key in ("product", "mode")]
        self.lanes = lanes = Lanes(case, places, goods, takes, gives)
        cells = (lanes.origin, lanes.end, lanes.product, lanes.mode)
        self._note_ties("Lanes", ("site", "site", "product", "mode"), cells, lanes.row, lanes.rival)
        rivals = np.where(self._differ(lanes.shared_row, lanes.shared_rival), lanes.shared_rival, -1)
        self._note_ties("Lanes", ("site", "site", "mode"), cells[:2] + cells[3:], lanes.shared_row, rivals)

        self.supplies, self.takes_out = self.supply_row >= 0, self.outlet_row >= 0
        if not len(case["Supply"]):
            self.supplies[np.ix_(~lanes.entered[places.is_site], self.demanded.any(axis=0))] = True
        if not len(case["Outlets"]):
            self.takes_out[np.ix_(~lanes.left[places.is_site], self._comes_back())] = True

    @cached_property
    def rules(self) -> list[Rule]:
        return [Rule(self._case, self, self.lanes, row) for row in range(len(self._case["Rules"]))]

    @cached_property
    def single_sourced(self) -> Flags:
        """By place."""
        typed, places = self._case["Customers"].text["single_source"], self.places
        words = [*typed, *[""] * (len(places.customers) - len(typed))]
        own = [(word or self._case.word("single_source")) == "yes" for word in words]
        return np.array([False] * len(places.sites) + own)

    @cached_property
    def tariffs(self) -> dict[tuple[int, int], Ints]:
        """The rows of Discounts by site and product, in order of quantity."""
        table, lists = self._case["Discounts"], dict[tuple[str, ...], list[int]]()
        for row in np.argsort(table.crisp("from_quantity")).tolist():
            lists.setdefault(table.keys[row], []).append(row)
        return {
            (self.places.site_index[site], place): np.array(rows)
            for site in dict.fromkeys(table.text["site"])
            for place, product in enumerate(self.products)
            if (rows := lists.get((site, product)) or lists.get((site, "")))
        }

    @cached_property
    def today(self) -> tuple[Ints, Ints]:
        """The two ends of each row of Today."""
        table = self._case["Today"]
        return self.places.key(table.text["from"], "site").code, self.places.key(
            table.text["to"], "customer"
        ).code

    def lanes_called(self, kind: str, name: str) -> Flags | None:
        """The lanes of a mode or a route, as a pin names it; None for any other kind."""
        if kind == MODE and name in self.modes:
            return np.asarray(self.lanes.mode == self.modes.index(name))
        if kind != ROUTE:
            return None
        starts = np.array([name.startswith(place + ARROW) for place in self.places.names])
        ends = np.array([name.endswith(ARROW + place) for place in self.places.names])
        return np.asarray(starts[self.lanes.origin] & ends[self.lanes.end])

    @property
    def _named(self) -> dict[str, Sequence[str]]:
        return {
            "product": self.products,
            "returned_as": self.products,
            "period": self.periods,
            "scenario": self.scenarios,
            "mode": self.modes,
            "recipe": self.recipes,
            "size": self.sizes,
        }

    def _refuse_past_limit(self) -> None:
        counts = [len(one) for one in (self.places, self.products, self.periods, self.scenarios)]
        counts[1] = max(counts[1], len(self.recipes))
        if np.prod(counts, dtype=float) > MOST_CELLS:
            raise InvalidInput(
                "This case has {:,} places, {:,} products, {:,} periods and {:,} scenarios. ".format(*counts)
                + f"The limit is {MOST_CELLS:,} combinations. Group customers, products or periods."
            )

    def _key(self, sheet: str, key: str) -> KeyColumn:
        typed = self._case[sheet].text[key]
        if key in self._named:
            return KeyColumn.of(typed, self._named[key])
        return self.places.key(typed, "site" if key == "site" else "customer")

    def _rows(self, sheet: str, *keys: str, cells: Sequence[Ints] = ()) -> Ints:
        cells = cells or np.ix_(*(self._ids[key] for key in keys))
        best, rival = best_rows([self._key(sheet, key) for key in keys], cells)
        self._note_ties(sheet, keys, cells, best, rival)
        return best

    def _note_ties(
        self, sheet: str, keys: Sequence[str], cells: Sequence[Ints], best: Ints, rival: Ints
    ) -> None:
        tied = np.flatnonzero(rival >= 0)
        _, firsts = np.unique(np.stack([best.flat[tied], rival.flat[tied]]), axis=1, return_index=True)
        for at in tied[firsts].tolist():
            ids = (np.broadcast_to(cell, best.shape).flat[at] for cell in cells)
            names = (self._named.get(key, self.places.names)[one] for key, one in zip(keys, ids, strict=True))
            low, high = sorted((int(best.flat[at]), int(rival.flat[at])))
            self.ties.append(Tie(sheet, (low, high), tuple(filter(None, names))))

    def _differ(self, rows: Ints, others: Ints) -> Flags:
        """Of rows that name no product and do not win, only the capacity counts."""
        capacity = np.nan_to_num(self._case["Lanes"]["capacity"], nan=-1.0)
        return np.asarray((capacity[rows] != capacity[others]).any(axis=1))

    def _returns(self) -> tuple[Ints, Ints, Ints, Ints]:
        """An entry for each customer, product delivered and product sent back, with its row."""
        customer, product = np.nonzero(self.demanded)
        back = np.unique(self._key("Returns", "returned_as").code)
        cells = (customer[:, None] + len(self.places.sites), product[:, None], back)
        rows = self._rows("Returns", "customer", "product", "returned_as", cells=cells)
        at, kind = np.nonzero(rows >= 0)
        return customer[at], product[at], back[kind], rows[at, kind]

    def _recipes(self, column: str) -> Floats:
        amounts = np.zeros((len(self.recipes), len(self.products)))
        at = self._key("Recipes", "recipe").code, self._key("Recipes", "product").code
        amounts[at] = self._case["Recipes"].crisp(column)
        return amounts

    def _comes_back(self) -> Flags:
        """What customers send back, and what recipes make of it."""
        back = np.asarray(self.returned.any(axis=0))
        for _ in self.recipes:
            back = back | (self.makes[(self.uses[:, back] > 0).any(axis=1)] > 0).any(axis=0)
        return back


def structure_of(case: Case) -> Structure:
    """Raises `InvalidInput` for a case past the size limit, before anything of that size is built."""
    return _remembered(_Rows(id(case.tables), tuple(case.pins.counts), case))


@dataclass(frozen=True)
class _Rows:
    """Cases that share their tables, and count the same levels, share a structure."""

    tables: int
    counted: tuple[str, ...]
    case: Case = field(compare=False)


@lru_cache(maxsize=4)
def _remembered(rows: _Rows) -> Structure:
    return Structure(rows.case)
