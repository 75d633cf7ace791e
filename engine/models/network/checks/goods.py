"""Checks of recipes, supply, discounts and outages."""

from collections.abc import Iterator

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Floats, Ints
from engine.core.errors import Problem
from engine.models.network.structure import Structure
from engine.text.wording import listing
from engine.workbook.values.spelling import quoted, suggestion


def check_goods(case: Case, net: Structure) -> Iterator[Problem]:
    yield from _recipes(case, net)
    yield from _unwanted_products(case, net)
    discounts = case["Discounts"]
    applied = {row for key, rows in net.tariffs.items() if (net.supply_row[key] >= 0).any() for row in rows}
    for row in sorted(set(range(len(discounts))) - applied):
        message = "No row of Supply offers this product at this site, so the discount has no effect."
        yield discounts.problem("site", row, message, "warning")

    lost = np.append(case["Outages"].crisp("lost"), 0.0)[net.outage_row]
    unlimited = np.isnan(case["Sites"].crisp("capacity"))
    unlimited[net.size_site] = False
    idle = (lost > 0) & (lost < 1) & unlimited[:, None, None]
    for row in np.unique(net.outage_row[idle]).tolist():
        sites = (
            net.places.sites[site]
            for site in np.flatnonzero((idle & (net.outage_row == row)).any(axis=(1, 2)))
        )
        message = (
            f"This is a share of the site's capacity, and none is given for {listing(sites)}. Give one in "
            "Sites; otherwise only a loss of 1 stops anything."
        )
        yield case["Outages"].problem("lost", row, message, "warning")


def _recipes(case: Case, net: Structure) -> Iterator[Problem]:
    table = case["Recipes"]
    if not len(table):
        return
    if not len(case["Supply"]) and not len(case["Pickups"]):
        yield table.problem(
            "recipe", 0, "Recipes need a Supply sheet, which says where their parts are bought. Add it."
        )
    firsts = [table.text["recipe"].index(name) for name in net.recipes]
    yields = net.makes - net.uses
    uses_none = ~(yields < 0).any(axis=1)
    for recipe in np.flatnonzero(uses_none).tolist():
        fault = "makes something from nothing" if yields[recipe].any() else "changes nothing"
        message = (
            f"The recipe {quoted(net.recipes[recipe])} {fault}. Add what it uses, or buy its product in "
            "Supply."
        )
        yield table.problem("recipe", firsts[recipe], message)
    if not uses_none.any() and len(loop := _gaining_loop(yields)):
        message = (
            f"Run in turn, the recipes {listing(net.recipes[recipe] for recipe in loop)} make something from "
            "nothing: they give back more than they use. Check their quantities."
        )
        yield table.problem("recipe", firsts[loop[0]], message)
    for recipe in np.flatnonzero(~(net.production_row >= 0).any(axis=(0, 2))).tolist():
        message = f"No site can run {quoted(net.recipes[recipe])}. Add a row to Production."
        yield table.problem("recipe", firsts[recipe], message, "warning")


def _gaining_loop(yields: Floats) -> Ints:
    """Recipes that together leave more of something and less of nothing."""
    left = np.arange(len(yields))
    while not (fed := ~(yields[left][:, ~(yields[left] > 0).any(axis=0)] < 0).any(axis=1)).all():
        left = left[fed]
    if not len(left):
        return left
    from scipy.optimize import linprog

    own = yields[left] / np.abs(yields[left]).max(axis=0).clip(min=1e-300)
    found = linprog(-own.sum(axis=1), -own.T, np.zeros(own.shape[1]), bounds=(0, 1))
    return left[found.x > 1e-9] if found.success and found.fun < -1e-6 else left[:0]


def _unwanted_products(case: Case, net: Structure) -> Iterator[Problem]:
    """A product needs no row of its own, so a misspelt one would otherwise pass for another."""
    has_use = net.demanded.any(axis=0) | net.returned.any(axis=0) | (net.uses + net.makes).any(axis=0)
    used = [net.products[product] for product in np.flatnonzero(has_use)]
    for name in sorted(set(net.products) - {"", *used}):
        for table in (case["Supply"], case["Outlets"], case["Stock"]):
            if name in table.text["product"]:
                message = f"Nothing demands, returns, uses or makes {quoted(name)}. {suggestion(name, used)}"
                yield table.problem("product", table.text["product"].index(name), message.strip(), "warning")
