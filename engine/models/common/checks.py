"""What every model's workbook is warned of."""

from collections.abc import Iterator

import numpy as np

from engine.case.table import InputTable
from engine.core.errors import Problem
from engine.text.wording import number

# Sums of figures further apart than this lose the small ones to the solver's rounding.
WIDEST_SPREAD = 1e9


def check_demand_spread(sheet: InputTable) -> Iterator[Problem]:
    demand = sheet.crisp("demand")
    if (tiny := np.flatnonzero((demand > 0) & (demand * WIDEST_SPREAD < demand.max(initial=0)))).size:
        message = (
            f"This demand is less than a billionth of the largest, {number(demand.max())}, which is near the "
            "limit of the solver's precision. Check its unit; if it stands for none, type 0."
        )
        yield sheet.problem("demand", int(tiny[0]), message, "warning")
