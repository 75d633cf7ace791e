"""Doubts for any model: how numbers and dates are written, statuses, repeated rows and rival tables."""

import re
from dataclasses import replace
from itertools import combinations, islice
from typing import Any

import numpy as np

from engine.importing.building.rows import grouped, is_figure, key_fields
from engine.importing.draft import Draft
from engine.importing.finding.dates import could_be_month_first
from engine.importing.finding.labels import label
from engine.importing.finding.tables import SourceColumn, determines
from engine.importing.mapping import Entry, Feed
from engine.text import wording
from engine.workbook.values.cells import Style
from engine.workbook.values.separators import shared_styles
from engine.workbook.values.spelling import as_text, quoted

_EITHER_WAY = re.compile(r"\D*[1-9]\d{0,2}([.,])\d{3}\D*")
_AMOUNTS = ("demand", "quantity")
_MOST_WITNESSES, _MOST_CHOICES = 2000, 6


def settle_habits(draft: Draft) -> None:
    used = [draft.tables[feed.table].columns[heading] for feed in draft.feeds for heading in feed.headings]
    columns = [column for column in dict.fromkeys(used) if column.holds == "figures"]
    marks = {column: _marks(column) for column in columns}
    doubtful = [
        (column, cell)
        for column in columns
        if len(marks[column]) == 2
        for cell in islice(
            (c for c in column.cells.values if isinstance(c, str) and _EITHER_WAY.fullmatch(c)), 1
        )
    ]
    if doubtful:
        others = (_marks(column) for table in draft.tables.values() for column in table.holding("figures"))
        fitting = {"point", "comma"}.intersection(*others)
        # Those who part their columns with commas do not write decimal commas.
        if len(fitting) == 2 and all(column.cells.separator == "," for column, _ in doubtful):
            fitting = {"point"}
        column, cell = doubtful[0]
        mark = "," if "," in cell else "."
        digits = re.sub(r"[^\d.,]", "", cell)
        styles: tuple[Style, Style] = ("point", "comma") if mark == "," else ("comma", "point")
        meanings = {
            digits.replace(mark, ""): styles[0],
            f"A little over {digits.partition(mark)[0]}": styles[1],
        }
        text = f"How much is {quoted(cell)} under {quoted(column.heading)}?"
        style = fitting.pop() if len(fitting) == 1 else draft.ask.choose("decimal mark", text, meanings)
        draft.habits = replace(draft.habits, decimal="comma" if style == "comma" else "point")
    dated = [
        (f.table, h) for f in draft.feeds for e in f.fields.values() if e.after for h in (e.column, e.after)
    ]
    dated += [(feed.table, feed.date) for feed in draft.feeds if feed.date]
    days = {
        cell for table, heading in set(dated) for cell in draft.tables[table].columns[heading].cells.values
    }
    if (first := could_be_month_first(days)) is None:
        example = min((as_text(day) for day in days if could_be_month_first([day]) is None), default="")
        text = f"In dates such as {quoted(example)}, which stands first?"
        first = draft.ask.choose("date order", text, {"The day": False, "The month": True})
    draft.habits = replace(draft.habits, month_first=bool(first))


def _marks(column: SourceColumn) -> set[Style]:
    texts = (cell for cell in column.cells.values if isinstance(cell, str) and ("," in cell or "." in cell))
    return shared_styles(set(islice(texts, _MOST_WITNESSES)))


def settle_repeats(draft: Draft) -> None:
    """Rows with the same names may be parts of one figure, rival figures, or told apart by another column."""
    for feed in [feed for feed in draft.feeds if feed.table and not (feed.repeats or feed.date)]:
        sheet, table, entries = draft.sheet(feed), draft.tables[feed.table], draft.entries(feed)
        firsts, groups = grouped(feed, sheet, table, entries)
        figures = [name for _, name, _ in draft.figure_columns([feed])]
        if len(firsts) == len(entries) or not figures:
            continue
        amounts = figures[0] in _AMOUNTS
        values = np.nan_to_num([draft.figures(feed, name) for name in figures])
        repeated = np.arange(len(entries)) != firsts[groups]
        differing = repeated & (amounts | (values != values[:, firsts[groups]]).any(axis=0))
        if not differing.any():
            feed.repeats = "last"
            continue
        row = int(differing.argmax())
        keys = [draft.coded(feed, name) for name in key_fields(sheet, feed) if feed.fields[name].column]
        example = ", ".join(names[codes[row]] for codes, names in keys) or "the same figure"
        choices: dict[str, dict[str, Any]] = {"Add them up": {"repeats": "sum"}} if amounts else {}
        free = [key.name for key in sheet.keys if key.name not in feed.fields]
        for column in table.columns.values():
            if column.heading in feed.headings or not 1 < len(column.names) < len(table):
                continue
            apart = len(np.unique(groups * len(table) + column.coded[0][entries])) == len(entries)
            if apart and column.holds != "figures":
                for name in free:
                    entry = {name: Entry(column.heading)}
                    choices[f"Each {column.heading} is a {name}"] = {"fields": feed.fields | entry}
            if (
                apart
                and len(column.names) <= _MOST_CHOICES
                and (column.holds != "figures" or column.label.span)
            ):
                for name in column.names.values():
                    choices[f"Only where {column.heading} is {name}"] = {
                        "keep": feed.keep | {column.heading: [name]}
                    }
        if not amounts:
            choices["Take the lowest"] = {"repeats": "least"}
        choices |= {"Take the average": {"repeats": "mean"}, "Take the last": {"repeats": "last"}}
        text = f"{quoted(table.name)} has several rows for {quoted(example)}. What is to be done with them?"
        for name, value in (
            draft.ask.choose(f"{table.name}: repeated {figures[0]}", text, choices) or {}
        ).items():
            setattr(feed, name, value)


def settle_statuses(draft: Draft) -> None:
    """A column such as Active or Status may mark rows that do not count."""
    for table in draft.tables.values():
        feeds = [feed for feed in draft.feeds if feed.table == table.name]
        for column in table.columns.values():
            marks = (
                column.label.has("status")
                and not column.label.figure
                and 1 < len(column.coded[1]) <= _MOST_CHOICES
            )
            if not (feeds and marks) or any(column.heading in feed.headings for feed in feeds):
                continue
            names = column.coded[1]
            choices: dict[str, tuple[str, str]] = {"Every row": ("", "")}
            choices |= {f"Only {name or 'blank'}": ("keep", name) for name in names}
            choices |= {f"All but {name or 'blank'}": ("drop", name) for name in names if len(names) > 2}
            sites = next((f for f in feeds if "status" in draft.sheet(f).columns and not f.fill_only), None)
            if sites and determines(table.columns[sites.headings[0]], column):
                choices |= {f"Every row, and {name} must stay open": ("open", name) for name in names if name}
            text = (
                f"In {quoted(table.name)}, {quoted(column.heading)} is "
                f"{wording.listing(filter(None, names), joiner='or')}. Which rows count?"
            )
            what, name = draft.ask.choose(f"{table.name}: {column.heading}", text, choices) or ("", "")
            if what == "open" and sites:
                sites.fields["status"] = Entry(
                    column.heading, names={n: "open" if n == name else "candidate" for n in names}
                )
            elif what:
                for feed in feeds:
                    getattr(feed, what)[column.heading] = [name]


def settle_rivals(draft: Draft) -> None:
    """Several tables may give the same figure for the same names: versions of it, or parts to be added."""
    givers: dict[tuple[str, str, tuple[str, ...]], list[Feed]] = {}
    for feed, name, _ in draft.figure_columns(draft.feeds):
        if name not in ("latitude", "longitude") and not feed.add:
            keys = tuple(key_fields(draft.sheet(feed), feed))
            # A customer's total and its detail by product would otherwise both count.
            givers.setdefault((feed.sheet, name, keys[:1] if name in _AMOUNTS else keys), []).append(feed)
    for (sheet, name, keys), feeds in givers.items():
        if len(feeds) < 2:
            continue
        if len({tuple(key_fields(draft.sheet(feed), feed)) for feed in feeds}) == 1:
            keys = tuple(key_fields(draft.sheet(feeds[0]), feeds[0]))
        covered = [draft.combinations(feed, *keys) for feed in feeds]
        clash = [any(own & other for other in covered if other is not own) or not keys for own in covered]
        found = (feed for feed, clashes in zip(feeds, clash, strict=True) if clashes)
        rivals = {feed.table: feed for feed in sorted(found, key=lambda feed: name in _AMOUNTS or feed.table)}
        if len(rivals) < 2 or _agree(draft, list(rivals.values()), name, keys):
            continue
        sizes = range(1, len(rivals) + 1) if len(rivals) <= 3 else (1, len(rivals))
        choices = {
            f"Only {some[0]}" if size == 1 else " + ".join(some): some
            for size in sizes
            for some in combinations(rivals, size)
        }
        text = (
            f"{wording.listing(map(quoted, rivals))} each give the {name.replace('_', ' ')} of the same "
            f"{'lanes' if sheet == 'Lanes' else 'rows'}. Which counts, or which are to be added up?"
        )
        free = [
            key.name for key in draft.book.by_name[sheet].keys if all(key.name not in f.fields for f in feeds)
        ]
        if name in _AMOUNTS or not any(label(table).has("cost", "transport") for table in rivals):
            choices |= {f"Each is for a {key}": () for key in free if key in ("product", "period", "mode")}
        key = f"rival tables for {sheet}.{name}"
        if (chosen := draft.ask.choose(key, text, choices)) == ():
            for table, feed in rivals.items():
                feed.fields[draft.ask.asked[key].answer.split()[-1]] = Entry(value=table)
        elif chosen:
            _keep_only(draft, list(rivals.values()), chosen, name)


def _agree(draft: Draft, feeds: list[Feed], name: str, keys: tuple[str, ...]) -> bool:
    first, *rest = feeds
    headings = {column.label.text for feed in feeds if (column := draft.column(feed, name))}
    return len(headings) == 1 and all(
        draft.combinations(feed, *keys) == draft.combinations(first, *keys)
        and np.array_equal(draft.figures(feed, name), draft.figures(first, name), equal_nan=True)
        for feed in rest
    )


def _keep_only(draft: Draft, rivals: list[Feed], chosen: tuple[str, ...], name: str) -> None:
    # A lane exists where it has a freight rate, whatever else is added to that.
    def is_freight(feed: Feed) -> bool:
        return bool((column := draft.column(feed, name)) and column.label.has("transport"))

    kept = sorted((feed for feed in rivals if feed.table in chosen), key=lambda feed: not is_freight(feed))
    for feed in rivals:
        if feed is kept[0]:
            continue
        keys = {key: feed.fields[key] for key in key_fields(draft.sheet(feed), feed)}
        entry = feed.fields.pop(name)
        if feed.table in chosen:
            draft.feeds.append(
                replace(feed, fields=keys | {name: entry}, add=True, fill_only=feed.sheet == "Lanes")
            )
        if not any(is_figure(draft.sheet(feed), other) for other in feed.fields):
            draft.remove(feed)
