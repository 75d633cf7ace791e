"""The limits of a perishable case that may give way, and what the data alone says when it has no plan."""

from typing import Any

import numpy as np

from engine.case.case import Case
from engine.models.common.elastic_limits import Limits
from engine.models.common.summaries import period_name
from engine.models.perishable.figures import Figures, Trips
from engine.text.wording import listing


class PerishableLimits:
    """Each limit as the formulation writes it: the planner's figure, with its slack in a diagnosis."""

    def __init__(self, case: Case, figures: Figures, limits: Limits) -> None:
        self.case, self.figures, self.limits = case, figures, limits
        self._least_demand = float(figures.demand_band[0].sum()) + figures.backlog

    def fleet(self, row: int, most: float) -> Any:
        sheet = self.case["Vehicles"]
        subject = f"The fleet of {sheet.text['vehicle'][row]}"
        return self.limits.ceiling(sheet, "fleet", row, sheet.crisp("fleet")[row], subject, most)

    def min_cover(self) -> Any:
        cover = self.figures.setting["min_cover"]
        return self.limits.floor(self.case.settings, "min_cover", 0, cover, "The required cover of demand")

    def required_sales(self, demand: Any) -> Any:
        """The slack counts against the least demand, which keeps the row linear and the suggestion safe."""
        share = self.figures.setting["min_service"]
        eased = self.limits.less(
            self.case.settings, "min_service", 0, share, "The required share of demand sold"
        )
        return share * demand - eased * self._least_demand

    def note_shortages(self, trips: Trips) -> None:
        """Only the cover and the service can rule out every plan. The first period has no earlier stock."""
        if not self.limits.elastic:
            return
        figures, vehicles, surviving = (
            self.figures,
            self.case["Vehicles"],
            np.zeros(len(self.case["Vehicles"])),
        )
        if idle := [name for row, name in enumerate(vehicles.text["vehicle"]) if row not in trips.vehicle]:
            self.limits.findings.append(f"Transport allows no route for {listing(idle)}.")
        np.maximum.at(surviving, trips.vehicle, 1 - figures.transit_band[0])
        brought = float((vehicles.crisp("fleet") * vehicles.crisp("capacity")) @ surviving)
        periods = self.case["Demand"].text["period"]
        self.limits.compare(
            f"In {period_name(periods[0])} the opening stock and the whole fleet can provide",
            brought + figures.opening_stock,
            "a required cover",
            figures.setting["min_cover"] * figures.cover[0],
        )
        self.limits.compare(
            "Over all periods the opening stock and the whole fleet can provide",
            brought * len(periods) + figures.opening_stock,
            "required sales",
            figures.setting["min_service"] * self._least_demand,
        )
