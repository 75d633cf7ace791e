"""A planning case, and the declaration of the whole workbook that it keeps to."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from engine.case.pins import Pins
from engine.case.schema import GOALS, SETTINGS, Sheet
from engine.case.table import InputTable
from engine.core.arrays import Floats
from engine.core.errors import Problem
from engine.text import wording


@dataclass(frozen=True)
class Book:
    """A model's whole workbook.

    `settings` is declared as a sheet of one row, though it is typed as `setting | value` pairs.
    The kinds in `site_kinds` share one set of names. `given_names` exist without a row, by kind.
    `check` finds what the declarations cannot say; it runs once every cell and name is sound.
    A book with a Goals sheet grows with its case: `goals` holds the unit of each goal that it has a weight
    and twin columns for. The `built_in_goals` need no columns.
    """

    model: str
    title: str
    settings: Sheet
    sheets: tuple[Sheet, ...]
    check: Callable[[Case], Iterable[Problem]]
    site_kinds: tuple[str, ...] = ()
    given_names: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    built_in_goals: tuple[str, ...] = ()
    goals: Mapping[str, str] = field(default_factory=dict)

    @property
    def grows(self) -> bool:
        return GOALS in self.by_name

    @cached_property
    def by_name(self) -> dict[str, Sheet]:
        return {sheet.name: sheet for sheet in (self.settings, *self.sheets)}


@dataclass(frozen=True, eq=False)
class Case:
    """A planning case. Every declared sheet has a table, empty if it was left out; Settings has one row.

    `as_today` asks for the baseline that its Today sheet describes, in place of the best plan.
    """

    book: Book = field(repr=False)
    tables: Mapping[str, InputTable] = field(repr=False)
    warnings: tuple[Problem, ...] = ()
    pins: Pins = field(default_factory=Pins, repr=False)
    as_today: bool = False

    def __getitem__(self, sheet: str) -> InputTable:
        return self.tables[sheet]

    @property
    def model(self) -> str:
        return self.book.model

    @property
    def title(self) -> str:
        return self.word("title") or self.book.title

    @property
    def settings(self) -> InputTable:
        return self.tables[SETTINGS]

    def word(self, setting: str) -> str:
        return self.settings.text[setting][0]

    def number(self, setting: str) -> float:
        """A crisp setting; NaN where it is not given."""
        return float(self.settings.crisp(setting)[0])

    def unit_of(self, declared: str) -> str:
        """A declared unit in this case's own words; blank where it is money in no named currency."""
        currency = self.word("currency")
        if "{currency}" in declared and not currency:
            return ""
        unit = self.word("unit") or "units"
        if " per {unit}" in declared:
            unit = wording.singular(unit)  # 40 pallets, at 3 EUR per pallet
        distance = self.word("distance_unit") if "{distance}" in declared else ""
        return declared.format(currency=currency, unit=unit, distance=distance)

    def with_numbers(self, sheet: str, column: str, corners: Floats) -> Case:
        table = self.tables[sheet]
        return self._with(replace(table, numbers={**table.numbers, column: corners}))

    def with_entry(self, sheet: str, column: str, row: int, value: str | Sequence[float]) -> Case:
        """A copy with one word, or one number's four corners, changed."""
        table = self.tables[sheet]
        if isinstance(value, str):
            words = list(table.text[column])
            words[row] = value
            return self._with(replace(table, text={**table.text, column: words}))
        corners = table[column].copy()
        corners[row] = value
        return self.with_numbers(sheet, column, corners)

    def _with(self, table: InputTable) -> Case:
        return replace(self, tables={**self.tables, table.sheet.name: table})
