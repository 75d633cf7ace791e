"""Proposes the feeds of each table: sites, customers, lanes, products, modes, or figures for all."""

from copy import deepcopy

from engine.importing.draft import LEAVE_OUT, Draft
from engine.importing.finding.labels import SITE_KINDS, label
from engine.importing.finding.tables import SourceColumn
from engine.importing.mapping import Entry, Feed
from engine.importing.network.general_feeds import constant_feeds, placeless_feeds
from engine.importing.network.lanes import lane_feeds, lanes_of_one_site
from engine.importing.network.legs import column_of_legs, leg_feeds
from engine.importing.network.purchases import is_purchases, purchase_feeds
from engine.importing.network.return_feeds import is_about_returns, keep_return_sites_apart
from engine.importing.network.roles import LANE_FIGURES, SITE_FIGURES, WANTED, Shape, shapes_of
from engine.importing.network.site_feeds import customer_feeds, keys_of, site_feeds
from engine.workbook.values.spelling import name_key, quoted


def propose(draft: Draft) -> None:
    shapes = shapes_of(draft.tables.values())
    own = [shape for shape in shapes if shape.table.name not in draft.settled and _is_wanted(draft, shape)]
    for shape in list(own):
        if legs := column_of_legs(shape, shapes):
            leg_feeds(draft, shape, legs)
            own.remove(shape)
    pairs = [shape for shape in own if _is_pairs(shape)]
    listed = {key for shape in shapes for group in shape.places for key in group[0].names}
    origins = [
        s
        for s in own
        if len(s.places) == 1
        and name_key(s.table.name) in listed
        and s.gives(*LANE_FIGURES, "cost", "unit_cost")
    ]
    for shape in origins:
        lanes_of_one_site(draft, shape)
    unsure = []
    for shape in own:
        if shape in (*pairs, *origins) or (not shape.places and len(shape.table) == 1):
            continue
        demand_elsewhere = any(other.gives(*WANTED) for other in shapes if other is not shape)
        if is_purchases(shape):
            purchase_feeds(draft, shape)
        elif not shape.places:
            placeless_feeds(draft, shape, demand_elsewhere)
        elif kind := _kind(shape, demand_elsewhere):
            _places(draft, shape, kind)
        else:
            unsure.append(shape)
    for shape in pairs:
        lane_feeds(draft, shape, shapes)
    for shape in unsure:
        _places(draft, shape, _kind_by_names(draft, shape))
    for shape in own:
        if not shape.places and len(shape.table) == 1:
            constant_feeds(draft, shape)
    keep_return_sites_apart(draft)


def _is_wanted(draft: Draft, shape: Shape) -> bool:
    table = shape.table
    text = f"The sheet of {quoted(table.name)} is hidden. Is it to be used?"
    return not (table.hidden and shape.figures) or bool(draft.ask.confirm(f"{table.name}: hidden", text))


def _is_pairs(shape: Shape) -> bool:
    """A customer's row may name the site that serves it, and still be no lane."""
    if len(shape.places) < 2:
        return False
    priced = shape.gives(*LANE_FIGURES, "cost", "unit_cost") and not shape.places[0][0].is_unique
    if shape.table.layout == "matrix" or priced or shape.gives(*LANE_FIGURES):
        return True
    if shape.having("date") and shape.gives(*WANTED, "quantity") and shape.having("customer", "to"):
        subject = shape.having("customer", "to")[0]
    elif shape.having("from") and shape.having("to"):
        return True
    elif shape.gives(*WANTED, "quantity") and shape.having("customer"):
        subject = shape.having("customer")[0]
    elif unique := [group[0] for group in shape.places if group[0].is_unique]:
        subject = unique[0]
    else:
        return True
    shape.places = [group for group in shape.places if subject in group]
    return False


def _kind(shape: Shape, demand_elsewhere: bool) -> str:
    """What a table of places lists, by its figures, then its headings, then its title."""
    table, roles = shape.table, {shape.roles[column] for column in shape.places[0]}
    sites, customers = shape.gives(*SITE_FIGURES), shape.gives(*WANTED)
    if sites and customers and "customer" not in roles and not (demand_elsewhere and "site" in roles):
        return "both"
    amounts = [c for c in shape.figures if c.label.figure not in ("latitude", "longitude", "aside")]
    if roles == {"place"} and len(amounts) == 1 and _is_signed(amounts[0]) and not shape.having("date"):
        return "signed"
    if (customers or (shape.gives("return_rate") and "site" not in roles)) and not sites:
        return "customers"
    if roles & {"site", "from", "customer", "to"}:
        return "sites" if roles & {"site", "from"} else "customers"
    if sites:
        return "sites"
    if _type_column(shape):
        return "both"
    if is_about_returns(shape):
        return "customers"
    title = table.title_says("customer", "demand", *SITE_KINDS)
    return "" if not title else "sites" if title in SITE_KINDS else "customers"


def _is_signed(column: SourceColumn) -> bool:
    if column.label.figure not in ("quantity", "demand", "capacity", "amount", ""):
        return False
    figures = column.figures("point").corners[:, 1]
    return (
        bool((figures < 0).sum() >= 0.15 * len(figures) and (figures > 0).any())
        and not column.label.unknown[1:]
    )


def _type_column(shape: Shape) -> tuple[SourceColumn, list[str]] | None:
    """A column that tells customers from sites, and its words for customers."""
    for column in shape.having("type", ""):
        words = [name for name in column.names.values() if label(name).only("customer", "demand")]
        if words and len(words) < len(column.names) <= 12:
            return column, words
    return None


def _kind_by_names(draft: Draft, shape: Shape) -> str:
    names = shape.places[0][0].names.keys()
    sites = draft.all_names("site", "Sites") | draft.all_names("from", "Lanes", "Distances")
    ends = draft.all_names("customer", "Demand", "Pickups") | draft.all_names("to", "Lanes", "Distances")
    among = [bool(names & sites.keys()), bool(names & (ends.keys() - sites.keys()))]
    figures = [
        column for column in shape.figures if column.label.figure not in ("latitude", "longitude", "aside")
    ]
    if not figures:
        return "lookup" if any(among) else ""
    # A few depots in the customers' own towns do not make a list of towns one of sites.
    if among[0] != among[1] and 2 * len(names & (sites if among[0] else ends).keys()) > len(names):
        return "sites" if among[0] else "customers"
    if shape.gives("quantity") and draft.feeding("Sites") and not draft.feeding("Demand", "Pickups"):
        return "customers"
    choices = {"Sites: plants, depots or suppliers": "sites", "Customers": "customers", LEAVE_OUT: ""}
    example = quoted(next(iter(shape.places[0][0].names.values()), ""))
    text = f"What does {quoted(shape.table.name)} list, such as {example}?"
    return draft.ask.choose(f"{shape.table.name}: rows", text, choices) or ""


def _places(draft: Draft, shape: Shape, kind: str) -> None:
    if kind == "sites":
        site_feeds(draft, shape, shape.figures)
    elif kind == "customers":
        customer_feeds(draft, shape, shape.figures)
    elif kind == "lookup":
        for feed in [*site_feeds(draft, shape, shape.figures), *customer_feeds(draft, shape, shape.figures)]:
            feed.fill_only = True
            feed.fields.pop("level", None)
    elif kind == "signed":
        _signed(draft, shape)
    elif kind == "both":
        _sites_and_customers(draft, shape)


def _sites_and_customers(draft: Draft, shape: Shape) -> None:
    wanted = [
        c
        for c in shape.figures
        if c.label.figure in (*WANTED, "return_rate", "shortage_cost", "latitude", "longitude")
    ]
    others = [c for c in shape.figures if c not in wanted or c.label.figure in ("latitude", "longitude")]
    sites, customers = site_feeds(draft, shape, others), customer_feeds(draft, shape, wanted)
    if typed := _type_column(shape):
        for feed in sites:
            feed.drop[typed[0].heading] = typed[1]
            if "level" in feed.fields:
                feed.fields["level"] = Entry(typed[0].heading)
        for feed in customers:
            feed.keep[typed[0].heading] = typed[1]
        return
    telling = next((column for column in others if column.label.figure in SITE_FIGURES), None)
    for feed in sites if telling else ():
        first = next((name for name, entry in feed.fields.items() if name not in ("site", "level")), "")
        feed.needs = telling.heading if telling else ""
        feed.sign = "positive" if first == "capacity" else ""
    for feed in customers:
        feed.fill_only = feed.sheet == "Customers"
        feed.sign = "positive" if feed.sheet != "Customers" else ""


def _signed(draft: Draft, shape: Shape) -> None:
    """One column for supply and demand. The lanes, once they are known, may show which sign is which."""
    column, key = next(filter(_is_signed, shape.figures)), shape.places[0][0]
    keys, name = keys_of(shape, "product", "period"), shape.table.name
    draft.feeds += [
        Feed(
            name,
            "Supply",
            {"site": Entry(key.heading), **keys, "capacity": Entry(column.heading)},
            sign="positive",
        ),
        Feed(
            name,
            "Demand",
            {"customer": Entry(key.heading), **deepcopy(keys), "demand": Entry(column.heading)},
            sign="negative",
        ),
    ]


def settle_signs(draft: Draft) -> None:
    starts = draft.all_names("from", "Lanes").keys()
    ends = draft.all_names("to", "Lanes").keys()
    for supply in [feed for feed in draft.feeding("Supply") if feed.sign and feed.table not in draft.settled]:
        demand = next((f for f in draft.feeding("Demand") if f.table == supply.table and f.sign), None)
        if demand is None:
            continue
        positive, negative = draft.names(supply, "site").keys(), draft.names(demand, "customer").keys()
        fits = [positive <= starts and negative <= ends, negative <= starts and positive <= ends]
        text = f"In {quoted(supply.table)}, which figures are supply?"
        choices = {"The positive ones": False, "The negative ones": True}
        if fits[1] if fits[0] != fits[1] else draft.ask.choose(f"{supply.table}: sign", text, choices):
            supply.sign, demand.sign = "negative", "positive"
