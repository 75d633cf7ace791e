"""A recycling-network plan in the planner's words."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.case.case import Case
from engine.case.schema import MONEY, QUANTITY, SHARE
from engine.core.arrays import Floats
from engine.core.results import Plan
from engine.exhibits import Chart, Flow, Node, Notice, Sankey, Summary
from engine.fuzzy.defuzzify import Caution
from engine.models.common import network_summaries as network
from engine.models.common import summaries
from engine.models.common.sites import site_kinds
from engine.models.common.tables import is_vast
from engine.models.recycling.sheets import KINDS
from engine.text import wording

LABELS = {
    "throughput": ("Handled", QUANTITY),
    "capacity": ("Capacity counted on", QUANTITY),
    "utilisation": ("Capacity used", SHARE),
    "fixed_cost": ("Cost of opening", MONEY),
    "quantity": ("Quantity", QUANTITY),
    "transport_cost": ("Transport cost", MONEY),
    "transport_impact": ("Transport impact", "points"),
    "delivered": ("Delivered", QUANTITY),
    "returned": ("Returned", QUANTITY),
}
TITLES = {"sites": "Sites to open", "flows": "Flows", "customers": "Deliveries and returns"}


def summary(case: Case, caution: Caution, plan: Plan) -> Summary:
    sites, customers = plan.columns["sites"], plan.columns["customers"]
    opened = [network.chosen(sites, kind) for kind in ("plant", "collection centre") if kind in sites["kind"]]
    moved = (
        f"Deliver {summaries.quantity(case, customers['delivered'].sum())} to "
        f"{wording.count(len(customers['customer']), 'customer')}"
    )
    if returned := customers["returned"].sum():
        moved += f", and take back {summaries.quantity(case, returned)} for recycling"
    jobs = round(sites["jobs"].sum())
    sentences = [
        f"Open {' and '.join(opened)}{', for about ' + wording.count(jobs, 'job') if jobs else ''}.",
        f"{moved}.",
        summaries.cost_sentence(case, plan.components["cost"]),
    ]
    shown = {**sites, **summaries.limit_and_use(sites, "capacity", "throughput")}
    tables = network.tables(case, replace(plan, columns={**plan.columns, "sites": shown}), TITLES, LABELS)
    return Summary(
        sentences,
        [*_spare_sites(case, plan), *network.full_sites(sites, sites["utilisation"])],
        list(_charts(case, plan, shown["utilisation"])),
        tables,
    )


def _spare_sites(case: Case, plan: Plan) -> Iterator[Notice]:
    sites = plan.columns["sites"]
    forced = {
        key[0]
        for sheet in ("Plants", "Collection")
        for key, status in zip(case[sheet].keys, case[sheet].text["status"], strict=True)
        if status == "open"
    }
    is_forced = np.array([site in forced for site in sites["site"]])
    idle = sites["open"] & (sites["throughput"] <= summaries.TRACE)
    employs = sites["open"] & ~is_forced & (sites["jobs"] > sites["accidents"])
    for_jobs = idle & employs
    if for_jobs.any():
        yield Notice(
            f"Opened only for the jobs, with nothing to handle: {wording.listing(sites['site'][for_jobs])}. "
            f"That costs {summaries.money(case, sites['fixed_cost'][for_jobs].sum())} "
            f"for about {wording.count(round(sites['jobs'][for_jobs].sum()), 'job')}.",
            "warning",
        )
    # No site has use for more than all the goods, and a vast capacity would swallow the others in a sum.
    capacity = np.minimum(sites["capacity"], sites["throughput"].sum())
    room = summaries.totals(sites["kind"], (capacity - sites["throughput"]) * (sites["open"] & ~idle))
    spare = employs & ~idle & (sites["fixed_cost"] > 0) & (capacity <= [room[kind] for kind in sites["kind"]])
    if spare.any():
        row = min(np.flatnonzero(spare), key=lambda row: sites["utilisation"][row])
        how_full = f"is {wording.share(sites['utilisation'][row])} full"
        if is_vast(sites["capacity"][row], sites["throughput"].sum()):
            how_full = f"handles {summaries.quantity(case, sites['throughput'][row])}"
        yield Notice(
            f"There would be capacity enough without {wording.isolated(sites['site'][row])}, "
            f"which {how_full}. "
            f"Weigh its jobs and its lanes against the {summaries.money(case, sites['fixed_cost'][row])} "
            "that it costs."
        )
    if (idle & is_forced).any():
        yield Notice(
            "Open as you required, with nothing to handle: "
            f"{wording.listing(sites['site'][idle & is_forced])}."
        )


def _charts(case: Case, plan: Plan, utilisation: Floats) -> Iterator[Chart]:
    sites, flows, kinds = plan.columns["sites"], plan.columns["flows"], site_kinds(case)
    yield from network.site_map(case, kinds, flows, sites["site"][sites["open"]])
    node = {site: Node(site, KINDS.index(kind)) for site, kind in kinds.items()}
    unit = case.unit_of(QUANTITY)
    yield Sankey(
        "How goods flow",
        ("Plants", "Customers", "Collection centres", "Recyclers"),
        [
            Flow(node[a], node[b], amount)
            for a, b, amount in zip(flows["from"], flows["to"], flows["quantity"], strict=True)
        ],
        unit,
        caption=(
            f"In {wording.isolated(unit)}. Recyclers take materials, "
            "of which one used product can give several."
        ),
    )
    yield from network.use_of_capacity(sites, utilisation)
