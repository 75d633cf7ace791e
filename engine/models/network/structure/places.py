"""The sites and customers of a case, numbered with the sites first."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Flags, Ints
from engine.core.indexing import numbered
from engine.models.network.structure.precedence import BLANK, LEVEL, NAME, KeyColumn
from engine.workbook.values.spelling import name_key

# What a key is after. It settles a name that is both a site's and a customer's, and what a blank covers.
Wanted = Literal["site", "customer"]


class Places:
    """`namesake` gives each place the first of its name, since a site and a customer may share one."""

    def __init__(self, case: Case) -> None:
        sites, listed = case["Sites"], case["Customers"]
        self.sites = list(sites.text["site"])
        named = (
            name for sheet in ("Customers", "Demand", "Pickups") for name in case[sheet].text["customer"]
        )
        self.customers = list(dict.fromkeys(named))
        self.names = [*self.sites, *self.customers]
        unlisted = len(self.customers) - len(listed)
        self.levels = [*sites.text["level"], *listed.text["level"], *["customer"] * unlisted]
        self.level_index = numbered([*self.levels, "customer"])
        self.level = np.array([self.level_index[level] for level in self.levels], dtype=np.int64)
        self.is_site: Flags = np.arange(len(self.names)) < len(self.sites)
        self.site_index = numbered(self.sites)
        self.customer_index = {name: place for place, name in enumerate(self.customers, len(self.sites))}

        first: dict[str, int] = {}
        self.namesake: Ints = np.array([first.setdefault(name_key(n), at) for at, n in enumerate(self.names)])
        self.latitude, self.longitude = (
            np.concatenate([sites.crisp(axis), listed.crisp(axis), np.full(unlisted, np.nan)])
            for axis in ("latitude", "longitude")
        )
        for axis in (self.latitude, self.longitude):
            shared = np.full(len(axis), np.nan)
            shared[self.namesake[~np.isnan(axis)]] = axis[~np.isnan(axis)]
            axis[np.isnan(axis)] = shared[self.namesake][np.isnan(axis)]

    def __len__(self) -> int:
        return len(self.names)

    def find(self, name: str, wanted: Wanted) -> int:
        """The place of this name, or -1."""
        one, other = self.site_index, self.customer_index
        if wanted == "customer":
            one, other = other, one
        return one.get(name, other.get(name, -1))

    def key(self, typed: Sequence[str], wanted: Wanted) -> KeyColumn:
        """A key that holds a place, a level or a blank."""
        read = {name: self._read(name, wanted) for name in set(typed)}
        rank, code = np.array([read[name] for name in typed], dtype=np.int64).reshape(-1, 2).T
        return KeyColumn(rank, code, self.level, self.is_site == (wanted == "site"))

    def covered(self, name: str, wanted: Wanted) -> Flags:
        """The place of this name, those of this level, or all for a blank."""
        return self.key([name], wanted).covered(0) if name else np.ones(len(self), dtype=bool)

    def _read(self, name: str, wanted: Wanted) -> tuple[int, int]:
        if not name:
            return BLANK, 0
        place = self.find(name, wanted)
        return (NAME, place) if place >= 0 else (LEVEL, self.level_index[name])
