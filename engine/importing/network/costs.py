"""Asks for the transport costs and fixed costs that no table gives, or gives doubtfully."""

import numpy as np

from engine.importing.draft import Draft
from engine.importing.finding.labels import SCALES
from engine.importing.mapping import Entry, Feed, constants
from engine.importing.network.locating import find_town_columns
from engine.importing.network.names import customer_names, site_names
from engine.importing.units import convert
from engine.text import wording
from engine.workbook.values.spelling import quoted

KM_PER_MILE = 1.609344
_COSTS = ("cost", "cost_per_km")
# Fixed costs below this share of what it costs to ship the demand were likely typed in thousands.
_SLIGHT = 0.002


def need_transport_costs(draft: Draft) -> None:
    lanes = draft.feeding("Lanes", field="from")
    priced = [feed for feed in lanes if any(name in feed.fields for name in _COSTS)]
    covered = {pair for feed in priced for pair in draft.combinations(feed, "from", "to")}
    bare = [
        feed
        for feed in lanes
        if feed not in priced and draft.combinations(feed, "from", "to").isdisjoint(covered)
    ]
    general = [
        f
        for f in draft.feeding("Lanes", "Modes")
        if "from" not in f.fields and f.fields.keys() & {*_COSTS, "trip_cost_per_km", "trip_cost"}
    ]
    for feed in [feed for feed in general if feed.sheet == "Lanes" and not feed.add]:
        _apply_to_lanes(draft, feed, bare)
    choice = len(site_names(draft)) > 1 or len(customer_names(draft)) > 1
    buying = len(customer_names(draft)) == 1 and draft.feeding("Supply", "Sites", field="unit_cost")
    if bare and not general:
        _ask_for_rate(draft, bare, bool(priced), needed=choice and not buying)
    _settle_distance_unit(draft)


def _apply_to_lanes(draft: Draft, rate: Feed, bare: list[Feed]) -> None:
    """A rate for all would also be added to the lanes that have a cost of their own."""
    priced = draft.feeding("Lanes", field="cost")
    if not rate.table or not any("from" in feed.fields for feed in priced):
        return
    name = next(iter(rate.fields))
    text = f"The lanes have costs of their own. Is {quoted(rate.fields[name].column)} added to those?"
    if draft.ask.confirm(f"{rate.table}: added to lanes", text):
        rate.add = True
    else:
        draft.remove(rate)
        for feed in bare:
            feed.fields[name] = Entry(value=float(draft.figures(rate, name)[0]))


def _ask_for_rate(draft: Draft, bare: list[Feed], others: bool, needed: bool) -> None:
    which = ""
    if others and (start := bare[0].fields["from"]):
        which = f" from each {start.value}" if start.value else f" in {quoted(bare[0].table)}"
    name, rate = "cost", 0.0
    distances = [column for feed in draft.feeding("Distances") if (column := draft.column(feed, "distance"))]
    if needed and (distances or find_town_columns(draft)):
        unit = "mile" if any(column.label.has("mile") for column in distances) else "km"
        stated = not distances or any(column.label.has("mile", "km") for column in distances)
        over = (
            f"per {unit}"
            if stated
            else f"per km or mile, whichever {quoted(draft.feeding('Distances')[0].table)} is in"
        )
        money = f", in {currency}" if (currency := draft.setting("currency")) else ""
        text = (
            f"There are no transport costs{which}. "
            f"What does one {draft.setting('unit') or 'unit'} cost {over}{money}?"
        )
        name, rate = "cost_per_km", draft.ask.number("cost per km", text) or 0.0
    elif needed:
        text = (
            f"There are no transport costs{which}, and no distances. "
            "What does it cost to ship one unit, on any lane?"
        )
        rate = draft.ask.number("cost per unit", text) or 0.0
    for feed in bare:
        feed.fields[name if rate else "cost"] = Entry(value=rate)


def _settle_distance_unit(draft: Draft) -> None:
    stated = [
        (feed, name, "mile" if column.label.has("mile") else "km")
        for feed, name, column in draft.to_convert()
        if (name == "distance" or "per_km" in name) and column.label.has("mile", "km")
    ]
    stated.sort(key=lambda entry: entry[1] != "distance")
    if stated and stated[0][2] == "mile":
        draft.set_default("distance_unit", "mile")
    main = draft.setting("distance_unit") or "km"
    for feed, name, unit in stated:
        if unit != main:
            longer = KM_PER_MILE if unit == "mile" else 1 / KM_PER_MILE
            convert(
                draft, feed, name, longer if name == "distance" else 1 / longer, f"to count by the {main}"
            )


def need_fixed_costs(draft: Draft) -> None:
    """Candidates with no cost and no limit would all open; and costs typed in thousands would too."""
    sites = draft.all_names("site", "Sites")
    decided = ("fixed_cost", "capacity", "unit_cost")
    if len(sites) > 1 and not any(draft.feeding("Sites", "Sizes", "Supply", field=name) for name in decided):
        text = "No table says what a site costs. What is the fixed cost of each? Type 0 if there is none."
        if cost := draft.ask.number("fixed cost", text):
            draft.feeds.append(constants("Sites", fixed_cost=cost))
    fixed = [(f, c) for f, name, c in draft.to_convert() if name == "fixed_cost" and not c.label.has(*SCALES)]
    rates = [draft.figures(feed, "cost") for feed in draft.feeding("Lanes", field="cost")]
    demand = sum(
        np.nansum(np.abs(draft.figures(f, "demand")))
        for f in draft.feeding("Demand", field="demand")
        if not f.date
    )
    if not fixed or not rates or draft.ask.open:
        return
    largest = max(np.nan_to_num(draft.figures(feed, "fixed_cost")).max(initial=0) for feed, _ in fixed)
    shipping = demand * sum(float(np.median(np.nan_to_num(own))) for own in rates if len(own))
    if 0 < largest * len(sites) ** 0.5 < _SLIGHT * shipping:
        text = (
            f"The fixed costs are at most {wording.number(largest)}, where shipping the demand costs about "
            f"{wording.compact(float(f'{shipping:.2g}'))}. Are they in thousands?"
        )
        scale = draft.ask.choose(
            "scale of fixed costs", text, {"In thousands": 1e3, "In millions": 1e6, "As they stand": 1.0}
        )
        for feed, _ in fixed:
            convert(draft, feed, "fixed_cost", scale or 1, "as you answered")
