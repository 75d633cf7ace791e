"""What a scenario-network workbook must satisfy beyond its declarations."""

from collections.abc import Iterator

import numpy as np

from engine.case.case import Case
from engine.case.table import InputTable
from engine.core.errors import Problem
from engine.models.common.checks import check_demand_spread
from engine.models.common.sites import check_chain

FORWARD = (
    ("supplier", "part maker"),
    ("part maker", "plant"),
    ("plant", "distribution"),
    ("distribution", "customer"),
)
CHAIN = (*FORWARD, ("distribution", "plant"), ("distribution", "disposal"))
HANDLES = {
    "supplier": "material",
    "part maker": "part",
    "plant": "product",
    "distribution": "product",
    "disposal": "product",
}
COMPONENT = {"part": "material", "product": "part"}


def site_levels(case: Case) -> dict[str, str]:
    sites = case["Sites"].text
    return {
        **dict(zip(sites["site"], sites["level"], strict=True)),
        **dict.fromkeys(case["Demand"].text["customer"], "customer"),
    }


def check(case: Case) -> Iterator[Problem]:
    yield from check_demand_spread(case["Demand"])
    chances = case["Scenarios"].crisp("probability")
    if abs(chances.sum() - 1) > 1e-6:
        message = f"The probabilities sum to {chances.sum():.7g}. Make them sum to 1."
        yield case["Scenarios"].problem("probability", 0, message)
    kinds = dict(zip(case["Items"].text["item"], case["Items"].text["kind"], strict=True))
    levels = site_levels(case)
    yield from _check_items(case, kinds)
    yield from _check_sites(case, kinds, levels)
    yield from _check_lanes(case["Lanes"], kinds, levels)


def _check_items(case: Case, kinds: dict[str, str]) -> Iterator[Problem]:
    items, bom, demand = case["Items"], case["Bom"], case["Demand"]
    for row, item in enumerate(items.text["item"]):
        rework, scrap = items.crisp("rework_share")[row], items.crisp("scrap_share")[row]
        column = "rework_share" if rework else "scrap_share"
        if rework + scrap > 0 and kinds[item] != "product":
            yield items.problem(
                column, row, f"Only products are inspected, and {item} is a {kinds[item]}. Clear it."
            )
        elif rework + scrap >= 1:
            yield items.problem(
                column, row, "Rework and scrap leave nothing for customers. Keep their sum below 1."
            )
        if COMPONENT.get(kinds[item]) in kinds.values() and item not in bom.text["item"]:
            yield items.problem(
                "item", row, f"{item} has no rows in Bom, so it is built from nothing.", "warning"
            )
    for row, (item, component) in enumerate(bom.keys):
        if COMPONENT.get(kinds[item]) != kinds[component]:
            message = (
                f"{item} ({kinds[item]}) cannot be built from {component} ({kinds[component]}). "
                "Parts are built from materials, and products from parts."
            )
            yield bom.problem("component", row, message)
    for row, item in enumerate(demand.text["product"]):
        if kinds[item] != "product":
            yield demand.problem("product", row, f"Customers order products, and {item} is a {kinds[item]}.")


def _check_sites(case: Case, kinds: dict[str, str], levels: dict[str, str]) -> Iterator[Problem]:
    sites, capabilities = case["Sites"], case["Capabilities"]
    for row, site in enumerate(sites.text["site"]):
        missing = [
            name for name in case["Scenarios"].text["scenario"] if case["Capacity"].find(site, name) < 0
        ]
        if levels[site] != "disposal" and missing:
            yield sites.problem(
                "site", row, f"{site} has no capacity in {missing[0]}. Add a row to Capacity."
            )
        if levels[site] == "disposal" and sites["fixed_cost"][row].any():
            message = "Disposal sites exist already, so this fixed cost is not counted."
            yield sites.problem("fixed_cost", row, message, "warning")
    for row, site in enumerate(case["Capacity"].text["site"]):
        if levels[site] == "disposal":
            message = "Capacity does not apply to a disposal site. Put a limit on its lanes instead."
            yield case["Capacity"].problem("site", row, message, "warning")
    for row, (site, item, _) in enumerate(capabilities.keys):
        if kinds[item] != HANDLES[levels[site]]:
            message = (
                f"{site} ({levels[site]}) handles {HANDLES[levels[site]]}s, and {item} is a {kinds[item]}."
            )
            if levels[site] in ("part maker", "plant"):
                message += " Incoming components need no row."
            yield capabilities.problem("item", row, message)
        elif levels[site] == "disposal" and (
            capabilities["fixed_cost"][row].any() or not np.isnan(capabilities["limit"][row, 0])
        ):
            message = "A disposal site ships nothing, so a fixed cost or limit here is not counted."
            yield capabilities.problem("item", row, message, "warning")
    yield from _same_in_every_scenario(capabilities, "fixed_cost")
    yield from _same_in_every_scenario(capabilities, "resource_use")


def _check_lanes(lanes: InputTable, kinds: dict[str, str], levels: dict[str, str]) -> Iterator[Problem]:
    yield from check_chain(lanes, levels, CHAIN)
    charged = lanes["fixed_cost"][:, 3] > 0
    for row, (start, end, item, _) in enumerate(lanes.keys):
        step = (levels[start], levels[end])
        if step in CHAIN and kinds[item] != HANDLES[step[0]]:
            message = f"{start} ({step[0]}) ships {HANDLES[step[0]]}s, and {item} is a {kinds[item]}."
            yield lanes.problem("item", row, message)
        if lanes["unit_cost"][row, 0] < 0 and step[1] != "disposal":
            message = "unit_cost can be negative only on a lane to a disposal site that pays. Type 0 or more."
            yield lanes.problem("unit_cost", row, message)
        if charged[row] and step in CHAIN and step not in FORWARD:
            yield lanes.problem(
                "fixed_cost", row, "A lane to rework or disposal has no fixed cost. Clear it."
            )
    yield from _same_in_every_scenario(lanes, "fixed_cost")


def _same_in_every_scenario(table: InputTable, column: str) -> Iterator[Problem]:
    first: dict[tuple[str, ...], int] = {}
    firsts = [first.setdefault(key[:-1], row) for row, key in enumerate(table.keys)]
    for row in np.flatnonzero((table[column] != table[column][firsts]).any(axis=1)):
        other = table.place(column, firsts[row])[1] or "an earlier row"
        message = (
            f"This differs from {other}, but {column} may not differ between scenarios. Make them equal."
        )
        yield table.problem(column, int(row), message)
