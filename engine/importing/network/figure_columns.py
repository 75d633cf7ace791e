"""Chooses the field for each column of figures, and asks where its heading does not settle that."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from engine.importing.draft import LEAVE_OUT, Draft
from engine.importing.finding.labels import label
from engine.importing.finding.tables import FIGURES, SourceColumn, SourceTable
from engine.importing.mapping import Entry
from engine.text import wording
from engine.workbook.layout.totals import figure_of
from engine.workbook.values.spelling import quoted

_MOST_ASKED, _ENOUGH_ROWS = 2, 200
# Figures that are sure to change no plan where a table has no field for them.
_HARMLESS = (
    "aside",
    "revenue",
    "latitude",
    "longitude",
    "probability",
    "co2",
    "defects",
    "lateness",
    "lead_time",
)
_MONEY = ("cost", "unit_cost", "transport_cost", "fixed_cost", "cost_per_km", "holding_cost", "order_cost")


@dataclass(frozen=True)
class Fields:
    """What a kind of table can give: the field for each kind of figure, and each field in plain words.

    A column that is not understood is asked about while any of the `main` fields is free; with
    `every`, always. `sized` tables may have a column for each size.
    """

    by_figure: Mapping[str, str]
    words: Mapping[str, str]
    main: tuple[str, ...]
    harmless: tuple[str, ...] = ()
    sized: bool = False
    every: bool = False


@dataclass
class Chosen:
    """`added` are further entries that are added to a field. `sizes` holds each size's own entries."""

    entries: dict[str, Entry] = field(default_factory=dict)
    added: list[tuple[str, Entry]] = field(default_factory=list)
    sizes: dict[str, dict[str, Entry]] = field(default_factory=dict)


def choose_fields(
    draft: Draft,
    table: SourceTable,
    columns: Sequence[SourceColumn],
    fields: Fields,
    doubted: Sequence[SourceColumn] = (),
    *,
    sure: bool = False,
) -> Chosen:
    """Whatever their headings say, the `doubted` are asked about, and with `sure` all give the main field."""
    candidates: dict[str, list[SourceColumn]] = {}
    unknown = []
    for column in columns:
        figure = column.label.figure
        if column not in doubted and (name := fields.main[0] if sure else fields.by_figure.get(figure)):
            candidates.setdefault(name, []).append(column)
        elif figure not in (*_HARMLESS * (not fields.every), *fields.harmless) and not _is_idle(column):
            unknown.append(column)
    chosen = Chosen()
    for name, own in candidates.items():
        _choose(draft, table, name, own, fields, chosen)
    free = [name for name in fields.words if name not in chosen.entries and name not in candidates]
    unknown = [
        c
        for c in unknown
        if fields.every or set(fields.main) & set(free) or c.label.figure in (*_MONEY, "capacity")
    ]
    if len(unknown) > _MOST_ASKED and chosen.entries:
        text = (
            f"{quoted(table.name)} also has {wording.listing((quoted(c.heading) for c in unknown), 4)}. "
            "Does the plan need any of them?"
        )
        if not draft.ask.confirm(
            f"{table.name}: other columns", text, "Yes, ask about each", "No, leave them out"
        ):
            return chosen
    for column in unknown:
        choices = {fields.words[name]: name for name in fields.words if name in free or "cost" in name}
        what = "the figures" if column.heading == FIGURES else quoted(column.heading)
        text = (
            f"What {'are' if column.heading == FIGURES else 'is'} {what} in "
            f"{quoted(table.name)}{_example(column)}?"
        )
        if name := draft.ask.choose(f"{table.name}: {column.heading}", text, choices | {LEAVE_OUT: ""}):
            if name in chosen.entries:
                chosen.added.append((name, Entry(column.heading)))
            else:
                chosen.entries[name] = Entry(column.heading)
    return chosen


def _example(column: SourceColumn) -> str:
    return f", such as {quoted(column.sample[0])[1:-1]}" if column.sample else ""


def _is_idle(column: SourceColumn) -> bool:
    """All zeros, a running number, or years."""
    figures = np.array(list(map(figure_of, column.cells.values[:_ENOUGH_ROWS])))
    counts = len(figures) > 2 and np.array_equal(figures, np.arange(1, len(figures) + 1))
    return (
        not any(map(figure_of, column.sample))
        or (counts and not column.label.figure)
        or label(column.heading).only("year")
    )


def _choose(
    draft: Draft, table: SourceTable, name: str, own: list[SourceColumn], fields: Fields, chosen: Chosen
) -> None:
    parts = {column.label.part: column for column in own}
    what = name.replace("_", " ")
    if fields.sized and len(own) > 1 and all(c.label.has("a_size") for c in own):
        for column in own:
            chosen.sizes.setdefault(column.label.word_for("a_size"), {})[name] = Entry(column.heading)
    elif len(own) == len(parts) == 3 and {"low", "high"} < set(parts):
        likely = parts.get("likely") or parts[""]
        chosen.entries[name] = Entry(likely.heading, parts["low"].heading, parts["high"].heading)
    elif len(own) == 2 and set(parts) == {"low", "high"}:
        _choose_for_two(draft, table, name, parts["low"], parts["high"], fields, chosen)
    elif len(own) == 1 or name in ("latitude", "longitude"):
        least = name == "capacity" and own[0].label.part == "low"
        chosen.entries[fields.by_figure.get("least", name) if least else name] = Entry(own[0].heading)
    else:
        choices = {column.heading: [column] for column in own}
        choices["Add them up" if len(own) == 2 else "Add them all up"] = own
        asked = (
            "Which is to be planned for" if name in ("demand", "quantity", "rate") else f"Which is the {what}"
        )
        text = f"{quoted(table.name)} has {wording.listing((quoted(c.heading) for c in own), 4)}. {asked}?"
        first, *rest = draft.ask.choose(f"{table.name}: {what}", text, choices) or own[:1]
        chosen.entries[name] = Entry(first.heading)
        chosen.added += [(name, Entry(column.heading)) for column in rest]


def _choose_for_two(
    draft: Draft,
    table: SourceTable,
    name: str,
    low: SourceColumn,
    high: SourceColumn,
    fields: Fields,
    chosen: Chosen,
) -> None:
    choices = {"The range of one estimate": "range"}
    if fields.sized:
        choices = {"Two sizes to choose from": "sizes"} | choices
    if name == "capacity" and "least" in fields.by_figure and label(low.heading).figure:
        choices = {"The least and the most allowed": "limits"} | choices
    words = [column.label.word_for(column.label.part) for column in (low, high)]
    text = f"What are {quoted(low.heading)} and {quoted(high.heading)} in {quoted(table.name)}?"
    meaning = (
        draft.ask.choose(f"{low.heading} and {high.heading}", text, choices) if len(choices) > 1 else "range"
    )
    if meaning == "sizes":
        for word, column in zip(words, (low, high), strict=True):
            size = column.heading if label(column.heading).only("low", "high") else word
            chosen.sizes.setdefault(size, {})[name] = Entry(column.heading)
    elif meaning == "limits":
        chosen.entries |= {fields.by_figure["least"]: Entry(low.heading), name: Entry(high.heading)}
    else:
        chosen.entries[name] = Entry(low=low.heading, high=high.heading)
        if meaning:
            draft.notes.append(
                f"The likely figure between {quoted(low.heading)} and {quoted(high.heading)} is taken as "
                "halfway."
            )
