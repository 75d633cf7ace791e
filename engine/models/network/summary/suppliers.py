"""Every offer side by side, so that a buyer sees why one was taken and another was not."""

import re

import numpy as np

from engine.case.schema import MONEY_PER_UNIT, QUANTITY
from engine.core.indexing import numbered, summed
from engine.core.results import Plan
from engine.exhibits import Column, Table
from engine.models.common.tables import share_of
from engine.models.network.figures import Figures
from engine.models.network.goals import COST, own_goals
from engine.models.network.summary.charts import expected


def offers_table(figures: Figures, plan: Plan) -> Table:
    case, net, bought = figures.case, figures.net, plan.columns["purchases"]
    product, site = np.nonzero(net.supplies.any(axis=2).T)
    sites, products = np.array(net.places.sites)[site], np.array(net.products)[product]
    offer = numbered(zip(sites.tolist(), products.tolist(), strict=True))
    keys = zip(bought["site"], bought.get("product", [""] * len(bought["site"])), strict=True)
    amounts = summed(np.array([offer[key] for key in keys], dtype=int), expected(net, bought), len(site))
    whole = summed(product, amounts, len(net.products))[product]
    order = np.lexsort((-amounts, product))
    columns = [
        *([Column("Product", products[order])] if len(net.products) > 1 else []),
        Column("From", sites[order]),
        Column("Quantity", amounts[order], "number", case.unit_of(QUANTITY)),
        Column("Share", share_of(amounts, whole)[order], "share"),
    ]
    rows = net.supply_row[site, product]
    for goal in (COST, *own_goals(case)):
        rates = figures.rate(goal.name, "Supply", "unit_cost")[rows].sum(axis=1) / (rows >= 0).sum(axis=1)
        if rates.any() and goal is COST:
            columns.append(Column("Price", rates[order], "number", case.unit_of(MONEY_PER_UNIT)))
        elif rates.any():
            # For one unit, unit-days are days.
            unit = re.sub(r"^units$|^unit-", "", case.unit_of(goal.unit))
            columns.append(Column(f"{goal.label} per unit", rates[order], "number", unit))
    caption = "Rates are as expected" + ", on average over the periods" * (len(net.periods) > 1)
    return Table("Offers side by side", columns, caption=f"{caption}, before any discount or transport.")
