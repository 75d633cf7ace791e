"""Reads the Settings sheet, whose labels run down a column."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from engine.case.schema import SETTINGS, Key, Number, Sheet, Word
from engine.workbook.files.grid import BLANK, Cells, Grid, TableCells
from engine.workbook.layout.body import check_headless
from engine.workbook.layout.columns import (
    group_headings,
    is_remark,
    name_bare_parts,
    place_of,
    warn_of_unknown,
    widen_merged,
)
from engine.workbook.layout.headings import Header, Heading, filled_rows, find_header, read_heading, spellings
from engine.workbook.problems import ProblemList
from engine.workbook.values.spelling import nearest, quoted

MODEL = Word("model", "Which kind of plan this workbook is for. Leave it as it is.", default="")

_PAIRS = Sheet(SETTINGS, "", (Key("setting", ""),), (Number("value", "", fuzzy=True),))


@dataclass(frozen=True)
class Pairs:
    """Where the settings stand: their rows, the column of labels, and the one or three columns of values."""

    grid: Grid
    rows: list[int]
    labels: int
    values: tuple[int, ...]

    def headings(self, names: Iterable[str]) -> list[Heading]:
        known = spellings(names)
        return [read_heading(row, self.labels, self.grid.cell(row, self.labels), known) for row in self.rows]

    def cells(self, label: Heading, columns: Iterable[int]) -> tuple[Cells, ...]:
        return tuple(Cells.at(self.grid, [(label.row, column)], label.unit) for column in columns)

    @property
    def middle(self) -> tuple[int]:
        return (self.values[len(self.values) // 2],)

    def model(self) -> Cells | None:
        label = next((label for label in self.headings([MODEL.name]) if label.name), None)
        return self.cells(label, self.middle)[0] if label else None


def find_pairs(grid: Grid, names: Iterable[str], problems: ProblemList) -> Pairs | None:
    """Locate the settings by their headings or, where those differ or are left out, by the known `names`."""
    header = find_header(grid, _PAIRS.columns)
    if header is None:
        return None
    header = widen_merged(grid, name_bare_parts(header, "value"), ["value"])
    if header.names != set(_PAIRS.columns):
        header = _assumed_header(grid, names)
    if header is None:
        problems.error(
            (grid.name, None), "No settings were found. Give the sheet two columns: setting and value."
        )
        return None
    groups = group_headings(grid, _PAIRS, header.headings, problems)
    labels, values = groups["setting"], groups["value"]
    if not labels or not values:
        return None
    unknown = [h for h in header.headings if not h.name and not is_remark(h)]
    warn_of_unknown(grid, unknown, (), problems)
    columns = [heading.column for heading in (*labels, *values)]
    rows = [
        r for r in range(header.row + 1, len(grid.rows)) if any(grid.cell(r, c) != BLANK for c in columns)
    ]
    check_headless(grid, _PAIRS, header, rows, problems)
    return Pairs(grid, rows, columns[0], tuple(columns[1:]))


def _assumed_header(grid: Grid, names: Iterable[str]) -> Header | None:
    known = spellings([MODEL.name, *names])
    for row, line in filled_rows(grid):
        labels = [column for column, cell in line.items() if read_heading(row, column, cell, known).name]
        if len(labels) > 2:
            return None
        if labels and len(line) > 1:
            # Rows above may be misspelt settings, which must not pass unseen.
            while grid.cell(row - 1, labels[0]) != BLANK and grid.cell(row - 1, labels[0] + 1) != BLANK:
                row -= 1
            top = max(row - 1, 0)
            return Header(
                row - 1, (Heading(top, labels[0], "", "setting"), Heading(top, labels[0] + 1, "", "value"))
            )
    return None


def settings_block(pairs: Pairs | None, sheet: Sheet, problems: ProblemList) -> TableCells:
    """The settings as a table of one row."""
    required = [value for value in sheet.values if value.required]
    if pairs is None:
        if required:
            needed = ", ".join(value.name for value in required)
            problems.error(
                (SETTINGS, None),
                f"These settings are missing: {needed}. List them in a sheet named Settings.",
            )
        return TableCells(SETTINGS, 1, {})
    grid, with_model = pairs.grid, replace(sheet, values=(MODEL, *sheet.values))
    labels = pairs.headings(with_model.columns)
    groups = group_headings(grid, with_model, labels, problems)
    absent = [name for name in with_model.columns if name not in groups]
    unknown = [label for label in labels if not label.name]
    warn_of_unknown(grid, unknown, absent, problems, "setting")
    typed = {label.text: label for label in unknown}
    for value in required:
        if value.name not in groups and (close := nearest(value.name, typed, 0.75)):
            message = f"The setting {value.name} is missing. If {quoted(close)} is meant for it, rename that."
            problems.error(place_of(grid, typed[close]), message)
        elif value.name not in groups:
            problems.error(
                (grid.name, None), f"The setting {value.name} is missing. Add a row for it. {value.help}"
            )
    columns: dict[str, tuple[Cells, ...]] = {}
    for name, group in groups.items():
        if group and len(group) > 1:
            columns[name] = tuple(pairs.cells(label, pairs.middle)[0] for label in group)
        elif group:
            columns[name] = pairs.cells(group[0], pairs.values)
            _check_word(with_model.columns[name], columns[name], problems)
    columns.pop(MODEL.name, None)
    return TableCells(grid.name, 1, columns)


def _check_word(column: object, parts: tuple[Cells, ...], problems: ProblemList) -> None:
    """A word typed under low or high would otherwise leave its setting at the default."""
    if isinstance(column, Word) and len(parts) == 3:
        for part in parts[::2]:
            if part.values[0] not in (BLANK, parts[1].values[0]):
                advice = f"Move {quoted(part.values[0])} to {parts[1].place(0)[1]}."
                problems.error(part.place(0), f"{column.name} has no low or high. {advice}")
