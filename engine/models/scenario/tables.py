"""A scenario-network plan as tables."""

from itertools import compress

import numpy as np

from engine.case.case import Case
from engine.core.indexing import numbered, summed
from engine.fuzzy.numbers import ev
from engine.models.common.candidates import Candidates
from engine.models.common.formulation import positions
from engine.models.common.tables import in_use, key_columns, names, open_sites
from engine.models.model import Decisions, Tables
from engine.models.scenario.figures import Figures, Topology


def tabulate(case: Case, topology: Topology, figures: Figures, decisions: Decisions) -> Tables:
    sites, lanes, flow = case["Sites"], case["Lanes"], decisions["flow"]
    scenarios, lane_keys = names(topology.scenarios), key_columns(("from", "to", "item"), topology.lanes)
    scenario, lane = np.nonzero(flow.T)
    quantity = flow[lane, scenario]
    cost = ev(lanes["unit_cost"])[topology.lane_row[lane, scenario]] * quantity

    # A disposal site needs no contract: it is open when it is used, or forced.
    disposal, receiving = sites.having("level", "disposal"), set(lane_keys["to"][lane])
    used = np.array([site in receiving for site in sites.text["site"]]) | sites.having("status", "open")
    is_open = np.where(disposal, used, decisions["site"] > 0)
    site_cost = ev(sites["fixed_cost"]) * (is_open & ~disposal)
    capable = [
        row
        for row in np.flatnonzero(decisions["capability"])
        if topology.levels[topology.capabilities[row][0]] != "disposal"
    ]
    capability_cost = ev(case["Capabilities"]["fixed_cost"])[topology.capability_row[capable].max(axis=1)]
    contracted = np.flatnonzero(topology.forward)[decisions["lane"] > 0]
    lane_cost = ev(lanes["fixed_cost"])[topology.lane_row[contracted].max(axis=1)]

    ordered_in, order = np.nonzero(figures.demand.T)
    filled = decisions["filled"][order, ordered_in] > 0
    keys = [topology.orders[index] for index in order]
    asked = list(zip((key[0] for key in keys), scenarios[ordered_in], strict=True))
    baskets = numbered(asked)
    basket = [baskets[key] for key in asked]
    moving = summed(scenario, cost, len(scenarios))
    return {
        "sites": {
            "site": names(sites.text["site"]),
            "kind": names(sites.text["level"]),
            "open": is_open,
            "fixed_cost": site_cost,
        },
        "capabilities": {
            **key_columns(("site", "item"), [topology.capabilities[row] for row in capable]),
            "fixed_cost": capability_cost,
        },
        "lanes": {
            **{name: column[contracted] for name, column in lane_keys.items()},
            "fixed_cost": lane_cost,
        },
        "flows": {
            "scenario": scenarios[scenario],
            **{name: column[lane] for name, column in lane_keys.items()},
            "quantity": quantity,
            "cost": cost,
        },
        "orders": {
            "scenario": scenarios[ordered_in],
            **key_columns(("customer", "product"), keys),
            "demand": figures.demand[order, ordered_in],
            "filled": filled,
        },
        "service": {
            **key_columns(("customer", "scenario"), list(baskets)),
            "share_filled": summed(basket, filled, len(baskets))
            / summed(basket, np.ones(len(basket)), len(baskets)),
        },
        "scenarios": {
            "scenario": scenarios,
            "probability": topology.chance,
            "flow_cost": moving,
            "total_cost": moving + site_cost.sum() + capability_cost.sum() + lane_cost.sum(),
        },
    }


def candidates(case: Case) -> Candidates:
    sites = case["Sites"].text
    return Candidates(
        {level: [sites["site"][row] for row in rows] for level, rows in positions(sites["level"]).items()},
        never_opened=("disposal",),
    )


def choices_made(case: Case, tables: Tables) -> dict[str, dict[str, bool]]:
    made, flows, sites = open_sites(tables["sites"]), tables["flows"], case["Sites"]
    if "disposal" in made:
        forced = set(compress(sites.text["site"], sites.having("status", "open")))
        used = in_use(made["disposal"], flows["to"], flows["quantity"])
        made["disposal"] = {site: is_used or site in forced for site, is_used in used.items()}
    return made
