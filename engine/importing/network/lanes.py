"""The feeds of a table whose rows are pairs of places, and which way its lanes run."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace

import numpy as np

from engine.importing.draft import Draft
from engine.importing.finding.labels import SITE_KINDS, label
from engine.importing.finding.tables import DOWN, FIGURES, SourceColumn, determines
from engine.importing.mapping import Entry, Feed
from engine.importing.network import fields
from engine.importing.network.figure_columns import Chosen, choose_fields
from engine.importing.network.levels import is_closed_loop, level_of, levels_of, rank_of, stage_of
from engine.importing.network.roles import WANTED, Shape
from engine.importing.network.site_feeds import add_feeds, customer_feeds, keys_of, site_feeds
from engine.text import wording
from engine.workbook.values.spelling import quoted

Group = list[SourceColumn]
# How far down the chain each kind of place is.
_CUSTOMER = len(SITE_KINDS)


def lane_feeds(draft: Draft, shape: Shape, shapes: Sequence[Shape]) -> None:
    table = shape.table
    start, end = _ends(draft, shape, shapes)
    columns = _apart_from_places(draft, shape, start, end)
    pair = {"from": Entry(start[0].heading), "to": Entry(end[0].heading)}
    lanes = Feed(table.name, "Lanes", pair | keys_of(shape, "product", "mode"))
    quantities = [column for column in columns if column.label.figure in ("quantity", "demand")]
    if shape.having("date") and quantities:
        _shipments(draft, shape, lanes, quantities, end)
        return
    back = [c for c in columns if c.label.has("returns") and "cost" in c.label.figure]
    if back and any("cost" in c.label.figure for c in columns if c not in back):
        columns = [column for column in columns if column not in back]
        turned = deepcopy(lanes)
        turned.fields |= {"from": Entry(end[0].heading), "to": Entry(start[0].heading)}
        add_feeds(
            draft, replace(turned, needs=back[0].heading), choose_fields(draft, table, back, fields.LANES)
        )
    chosen = choose_fields(draft, table, columns, fields.LANES)
    if quantities and quantities[0] in columns and "cost" in chosen.entries:
        _per_unit(draft, shape, chosen, quantities[0])
    if today := chosen.entries.pop("today", None):
        draft.feeds.append(
            Feed(table.name, "Today", deepcopy(pair) | {"quantity": today}, sign="positive", repeats="sum")
        )
    if distance := chosen.entries.pop("distance", None):
        draft.feeds.append(
            Feed(table.name, "Distances", deepcopy(pair) | {"distance": distance}, needs=distance.column)
        )
    if shape.having("date") and chosen.entries and len(draft.combinations(lanes, *lanes.fields)) < len(table):
        lanes.date = shape.having("date")[0].heading
    if FIGURES not in table.columns and (cost := chosen.entries.get("cost")) and cost.column:
        _ask_of_blanks(draft, lanes, table.columns[cost.column])
    for feed in add_feeds(draft, lanes, chosen, always=not shape.figures)[:1]:
        if FIGURES in table.columns and "cost" in feed.fields:
            _ask_of_zeros(draft, feed)


def lanes_of_one_site(draft: Draft, shape: Shape) -> None:
    """A rate card on a sheet that is named after its site."""
    pair = {"from": Entry(value=shape.table.name), "to": Entry(shape.places[0][0].heading)}
    lanes = Feed(shape.table.name, "Lanes", pair | keys_of(shape, "product", "mode"))
    chosen = choose_fields(draft, shape.table, shape.figures, fields.LANES)
    chosen.entries.pop("today", None)
    if (cost := chosen.entries.get("cost")) and cost.column:
        _ask_of_blanks(draft, lanes, shape.table.columns[cost.column])
    add_feeds(draft, lanes, chosen)


def _ends(draft: Draft, shape: Shape, shapes: Sequence[Shape]) -> tuple[Group, Group]:
    one, other = shape.places[:2]
    roles = [{shape.roles[column] for column in group} for group in (one, other)]
    if "from" in roles[0] or "to" in roles[1]:
        return one, other
    if "from" in roles[1] or "to" in roles[0]:
        return other, one
    first, second = (_rank(draft, shape, group, shapes) for group in (one, other))
    if draft.feeding("Returns", "Pickups"):
        first, second = _ranks_on_the_way_back(draft, shape, first, second)
    if first != second:
        return (one, other) if first < second else (other, one)
    if all(column.label.figure == "distance" for column in shape.figures) or _is_symmetric(draft, shape):
        return one, other
    if shape.table.layout == "matrix":
        text = f"In {quoted(shape.table.name)} and any tables like it, which way do goods go?"
        down = draft.ask.confirm("origins in a matrix", text, "From row to column", "From column to row")
        return (one, other) if (one[0].heading == DOWN) == (down is not False) else (other, one)
    choices = {one[0].heading: (one, other), other[0].heading: (other, one)}
    text = f"In {quoted(shape.table.name)}, which column says where goods come from?"
    return draft.ask.choose(f"{shape.table.name}: from", text, choices) or (one, other)


def _ranks_on_the_way_back(draft: Draft, shape: Shape, *ranks: float) -> Sequence[float]:
    """Returns go from customers, through their own sites, to plants. Equal ranks leave it to be asked."""
    levels = levels_of(draft)
    stages = [
        next((stage_of(level) for level, sites in levels.items() if group[0].names.keys() <= sites), None)
        if rank != _CUSTOMER
        else None
        for group, rank in zip(shape.places, ranks, strict=False)
    ]
    if stages == [None, None]:
        said = [*map(label, shape.table.titles[:1]), *(column.label for column in shape.figures)]
        back = is_closed_loop(draft) and any(one.has("returns") for one in said[:2])
        back = back and not shape.gives(*WANTED, "return_rate") and len(shape.figures) == 1
        return [-rank for rank in ranks] if back else ranks
    if any(stage is None and 2 <= rank < _CUSTOMER for stage, rank in zip(stages, ranks, strict=True)):
        return 0, 0
    return [
        stage if stage is not None else -1 if rank == _CUSTOMER else _CUSTOMER
        for stage, rank in zip(stages, ranks, strict=True)
    ]


def _rank(draft: Draft, shape: Shape, group: Group, shapes: Sequence[Shape]) -> float:
    """How far down the chain these places are, by the tables that list them or else by their heading."""
    names = group[0].names.keys()
    roles = {shape.roles[column] for column in group}
    if "customer" in roles:
        return _CUSTOMER
    customers = len(names & draft.all_names("customer", "Demand", "Pickups").keys()) / len(names)
    levels = {
        str(feed.fields["level"].value): len(names & draft.names(feed, "site").keys()) / len(names)
        for feed in draft.feeding("Sites", field="level")
    }
    sites = min(sum(levels.values()), 1)
    if customers > sites and "site" not in roles:
        return _CUSTOMER
    level = max(levels, key=levels.__getitem__) if sites else str(level_of(shape, group).value)
    rank = rank_of(level) if sites or "site" in roles else None
    # Sites that another table leads on to the customers stand later in the chain than those that none does.
    onward = any(
        len(other.places) > 1 and other is not shape and _reaches_customers(draft, other, group[0])
        for other in shapes
    )
    return (
        (2 if rank is None else rank)
        + 0.5 * onward
        + 0.1 * customers
        + 0.2 * (not sites and "site" not in roles)
    )


def _reaches_customers(draft: Draft, shape: Shape, column: SourceColumn) -> bool:
    customers = draft.all_names("customer", "Demand").keys()
    one, other = (group[0].names.keys() for group in shape.places[:2])
    return any(column.names.keys() == a and b <= customers for a, b in ((one, other), (other, one)))


def _is_symmetric(draft: Draft, shape: Shape) -> bool:
    if not shape.figures:
        return False
    starts, ends = (list(map(group[0].coded[1].__getitem__, group[0].coded[0])) for group in shape.places[:2])
    figures = np.nan_to_num(shape.figures[0].figures(draft.habits.decimal).corners[:, 1], nan=-1).tolist()
    known = dict(zip(zip(starts, ends, strict=True), figures, strict=True))
    return all(known.get((end, start)) == figure for (start, end), figure in known.items())


def _apart_from_places(draft: Draft, shape: Shape, start: Group, end: Group) -> list[SourceColumn]:
    """A flat export repeats each site's and customer's own figures on every lane. Returns the lanes' own."""
    table = shape.table
    if table.layout == "matrix" or shape.having("date"):
        return shape.figures
    wanted = [c for c in shape.figures if c.label.figure in (*WANTED, "return_rate")]
    own = [c for c in shape.figures if c.label.figure == "fixed_cost" and determines(start[0], c)]
    for column in shape.figures:
        if column.label.figure in ("capacity", "unit_cost") and determines(start[0], column):
            if column.label.figure == "unit_cost":
                is_own: bool | None = column.label.has("handling")
            elif column.label.has("transport") or draft.feeding("Sites", "Supply", field="capacity"):
                is_own = False
            else:
                text = (
                    f"Is {quoted(column.heading)} in {quoted(table.name)} that of each lane, or of the site "
                    "in all?"
                )
                sure = own or wanted or column.label.has(*SITE_KINDS, "supply")
                is_own = bool(sure) or draft.ask.confirm(
                    f"{table.name}: {column.heading}", text, "The site's", "Each lane's"
                )
            own += [column] if is_own else []
    if own:
        site_feeds(draft, shape, own, start)
    if wanted:
        for feed in customer_feeds(draft, shape, wanted, end):
            feed.repeats = "last" if determines(end[0], wanted[0]) else ""
    return [column for column in shape.figures if column not in (*own, *wanted)]


def _shipments(draft: Draft, shape: Shape, lanes: Feed, quantities: list[SourceColumn], end: Group) -> None:
    """Dated deliveries give the demand, and what a unit has cost on each lane that was used."""
    if not draft.feeding("Demand"):
        customer_feeds(draft, shape, quantities, end)
    costs = [column for column in shape.figures if column.label.figure == "transport_cost"]
    if not costs:
        return
    chosen = choose_fields(draft, shape.table, costs, fields.LANES)
    _per_unit(draft, shape, chosen, quantities[0])
    add_feeds(draft, replace(lanes, date=shape.having("date")[0].heading), chosen)


def _per_unit(draft: Draft, shape: Shape, chosen: Chosen, quantity: SourceColumn) -> None:
    """Beside a quantity, a cost may be for all of it."""
    cost = shape.table.columns[chosen.entries["cost"].column or chosen.entries["cost"].high]
    if not cost.label.has("per", "rate", "unit"):
        text = (
            f"Is {quoted(cost.heading)} in {quoted(shape.table.name)} for all of "
            f"{quoted(quantity.heading)}, or for each unit?"
        )
        if draft.ask.confirm(f"{shape.table.name}: {cost.heading}", text, "All of it", "Each unit"):
            for entry in (chosen.entries["cost"], *(entry for name, entry in chosen.added if name == "cost")):
                entry.per = quantity.heading


def _ask_of_blanks(draft: Draft, lanes: Feed, cost: SourceColumn) -> None:
    blanks = sum(cell == "" for cell in cost.cells.values)
    text = (
        f"In {quoted(lanes.table)}, {quoted(cost.heading)} is blank for {wording.count(blanks, 'lane')}. "
        "What does that mean?"
    )
    if not blanks or draft.ask.confirm(
        f"{lanes.table}: blank costs", text, "No such lane", "It costs nothing"
    ):
        lanes.needs = cost.heading


def _ask_of_zeros(draft: Draft, feed: Feed) -> None:
    (starts, start_names), (ends, end_names) = draft.coded(feed, "from"), draft.coded(feed, "to")
    zeros = np.flatnonzero(draft.figures(feed, "cost") == 0).tolist()
    if pairs := [
        (start_names[starts[z]], end_names[ends[z]])
        for z in zeros
        if start_names[starts[z]] != end_names[ends[z]]
    ]:
        text = (
            f"In {quoted(feed.table)}, the cost from {quoted(pairs[0][0])} to {quoted(pairs[0][1])} is 0. "
            "What does 0 mean?"
        )
        if draft.ask.confirm(f"{feed.table}: zero costs", text, "No such lane", "It costs nothing"):
            feed.sign = "positive"
