"""The products, periods, scenarios, modes and recipes of a case, each in its order."""

import numpy as np

from engine.case.case import Case
from engine.models.network.structure.places import Places
from engine.workbook.values.periods import in_time_order


class Axes:
    """A case that names no product, period, scenario or mode has one, whose name is blank."""

    def __init__(self, case: Case) -> None:
        def defined(kind: str) -> list[str]:
            keys = ((sheet, key) for sheet in case.book.sheets for key in sheet.keys if key.defines == kind)
            names = (name for sheet, key in keys for name in case[sheet.name].text[key.name])
            return [name for name in dict.fromkeys(names) if name]

        self.places = Places(case)
        self.products, self.periods, self.scenarios, self.modes = (
            defined(kind) or [""] for kind in ("product", "period", "scenario", "mode")
        )
        if not len(case["Periods"]):
            self.periods = in_time_order(self.periods)
        self.recipes, self.sizes = defined("recipe"), defined("size")
        chances = case["Scenarios"].crisp("probability") if len(case["Scenarios"]) else np.ones(1)
        self.probability = chances / (chances.sum() or 1.0)
        # Without demand, single sourcing, `distance` and `within` speak of the pickups.
        self.collects_only = not len(case["Demand"])
