"""What a repair-network workbook must satisfy beyond its declarations."""

from collections.abc import Iterator

import numpy as np

from engine.case.case import Case
from engine.case.table import EVERY, InputTable
from engine.core.errors import Problem
from engine.models.common.checks import check_demand_spread
from engine.models.common.sites import check_chain, site_kinds
from engine.text.wording import listing

CHAIN = (
    ("supplier", "factory"),
    ("factory", "distribution"),
    ("distribution", "customer"),
    ("customer", "collection"),
    ("collection", "repair"),
    ("collection", "recycling"),
    ("repair", "distribution"),
    ("recycling", "buyer"),
)


def check(case: Case) -> Iterator[Problem]:
    yield from check_demand_spread(case["Demand"])
    lanes, kinds = case["Lanes"], site_kinds(case)
    yield from check_chain(lanes, kinds, CHAIN)
    for row, (_, end, _, product) in enumerate(lanes.keys):
        if kinds[end] == "buyer" and product != EVERY:
            yield lanes.problem(
                "product", row, "A lane to a buyer carries raw material. Leave its product blank."
            )

    # A missing row would make processing look free.
    arriving = {(end, product) for _, end, _, product in lanes.keys}
    for centres in (case["Repair"], case["Recycling"]):
        for row, centre in enumerate(centres.text["centre"]):
            for product in case["Products"].text["product"]:
                reachable = (centre, EVERY) in arriving or (centre, product) in arriving
                if case["Processing"].find(centre, product) < 0 and reachable:
                    message = f"Processing has no cost for {product} at {centre}. Add a row, 0 if free."
                    yield centres.problem("centre", row, message)

    sizes, forced = case["Distribution"], set()
    for row, centre in enumerate(sizes.text["centre"]):
        if sizes.text["status"][row] == "open":
            if centre in forced:
                yield sizes.problem("status", row, f"{centre} is forced open in two sizes. Keep one.")
            forced.add(centre)

    demand = case["Demand"]
    returning = np.flatnonzero(
        (demand["return_rate"][:, 3] > 0) & ~demand.having("period", demand.keys[0][2])
    )
    if returning.size and not len(case["Collection"]):
        message = "Products are returned, so Collection needs rows. Add them, or clear the return rates."
        yield demand.problem("return_rate", int(returning[0]), message)

    yield from _check_periods(demand)


def _check_periods(demand: InputTable) -> Iterator[Problem]:
    """If the first customer starts late, an early period is taken for the last, and returns go astray."""
    periods = list(dict.fromkeys(demand.text["period"]))
    order = {period: place for place, period in enumerate(periods)}
    previous: dict[tuple[str, str], str] = {}
    for row, (customer, product, period) in enumerate(demand.keys):
        before = previous.get((customer, product), period)
        if order[period] < order[before]:
            message = (
                f"{customer} has {period} after {before} here, but periods follow in the order in which they "
                f"first appear: {listing(periods)}. If that is wrong, sort the rows by period."
            )
            yield demand.problem("period", row, message, "warning")
            return
        previous[customer, product] = period
