"""A mapping in the making, with the tables that it is for and the questions that it has raised."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

import numpy as np

from engine.case.case import Book
from engine.case.schema import SETTINGS, Sheet
from engine.core.arrays import Floats, Ints
from engine.geography.gazetteer import Locality
from engine.importing.building.rows import Habits, chosen_entries, coded_names, is_figure
from engine.importing.finding.tables import SourceColumn, SourceTable
from engine.importing.mapping import Entry, Feed, constants
from engine.importing.questions import Interview
from engine.workbook.values.spelling import name_key

LEAVE_OUT = "Leave it out"


@dataclass(eq=False)
class Draft:
    """The tables in `settled` are read as the given mapping says. `notes` state how figures were converted.

    `towns` are those that were looked up, by `site` or `customer` and the name. `return_levels` are those
    that only take goods back, each with its stage. `ways_back` are the legs that returns take.
    """

    book: Book
    tables: dict[str, SourceTable]
    feeds: list[Feed]
    settled: Collection[str]
    ask: Interview
    habits: Habits = field(default_factory=Habits)
    notes: list[str] = field(default_factory=list)
    towns: dict[tuple[str, str], Locality] = field(default_factory=dict)
    return_levels: dict[str, int] = field(default_factory=dict)
    ways_back: set[tuple[str, str]] = field(default_factory=set)

    @property
    def unsettled(self) -> list[SourceTable]:
        return [table for name, table in self.tables.items() if name not in self.settled]

    def to_convert(self) -> list[tuple[Feed, str, SourceColumn]]:
        """The columns of figures for which the mapping states no factor."""
        return [one for one in self.figure_columns(self.feeds) if one[0].fields[one[1]].factor is None]

    def sheet(self, feed: Feed) -> Sheet:
        return self.book.by_name[feed.sheet]

    def feeding(self, *sheets: str, field: str = "") -> list[Feed]:
        return [feed for feed in self.feeds if feed.sheet in sheets and (not field or field in feed.fields)]

    def remove(self, feed: Feed) -> None:
        self.feeds[:] = [other for other in self.feeds if other is not feed]

    def entries(self, feed: Feed) -> Ints:
        if not feed.table:
            return np.zeros(1, dtype=np.int64)
        return chosen_entries(feed, self.sheet(feed), self.tables[feed.table], self.habits)

    def column(self, feed: Feed, name: str) -> SourceColumn | None:
        entry = feed.fields.get(name, Entry())
        return self.tables[feed.table].columns[entry.column or entry.high] if entry.headings else None

    def figure_columns(self, feeds: Collection[Feed]) -> Iterator[tuple[Feed, str, SourceColumn]]:
        for feed in feeds:
            for name in feed.fields:
                if is_figure(self.sheet(feed), name) and (column := self.column(feed, name)):
                    yield feed, name, column

    def figures(self, feed: Feed, name: str) -> Floats:
        """The likely figure of each of a feed's entries."""
        entry, entries, column = feed.fields[name], self.entries(feed), self.column(feed, name)
        if column is None:
            return np.full(len(entries), float(entry.value or 0) * entry.multiplier)
        figures: Floats = column.figures(self.habits.decimal).corners[entries, 1]
        return figures * entry.multiplier

    def coded(self, feed: Feed, name: str) -> tuple[Ints, list[str]]:
        return coded_names(feed.fields.get(name, Entry()), self.tables.get(feed.table), self.entries(feed))

    def names(self, feed: Feed, name: str) -> dict[str, str]:
        """The distinct names that a feed gives for a field, by key, in their order."""
        codes, names = self.coded(feed, name)
        return {name_key(names[code]): names[code] for code in dict.fromkeys(codes.tolist()) if names[code]}

    def all_names(self, name: str, *sheets: str) -> dict[str, str]:
        feeds = (feed for feed in self.feeding(*sheets) if not feed.fill_only)
        return {key: typed for feed in feeds for key, typed in self.names(feed, name).items()}

    def combinations(self, feed: Feed, *fields: str) -> set[tuple[str, ...]]:
        """The distinct keys of these fields together."""
        columns = []
        for name in fields:
            codes, names = self.coded(feed, name)
            columns.append(map(list(map(name_key, names)).__getitem__, codes.tolist()))
        return set(zip(*columns, strict=True))

    def setting(self, name: str) -> str | float | None:
        return next((feed.fields[name].value for feed in self.feeding(SETTINGS, field=name)), None)

    def set_default(self, name: str, value: str | float) -> None:
        own = next((feed for feed in self.feeding(SETTINGS) if not feed.table), None)
        if own is None:
            self.feeds.append(own := constants(SETTINGS))
        own.fields.setdefault(name, Entry(value=value))
