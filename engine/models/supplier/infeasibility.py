"""The limits of a supplier-selection case that may give way, and what its data says if it has no plan."""

from functools import partial
from typing import Any

import numpy as np

from engine.case.case import Case
from engine.models.common.elastic_limits import Limits
from engine.models.common.formulation import Formulation, positions
from engine.models.common.summaries import period_name
from engine.models.supplier.bounds import Tiers
from engine.models.supplier.figures import Figures
from engine.text.wording import listing


class SupplierLimits:
    """Each limit as the formulation writes it: the planner's figure, with its slack in a diagnosis.

    `most` is all that could count against it.
    """

    def __init__(self, case: Case, figures: Figures, limits: Limits) -> None:
        self.case, self.figures, self.limits = case, figures, limits

    def demand(self, row: int, can_be_served: bool) -> Any:
        sheet, demand = self.case["Demand"], float(self.figures.demand[row])
        if can_be_served:
            return demand
        customer, product, period = sheet.keys[row]
        subject = f"the demand of {customer} for {product} in {period_name(period)}"
        return self.limits.floor(
            sheet, "demand", row, demand, subject, partial(_why_unserved, self.case, row)
        )

    def max_suppliers(self, row: int, most: int) -> Any:
        sheet, allowed = self.case["Demand"], self.figures.max_suppliers[row]
        customer, product, period = sheet.keys[row]
        whose = f"{product} to {customer} in {period_name(period)}"
        if np.isnan(sheet.crisp("max_suppliers")[row]):
            sheet, row, whose = self.case.settings, 0, "one demand"
        subject = f"The number of suppliers allowed for {whose}"
        return self.limits.ceiling(sheet, "max_suppliers", row, allowed, subject, most)

    def capacity(self, row: int, most: float) -> Any:
        supplier, product, period = self.case["Offers"].keys[row]
        subject = f"The capacity of {supplier} for {product or 'each product'} {_when(period)}"
        return self.limits.ceiling(
            self.case["Offers"], "capacity", row, self.figures.capacity[row], subject, most
        )

    def budget(self, row: int, most: float) -> Any:
        customer, period = self.case["Budgets"].keys[row]
        subject = f"The budget of {customer} {_when(period)}"
        return self.limits.ceiling(
            self.case["Budgets"], "budget", row, self.figures.budget[row], subject, most
        )

    def min_employment_rate(self) -> Any:
        floor, subject = self.case.number("min_employment_rate"), "The required employment rate"
        return self.limits.floor(self.case.settings, "min_employment_rate", 0, floor, subject)

    def loosen_bounds(self, form: Formulation, tiers: Tiers, quantities: Any, placed: Any) -> None:
        """Minimum orders and the pollution limit as rows that can give way. Ordinarily they are bounds."""
        limits, suppliers, ceiling = (
            self.limits,
            self.case["Suppliers"],
            self.case.number("max_pollution_rate"),
        )
        rates = (self.figures.pollution[tiers.offer] / self.figures.demand[tiers.demand]).tolist()
        for tier, (quantity, row, rate) in enumerate(zip(quantities, tiers.supplier, rates, strict=True)):
            minimum, subject = (
                float(suppliers.crisp("min_order")[row]),
                f"The minimum order of {tiers.keys[tier][3]}",
            )
            eased = limits.less(suppliers, "min_order", row, minimum, subject)
            form.require("order_reaches_its_minimum", quantity >= minimum * placed[tier] - eased)
            if ceiling < (most := rate * tiers.most[tier]):
                allowed = limits.ceiling(
                    self.case.settings, "max_pollution_rate", 0, ceiling, "The pollution limit", most
                )
                form.require("pollution_within_limit", rate * quantity <= allowed)

    def note_shortages(self) -> None:
        case, figures, suppliers = self.case, self.figures, self.case["Suppliers"]
        allowed = [suppliers.keys[row][0] for row in np.flatnonzero(~suppliers.having("status", "closed"))]
        for (product, period), rows in positions(key[1:] for key in case["Demand"].keys).items():
            offers = case["Offers"].find_all((name, product, period) for name in allowed)
            supply = f"In {period_name(period)} the suppliers of {product} can deliver"
            self.limits.compare(
                supply, figures.capacity[offers[offers >= 0]].sum(), "demand", figures.demand[rows].sum()
            )


def _when(period: str) -> str:
    return f"in {period_name(period)}" if period else "per period"


def _why_unserved(case: Case, row: int) -> str:
    """Which of an offer, a lane and a price a demand lacks."""
    customer, product, period = case["Demand"].keys[row]
    suppliers = case["Suppliers"].text["supplier"]
    offering = [name for name in suppliers if case["Offers"].find(name, product, period) >= 0]
    if not offering:
        return f"No supplier offers {product} in {period_name(period)}. Add a row to Offers."
    reaching = [name for name in offering if case["Lanes"].find(customer, name, product) >= 0]
    if not reaching:
        return f"{customer} has no lane to a supplier of {product} ({listing(offering)}). Add one to Lanes."
    return f"{customer} has no price for {product} from {listing(reaching, joiner='or')}. Add one to Prices."
