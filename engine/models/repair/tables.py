"""A repair-network plan as tables."""

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Columns
from engine.fuzzy.numbers import ev
from engine.models.common.candidates import Candidates
from engine.models.common.formulation import positions
from engine.models.common.tables import in_use, key_columns, names, open_sites, share_of
from engine.models.model import Decisions, Tables
from engine.models.repair.figures import Figures, Topology
from engine.models.repair.sheets import FACTORY

RAW_MATERIAL = "raw material"


def tabulate(case: Case, topology: Topology, figures: Figures, decisions: Decisions) -> Tables:
    flow, lanes = decisions["flow"], case["Lanes"]
    periods, goods = names(topology.periods), names([*topology.products, RAW_MATERIAL])
    leg, period = np.nonzero(flow)
    quantity = flow[leg, period]
    return {
        "sites": _sites(case, topology, figures, decisions),
        "supply": _supply(case, topology, decisions),
        "flows": {
            "period": periods[period],
            **key_columns(("from", "to", "mode"), [topology.legs[index] for index in leg]),
            "product": goods[topology.product[leg]],
            "quantity": quantity,
            "transport_cost": ev(lanes["cost"])[topology.lane[leg]] * quantity,
            "co2": ev(lanes["co2"])[topology.lane[leg]] * quantity,
        },
    }


def _supply(case: Case, topology: Topology, decisions: Decisions) -> Columns:
    """Make against buy: what the factory makes, and what each supplier delivers to it."""
    products, suppliers = case["Products"], case["Suppliers"]
    sources = [(FACTORY, product) for product in topology.products] + suppliers.keys
    bought = np.zeros((len(suppliers), len(topology.periods)))
    for leg in np.flatnonzero(decisions["flow"].any(axis=1)):
        if topology.kinds[start := topology.legs[leg][0]] == "supplier":
            row = suppliers.find(start, products.text["product"][topology.product[leg]])
            bought[row] += decisions["flow"][leg]
    supplied = np.concatenate([decisions["made"], bought])
    defect_rate = ev(np.concatenate([products["defect_rate"], suppliers["defect_rate"]]))
    period, source = np.nonzero(supplied.T)
    return {
        "period": names(topology.periods)[period],
        **key_columns(("source", "product"), [sources[index] for index in source]),
        "quantity": supplied[source, period],
        "expected_defects": supplied[source, period] * defect_rate[source],
    }


def _sites(case: Case, topology: Topology, figures: Figures, decisions: Decisions) -> Columns:
    """Every site, with the share of its volume or machine hours that its busiest period takes."""
    products, sizes = case["Products"], case["Distribution"]
    shape = (len(products), len(topology.periods))
    taken = {site: np.zeros(shape) for site in topology.kinds}
    for leg in np.flatnonzero(decisions["flow"].any(axis=1) & (topology.product >= 0)):
        taken[topology.legs[leg][1]][topology.product[leg]] += decisions["flow"][leg]
    taken[FACTORY] = decisions["made"]

    def machine_use(site: str, kind: str, machines: float) -> tuple[float, float]:
        return (figures.unit_hours[kind] @ taken[site]).max(), machines * figures.machine_hours[kind]

    machines = decisions["factory_machines"][0]
    use = machine_use(FACTORY, "factory", machines)
    rows = [(FACTORY, "factory", True, "", machines, *use)]
    for centre, own in positions(sizes.text["centre"]).items():
        built = [row for row in own if decisions["size_built"][row]]
        size = sizes.text["size"][built[0]] if built else ""
        busiest = (products.crisp("volume") @ taken[centre]).max()
        rows.append(
            (centre, "distribution", bool(built), size, 0, busiest, sizes.crisp("volume")[built].sum())
        )
    for centre, is_open in zip(case["Collection"].text["centre"], decisions["collection_open"], strict=True):
        rows.append((centre, "collection", is_open, "", 0, np.nan, 1.0))
    for kind in ("repair", "recycling"):
        for centre, is_open, machines in zip(
            case[kind.title()].text["centre"],
            decisions[f"{kind}_open"],
            decisions[f"{kind}_machines"],
            strict=True,
        ):
            rows.append((centre, kind, is_open, "", machines, *machine_use(centre, kind, machines)))
    site, kinds, opened, size_of, machine_counts, load, room = zip(*rows, strict=True)
    return {
        "site": names(site),
        "kind": names(kinds),
        "open": np.array(opened, dtype=bool),
        "size": names(size_of),
        "machines": np.array(machine_counts, dtype=np.int64),
        "throughput": np.array([taken[name].sum() for name in site]),
        "peak_utilisation": share_of(np.array(load), np.array(room)),
    }


def candidates(case: Case) -> Candidates:
    sheets = ("Distribution", "Collection", "Repair", "Recycling")
    sites = {f"{sheet.lower()} centre": case[sheet].text["centre"] for sheet in sheets}
    sites["supplier"] = case["Suppliers"].text["supplier"]
    return Candidates(
        {kind: list(dict.fromkeys(own)) for kind, own in sites.items() if own},
        {"transport mode": list(dict.fromkeys(case["Lanes"].text["mode"]))},
    )


def choices_made(case: Case, tables: Tables) -> dict[str, dict[str, bool]]:
    centres = open_sites(tables["sites"])
    supply, flows = tables["supply"], tables["flows"]
    sources = in_use([*case["Suppliers"].text["supplier"], FACTORY], supply["source"], supply["quantity"])
    return {
        **{f"{kind} centre": made for kind, made in centres.items() if kind != "factory"},
        "supplier": {name: used for name, used in sources.items() if name != FACTORY},
        "transport mode": in_use(case["Lanes"].text["mode"], flows["mode"], flows["quantity"]),
    }
