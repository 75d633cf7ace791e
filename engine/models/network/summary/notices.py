"""What a planner should not miss in a network plan."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from engine.case.case import Case
from engine.core.arrays import Columns
from engine.core.indexing import numbered, rows_of
from engine.core.results import Plan
from engine.exhibits import Notice
from engine.models.common import network_summaries, summaries
from engine.models.model import Tables
from engine.models.network.goals import own_goals
from engine.models.network.structure import Structure
from engine.models.network.summary.charts import expected
from engine.text import wording


def delivers_nothing(tables: Tables) -> bool:
    customers = tables["customers"]
    demand = customers["demand"].sum() if "demand" in customers else 0
    return bool(demand and customers["delivered"].sum() <= (1 - summaries.FULL) * demand)


def notices(case: Case, net: Structure, plan: Plan) -> Iterator[Notice]:
    tables = plan.columns
    yield from _shortages(case, net, plan)
    yield from _cycles(tables["flows"])
    if "rules" in tables and (binding := tables["rules"]["rule"][tables["rules"]["binds"]]).size:
        listed = wording.listing(f'"{wording.isolated(name)}"' for name in binding)
        yield Notice(f"The plan is at the limit of your {'rule' if len(binding) == 1 else 'rules'} {listed}.")
    yield from network_summaries.full_sites(tables["sites"], tables["sites"]["utilisation"])
    yield from _idle_sites(case, plan)
    yield from _sites_without_lanes(net)
    if is_priced_on_straight_lines(case):
        yield Notice(
            "Transport is priced over straight lines, and roads are longer. Detour, in the case's Settings, "
            "allows for that."
        )


def _shortages(case: Case, net: Structure, plan: Plan) -> Iterator[Notice]:
    short, customers = plan.columns.get("shortages"), plan.columns["customers"]
    if not short or not len(short["quantity"]):
        return
    by_customer = summaries.totals(short["customer"], expected(net, short))
    missing, demand = sum(by_customer.values()), customers["demand"].sum()
    if delivers_nothing(plan.columns):
        advice = (
            "To rule that out, raise the shortage costs, or set a minimum service (min_service) such as 90%."
        )
        yield Notice(f"This plan delivers nothing. {advice}", "warning")
    elif missing > summaries.TRACE * demand:
        when = ""
        if names := [f'"{wording.isolated(name)}"' for name in dict.fromkeys(short.get("scenario", ()))]:
            noun = "scenarios" if names[1:] else "scenario"
            when = f" That is an average: it happens in the {noun} {wording.listing(names)}."
        yield Notice(
            f"{wording.share(missing / demand)} of demand ({summaries.quantity(case, missing)}) "
            f"is not delivered, to {wording.listing(by_customer, 4)}.{when}",
            "warning",
        )


def _cycles(flows: Columns) -> Iterator[Notice]:
    """Sites among which one product goes round, within a scenario."""
    from scipy.sparse.csgraph import connected_components

    own = {name: column[flows["leg"] == "transfer"] for name, column in flows.items()}
    keys = [key for key in ("product", "scenario") if key in own]
    starts, ends = (list(rows_of(own, end, *keys)) for end in ("from", "to"))
    if not (nodes := numbered([*starts, *ends])):
        return
    edges = tuple([nodes[node] for node in side] for side in (starts, ends))
    graph = sparse.csr_array((np.ones(len(starts)), edges), (len(nodes), len(nodes)))
    labels = connected_components(graph, connection="strong")[1]
    if (sizes := np.bincount(labels)).max() > 1:
        cycle = [node for node, at in nodes.items() if labels[at] == sizes.argmax()]
        goods = wording.isolated(cycle[0][1]) if "product" in own else "goods"
        yield Notice(
            f"The plan sends {goods} in a circle, through {wording.listing(node[0] for node in cycle)}. "
            "That can pad a minimum volume or lose returns on the way. If it is not meant, remove a lane.",
            "warning",
        )


def _idle_sites(case: Case, plan: Plan) -> Iterator[Notice]:
    tables, sites = plan.columns, plan.columns["sites"]
    busy = {name for table in ("stock", "production") for name in tables.get(table, {}).get("site", ())}
    idle = (
        sites["open"] & (sites["handled"] == 0) & ~np.isin(sites["site"], [*busy, *tables["flows"]["from"]])
    )
    idle &= ~case["Sites"].having("status", "open")
    if not idle.any():
        return
    goals = (goal for goal in own_goals(case) if "open sites" in plan.components[goal.name] and goal.maximise)
    reasons = [wording.in_sentence(goal.label) for goal in goals]
    if case["Sites"]["closing_cost"][idle].any():
        reasons.append("what closing would cost")
    if "rules" in tables and (tables["rules"]["binds"] & (tables["rules"]["measure"] == "open")).any():
        reasons.append("a rule")
    why = f" That may be for {wording.listing(reasons, joiner='or')}." if reasons else ""
    yield Notice(f"Open with nothing to handle: {wording.listing(sites['site'][idle])}.{why}", "warning")


def _sites_without_lanes(net: Structure) -> Iterator[Notice]:
    """Such a site would otherwise seem to have lost on cost."""
    linked = net.lanes.entered | net.lanes.left
    if names := [name for site, name in enumerate(net.places.sites) if not linked[site]]:
        them = "them" if names[1:] else "it"
        yield Notice(
            f"No lane leads to or from {wording.listing(names)}, so no plan can use {them}.", "warning"
        )


def is_priced_on_straight_lines(case: Case) -> bool:
    is_typed = len(case["Distances"]) or not np.isnan(case["Lanes"].crisp("distance")).all()
    rates = (
        case[sheet][name] for sheet in ("Lanes", "Modes") for name in case[sheet].numbers if "per_km" in name
    )
    return case.number("detour") == 1 and not is_typed and any(np.nan_to_num(rate).any() for rate in rates)
