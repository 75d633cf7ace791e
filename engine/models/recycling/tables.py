"""A recycling-network plan as tables."""

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Floats
from engine.core.indexing import summed
from engine.fuzzy.numbers import ev
from engine.models.common.candidates import Candidates
from engine.models.common.tables import in_use, key_columns, names, open_sites, share_of
from engine.models.model import Decisions, Tables
from engine.models.recycling.figures import SITE_SHEETS, Figures, Topology

KIND = {"Plants": "plant", "Collection": "collection centre", "Recyclers": "recycler"}


def tabulate(case: Case, topology: Topology, figures: Figures, decisions: Decisions) -> Tables:
    lanes, used = case["Lanes"], np.flatnonzero(decisions["flow"])
    keys, quantity = [lanes.keys[lane] for lane in used], decisions["flow"][used]
    sites = [(site, KIND[sheet]) for sheet, key in SITE_SHEETS.items() for site in case[sheet].text[key]]
    kind, material = dict(sites), topology.material

    throughput, capacity = summed(topology.handler[used], quantity, len(sites)), figures.site_capacity
    chosen = np.concatenate([decisions["plant_open"], decisions["centre_open"]]) > 0

    def where_open(column: str) -> Floats:
        own = ev(np.concatenate([case["Plants"][column], case["Collection"][column]]))
        return np.append(own * chosen, np.zeros(len(material)))

    return {
        "sites": {
            **key_columns(("site", "kind"), sites),
            # A recycler has no yes/no of its own: it is open when it is used.
            "open": np.append(chosen, throughput[len(chosen) :] > 0),
            "throughput": throughput,
            "capacity": capacity,
            "utilisation": share_of(throughput, capacity),
            "fixed_cost": where_open("fixed_cost"),
            "jobs": where_open("jobs"),
            "accidents": where_open("accidents"),
        },
        "flows": {
            **key_columns(("from", "to"), keys),
            "goods": names(
                material.get(end, "returns" if end in kind else "new products") for _, end in keys
            ),
            "quantity": quantity,
            "transport_cost": ev(lanes["cost"][used]) * quantity,
            "transport_impact": ev(lanes["impact"][used]) * quantity,
        },
        "customers": {
            "customer": names(case["Customers"].text["customer"]),
            "delivered": figures.demand,
            "returned": figures.returns,
        },
    }


def candidates(case: Case) -> Candidates:
    return Candidates(
        {KIND[sheet]: case[sheet].text[key] for sheet, key in SITE_SHEETS.items() if len(case[sheet])}
    )


def choices_made(case: Case, tables: Tables) -> dict[str, dict[str, bool]]:
    made, flows = open_sites(tables["sites"]), tables["flows"]
    if "recycler" in made:
        made["recycler"] = in_use(made["recycler"], flows["to"], flows["quantity"])
    return made
