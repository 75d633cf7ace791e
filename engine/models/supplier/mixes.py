"""The mixes of orders that could meet one demand on their own, and the least that each would cost.

A relaxation that must blend whole mixes cannot buy a fraction of a discounted lot, or place a fraction of
a second order. That makes its bound several times tighter, and rules out no plan.
"""

from itertools import combinations
from math import comb

import numpy as np

from engine.arrays import Floats, Ints

# Beyond this many, the extra columns cost more time than they save.
MOST_MIXES = 30


def cheapest_mixes(
    line: Ints, least: Floats, most: Floats, price: Floats, demand: float, allowed: float
) -> dict[tuple[int, ...], float] | None:
    """Each workable set of tiers, by position, with its cost before order costs; None if too many."""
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
