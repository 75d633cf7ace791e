"""The charts of a network plan. Each appears only where the case has something for it to show."""

from collections.abc import Iterator

import numpy as np

from engine.case.case import Case
from engine.case.schema import QUANTITY
from engine.core.arrays import Columns, Floats, Ints
from engine.core.indexing import summed
from engine.core.results import Plan
from engine.exhibits import Axis, Chart, Flow, Lane, Map, Mark, Node, Place, Points, Sankey, Scatter
from engine.models.common import network_summaries, summaries
from engine.models.network.structure import Structure
from engine.text import wording


class Moves:
    """A plan's flows by place number, each with its expected quantity."""

    def __init__(self, net: Structure, flows: Columns) -> None:
        def numbers(column: str, at_customer: str) -> Ints:
            kinds = net.places.site_index, net.places.customer_index
            ends = zip(flows[column], flows["leg"], strict=True)
            return np.array([kinds[leg == at_customer][name] for name, leg in ends], dtype=np.int64)

        self.origin, self.end = numbers("from", "return"), numbers("to", "delivery")
        self.expected = expected(net, flows)

    def by_pair(self) -> dict[tuple[int, int], float]:
        return summaries.totals(zip(self.origin.tolist(), self.end.tolist(), strict=True), self.expected)


def expected(net: Structure, table: Columns, column: str = "quantity") -> Floats:
    """Each row's figure times the probability of its scenario."""
    chances = dict(zip(net.scenarios, net.probability.tolist(), strict=True))
    return np.asarray(
        table[column] * ([chances[name] for name in table["scenario"]] if "scenario" in table else 1)
    )


def charts(case: Case, net: Structure, plan: Plan, wanted: float) -> Iterator[Chart]:
    """`wanted` is the expected demand in all."""
    sites, flows = plan.columns["sites"], plan.columns["flows"]
    moves = Moves(net, flows)
    yield from _map(case, net, sites, moves)
    if len(moves.end):
        yield _sankey(case, net, moves)
    over = [noun for noun, names in (("period", net.periods), ("scenario", net.scenarios)) if len(names) > 1]
    caption = f"Each in its fullest {wording.listing(over)}." if over else ""
    yield from network_summaries.use_of_capacity(sites, sites["utilisation"], caption)
    if len(net.periods) > 1 and (stock := plan.columns.get("stock")) and len(stock["site"]):
        yield _stock(case, net, stock)
    yield from _within(case, net, flows, wanted)


def _map(case: Case, net: Structure, sites: Columns, moves: Moves) -> Iterator[Chart]:
    places, pairs = net.places, moves.by_pair()
    active = {*np.flatnonzero(sites["open"]).tolist(), *(place for pair in pairs for place in pair)}
    drawn = {
        at: Place(
            places.names[at], places.levels[at], places.longitude[at], places.latitude[at], at in active
        )
        for at in np.flatnonzero(~np.isnan(places.latitude + places.longitude)).tolist()
    }
    if drawn:
        lanes = [
            Lane(drawn[a], drawn[b], total) for (a, b), total in pairs.items() if a in drawn and b in drawn
        ]
        caption = "A thicker line carries more, and has the colour of the place that it leaves."
        if missing := len(active - drawn.keys()):
            caption += f" Not drawn, for lack of coordinates: {wording.count(missing, 'place')} in use."
        yield Map("Where the sites are", list(drawn.values()), lanes, case.unit_of(QUANTITY), caption=caption)


def _sankey(case: Case, net: Structure, moves: Moves) -> Chart:
    """Levels stand in the order in which goods reach them. What goes back against it starts a later stage."""
    places, pairs = net.places, moves.by_pair()
    kinds = [level if is_site else "" for level, is_site in zip(places.levels, places.is_site, strict=True)]
    between = summaries.totals(((kinds[a], kinds[b]) for a, b in pairs), pairs.values())
    order = _in_order_of_flow(between)
    is_back = {(a, b): order.index(b) <= order.index(a) for a, b in between}
    stages = [(kind, False) for kind in order]
    returned_to = {end for (start, end), back in is_back.items() if back and start != end}
    for kind in dict.fromkeys(end for (_, end), back in is_back.items() if back):
        # Transfers within a level stand beside it, and what comes back from further on stands last.
        stages.insert(len(stages) if kind in returned_to else stages.index((kind, False)) + 1, (kind, True))
    flows = [
        Flow(
            Node(places.names[a], stages.index((kinds[a], False))),
            Node(places.names[b], stages.index((kinds[b], is_back[kinds[a], kinds[b]]))),
            total,
        )
        for (a, b), total in pairs.items()
    ]
    names = [wording.capitalised(kind or "customer") + (", again" if again else "") for kind, again in stages]
    unit = case.unit_of(QUANTITY)
    caption = f"In {wording.isolated(unit)}, over the whole plan" + (
        ", as expected." if len(net.scenarios) > 1 else "."
    )
    return Sankey("How goods flow", names, flows, unit, mixed_units=bool(net.recipes), caption=caption)


def _in_order_of_flow(between: dict[tuple[str, str], float]) -> list[str]:
    """Next comes a level that waits for no other. In a loop, it is one that the levels so far feed."""
    left, order = list(dict.fromkeys(kind for pair in between for kind in pair)), list[str]()

    def wait(kind: str) -> tuple[bool, bool, bool, float]:
        inflow = sum(between.get((other, kind), 0) for other in left if other != kind)
        is_fed = any((other, kind) in between for other in order)
        return inflow > 0, not is_fed and inflow > 0, not kind, inflow

    while left:
        order.append(min(left, key=wait))
        left.remove(order[-1])
    return order


def _stock(case: Case, net: Structure, stock: Columns) -> Chart:
    by = "product" if len(set(stock["site"])) == 1 and "product" in stock else "site"
    cells = summaries.totals(zip(stock["period"], stock[by], strict=True), expected(net, stock))
    possible = net.products if by == "product" else stock["site"]
    axis = summaries.axis(case, "In stock at the end of the period")
    return summaries.stacked("Stock over time", net.periods, cells, axis, possible, category_label="Period")


def _within(case: Case, net: Structure, flows: Columns, wanted: float) -> Iterator[Chart]:
    serves = flows["leg"] == ("return" if net.collects_only else "delivery")
    if "distance" not in flows or not wanted or np.isnan(flows["distance"][serves]).any():
        return
    served = expected(net, flows, "arrives" if "arrives" in flows and not net.collects_only else "quantity")
    distances, at = np.unique(flows["distance"][serves], return_inverse=True)
    if len(distances) < 2:
        return
    reached = np.cumsum(summed(at, served[serves], len(distances))) / wanted
    shown = np.unique(np.linspace(0, len(distances) - 1, 300).round().astype(int))
    steps = np.repeat(distances[shown], 2), np.append(0, np.repeat(reached[shown], 2)[:-1])
    noun = "pickups" if net.collects_only else "demand"
    yield Scatter(
        f"Share of {noun} within each distance",
        [Points("", *steps, style="line")],
        summaries.axis(case, "Length of the last lane", "{distance}"),
        Axis(f"Share of {noun}", "share"),
        x_marks=[Mark(rule.distance, rule.name) for rule in net.rules if rule.measure == "within"],
    )
