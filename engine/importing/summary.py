"""Says what was read as what, with the counts and totals by which a planner sees that nothing was lost."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from engine.case.case import Case
from engine.exhibits import Column, Table
from engine.importing.building.history import History
from engine.importing.building.rows import Rows
from engine.importing.finding.tables import FIGURES, SourceTable
from engine.importing.mapping import Entry, Feed
from engine.importing.network.levels import rank_of, stage_of
from engine.importing.run import Reading
from engine.text import wording
from engine.workbook.values.spelling import as_text, quoted

SHOWN_ROWS = 6
_MOST_HISTORIES = 500
_TOTALLED = ("demand", "quantity", "capacity", "fixed_cost")


def sentences(reading: Reading) -> list[str]:
    by_sheet: dict[str, dict[str, None]] = {}
    for feed in reading.feeds:
        if feed.table and feed.sheet != "Customers":
            by_sheet.setdefault(feed.sheet.lower(), {})[quoted(feed.table)] = None
    said = [f"{sheet} from {wording.listing(tables, 3)}" for sheet, tables in by_sheet.items()]
    unused = [quoted(name) for name in reading.tables if all(feed.table != name for feed in reading.feeds)]
    unused += [
        f"{quoted(heading)} in {quoted(name)}"
        for name, table in reading.tables.items()
        if reading.case and quoted(name) not in unused
        for heading in left_out(table, reading.feeds)
        if table.columns[heading].holds == "figures" and table.columns[heading].label.figure != "aside"
    ]
    text = f"Read {'; '.join(said)}." if said else "None of the tables is in use yet."
    text += f" Not used: {wording.listing(unused, 4)}." if unused and said else ""
    return [_contents(reading.case), text] if reading.case else [text]


def _contents(case: Case) -> str:
    if case.model != "network":
        counts = (f"{len(case[s.name]):,} in {s.name}" for s in case.book.sheets if len(case[s.name]))
        return f"A case of {wording.in_sentence(case.book.title)}, with these rows: {', '.join(counts)}."
    wanted, name = (case["Demand"], "demand") if len(case["Demand"]) else (case["Pickups"], "quantity")
    levels = Counter(case["Sites"].text["level"])
    parts = [
        wording.count(count, level, _plural(level))
        for level, count in sorted(levels.items(), key=lambda pair: _place_in_chain(pair[0]))
    ]
    parts.append(wording.count(len(set(wanted.text["customer"])), "customer"))
    parts += [
        wording.count(n, key)
        for key in ("product", "period", "scenario")
        if (n := len(set(wanted.text[key]))) > 1
    ]
    total = wording.amount(float(wanted.crisp(name).sum()), case.word("unit"))
    what = "The demand" if name == "demand" else "What is to be collected"
    span = f" a {span}" if (span := case.word("span")) and len(set(wanted.text["period"])) == 1 else ""
    return f"{wording.listing(parts, 8)}. {what} comes to {total}{span}."


def _place_in_chain(level: str) -> tuple[int, int]:
    stage = stage_of(level)
    return (-1 if stage is None else stage), rank_of(level) or 0


def _plural(word: str) -> str:
    return (
        word
        if not word.isascii() or word.endswith(("s", "i")) or " de " in word or " di " in word
        else f"{word[:-1]}ies"
        if word.endswith("ry")
        else f"{word}s"
    )


def _origin(entry: Entry) -> str:
    if not entry.headings:
        return quoted(entry.value) if isinstance(entry.value, str) else as_text(entry.value)
    columns = " / ".join(filter(None, (entry.low, entry.column, entry.high)))
    how = [f"÷ {entry.per}"] * bool(entry.per) + [f"after {entry.after}"] * bool(entry.after)
    return " ".join([columns, *how, *[f"× {as_text(entry.multiplier)}"] * (entry.multiplier != 1)])


def left_out(table: SourceTable, feeds: list[Feed]) -> list[str]:
    used = {heading for feed in feeds if feed.table == table.name for heading in feed.headings}
    return [
        heading
        for heading, column in table.columns.items()
        if heading not in used and column.holds != "nothing"
    ]


def feed_lines(reading: Reading) -> Iterator[str]:
    """A line for each table and each sheet that it feeds."""
    counted = {id(rows.feed): rows for rows in reading.rows}
    feeds = [rows.feed for rows in reading.rows] or reading.feeds
    for table in reading.tables.values():
        own, unused = [feed for feed in feeds if feed.table == table.name], left_out(table, feeds)
        yield f"{table.name} ({size_of(table)}){'' if own else ': not used'}"
        for feed in own:
            fields = ", ".join(f"{name} = {_origin(entry)}" for name, entry in feed.fields.items())
            rows = counted.get(id(feed))
            yield f"  -> {feed.sheet}{' (added)' * feed.add}: {fields}{f'. {totals(rows)}' if rows else ''}"
        if own and unused:
            yield f"  left out: {', '.join(unused)}"


def size_of(table: SourceTable) -> str:
    if FIGURES in table.columns and table.layout == "matrix":
        return f"a matrix of {wording.count(int(table.columns[FIGURES].filled.sum()), 'figure')}"
    return wording.count(len(table), "row")


def totals(rows: Rows) -> str:
    sums = [
        f"{name.replace('_', ' ')} {wording.number(float(np.nansum(corners[:, 1])))} in all"
        for name, corners in rows.numbers.items()
        if name in _TOTALLED
    ]
    return ", ".join([wording.count(len(rows), "row"), *sums]) + "."


def source_preview(table: SourceTable) -> Table:
    return Table(
        "", [Column(h, list(map(as_text, c.cells.values[:SHOWN_ROWS]))) for h, c in table.columns.items()]
    )


def result_preview(rows: Rows) -> Table:
    def shown(corners: list[float]) -> str:
        low, likely, _, high = map(wording.number, corners)
        return likely if low == high else f"{low} … {likely} … {high}"

    columns = [Column(wording.heading(name), names[:SHOWN_ROWS]) for name, names in rows.text.items()]
    columns += [
        Column(wording.heading(n), list(map(shown, c[:SHOWN_ROWS].tolist()))) for n, c in rows.numbers.items()
    ]
    ranged = any((corners[:, 0] < corners[:, 3]).any() for corners in rows.numbers.values())
    note = " An estimate reads low … likely … high." if ranged else ""
    return Table("", columns, caption=f"{rows.feed.sheet}: {totals(rows)}{note}")


def history_table(history: History) -> Table:
    """Each estimate beside the intervals that it was made from."""
    shown = slice(_MOST_HISTORIES)
    columns = [Column("For", history.names[shown])]
    columns += [
        Column(word, history.corners[shown, at], "number")
        for word, at in (("Low", 0), ("Likely", 1), ("High", 3))
    ]
    recent = list(enumerate(history.intervals))[-60:]
    columns += [Column(name, history.figures[shown, place], "number") for place, name in recent]
    caption = "Low, likely and high are the 10th, 50th and 90th percentile of the figures beside them."
    return Table("", columns, caption=caption)
