"""Asks for what a network cannot do without: a demand, a site, and lanes at every stage."""

from copy import deepcopy
from dataclasses import replace
from itertools import pairwise

from engine.core.errors import InvalidInput
from engine.importing.draft import Draft
from engine.importing.mapping import Entry, Feed, constants
from engine.importing.network.levels import CUSTOMER, is_closed_loop, lanes_between_levels, levels_of
from engine.importing.network.names import customer_names, site_names
from engine.text import wording
from engine.workbook.values.spelling import name_key


def need_demand(draft: Draft) -> None:
    if draft.feeding("Demand", "Pickups") or draft.ask.open:
        return
    ends = [feed for feed in draft.feeding("Customers") if draft.column(feed, "customer")]
    ends += [feed for feed in draft.feeding("Lanes", "Distances") if draft.column(feed, "to")]
    if not ends and not site_names(draft):
        raise InvalidInput(
            "No demand was found in these tables. Add a file that has it, or say which column it is, "
            "in the mapping."
        )
    text = (
        "No table gives a demand. If every customer wants the same, how much? "
        "Otherwise add a file that has it."
    )
    if amount := draft.ask.number("demand", text, positive=True):
        fields = ends[-1].fields if ends else {}
        customer = deepcopy(fields.get("customer") or fields.get("to") or Entry(value="Market"))
        draft.feeds.append(
            Feed(
                ends[-1].table if ends else "",
                "Demand",
                {"customer": customer, "demand": Entry(value=amount)},
            )
        )


def need_sites(draft: Draft) -> None:
    listed = draft.all_names("site", "Sites").keys()
    for feed in draft.feeding("Supply", field="site"):
        if feed.table and not draft.names(feed, "site").keys() <= listed:
            signed = {"site": deepcopy(feed.fields["site"])}
            others = [
                name
                for name in draft.tables[feed.table].columns[signed["site"].column].names.values()
                if name_key(name) not in draft.names(feed, "site")
            ]
            draft.feeds.append(
                Feed(feed.table, "Sites", signed, drop={signed["site"].column: others} if others else {})
            )
    if site_names(draft):
        return
    demand = next(
        (f for f in draft.feeding("Demand", "Pickups") if len(draft.names(f, "customer")) > 1), None
    )
    everywhere = "A site could open at any customer"
    suggestions = [everywhere] * bool(demand) + ["Factory", "Supplier", "Warehouse"] * (not demand)
    hint = " Type a town, or several with semicolons between them." if demand else ""
    answer = draft.ask.words(
        "sites", f"No table says where the goods come from. What is that place?{hint}", suggestions
    )
    if answer == everywhere and demand:
        draft.feeds.append(
            Feed(demand.table, "Sites", {"site": deepcopy(demand.fields["customer"])}, keep=dict(demand.keep))
        )
    elif answer:
        draft.feeds += [constants("Sites", site=name.strip()) for name in answer.split(";") if name.strip()]


def need_lanes(draft: Draft) -> None:
    """Every level must lead somewhere, and every customer be reached."""
    levels = {level: sites for level, sites in levels_of(draft).items() if level not in draft.return_levels}
    customers = customer_names(draft).keys()
    if not is_closed_loop(draft):
        _turn_round(draft, set(customers), "from" if draft.feeding("Demand") else "to")
    if not draft.feeding("Lanes", field="from"):
        _from_distances(draft, levels)
    lanes = draft.feeding("Lanes", field="from")
    starts = {key for feed in lanes for key in draft.names(feed, "from")}
    ends = {key for feed in lanes for key in draft.names(feed, "to")}
    if not draft.feeding("Demand"):
        if not lanes and not draft.return_levels:
            draft.feeds += [constants("Lanes", **{"from": CUSTOMER, "to": level}) for level in levels]
        return
    idle = [level for level, sites in levels.items() if level not in starts and sites.isdisjoint(starts)]
    if is_closed_loop(draft):
        # A lane that only takes returns away leads nowhere, as far as deliveries go.
        onward = {start for start, end in lanes_between_levels(draft) if end not in draft.return_levels}
        idle = [level for level in levels if level not in onward]
    reached = "customer" in ends or not ends.isdisjoint(customers)
    legs = [
        (a, b) for a, b in pairwise([*levels, "customer"]) if a in idle or (b == "customer" and not reached)
    ]
    if len(levels) > 1 and legs:
        chain = " → ".join([*levels, "customer"])
        text = f"No table gives the lanes from each {legs[0][0]}. How do goods move?"
        choices = {
            chain: legs,
            f"Each {wording.listing(idle or levels, joiner='or')} serves customers directly": [
                (level, "customer") for level in idle or levels
            ],
        }
        legs = draft.ask.choose("chain", text, choices) or legs
    for start, end in legs:
        draft.feeds.append(
            replace(constants("Lanes", **{"from": start, "to": end}), to_sites=end != "customer")
        )


def _with_both_ends(draft: Draft, *sheets: str) -> list[Feed]:
    return [feed for feed in draft.feeding(*sheets, field="from") if "to" in feed.fields]


def _turn_round(draft: Draft, customers: set[str], wrong: str) -> None:
    """Goods go to the customers, and what is collected comes from them. `wrong` is the other end."""
    sites, right = draft.all_names("site", "Sites").keys(), "to" if wrong == "from" else "from"
    for feed in _with_both_ends(draft, "Lanes", "Distances"):
        theirs, ours = draft.names(feed, wrong).keys(), draft.names(feed, right).keys()
        if theirs <= customers and ours <= sites and not (theirs <= sites and ours <= customers):
            feed.fields["from"], feed.fields["to"] = feed.fields["to"], feed.fields["from"]


def _from_distances(draft: Draft, levels: dict[str, set[str]]) -> None:
    """Where distances leave pairs out, or run between levels, they are the lanes."""
    feeds = _with_both_ends(draft, "Distances")
    pairs = {pair for feed in feeds for pair in draft.combinations(feed, "from", "to")}
    pairs |= {pair[::-1] for pair in pairs}
    customers = customer_names(draft)
    last = next(reversed(levels.values()), set())
    if all((site, customer) in pairs or site == customer for site in last for customer in customers):
        return
    # A distance does not say which way returns go.
    back = {
        site for level, sites in levels_of(draft).items() if level in draft.return_levels for site in sites
    }
    for feed in feeds:
        lanes = replace(deepcopy(feed), sheet="Lanes")
        lanes.fields = {end: lanes.fields[end] for end in ("from", "to")}
        for end, entry in lanes.fields.items():
            typed = column.names.values() if (column := draft.column(feed, end)) else ()
            if gone := [name for name in typed if name_key(entry.names.get(name, name)) in back]:
                lanes.drop.setdefault(entry.column, []).extend(gone)
        if len(draft.entries(lanes)):
            draft.feeds.append(lanes)
