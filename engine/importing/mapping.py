"""A mapping: which table feeds which sheet, and which column gives which field. It is data, and only data."""

from dataclasses import dataclass, field
from typing import Literal

from engine.importing.finding.tables import Layout

Interval = Literal["day", "week", "month", "quarter", "year"]


@dataclass
class Entry:
    """Where one field comes from: a `column`, an estimate from `low` to `high`, or a `value` for every row.

    Figures are divided by the column `per`, and multiplied by `factor`; without one, by the `conversion`
    that headings and answers call for. With `after`, the column holds dates, and the figure is the days by
    which each falls after that other column's. Of a history, `most` takes the largest interval in place of
    an estimate. `names` gives the name to use for a name as typed.
    """

    column: str = ""
    low: str = ""
    high: str = ""
    value: str | float | None = None
    factor: float | None = None
    per: str = ""
    after: str = ""
    most: bool = False
    names: dict[str, str] = field(default_factory=dict)
    conversion: float = field(default=1.0, init=False)

    @property
    def multiplier(self) -> float:
        return self.conversion if self.factor is None else self.factor

    @property
    def headings(self) -> list[str]:
        return list(filter(None, (self.low, self.column, self.high, self.per, self.after)))


@dataclass
class Feed:
    """What one table gives to one sheet. With no `table` it is a single row of values.

    `keep` and `drop` choose rows by what a column holds. `sign` keeps those whose first figure has it, and
    makes that positive. A row is skipped where the column `needs` is empty. `repeats` says what becomes of
    rows with the same names; with a `date` column they are a history, taken by `interval`.

    Feeds of one sheet are joined by their names, and one with no names applies to every row. With `add` its
    figures are added to the others'. With `fill_only` it makes no rows of its own. `to_sites` says that these
    lanes end at a site where a site and a customer share a name. `town` lists the columns that give each
    place's coordinates: its town, then any region and country.
    """

    table: str
    sheet: str
    fields: dict[str, Entry] = field(default_factory=dict)
    keep: dict[str, list[str]] = field(default_factory=dict)
    drop: dict[str, list[str]] = field(default_factory=dict)
    sign: Literal["", "positive", "negative"] = ""
    needs: str = ""
    repeats: Literal["", "sum", "mean", "least", "last"] = ""
    date: str = ""
    interval: Interval = "month"
    add: bool = False
    fill_only: bool = False
    to_sites: bool = False
    town: list[str] = field(default_factory=list)

    @property
    def headings(self) -> list[str]:
        """Every column that it reads."""
        own = [heading for entry in self.fields.values() for heading in entry.headings]
        return list(
            dict.fromkeys(filter(None, (*own, *self.keep, *self.drop, self.needs, self.date, *self.town)))
        )


@dataclass
class Mapping:
    """The tables in `tables` are settled: each is read as `feeds` says, and one with no feed is left out.

    Any other table gets a proposal. `tables` lists each one's headings, by which it is known again under
    another name. `give_or_take` holds how much lower and higher a field such as `Demand.demand` could be.
    """

    model: str = ""
    tables: dict[str, list[str]] = field(default_factory=dict)
    layouts: dict[str, Layout] = field(default_factory=dict)
    feeds: list[Feed] = field(default_factory=list)
    give_or_take: dict[str, tuple[float, float]] = field(default_factory=dict)
    answers: dict[str, str] = field(default_factory=dict)


def constants(sheet: str, **values: str | float) -> Feed:
    return Feed("", sheet, {name: Entry(value=value) for name, value in values.items()})
