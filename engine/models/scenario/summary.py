"""A scenario-network plan in the planner's words."""

from collections.abc import Iterator, Mapping

import numpy as np

from engine.case.case import Case
from engine.case.schema import MONEY, QUANTITY, SHARE
from engine.core.arrays import Columns
from engine.core.results import Plan
from engine.exhibits import Axis, Bars, Chart, Colour, Flow, Node, Notice, Sankey, Series, Summary
from engine.fuzzy.defuzzify import Caution
from engine.models.common import network_summaries as network
from engine.models.common import summaries
from engine.models.scenario.checks import site_levels
from engine.text import wording

LABELS = {
    "kind": ("Level", ""),
    "open": ("Chosen", ""),
    "fixed_cost": ("Contract cost", MONEY),
    "quantity": ("Quantity", QUANTITY),
    "cost": ("Cost", MONEY),
    "demand": ("Ordered", QUANTITY),
    "filled": ("Delivered", ""),
    "share_filled": ("Products delivered", SHARE),
    "probability": ("Probability", SHARE),
    "flow_cost": ("Goods and transport", MONEY),
    "total_cost": ("Total cost", MONEY),
}
TITLES = {
    "sites": "Sites to contract",
    "capabilities": "Items to contract",
    "lanes": "Lanes to contract",
    "scenarios": "Cost by scenario",
    "service": "Service by scenario",
    "orders": "Orders by scenario",
    "flows": "Flows by scenario",
}
CONTRACTED = {"supplier": "supplier", "part maker": "part maker", "plant": "plant", "distribution": "depot"}
LEVELS = (*CONTRACTED, "customer", "disposal")
STAGES = ("Suppliers", "Part makers", "Plants", "Depots", "Destinations")
MOST_SANKEYS = 6


def summary(case: Case, caution: Caution, plan: Plan) -> Summary:
    tables = network.tables(case, plan, TITLES, LABELS)
    return Summary(
        list(_sentences(case, plan)), list(_notices(case, plan)), list(_charts(case, plan)), tables
    )


def _sentences(case: Case, plan: Plan) -> Iterator[str]:
    sites, scenarios, filled = (
        plan.columns["sites"],
        plan.columns["scenarios"],
        plan.columns["orders"]["filled"],
    )
    if (sites["open"] & (sites["kind"] != "disposal")).any():
        lanes = len(plan.columns["lanes"]["from"])
        chosen = wording.listing(
            network.chosen(sites, kind, noun) for kind, noun in CONTRACTED.items() if kind in sites["kind"]
        )
        yield f"Contract {chosen}, with {wording.count(lanes, 'lane') if lanes else 'no lanes'}."
    else:
        yield "Contract no site."
    if filled.all():
        yield "Every order is delivered, whichever scenario comes true."
    elif filled.any():
        yield (
            f"Across the scenarios, {wording.number(filled.sum())} of the "
            f"{wording.number(len(filled))} orders are delivered, "
            f"and the worst-served customer gets {wording.share(plan.objectives['service'])} of its products."
        )
    cost, (low, high) = (
        summaries.money(case, plan.objectives["cost"]),
        np.percentile(scenarios["total_cost"], [0, 100]),
    )
    span = (
        f", between {wording.number(low)} and {summaries.money(case, high)} by scenario"
        if low < high * summaries.FULL
        else ""
    )
    yield f"The expected cost is {cost}{span}."


def _notices(case: Case, plan: Plan) -> Iterator[Notice]:
    service, filled = plan.columns["service"], plan.columns["orders"]["filled"]
    if len(filled) and not filled.any():
        text = "This plan delivers nothing, which is the cheapest thing to do."
        if plan.columns["sites"]["open"].any() and case.word("cover_expected_demand") == "yes":
            text += " It contracts sites only because capacity must cover the expected demand."
        yield Notice(f"{text} To deliver, give service more weight or set a minimum service.", "warning")
    elif left_out := dict.fromkeys(service["customer"][service["share_filled"] == 0]):
        yield Notice(
            f"In at least one scenario nothing is delivered to {wording.listing(left_out)}.", "warning"
        )


def _charts(case: Case, plan: Plan) -> Iterator[Chart]:
    sites, flows, service, scenarios = (
        plan.columns[name] for name in ("sites", "flows", "service", "scenarios")
    )
    names, levels = scenarios["scenario"].tolist(), site_levels(case)
    chance = dict(zip(names, scenarios["probability"].tolist(), strict=True))
    expected = flows["quantity"] * np.array([chance[name] for name in flows["scenario"]])
    kinds = dict(sorted(levels.items(), key=lambda entry: LEVELS.index(entry[1])))
    yield from network.site_map(case, kinds, {**flows, "quantity": expected}, sites["site"][sites["open"]])

    cells = summaries.totals(
        zip(service["customer"], service["scenario"], strict=True), service["share_filled"]
    )
    if cells:
        yield summaries.heat_map(
            "Service to each customer, by scenario",
            list(dict.fromkeys(service["customer"])),
            names,
            cells,
            Axis("Products delivered", "share"),
            colour=Colour("objective", list(plan.objectives).index("service")),
        )
    series = [
        Series("Contracts", scenarios["total_cost"] - scenarios["flow_cost"]),
        Series("Goods and transport", scenarios["flow_cost"]),
        Series("Expected cost", [plan.objectives["cost"]] * len(names), marker=True),
    ]
    labels = [f"{wording.isolated(name)} ({wording.share(chance[name])})" for name in names]
    yield Bars(
        "Cost by scenario", labels, series, summaries.axis(case, "Cost", MONEY), "stacked", horizontal=True
    )

    likeliest = sorted(names, key=lambda name: -chance[name])[:MOST_SANKEYS]
    caption = "Materials, then parts, then products. Each step is drawn to its own scale."
    if len(names) > MOST_SANKEYS:
        caption += f" The {MOST_SANKEYS} likeliest of the {len(names):,} scenarios are drawn."
    for name in (name for name in names if name in likeliest and name in flows["scenario"]):
        title = f"How goods flow: {wording.isolated(name)} ({wording.share(chance[name])} likely)"
        yield Sankey(title, STAGES, list(_flows(flows, name, levels)), mixed_units=True, caption=caption)


def _flows(flows: Columns, scenario: str, levels: Mapping[str, str]) -> Iterator[Flow]:
    rows = flows["scenario"] == scenario
    for start, end, amount in zip(
        flows["from"][rows], flows["to"][rows], flows["quantity"][rows], strict=True
    ):
        stage = LEVELS.index(levels[start])
        # Rework runs backwards, so the plant is drawn again at the end.
        is_rework = LEVELS.index(levels[end]) < stage
        yield Flow(
            Node(start, stage),
            Node(f"{wording.isolated(end)}, rework" if is_rework else end, stage + 1),
            amount,
        )
