"""Fits a kept mapping to the files at hand, whose tables may have other names, rows and column orders."""

from collections.abc import Iterable, Sequence
from copy import deepcopy
from typing import Any

from rapidfuzz import fuzz

from engine.case.case import Book
from engine.core.errors import InvalidInput, Problem
from engine.importing.building.rows import is_figure
from engine.importing.finding.tables import FIGURES, SourceTable
from engine.importing.mapping import Feed, Mapping
from engine.importing.network.site_feeds import GOALS
from engine.workbook.values.spelling import label_key, not_a_choice, quoted, suggestion

_SAME_TABLE = 0.6


def headings_of(table: SourceTable) -> list[str]:
    """What a table is known by. All matrices have the same columns, so theirs comes with its subject."""
    subject = [table.columns[FIGURES].label.text] if FIGURES in table.columns else []
    return [*table.columns, *filter(None, subject)]


def _likeness(headings: Iterable[str], table: SourceTable) -> float:
    before, now = (set(map(label_key, own)) for own in (headings, headings_of(table)))
    return len(before & now) / len(before | now)


def matched_tables(mapping: Mapping, tables: dict[str, SourceTable]) -> dict[str, str]:
    """The present name of each of the mapping's tables that is here."""
    names = [*mapping.tables, *(feed.table for feed in mapping.feeds if feed.table)]
    matched = {name: name for name in names if name in tables}
    scored = [
        (likeness + fuzz.ratio(name, other) / 1000, name, other)
        for name, headings in mapping.tables.items()
        for other, table in tables.items()
        if (likeness := _likeness(headings, table)) >= _SAME_TABLE
    ]
    for _, name, other in sorted(scored, reverse=True):
        if name not in matched and other not in matched.values():
            matched[name] = other
    return matched


def is_for(mapping: Mapping, tables: dict[str, SourceTable]) -> bool:
    """Whether these are, by their headings, the tables that a mapping was made for, and no others."""
    matched = matched_tables(mapping, tables)
    used = {feed.table for feed in mapping.feeds if feed.table}
    alike = all(
        name in matched and _likeness(mapping.tables.get(name, ()), tables[matched[name]]) >= 0.5
        for name in used
    )
    return bool(used) and alike and len(matched) == len(tables)


def fitted(mapping: Mapping, tables: dict[str, SourceTable]) -> Mapping:
    """A copy that calls the tables and columns as they are called now. What is gone keeps its old name."""
    mapping, matched = deepcopy(mapping), matched_tables(mapping, tables)
    mapping.tables = {matched[name]: mapping.tables.get(name, []) for name in matched}
    for feed in mapping.feeds:
        feed.table = matched.get(feed.table, feed.table)
        if feed.table in tables:
            _respell(feed, tables[feed.table])
    return mapping


def _respell(feed: Feed, table: SourceTable) -> None:
    spellings = {label_key(heading): heading for heading in table.columns}

    def now(heading: str) -> str:
        return (
            heading if not heading or heading in table.columns else spellings.get(label_key(heading), heading)
        )

    holders: list[tuple[Any, tuple[str, ...]]] = [(feed, ("needs", "date"))]
    holders += [(entry, ("column", "low", "high", "per", "after")) for entry in feed.fields.values()]
    for holder, names in holders:
        for name in names:
            setattr(holder, name, now(getattr(holder, name)))
    feed.keep, feed.drop = (
        {now(heading): names for heading, names in own.items()} for own in (feed.keep, feed.drop)
    )
    feed.town = list(map(now, feed.town))


def check_feeds(feeds: Sequence[Feed], tables: dict[str, SourceTable], book: Book) -> None:
    """Raises `InvalidInput` for each table, column, sheet or field of the feeds that is not there."""
    problems: list[Problem] = []
    for feed in feeds:
        table = tables.get(feed.table)
        faults = []
        if feed.sheet not in book.by_name:
            faults.append(not_a_choice("a sheet", feed.sheet, book.by_name))
        elif feed.table and table is None:
            faults.append(f"The mapping reads a table {quoted(feed.table)}, which these files do not have.")
        else:
            faults += _field_faults(feed, book, any(other.sheet == "Goals" for other in feeds))
            columns = table.columns if table else {}
            faults += [
                f"The mapping reads a column {quoted(heading)}, which {quoted(feed.table)} does not have. "
                f"{suggestion(heading, columns.keys() - set(feed.headings))}".strip()
                for heading in feed.headings
                if heading not in columns
            ]
        where = next(iter(table.columns.values())).cells.origin.sheet if table else None
        problems += [Problem("error", where, None, fault) for fault in faults]
    if problems:
        raise InvalidInput(dict.fromkeys(problems))


def _field_faults(feed: Feed, book: Book, has_goals: bool) -> Iterable[str]:
    sheet = book.by_name[feed.sheet]
    for name, entry in feed.fields.items():
        if name not in sheet.columns and not (book.grows and (name in GOALS or has_goals)):
            yield not_a_choice(f"a field of {sheet.name}", name, sheet.columns)
        elif is_figure(sheet, name) and not entry.headings and not isinstance(entry.value, float):
            yield f"In the mapping, {name} of {sheet.name} needs a column, or a number as its value."
        elif bool(entry.low) != bool(entry.high) or (entry.headings and not (entry.column or entry.low)):
            yield f"In the mapping, {name} of {sheet.name} needs a column, or both a low and a high one."
