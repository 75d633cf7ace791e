"""What a recycling-network workbook must satisfy beyond its declarations."""

from collections.abc import Iterator

import numpy as np

from engine.case.case import Case
from engine.core.errors import Problem
from engine.models.common.checks import check_demand_spread
from engine.models.common.sites import check_chain, site_kinds

CHAIN = (("plant", "customer"), ("customer", "collection centre"), ("collection centre", "recycler"))


def check(case: Case) -> Iterator[Problem]:
    yield from check_demand_spread(case["Customers"])
    yield from check_chain(case["Lanes"], site_kinds(case), CHAIN)
    customers = case["Customers"]
    returning = np.flatnonzero(customers["return_rate"][:, 3] > 0)
    for sheet in ("Collection", "Materials", "Recyclers"):
        if returning.size and not len(case[sheet]):
            message = f"Products are returned, so {sheet} needs rows. Add them, or clear the return rates."
            yield customers.problem("return_rate", int(returning[0]), message)
