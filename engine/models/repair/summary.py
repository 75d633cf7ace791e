"""A repair-network plan in the planner's words."""

from collections.abc import Iterator, Mapping

import numpy as np

from engine.case.case import Case
from engine.case.schema import MONEY, QUANTITY, SHARE
from engine.core.arrays import Columns, Flags
from engine.core.results import Plan
from engine.exhibits import Chart, Flow, Node, Notice, Sankey, Summary
from engine.fuzzy.defuzzify import Caution
from engine.models.common import network_summaries as network
from engine.models.common import summaries
from engine.models.common.emissions import emission_unit
from engine.models.common.sites import site_kinds
from engine.models.repair.sheets import FACTORY
from engine.text import wording

LABELS = {
    "throughput": ("Handled", QUANTITY),
    "peak_utilisation": ("Capacity used at the peak", SHARE),
    "quantity": ("Quantity", QUANTITY),
    "expected_defects": ("Expected defects", QUANTITY),
    "transport_cost": ("Transport cost", MONEY),
}
TITLES = {"sites": "Sites and machines", "supply": "Make or buy", "flows": "Flows"}
CENTRES = ("distribution", "collection", "repair", "recycling")

# The loop is drawn as two charts, each a stage by kind of site. Repair centres end one and begin the other.
OUTWARD = {"supplier": 0, "factory": 1, "repair": 1, "distribution": 2, "customer": 3}
BACK = {"customer": 0, "collection": 1, "repair": 2, "recycling": 2, "buyer": 3}


def summary(case: Case, caution: Caution, plan: Plan) -> Summary:
    kinds, sites = site_kinds(case), plan.columns["sites"]
    notices = network.full_sites(sites, sites["peak_utilisation"])
    idle = sites["open"] & (sites["throughput"] <= summaries.TRACE) & (sites["kind"] != "factory")
    if idle.any():
        notices.append(Notice(f"Open with nothing to handle: {wording.listing(sites['site'][idle])}."))
    tables = network.tables(case, plan, TITLES, LABELS | {"co2": ("CO₂", emission_unit(case))})
    return Summary(list(_sentences(case, plan)), notices, list(_charts(case, plan, kinds)), tables)


def _sentences(case: Case, plan: Plan) -> Iterator[str]:
    sites, supply, flows = (plan.columns[name] for name in TITLES)
    sized = [
        f"{wording.isolated(site)} at size {wording.isolated(size)}" if size else site
        for site, size in zip(sites["site"], sites["size"], strict=True)
    ]
    opened = [
        network.chosen(sites, kind, f"{kind} centre", sized) for kind in CENTRES if kind in sites["kind"]
    ]
    yield f"Open {wording.listing(opened)}."
    bought = summaries.totals(supply["source"], supply["quantity"])
    made = bought.pop(FACTORY, 0)
    buying = (
        f"{summaries.quantity(case, sum(bought.values()))} from {summaries.shares(bought)}"
        if bought
        else "nothing"
    )
    defects = (
        f"; expect {wording.number(round(supply['expected_defects'].sum()))} to be defective"
        if made or bought
        else ""
    )
    yield f"Make {summaries.quantity(case, made) if made else 'nothing'} and buy {buying}{defects}."
    places = {"factory": "at the factory", "repair": "for repair", "recycling": "for recycling"}
    machines = {place: int(sites["machines"][sites["kind"] == kind].sum()) for kind, place in places.items()}
    if total := sum(machines.values()):
        where = wording.listing(
            f"{wording.number(count)} {place}" for place, count in machines.items() if count
        )
        yield f"Install {wording.count(total, 'machine')}: {where}."
    if modes := summaries.totals(flows["mode"], flows["quantity"]):
        yield f"Move goods by {summaries.shares(modes)}."
    yield summaries.cost_sentence(case, plan.components["cost"])


def _charts(case: Case, plan: Plan, kinds: Mapping[str, str]) -> Iterator[Chart]:
    sites, supply, flows = (plan.columns[name] for name in TITLES)
    yield from network.site_map(case, kinds, flows, sites["site"][sites["open"]])
    unit = case.unit_of(QUANTITY)
    caption = f"All products and periods together, in {wording.isolated(unit)}."
    is_back = np.array(
        [kinds[site] in ("customer", "collection", "recycling") for site in flows["from"]], dtype=bool
    )
    stages = ("Suppliers", "Factory and repair", "Distribution", "Customers")
    yield Sankey(
        "How products reach customers", stages, _flows(flows, ~is_back, kinds, OUTWARD), unit, caption=caption
    )
    if is_back.any():
        stages = ("Customers", "Collection", "Repair and recycling", "Buyers")
        caption += " Buyers receive raw material."
        yield Sankey(
            "What happens to returns", stages, _flows(flows, is_back, kinds, BACK), unit, caption=caption
        )

    periods = list(dict.fromkeys(case["Demand"].text["period"]))
    for title, table, column, label, possible in (
        (
            "Make against buy",
            supply,
            "source",
            "Made or bought",
            [FACTORY, *case["Suppliers"].text["supplier"]],
        ),
        ("Transport by mode", flows, "mode", "Moved, over all lanes", case["Lanes"].text["mode"]),
    ):
        if cells := summaries.totals(zip(table["period"], table[column], strict=True), table["quantity"]):
            yield summaries.stacked(
                title, periods, cells, summaries.axis(case, label), possible, category_label="Period"
            )
    yield from network.use_of_capacity(
        sites, sites["peak_utilisation"], "Of volume or machine hours, in each site's busiest period."
    )


def _flows(flows: Columns, rows: Flags, kinds: Mapping[str, str], stages: Mapping[str, int]) -> list[Flow]:
    lanes = zip(flows["from"][rows], flows["to"][rows], flows["quantity"][rows], strict=True)
    return [Flow(Node(a, stages[kinds[a]]), Node(b, stages[kinds[b]]), amount) for a, b, amount in lanes]
