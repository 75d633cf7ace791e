"""The sizes that an order can have, and the mixes of orders that could meet one demand."""

from itertools import combinations
from math import comb

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Floats, Ints
from engine.models.common.elastic_limits import Limits
from engine.models.common.tables import share_of
from engine.models.supplier.figures import Figures, Lines

# Beyond this many, the extra columns cost more time than they save.
MOST_MIXES = 30


class Tiers:
    """Each order line split by discount tier, with the `least` and `most` of an order in that tier.

    A tier that no order could reach is left out. `demand`, `offer` and `supplier` are rows of their sheets.
    """

    def __init__(self, case: Case, lines: Lines, figures: Figures, limits: Limits) -> None:
        tiers = [
            (line, start, end, discount)
            for line, (breaks, discounts) in enumerate(lines.tariffs)
            for start, end, discount in zip(breaks, [*breaks[1:], np.inf], discounts, strict=True)
        ]
        line_of, start, end, discount = np.array(tiers).reshape(-1, 4).T
        line = line_of.astype(np.int64)
        demand, offer = figures.demand[lines.demand[line]], lines.offer[line]
        min_order = case["Suppliers"].crisp("min_order")[lines.supplier[line]]
        least = np.maximum(start, limits.firm(min_order, 0.0))

        useful = demand
        if case.word("score_per") == "order":
            # More than the demand is of use only to reach a minimum order, a discount or the employment rate.
            employing = share_of(
                np.nan_to_num(case.number("min_employment_rate")) * demand, figures.employment[offer]
            )
            useful = np.max([demand, employing, start, min_order], axis=0)
        with np.errstate(divide="ignore", invalid="ignore"):
            clean = case.number("max_pollution_rate") * demand / figures.pollution[offer]
        most = np.minimum(np.minimum(end, useful), limits.firm(np.fmin(figures.capacity[offer], clean)))
        reachable = least <= most * (1 + 1e-12)

        self.line, self.discount = line[reachable], discount[reachable]
        self.least, self.most = least[reachable], np.maximum(most, least)[reachable]
        self.demand, self.offer, self.supplier = (
            own[self.line] for own in (lines.demand, lines.offer, lines.supplier)
        )
        self.keys = [lines.keys[index] for index in self.line]


def cheapest_mixes(
    line: Ints, least: Floats, most: Floats, price: Floats, demand: float, allowed: float
) -> dict[tuple[int, ...], float] | None:
    """Each workable set of tiers, by position, with its cost before order costs; None if too many.

    A relaxation that must blend whole mixes cannot buy a fraction of a discounted lot, or place a fraction of
    a second order. That makes its bound several times tighter, and rules out no plan.
    """
    sizes = range(1, int(np.fmin(allowed, len(set(line.tolist())))) + 1)
    if sum(comb(len(line), size) for size in sizes) > MOST_MIXES:
        return None
    mixes = {}
    for mix in (list(mix) for size in sizes for mix in combinations(range(len(line)), size)):
        if len(set(line[mix].tolist())) == len(mix) and most[mix].sum() >= demand * (1 - 1e-9):
            bought = least[mix]
            for place in np.argsort(price[mix]):
                bought[place] = min(most[mix[place]], bought[place] + max(demand - bought.sum(), 0))
            mixes[tuple(mix)] = float(price[mix] @ bought)
    return mixes
