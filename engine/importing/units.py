"""Brings figures to one scale, unit and currency. What headings state is converted, and said."""

from collections import Counter
from copy import deepcopy
from dataclasses import replace

from engine.case.schema import SETTINGS
from engine.importing.draft import Draft
from engine.importing.finding.labels import SCALES, UNITS, VEHICLES, Label, label
from engine.importing.finding.tables import SourceColumn
from engine.importing.mapping import Feed
from engine.text import wording
from engine.workbook.values.spelling import quoted

AMOUNTS = (
    "demand",
    "quantity",
    "capacity",
    "min_volume",
    "storage",
    "initial",
    "safety",
    "min_order",
    "min_flow",
)
LUMP_SUMS = ("fixed_cost", "closing_cost", "order_cost", "setup_cost")
PER_YEAR = {"week": 52.0, "month": 12.0, "quarter": 4.0, "year": 1.0}
_KILOGRAMS = {"kg": 1.0, "tonne": 1000.0, "pound": 0.45359237}
_UNSCALED = ("latitude", "longitude", "probability", "volume", "lead_time")


def is_money(name: str) -> bool:
    return "cost" in name or name == "price"


def convert(draft: Draft, feed: Feed, name: str, factor: float, reason: str) -> None:
    if factor != 1:
        feed.fields[name].conversion *= factor
        column = draft.column(feed, name)
        how = (
            f"multiplied by {wording.number(factor)}"
            if factor > 1
            else f"divided by {wording.number(1 / factor)}"
        )
        what = f"{quoted(column.label.text or column.heading)} in {quoted(feed.table)}" if column else name
        draft.notes.append(f"{what} was {how}: {reason}.")


def settle_scales(draft: Draft) -> None:
    for feed, name, column in draft.to_convert():
        if name in _UNSCALED or feed.fields[name].after:
            continue
        convert(draft, feed, name, column.label.scale, "its heading says so")
        table = draft.tables[feed.table]
        remark = next((text for text in (*table.titles, *table.notes) if label(text).has(*SCALES)), "")
        said = label(remark)
        if remark and not column.label.has(*SCALES) and (name in AMOUNTS or is_money(name)):
            scale = said.first(SCALES)
            text = (
                f"The sheet says {quoted(remark)}. "
                f"Is {quoted(column.label.text or column.heading)} in {scale}s?"
            )
            if draft.ask.confirm(f"{table.name}: scale of {name}", text):
                convert(draft, feed, name, SCALES[scale], f"it is in {scale}s")


def _by_rows(draft: Draft, feed: Feed, notion: str) -> SourceColumn | None:
    """A column that gives each row's currency or unit."""
    columns = draft.tables[feed.table].holding("names")
    named = (c for c in columns if c.label.has(notion) or (notion == "uom" and c.label.only("unit")))
    return next(named, None)


def _split_by(draft: Draft, notion: str) -> None:
    """A table whose rows differ in currency or unit becomes a feed for each."""
    for feed in [feed for feed in draft.feeds if feed.table]:
        column = _by_rows(draft, feed, notion)
        concerned = any(is_money(n) or (notion == "uom" and n in AMOUNTS) for n in feed.fields)
        # Each product may well have a unit of its own.
        concerned = concerned and (notion == "currency" or "product" not in feed.fields)
        if column and concerned and 1 < len(column.coded[1]) <= 12 and column.heading not in feed.keep:
            draft.remove(feed)
            for name in column.coded[1]:
                draft.feeds.append(replace(deepcopy(feed), keep=feed.keep | {column.heading: [name]}))


def _stated(draft: Draft, feed: Feed, column: SourceColumn, notion: str) -> str:
    def read(said: Label) -> str:
        return said.currency if notion == "currency" else said.unit

    own = _by_rows(draft, feed, notion)
    names = feed.keep.get(own.heading, own.coded[1]) if own else []
    if len(names) == 1 and read(column.label) in ("", "unit"):
        return read(label(names[0])) or names[0]
    return read(column.label)


def settle_currencies(draft: Draft) -> None:
    _split_by(draft, "currency")
    money = [(f, n, _stated(draft, f, c, "currency")) for f, n, c in draft.to_convert() if is_money(n)]
    counts = Counter(currency for _, _, currency in money if currency)
    if not counts:
        return
    main = str(draft.setting("currency") or counts.most_common(1)[0][0])
    draft.set_default("currency", main)
    for feed, name, currency in money:
        if currency not in ("", main):
            text = f"Some costs are in {currency} and others in {main}. How many {main} is one {currency}?"
            rate = (
                10.0
                if (currency, main) == ("toman", "rial")
                else 0.1
                if (main, currency) == ("toman", "rial")
                else None
            )
            rate = rate or draft.ask.number(f"{main} per {currency}", text, positive=True)
            convert(draft, feed, name, rate or 1, f"from {currency} to {main}")


def settle_units(draft: Draft) -> None:
    _split_by(draft, "uom")
    stated = [
        (feed, name, _stated(draft, feed, column, "uom"))
        for feed, name, column in draft.to_convert()
        if (name in AMOUNTS or (is_money(name) and name not in LUMP_SUMS)) and not feed.fields[name].per
    ]
    # "Per unit" goes with whatever the demand is counted in.
    stated = [
        (feed, name, unit) for feed, name, unit in stated if unit and (unit != "unit" or name in AMOUNTS)
    ]
    stated.sort(key=lambda entry: (entry[1] != "demand", entry[1] != "quantity"))
    units = {unit for _, _, unit in stated}
    main = next((unit for _, name, unit in stated if name in ("demand", "quantity")), "")
    main = str(
        draft.setting("unit")
        or main
        or (units.pop() if len(units) == 1 and units <= set(UNITS) - set(VEHICLES) else "unit")
    )
    if main != "unit":
        draft.set_default("unit", main)
    for feed, name, unit in stated:
        if unit == main:
            continue
        size: float | None
        if unit in _KILOGRAMS and main in _KILOGRAMS:
            size = _KILOGRAMS[unit] / _KILOGRAMS[main]
        else:
            column = draft.column(feed, name)
            word = (
                column.label.word_for(unit) if column and unit in UNITS and column.label.has(unit) else unit
            )
            counted = (
                "units of demand" if main == "unit" else f"{main}s" if main not in ("kg", "m3") else main
            )
            text = (
                f"{quoted(feed.table)} counts by the {word.removesuffix('s')}. How many {counted} make one?"
            )
            if column and name in AMOUNTS and unit not in UNITS and column.label.unit == unit:
                text = f"{quoted(column.heading)} is per {unit}. How many of those does the plan cover?"
            size = draft.ask.number(f"{main} per {unit}", text, positive=True)
        convert(draft, feed, name, (size or 1) ** (1 if name in AMOUNTS else -1), f"to count by the {main}")


def name_unit_in_plural(draft: Draft) -> None:
    """Questions ask about one pallet, and results count many."""
    for feed in draft.feeding(SETTINGS, field="unit"):
        if not feed.table and feed.fields["unit"].value in set(UNITS) - {"kg", "m3", "cwt"}:
            feed.fields["unit"].value = f"{feed.fields['unit'].value}s"


def settle_rates_per_km(draft: Draft) -> None:
    """Hauliers quote for a vehicle, and the model counts for a unit."""
    for feed, name, column in draft.to_convert():
        if name == "cost_per_km" and not column.label.unit and column.heading != name:
            text = f"Is {quoted(column.label.text)} for one unit, or for a whole vehicle?"
            if draft.ask.confirm(f"{feed.table}: per vehicle", text, "A whole vehicle", "One unit"):
                load = draft.ask.number(
                    "units per vehicle", "How many units does a vehicle carry?", positive=True
                )
                convert(draft, feed, name, 1 / (load or 1), "it is for a whole vehicle")


def spans_per_year(draft: Draft, span: str) -> float:
    text = "Some figures are per day. How many such days does a year have?"
    return PER_YEAR.get(span) or draft.ask.number("days per year", text, positive=True) or 365.0
