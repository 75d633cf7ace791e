"""The rows that one feed gives, each with the entry of the planner's table that it came from."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace

import numpy as np

from engine.case.schema import LEVEL, Number, Sheet
from engine.core.arrays import Flags, Floats, Ints
from engine.core.errors import InvalidInput, Problem
from engine.importing.building import history
from engine.importing.finding.dates import Day, day_of
from engine.importing.finding.tables import SourceColumn, SourceTable
from engine.importing.mapping import Entry, Feed
from engine.text import wording
from engine.workbook.files.grid import BLANK
from engine.workbook.problems import Place, ProblemList
from engine.workbook.values.cells import Style
from engine.workbook.values.spelling import as_text, breakage, name_key, quoted

# Over a history these add up. Any other figure is a price or a rate, which is averaged.
_TOTALLED = ("demand", "quantity", "capacity")
_BLANK_MEANS = {"capacity": "no limit", "fixed_cost": "0", "unit_cost": "0"}


@dataclass(frozen=True)
class Habits:
    """How the planner writes what could be read two ways: 1.200, and 01/02/2026."""

    decimal: Style = "point"
    month_first: bool = False


@dataclass(eq=False)
class Rows:
    feed: Feed
    table: SourceTable | None
    entries: Ints
    text: dict[str, list[str]] = field(default_factory=dict)
    numbers: dict[str, Floats] = field(default_factory=dict)
    histories: list[history.History] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.entries)

    def place(self, name: str, row: int) -> Place:
        """The planner's cell for a field of a row; failing that, one in the same row."""
        entries = [self.feed.fields.get(name, Entry()), *self.feed.fields.values()]
        heading = next((entry.column or entry.low for entry in entries if entry.headings), None)
        if self.table is None or heading is None:
            return None, None
        return self.table.columns[heading].cells.place(int(self.entries[row]))


def is_figure(sheet: Sheet, name: str) -> bool:
    """A field that the sheet does not declare counts towards one of the planner's own goals."""
    return name not in sheet.columns or isinstance(sheet.columns[name], Number)


def key_fields(sheet: Sheet, feed: Feed) -> list[str]:
    keys = [*(key.name for key in sheet.keys), *(name for name, n in sheet.numbers.items() if n.in_key)]
    return [name for name in keys if name in feed.fields]


def _among(column: SourceColumn, names: Collection[str]) -> Flags:
    keys, (codes, own) = set(map(name_key, names)), column.coded
    return np.array([name_key(name) in keys for name in own], dtype=bool)[codes]


def chosen_entries(feed: Feed, sheet: Sheet, table: SourceTable, habits: Habits) -> Ints:
    chosen = np.ones(len(table), dtype=bool)
    for heading, names in feed.keep.items():
        chosen &= _among(table.columns[heading], names)
    for heading, names in feed.drop.items():
        chosen &= ~_among(table.columns[heading], names)
    if feed.needs:
        chosen &= table.columns[feed.needs].filled
    signed = next((e.column for name, e in feed.fields.items() if e.column and is_figure(sheet, name)), None)
    if feed.sign and signed:
        figures = table.columns[signed].figures(habits.decimal).corners[:, 1]
        chosen &= ~(figures <= 0 if feed.sign == "positive" else figures >= 0) & table.columns[signed].filled
    return np.flatnonzero(chosen)


def coded_names(entry: Entry, table: SourceTable | None, entries: Ints) -> tuple[Ints, list[str]]:
    """For each of these entries, its place in a list of distinct names as the mapping spells them."""
    if table is None or not entry.column:
        return np.zeros(len(entries), dtype=np.int64), [as_text(entry.value or "")]
    codes, typed = table.columns[entry.column].coded
    if not entry.names:
        return codes[entries], typed
    meant = {name_key(old): new for old, new in entry.names.items()}
    names = [meant.get(name_key(name), name) for name in typed]
    firsts: dict[str, int] = {}
    merged = [firsts.setdefault(name_key(name), place) for place, name in enumerate(names)]
    return np.array(merged, dtype=np.int64)[codes[entries]], names


def grouped(feed: Feed, sheet: Sheet, table: SourceTable | None, entries: Ints) -> tuple[Ints, Ints]:
    """The first of each set of entries with the same names, and each entry's set, in order of appearance."""
    groups = np.zeros(len(entries), dtype=np.int64)
    firsts = groups[:1]
    for name in key_fields(sheet, feed):
        codes, names = coded_names(feed.fields[name], table, entries)
        _, firsts, groups = np.unique(groups * len(names) + codes, return_index=True, return_inverse=True)
    return np.sort(firsts), np.argsort(np.argsort(firsts))[groups]


def feed_rows(
    feed: Feed, sheet: Sheet, table: SourceTable | None, habits: Habits, problems: ProblemList
) -> Rows:
    entries = np.zeros(1, dtype=np.int64) if table is None else chosen_entries(feed, sheet, table, habits)
    rows = Rows(feed, table, entries)
    if (
        table
        and table.layout == "list"
        and feed.needs
        and not feed.sign
        and feed.sheet in ("Demand", "Pickups", "Returns")
    ):
        unasked = np.setdiff1d(chosen_entries(replace(feed, needs=""), sheet, table, habits), entries)
        if len(unasked):
            skipped = f"{wording.count(len(unasked), 'row')} with no {quoted(feed.needs)}"
            problems.warn(
                table.columns[feed.needs].cells.place(int(unasked[0])),
                f"Skipped {skipped}, such as this one.",
            )
    if not len(entries):
        return rows
    figures = {name: entry for name, entry in feed.fields.items() if is_figure(sheet, name)}
    rows.numbers = {name: _figures(rows, entry, habits, problems) for name, entry in figures.items()}
    for name, meaning in _BLANK_MEANS.items() if sheet.name == "Sites" else ():
        if column := table.columns.get(feed.fields.get(name, Entry()).column) if table else None:
            for entry in [e for e in entries.tolist() if column.cells.values[e] == BLANK][:1]:
                problems.warn(
                    column.cells.place(entry), f"A blank {quoted(column.heading)} was read as {meaning}."
                )
    if table is not None:
        divisors = {n: _column(rows, e.per, habits, problems)[:, 1] for n, e in figures.items() if e.per}
        if feed.date:
            rows = _from_history(rows, sheet, table, divisors, habits, problems)
        else:
            for name, divisor in divisors.items():
                rows.numbers[name] = rows.numbers[name] / np.where(divisor == 0, np.nan, divisor)[:, None]
            rows = _combined(rows, sheet) if feed.repeats else rows
    for name, entry in feed.fields.items():
        if name not in figures:
            codes, names = coded_names(entry, table, rows.entries)
            rows.text[name] = [names[code] for code in codes.tolist()]
            _check_names(rows, name, sheet, problems)
    return rows


def _check_names(rows: Rows, name: str, sheet: Sheet, problems: ProblemList) -> None:
    """A blank place would mean every place to the model, which no planner's table does."""
    entry = rows.feed.fields[name]
    if rows.table is None or not entry.column:
        return
    cells = rows.table.columns[entry.column].cells
    needed = any(key.name == name and (not key.optional or LEVEL in key.refers) for key in sheet.keys)
    for row, cell in enumerate(map(cells.values.__getitem__, rows.entries.tolist())):
        if reason := breakage(cell) or (
            not rows.text[name][row] and needed and "This name is blank. Fill it in."
        ):
            problems.error(rows.place(name, row), reason)


def _column(rows: Rows, heading: str, habits: Habits, problems: ProblemList) -> Floats:
    assert rows.table
    column = rows.table.columns[heading]
    read = column.figures(habits.decimal)
    if read.problems:
        unread = rows.entries[np.isnan(read.corners[rows.entries, 1]) & column.filled[rows.entries]]
        places = set(map(column.cells.place, unread.tolist()))
        problems.add(p for p in read.problems if (p.sheet, p.cell) in places or (places and not p.cell))
    return read.corners[rows.entries]


def _figures(rows: Rows, entry: Entry, habits: Habits, problems: ProblemList) -> Floats:
    if rows.table is None or not entry.headings:
        return np.full((len(rows), 4), float(entry.value or 0) * entry.multiplier)
    if entry.after:
        came, due = (_days(rows, h, habits, problems, needed=False)[0] for h in (entry.column, entry.after))
        late = np.where((came > 0) & (due > 0), np.maximum(came - due, 0), np.nan)
        return np.repeat(late[:, None] * entry.multiplier, 4, axis=1)
    if entry.low and entry.high:
        low, high = (_column(rows, heading, habits, problems) for heading in (entry.low, entry.high))
        corners = _column(rows, entry.column, habits, problems) if entry.column else (low + high) / 2
        for corner, end in ((0, low[:, 0]), (3, high[:, 3])):
            corners[:, corner] = np.where(np.isnan(end) | np.isnan(corners[:, 1]), corners[:, corner], end)
    else:
        corners = _column(rows, entry.column, habits, problems)
    return corners * (-entry.multiplier if rows.feed.sign == "negative" else entry.multiplier)


def _combined(rows: Rows, sheet: Sheet) -> Rows:
    """One row for each set of names."""
    firsts, groups = grouped(rows.feed, sheet, rows.table, rows.entries)
    numbers = {}
    for name, corners in rows.numbers.items():
        given = ~np.isnan(corners[:, 1])
        merged, counts = np.zeros((len(firsts), 4)), np.bincount(groups[given], minlength=len(firsts))
        if rows.feed.repeats == "last" or name in ("latitude", "longitude"):
            merged[groups[given]] = corners[given]
        elif rows.feed.repeats == "least":
            merged[:] = np.inf
            np.minimum.at(merged, groups[given], corners[given])
        else:
            np.add.at(merged, groups[given], corners[given])
            if rows.feed.repeats == "mean" or name not in _TOTALLED or not rows.feed.fields[name].headings:
                merged /= np.maximum(counts, 1)[:, None]
        numbers[name] = np.where(counts[:, None] > 0, merged, np.nan)
    return replace(rows, entries=rows.entries[firsts], numbers=numbers)


def _days(rows: Rows, heading: str, habits: Habits, problems: ProblemList, needed: bool) -> tuple[Ints, bool]:
    """Each row's day, or 0 where it has none; and whether the dates are Jalali."""
    assert rows.table
    cells = rows.table.columns[heading].cells
    own = list(map(cells.values.__getitem__, rows.entries.tolist()))
    days = {cell: day_of(cell, month_first=habits.month_first, serial=True) or Day(0) for cell in set(own)}
    ordinals = np.array([days[cell].ordinal for cell in own], dtype=np.int64)
    for row in np.flatnonzero(ordinals == 0).tolist():
        if needed or own[row] != BLANK:
            found = f"{quoted(own[row])} is not a date" if own[row] != BLANK else "This date is blank"
            problems.error(
                cells.place(int(rows.entries[row])), f"{found}. Type it as 2026-03-31 or 1405/01/11."
            )
    return ordinals, any(day.jalali for day in days.values())


def _from_history(
    rows: Rows,
    sheet: Sheet,
    table: SourceTable,
    divisors: dict[str, Floats],
    habits: Habits,
    problems: ProblemList,
) -> Rows:
    feed, where = rows.feed, table.columns[rows.feed.date].cells.origin.sheet
    days, jalali = _days(rows, feed.date, habits, problems, needed=True)
    if not days.all():
        raise InvalidInput(problems.problems())
    intervals = history.whole_intervals(days, feed.interval, jalali)
    firsts, groups = grouped(feed, sheet, table, rows.entries)
    if not 0 < len(firsts) * len(intervals.names) <= history.MOST_FIGURES:
        reason = "holds too many" if intervals.names else "holds no whole"
        message = f"This history {reason} {feed.interval}s. Choose another interval, or check its dates."
        raise InvalidInput([Problem("error", where, None, message)])
    if intervals.left_out:
        partial = wording.listing(intervals.left_out)
        problems.warn(
            (where, None),
            f"The records of {partial} were left out: they cover only part of a {feed.interval}.",
        )
    result = replace(rows, entries=rows.entries[firsts], numbers={}, histories=[])
    keys = [
        coded_names(feed.fields[n], table, result.entries)
        for n in key_fields(sheet, feed)
        if feed.fields[n].column
    ]
    names = [", ".join(own[codes[row]] for codes, own in keys) or "All" for row in range(len(firsts))]
    for name, corners in rows.numbers.items():
        entry = feed.fields[name]
        weights = divisors.get(name, None if name in _TOTALLED and entry.column else np.ones(len(rows)))
        figures = history.by_interval(groups, intervals, corners[:, 1], weights)
        found = (
            np.repeat(figures.max(axis=1)[:, None], 4, axis=1) if entry.most else history.estimates(figures)
        )
        declared = sheet.numbers.get(name)
        result.numbers[name] = found if declared is None or declared.fuzzy else found[:, [1, 1, 1, 1]]
        if entry.column and name not in ("latitude", "longitude"):
            result.histories.append(history.History(table.name, name, names, intervals.names, figures, found))
            counts = (~np.isnan(figures)).sum(axis=1)
            if len(few := np.flatnonzero(counts < history.FEW_INTERVALS)):
                whose = (
                    f" for {wording.listing((names[row] for row in few.tolist()), 4)}"
                    if len(few) < len(names)
                    else ""
                )
                message = (
                    f"The history{whose} has fewer than {history.FEW_INTERVALS} {feed.interval}s, "
                    "so the range of its estimates is likely too narrow."
                )
                problems.warn((where, None), message)
    return result
