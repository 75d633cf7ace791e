"""Brings demand, capacities and fixed costs to one span of time, and asks what a plan over periods lacks."""

from copy import deepcopy
from dataclasses import replace
from typing import cast

import numpy as np

from engine.importing.draft import LEAVE_OUT, Draft
from engine.importing.finding.dates import day_of
from engine.importing.finding.labels import SPANS, label
from engine.importing.mapping import Entry, Feed, Interval, constants
from engine.importing.units import convert, spans_per_year
from engine.workbook.values.periods import month_named
from engine.workbook.values.spelling import quoted

_PER_PERIOD = ("demand", "quantity", "capacity", "min_volume", "holding_cost")
_DAYS = {"day": 1, "week": 7, "month": 30, "quarter": 91, "year": 365}


def settle_spans(draft: Draft) -> None:
    columns = [
        (feed, name, column)
        for feed, name, column in draft.to_convert()
        if name in (*_PER_PERIOD, "fixed_cost") and not feed.date and "period" not in feed.fields
    ]
    columns.sort(key=lambda entry: (entry[1] != "demand", entry[1] != "quantity"))
    stated = [column.label.span for _, _, column in columns if column.label.span]
    periods = draft.all_names("period", "Demand", "Pickups")
    histories = [feed.interval for feed in draft.feeding("Demand", "Pickups") if feed.date]
    span = next(iter(histories), "") or (
        _period_length(draft, bool(stated)) if periods else next(iter(stated), "")
    )
    wanted = [column for _, name, column in columns if name in ("demand", "quantity")]
    if wanted and not wanted[0].label.span and len(set(stated)) > 1 and not periods:
        text = (
            f"The tables count both by the {' and by the '.join(dict.fromkeys(stated))}. "
            f"What is {quoted(wanted[0].heading)} for?"
        )
        span = draft.ask.choose("span of demand", text, {f"A {one}": one for one in stated}) or span
    if span and not draft.ask.open:
        draft.set_default("span", span)
    for feed, name, column in columns:
        own, count = column.label.span, max(len(periods), 1) if name == "fixed_cost" else 1
        if own and span and (own != span or count > 1):
            ratio = 1 if own == span else spans_per_year(draft, own) / spans_per_year(draft, span)
            reason = f"the plan is for {count} {span}s" if count > 1 else f"the plan counts by the {span}"
            convert(draft, feed, name, ratio * count, reason)
        elif (
            not own
            and len(periods) > 1
            and name in ("fixed_cost", "capacity")
            and not column.label.has("period")
        ):
            text = (
                f"Is {quoted(column.heading)} in {quoted(feed.table)} for each period, or for all "
                f"{len(periods)} together?"
            )
            each = draft.ask.confirm(f"{feed.table}: span of {name}", text, "Each period", "All together")
            if each is not None and each == (name == "fixed_cost"):
                convert(
                    draft,
                    feed,
                    name,
                    len(periods) ** (1 if each else -1),
                    f"there are {len(periods)} periods",
                )
        elif not own and column.label.has("period"):
            convert(draft, feed, name, count, f"there are {count} periods")


def settle_interval(draft: Draft) -> None:
    """The interval of a history of demand is the span that the plan is for."""
    dated = [feed for feed in draft.feeds if feed.date and feed.table not in draft.settled]
    totalled = [feed for feed in dated if feed.sheet in ("Demand", "Pickups")]
    if not totalled:
        return
    spans = [
        c.label.span
        for f, name, c in draft.figure_columns(draft.feeds)
        if name in (*_PER_PERIOD, "fixed_cost") and not f.date
    ]
    stated = list(filter(None, spans))
    feed = totalled[0]
    names = draft.tables[feed.table].columns[feed.date].cells.values
    found = (day_of(name, month_first=draft.habits.month_first, serial=True) for name in set(names))
    days = np.unique([day.ordinal for day in found if day] or [0])
    step = np.diff(days).min(initial=365)
    fitting = [
        span for span in SPANS if step <= 1.1 * _DAYS[span] + 1 and np.ptp(days) >= 1.8 * _DAYS[span]
    ] or ["day"]
    interval = next((span for span in stated if span in fitting and np.ptp(days) >= 5 * _DAYS[span]), "")
    if not interval and len(stated) == len(spans):
        # Nothing else hangs on the span, or all that does says its own and is converted.
        interval = "month" if "month" in fitting and np.ptp(days) >= 150 else ""
    if not interval:
        text = (
            f"{quoted(feed.table)} is a history. What span is the plan for? "
            "A capacity or fixed cost that names no span is taken to be for the same."
        )
        interval = (
            draft.ask.choose("span of the plan", text, {f"A {span}": span for span in fitting}) or fitting[-1]
        )
    for one in dated:
        one.interval = cast(Interval, interval)


def _period_length(draft: Draft, needed: bool) -> str:
    feed = draft.feeding("Demand", "Pickups", field="period")[0]
    names, column = list(draft.names(feed, "period")), draft.column(feed, "period")
    days = sorted(day.ordinal for name in names if (day := day_of(name)))
    step = int(np.median(np.diff(days))) if len(days) == len(names) > 1 else 0
    found = (
        (column.label.span if column else "")
        or label(names[0]).span
        or ("month" if month_named(names[0]) else "")
    )
    found = found or next((span for span, length in _DAYS.items() if abs(step - length) <= length // 15), "")
    if found or not needed:
        return found
    text = f"How long is each period of {quoted(feed.table)}?"
    return draft.ask.choose("length of a period", text, {f"A {span}": span for span in SPANS}) or ""


def settle_single_period(draft: Draft) -> None:
    """With one period nothing is stored, so a cost or a limit of storage is meant otherwise, or is idle."""
    if draft.feeding("Demand", "Pickups", field="period"):
        return
    for feed, name, column in list(draft.figure_columns(draft.feeding("Sites", "Supply"))):
        keys = {key: entry for key, entry in feed.fields.items() if key == "site"}
        if feed.table in draft.settled or "product" in feed.fields or feed.date:
            continue
        if name == "order_cost":
            meant: str | None = "fixed_cost"
        elif name == "holding_cost" or (name == "storage" and "capacity" not in feed.fields):
            choices = {"A cost for each unit that passes": "unit_cost", "A fixed cost": "fixed_cost"}
            choices = {"The most that can pass through": "capacity"} if name == "storage" else choices
            text = (
                "The plan has one period, and keeps no stock. "
                f"What is {quoted(column.heading)} in {quoted(feed.table)}?"
            )
            meant = draft.ask.choose(f"{feed.table}: {column.heading}", text, choices | {LEAVE_OUT: ""})
        else:
            continue
        entry = feed.fields.pop(name)
        if meant:
            added = bool(draft.feeding("Sites", field=meant))
            draft.feeds.append(
                replace(deepcopy(feed), sheet="Sites", fields=deepcopy(keys) | {meant: entry}, add=added)
            )
        if not feed.fields or (feed.sheet == "Supply" and feed.fields == keys):
            draft.remove(feed)


def order_periods(draft: Draft) -> None:
    """An export need not list its periods in time order, and a gap in a matrix would upset that too."""
    names = list(draft.all_names("period", "Demand", "Pickups").values())
    days = [day_of(name, month_first=draft.habits.month_first) for name in names]
    if all(days):
        ordered = [
            name
            for _, name in sorted((day.ordinal, name) for day, name in zip(days, names, strict=True) if day)
        ]
    else:
        columns = (draft.column(feed, "period") for feed in draft.feeding("Demand", "Pickups"))
        typed = dict.fromkeys(name for column in columns if column for name in column.names.values())
        ordered = sorted(names, key=lambda name: list(typed).index(name) if name in typed else len(typed))
        if all(map(str.isdigit, names)) and len(draft.all_names("customer", "Demand", "Pickups")) > 1:
            ordered = sorted(names, key=int)
    if ordered != names and not draft.feeding("Periods"):
        draft.feeds += [constants("Periods", period=name) for name in ordered]


def settle_stock_costs(draft: Draft) -> None:
    """Without a holding cost no stock is kept, and a lone site with no set-up cost has nothing to decide."""
    if len(draft.all_names("period", "Demand")) < 2:
        return
    if len(draft.all_names("site", "Sites")) == 1 and not draft.feeding("Supply", field="order_cost"):
        text = "What does one set-up or order cost, whatever its size?"
        if cost := draft.ask.number("order cost", text):
            draft.feeds.append(constants("Supply", order_cost=cost))
    if not any(
        name in feed.fields for feed in draft.feeding("Sites") for name in ("holding_cost", "storage")
    ):
        text = "What does it cost to hold one unit in stock for a period? Type 0 if no stock may be kept."
        if cost := draft.ask.number("holding cost", text):
            draft.feeds.append(Feed("", "Sites", {"holding_cost": Entry(value=cost)}))
