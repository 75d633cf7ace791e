"""The feeds of a table of sites, and of a table of customers."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace

import numpy as np

from engine.importing.building.rows import grouped
from engine.importing.draft import LEAVE_OUT, Draft
from engine.importing.finding.dates import day_of
from engine.importing.finding.labels import label
from engine.importing.finding.tables import FIGURES, SourceColumn
from engine.importing.mapping import Entry, Feed, constants
from engine.importing.network import fields
from engine.importing.network.figure_columns import Chosen, choose_fields
from engine.importing.network.levels import CUSTOMER, level_of, stage_of
from engine.importing.network.return_feeds import ask_of_shares, some_table_gives, sort_out_returns
from engine.importing.network.roles import Shape
from engine.workbook.values.spelling import quoted

MARKET = "Market"
COORDINATES = ("latitude", "longitude")
# The goal that a field counts towards.
GOALS = {"co2": "co2", "unit_co2": "co2", "fixed_co2": "co2", "co2_per_km": "co2"}
GOALS |= {"unit_defects": "defects", "unit_lateness": "lateness"}


def keys_of(shape: Shape, *roles: str) -> dict[str, Entry]:
    """A code is surer than a name, so the column with most distinct names is taken."""
    columns = {role: shape.having(role) for role in roles}
    return {
        r: Entry(max(own, key=lambda column: len(column.names)).heading) for r, own in columns.items() if own
    }


def add_feeds(draft: Draft, base: Feed, chosen: Chosen, *, always: bool = False) -> list[Feed]:
    """`base` has the names. It is added with the chosen figures, and again for each that is added to one."""
    feeds = (
        [replace(deepcopy(base), fields=deepcopy(base.fields) | chosen.entries)]
        if chosen.entries or always
        else []
    )
    for name, entry in chosen.added:
        feeds.append(replace(deepcopy(base), fields=deepcopy(base.fields) | {name: entry}, add=True))
    for feed in feeds:
        if "co2" in feed.fields:
            _name_emissions(draft, feed)
        feed.needs = FIGURES if FIGURES in feed.headings else feed.needs
    draft.feeds += feeds
    return feeds


def _name_emissions(draft: Draft, feed: Feed) -> None:
    entry = feed.fields.pop("co2")
    said = draft.tables[feed.table].columns[entry.column or entry.high].label
    if feed.sheet == "Lanes":
        feed.fields["co2_per_km" if said.has("km", "mile") else "co2"] = entry
    else:
        feed.fields[
            "fixed_co2" if feed.sheet != "Supply" and (said.has("fixed") or said.span) else "unit_co2"
        ] = entry


def list_goals(draft: Draft) -> None:
    goals = dict.fromkeys(GOALS[name] for feed in draft.feeds for name in feed.fields if name in GOALS)
    listed = draft.all_names("goal", "Goals")
    draft.feeds += [
        constants("Goals", goal=goal, unit=_unit_of(draft, goal)) for goal in goals if goal not in listed
    ]


def _unit_of(draft: Draft, goal: str) -> str:
    """Only where the tables settle it: defects as a share of the quantity, and lateness in days."""
    name = f"unit_{goal}"
    own = [
        (feed.fields[name], column.label)
        for feed in draft.feeds
        if name in feed.fields and (column := draft.column(feed, name))
    ]
    if goal == "defects" and all(entry.per or entry.factor for entry, _ in own):
        return "units"
    if goal == "lateness" and all(entry.after or said.span == "day" for entry, said in own):
        return "unit-days"
    return ""


def time_key(draft: Draft, shape: Shape, feed: Feed) -> None:
    """Give a feed the table's time: as periods to plan, or as the dates of a history."""
    table = shape.table
    dates = sorted(
        shape.having("date"), key=lambda column: (not column.label.has("order"), column.label.has("promised"))
    )
    periods = sorted(shape.having("period"), key=lambda column: -len(column.names))
    column = next(iter([*dates, *periods]), None)
    if column is None or len(column.names) < 2:
        return
    days = [
        day_of(name, serial=True) or day_of(name, month_first=True)
        for name in list(column.names.values())[:400]
    ]
    feed.fields["period"] = Entry(column.heading)
    if column.holds != "dates" and not all(days):
        if all(len(name) == 4 and name.isdigit() for name in column.names):
            choices = {f"Only {name}": name for name in column.names.values()} | {"Each, as a period": ""}
            text = f"{quoted(table.name)} has figures for several years. Which are to be planned?"
            if year := draft.ask.choose(f"{table.name}: years", text, choices):
                feed.keep[feed.fields.pop("period").column] = [year]
        return
    entries = draft.entries(feed)
    repeats = len(grouped(feed, draft.sheet(feed), table, entries)[0]) < len(entries)
    said = [column.label for column in shape.figures] + [label(title) for title in table.titles]
    planned, past = (any(one.has(notion) for one in said) for notion in ("plan", "history"))
    gaps = np.diff(sorted({day.ordinal for day in days if day}))
    uneven = bool(len(gaps)) and gaps.max() > 1.15 * gaps.min()
    is_history: bool | None = past or repeats or uneven
    if planned == is_history:
        text = f"Are the dates in {quoted(table.name)} past records to estimate from, or periods to plan?"
        is_history = draft.ask.confirm(f"{table.name}: dates", text, "Past records", "Periods to plan")
    if is_history:
        feed.date = feed.fields.pop("period").column


def site_feeds(
    draft: Draft, shape: Shape, columns: Sequence[SourceColumn], group: Sequence[SourceColumn] = ()
) -> list[Feed]:
    table, group = shape.table, group or shape.places[0]
    site = {"site": Entry(group[0].heading)}
    sites = Feed(table.name, "Sites", site | {"level": level_of(shape, group)})
    supply = Feed(
        table.name, "Supply", deepcopy(site) | (keys_of(shape, "product") if len(shape.places) == 1 else {})
    )
    if len(shape.places) == 1 and not group[0].is_unique:
        time_key(draft, shape, supply)
    stock = [column for column in columns if column.label.figure == "stock"]
    columns = [column for column in columns if column not in stock]
    feeds = _stock_feeds(draft, shape, stock, site)
    if any(stage_of(level) is not None for level in draft.names(sites, "level")):
        columns = _apart_from_returns(draft, shape, columns, sites)
    if len(supply.fields) > 1 or supply.date:
        own = [
            c
            for c in columns
            if c.label.figure in ("fixed_cost", "holding_cost", "closing_cost", *COORDINATES)
        ]
        chosen = choose_fields(draft, table, [c for c in columns if c not in own], fields.SUPPLY)
        # An offer with no price is no offer, and not a gift.
        supply.needs = chosen.entries.get("unit_cost", Entry()).column
        feeds += add_feeds(draft, supply, chosen)
        return feeds + add_feeds(draft, sites, choose_fields(draft, table, own, fields.SITES), always=True)
    chosen = choose_fields(draft, table, columns, fields.SITES)
    for size, entries in chosen.sizes.items():
        sized = Feed(table.name, "Sizes", deepcopy(site) | {"size": Entry(value=size)})
        feeds += add_feeds(draft, replace(sized, needs=next(iter(entries.values())).column), Chosen(entries))
    if shape.having("size") and not group[0].is_unique:
        own_size: dict[str, Entry] = {
            n: chosen.entries.pop(n) for n in ("capacity", "fixed_cost", "unit_cost") if n in chosen.entries
        }
        feeds += add_feeds(
            draft, Feed(table.name, "Sizes", deepcopy(site) | keys_of(shape, "size")), Chosen(own_size)
        )
    if order := chosen.entries.pop("order_cost", None):
        feeds += add_feeds(draft, supply, Chosen({"order_cost": order}))
    return feeds + add_feeds(draft, sites, chosen, always=True)


def _apart_from_returns(
    draft: Draft, shape: Shape, columns: Sequence[SourceColumn], sites: Feed
) -> list[SourceColumn]:
    """Takes out what only sites of a return chain have: yields, and a price for what they take."""
    shares = [
        c for c in columns if c.label.figure in ("share", "return_rate", "defects") and not c.label.currency
    ]
    ask_of_shares(draft, shape, shares)
    last = all(stage_of(level) == stage_of("recovery") for level in draft.names(sites, "level"))
    prices = [
        c
        for c in columns
        if last and c not in shares and c.label.figure in ("price", "revenue", "amount", "defects")
        if c.label.has("per", "price") and not c.label.span
    ]
    for place, column in enumerate(prices):
        entries = {"site": deepcopy(sites.fields["site"]), "unit_cost": Entry(column.heading)}
        draft.feeds.append(Feed(shape.table.name, "Outlets", entries, add=bool(place)))
    return [column for column in columns if column not in (*shares, *prices)]


def _stock_feeds(
    draft: Draft, shape: Shape, columns: Sequence[SourceColumn], site: dict[str, Entry]
) -> list[Feed]:
    entries = {}
    choices = {"Stock on hand at the start": "initial", "Stock that must be kept": "safety", LEAVE_OUT: ""}
    for column in columns:
        text = f"What is {quoted(column.heading)} in {quoted(shape.table.name)}?"
        if name := draft.ask.choose(f"{shape.table.name}: {column.heading}", text, choices):
            entries[name] = Entry(column.heading)
    return add_feeds(
        draft, Feed(shape.table.name, "Stock", deepcopy(site) | keys_of(shape, "product")), Chosen(entries)
    )


def customer_feeds(
    draft: Draft, shape: Shape, columns: Sequence[SourceColumn], group: Sequence[SourceColumn] = ()
) -> list[Feed]:
    table = shape.table
    group = group or next(iter(shape.places), [])
    customer = {"customer": Entry(group[0].heading) if group else Entry(value=MARKET)}
    rates, back, columns = sort_out_returns(draft, shape, columns)
    complete = back or (rates and some_table_gives(draft, "demand"))
    chosen = choose_fields(
        draft, table, columns, replace(fields.CUSTOMERS, main=()) if complete else fields.CUSTOMERS
    )
    where = {name: chosen.entries.pop(name) for name in COORDINATES if name in chosen.entries}
    listed = Feed(table.name, "Customers", deepcopy(customer), fill_only=True)
    feeds = add_feeds(draft, listed, Chosen(where), always=bool(group) and "demand" not in chosen.entries)
    feeds += rate_feeds(draft, shape, rates, deepcopy(customer) if group else {})
    if back:
        pickups = Feed(table.name, "Pickups", deepcopy(customer) | keys_of(shape, "product", "scenario"))
        collected = choose_fields(draft, table, back, fields.PICKUPS, sure=True)
        pickups.needs = collected.entries["quantity"].column
        time_key(draft, shape, pickups)
        feeds += add_feeds(draft, pickups, collected)
    if (back or "demand" in chosen.entries) and shape.having("scenario") and shape.gives("probability"):
        chance = next(column for column in shape.figures if column.label.figure == "probability")
        feeds += add_feeds(
            draft,
            Feed(table.name, "Scenarios", keys_of(shape, "scenario")),
            Chosen({"probability": Entry(chance.heading)}),
        )
    if "demand" not in chosen.entries:
        return feeds
    wanted = chosen.entries["demand"]
    demand = Feed(table.name, "Demand", customer | keys_of(shape, "product", "scenario"), needs=wanted.column)
    time_key(draft, shape, demand)
    if shape.gives("price") and "shortage_cost" in chosen.entries:
        price = next(column for column in shape.figures if column.label.figure == "price")
        text = f"Is {quoted(price.heading)} in {quoted(table.name)} earned on each unit that is delivered?"
        if draft.ask.confirm(f"{table.name}: {price.heading}", text):
            chosen.entries["price"] = Entry(price.heading)
    return feeds + add_feeds(draft, demand, chosen)


def rate_feeds(
    draft: Draft, shape: Shape, columns: Sequence[SourceColumn], customer: dict[str, Entry]
) -> list[Feed]:
    """The share that comes back, by whichever of customer and product the table names."""
    chosen = choose_fields(draft, shape.table, columns, fields.RETURNS, sure=True)
    keys = (customer or {"customer": Entry(value=CUSTOMER)}) | keys_of(shape, "product")
    needs = chosen.entries.get("rate", Entry()).column
    return add_feeds(draft, Feed(shape.table.name, "Returns", keys, needs=needs), chosen)
