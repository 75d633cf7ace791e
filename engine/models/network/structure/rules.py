"""What each row of Rules speaks of: which shipments it counts, and in which groups."""

import math
import re

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Flags, Ints
from engine.models.network.structure.axes import Axes
from engine.models.network.structure.lanes import Lanes

AXES = ("from", "to", "product", "period")
Cells = tuple[Ints, Ints, Ints, Ints]


def each_words(text: str) -> list[str]:
    return [word for word in re.findall(r"\w+", text.casefold()) if word != "and"]


class Rule:
    """`covers` has a flag for every place it starts from, place it ends at, product and period.

    For `within` the start is the site and the end its customer, even where the goods are picked up.
    The rule holds in each of its `count` groups. Those that differ only in `from` share a base, which a
    share is measured against; the base of a group is its number modulo `bases`.
    """

    def __init__(self, case: Case, net: Axes, lanes: Lanes, row: int) -> None:
        table, places = case["Rules"], net.places
        self.row, self.name, self.measure = row, table.text["rule"][row], table.text["measure"][row]
        self.least, self.most, self.distance = (
            float(table.crisp(column)[row]) for column in ("at_least", "at_most", "distance")
        )
        typed = [table.text[axis][row] for axis in AXES]
        self.each = {"to"} if self.measure == "sources" else set(each_words(table.text["each"][row]))
        starts, ends = places.covered(typed[0], "site"), places.covered(typed[1], "customer")
        origin, end = lanes.origin, lanes.end
        if self.measure == "within" and net.collects_only:
            origin, end = end, origin
            if not (starts & places.is_site).any() or not (ends & ~places.is_site).any():
                starts, ends = places.covered(typed[1], "site"), places.covered(typed[0], "customer")
                typed[:2] = typed[1::-1]
                self.each = {{"from": "to", "to": "from"}.get(axis, axis) for axis in self.each}
        if self.measure in ("open", "sources", "within"):
            starts = starts & places.is_site
        if self.measure == "within":
            ends = ends & ~places.is_site
        self._names = (places.names, places.names, net.products, net.periods)
        products, periods = (
            np.array([not own or own == name for name in names])
            for own, names in zip(typed[2:], self._names[2:], strict=True)
        )
        self.covers: tuple[Flags, ...] = (starts, ends, products, periods)

        # Left blank, `each` speaks of those that a lane concerns, or a least flow could never be kept.
        concerned = starts[origin] & ends[end] & products[lanes.product]
        members = list(self.covers)
        for axis, ids in enumerate((origin, end, lanes.product)):
            if not typed[axis] and (self.measure != "within" or axis == 0):
                members[axis] = np.isin(np.arange(len(members[axis])), ids[concerned])
        self._members = [
            np.flatnonzero(own) if AXES[at] in self.each else None for at, own in enumerate(members)
        ]
        self._shape = tuple(1 if own is None else len(own) for own in self._members)
        self.count, self.bases = math.prod(self._shape), math.prod(self._shape[1:])
        # A question about the number of sites of a level takes the place of any rule on that number.
        self.is_set_aside = self.measure == "open" and any(
            np.array_equal(starts, places.covered(level, "site") & places.is_site)
            for level in case.pins.counts
        )

    def base_of(self, cells: Cells) -> Ints:
        """The base that each shipment, or demand, belongs to wherever it starts; or -1."""
        base = np.zeros(np.shape(cells[1]), dtype=np.int64)
        inside = np.ones(np.shape(base), dtype=bool)
        for axis in (1, 2, 3):
            place = self._place(axis, cells[axis])
            base, inside = base * self._shape[axis] + place, inside & (place >= 0)
        if self.measure == "share" and "to" not in self.each:
            inside &= ~self.covers[1][cells[0]]
        return np.where(inside, base, -1)

    def group_of(self, cells: Cells) -> Ints:
        """The group in which each shipment is counted, or -1."""
        start, base = self._place(0, cells[0]), self.base_of(cells)
        return np.where((start >= 0) & (base >= 0), start * self.bases + base, -1)

    def members_of(self, group: int) -> list[str]:
        """The names that tell this group from the rule's others."""
        places = np.unravel_index(group, self._shape)
        own = zip(self._names, self._members, places, strict=True)
        return [names[members[place]] for names, members, place in own if members is not None]

    def _place(self, axis: int, ids: Ints) -> Ints:
        places = np.where(self.covers[axis], 0, -1)
        if (members := self._members[axis]) is not None:
            places[:] = -1
            places[members] = np.arange(len(members))
        return np.asarray(places[ids])
