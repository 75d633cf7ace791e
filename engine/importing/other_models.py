"""Proposes feeds for the papers' models, whose sheets and columns are matched by their declared names."""

from collections.abc import Iterable, Sequence

from rapidfuzz import fuzz

from engine.case.case import Book
from engine.case.schema import SETTINGS, InputColumn, Number, Sheet, is_required
from engine.importing.draft import LEAVE_OUT, Draft
from engine.importing.finding.labels import label
from engine.importing.finding.tables import ACROSS, DOWN, FIGURES, SourceColumn, SourceTable
from engine.importing.mapping import Entry, Feed, constants
from engine.workbook.values.spelling import label_key, quoted

_ALIKE = 0.7
_NOT_THERE = "None of them"
_MERE_DETAIL = {
    "filler",
    "id",
    "name",
    "per",
    "unit",
    "low",
    "likely",
    "high",
    "year",
    "month",
    "order",
    "rate",
}


def _likeness(declared: InputColumn, column: SourceColumn) -> float:
    if isinstance(declared, Number) and column.holds != "figures":
        return 0.0
    if label_key(declared.name) == label_key(column.heading):
        return 1.0
    ours, theirs = label(declared.name), column.label
    spelt = fuzz.ratio(label_key(declared.name), label_key(column.heading.split("(")[0])) / 100
    one, other = (said.notions - _MERE_DETAIL for said in (ours, theirs))
    meant = len(one & other) / len(one | other) if one and not ours.unknown else 0.0
    if isinstance(declared, Number):
        same = ours.figure == theirs.figure != "" and not ours.unknown
        return 0.95 * max(spelt * (spelt > 0.85), meant, 0.8 * same)
    return (
        0.95
        * max(spelt * (spelt > 0.85), meant, 0.8 * bool(one and one <= other))
        * (theirs.figure in ("", "aside"))
    )


def _entries(sheet: Sheet, table: SourceTable) -> dict[str, Entry]:
    scored = [(_likeness(d, c), name, c) for name, d in sheet.columns.items() for c in table.columns.values()]
    entries: dict[str, Entry] = {}
    taken: set[str] = set()
    for score, name, column in sorted(scored, key=lambda one: -one[0]):
        if score >= _ALIKE and name not in entries and column.heading not in taken:
            parts = {c.label.part: c.heading for s, n, c in scored if n == name and s >= _ALIKE}
            whole = name in sheet.numbers and {"low", "high"} < set(parts)
            entries[name] = (
                Entry(parts.get("likely") or parts[""], parts["low"], parts["high"])
                if whole
                else Entry(column.heading)
            )
            taken.update(entries[name].headings)
    if table.layout == "matrix" and FIGURES in taken:
        free = [key.name for key in sheet.keys if key.name not in entries]
        entries |= dict(zip(free, (Entry(h) for h in (DOWN, ACROSS) if h not in taken), strict=False))
    return entries


def _fit(sheet: Sheet, table: SourceTable) -> float:
    """The share of the sheet's required columns that the table has, and a little for a like name."""
    if sheet.name == SETTINGS and len(table) > 1:
        return 0.0
    entries = _entries(sheet, table)
    required = [name for name, column in sheet.columns.items() if is_required(column)] or list(entries)
    named = any(
        label_key(sheet.name).rstrip("s") in label_key(title) for title in (table.name, *table.titles)
    )
    share = sum(name in entries for name in required) / len(required) if entries else 0.0
    return share + 0.2 * named + 0.01 * len(entries) if entries else 0.0


def _best_table(sheet: Sheet, tables: Iterable[SourceTable]) -> tuple[float, SourceTable | None]:
    return max(
        ((_fit(sheet, table), table) for table in tables), key=lambda pair: pair[0], default=(0.0, None)
    )


def fitting_book(books: Iterable[Book], tables: Sequence[SourceTable], usual: Book) -> Book | None:
    """A model that finds every column that it requires, and a use for some that are not among `usual`."""
    common = {name for sheet in usual.sheets for name in sheet.columns}
    for book in books:
        best = [(sheet, *_best_table(sheet, tables)) for sheet in book.sheets]
        found = {
            name
            for sheet, fit, table in best
            if table and fit >= 1
            for name in _entries(sheet, table)
            if name in sheet.numbers
        }
        if all(fit >= 1 or sheet.optional for sheet, fit, _ in best) and len(found - common) > 1:
            return book
    return None


def propose(draft: Draft) -> None:
    for sheet in (*draft.book.sheets, draft.book.settings):
        if draft.feeding(sheet.name) and sheet.name != SETTINGS:
            continue
        fit, table = _best_table(sheet, draft.unsettled)
        optional = sheet.optional or sheet.name == SETTINGS
        if fit < 1 and not optional:
            text = f"Which table has this? {sheet.help}"
            table = draft.ask.choose(f"table for {sheet.name}", text, draft.tables)
        elif fit < (0.5 if sheet.name == SETTINGS else 1):
            table = None
        if table is not None:
            entries = _entries(sheet, table)
            feed = Feed(table.name, sheet.name, entries, needs=FIGURES if FIGURES in table.columns else "")
            draft.feeds.append(feed)
            _ask_for_columns(draft, feed, table)
    for declared in draft.book.settings.values:
        if declared.required and not draft.feeding(SETTINGS, field=declared.name):
            number = draft.ask.number(f"setting {declared.name}", f"No table gives this. {declared.help}")
            draft.feeds.append(constants(SETTINGS, **{declared.name: number or 0.0}))
    used = {(feed.table, heading) for feed in draft.feeds for heading in feed.headings}
    for table in draft.unsettled:
        for column in table.holding("figures"):
            if (
                (table.name, column.heading) not in used
                and column.label.figure != "aside"
                and not draft.ask.open
            ):
                _ask_of_column(draft, table, column)


def _ask_for_columns(draft: Draft, feed: Feed, table: SourceTable) -> None:
    for name, declared in draft.sheet(feed).columns.items():
        if name in feed.fields or not is_required(declared) or feed.sheet == SETTINGS:
            continue
        number = isinstance(declared, Number)
        free = {
            h: h
            for h, c in table.columns.items()
            if h not in feed.headings and (c.holds == "figures" or not number)
        }
        key, what = f"{feed.sheet}.{name}", name.replace("_", " ")
        text = f"Which column of {quoted(table.name)} is the {what}? {declared.help}"
        heading = draft.ask.choose(key, text, free | {_NOT_THERE: ""}) if free else ""
        if heading:
            feed.fields[name] = Entry(heading)
        elif heading is not None:
            text = f"{quoted(table.name)} has no {what}. What is it, for every row? {declared.help}"
            value = (
                draft.ask.number(f"{key} for all", text)
                if number
                else draft.ask.words(f"{key} for all", text)
            )
            feed.fields[name] = Entry(value=value)


def _ask_of_column(draft: Draft, table: SourceTable, column: SourceColumn) -> None:
    choices: dict[str, tuple[Feed, str] | None] = {
        f"{feed.sheet}: {name.replace('_', ' ')}": (feed, name)
        for feed in draft.feeds
        if feed.table == table.name
        for name in draft.sheet(feed).numbers
        if name not in feed.fields
    }
    text = f"What is {quoted(column.heading)} in {quoted(table.name)}?"
    if chosen := draft.ask.choose(f"{table.name}: {column.heading}", text, choices | {LEAVE_OUT: None}):
        chosen[0].fields[chosen[1]] = Entry(column.heading)
