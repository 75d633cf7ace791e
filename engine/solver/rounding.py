"""From a first-order solution to the few columns among which a good plan lies."""

import math
from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Floats
from engine.solver.clock import Clock
from engine.solver.first_order import FirstOrder
from engine.solver.fixed import closed_bounds
from engine.solver.highs import Ending
from engine.solver.narrowing import Narrowed, narrowed

# With no more fractional switches than this, they are decided one at a time.
FEW = 12
# Rounding down can pass the same fraction from site to site, so it is done only so often in a row.
MOST_LOWERED = 3
# So many flows are on offer for each that the solution uses.
CHOICE = 2.5
MOST_TRIED = 100


def dive(
    relaxation: FirstOrder, lower: Floats, upper: Floats, cutoff: float, pace: float, clock: Clock
) -> bool:
    """Rounds the largest fractions of the design up, or down where that is cheaper, until none is left.

    It takes a share `pace` of them at a time.
    It starts from the relaxation's solution within these bounds, and gives up on reaching the `cutoff`.
    """
    tolerance, downs, rechecks = relaxation.tolerance, 0, 4
    prices = np.maximum(relaxation.task.cost[relaxation.whole], 0) * relaxation.task.unit
    size = relaxation.task.subproblem.size(relaxation.program.values(relaxation.x))
    slight = 2 * relaxation.resolution
    # Where no plan exists, the bound grows without end.
    cutoff = min(cutoff, relaxation.value + max(size, abs(relaxation.value), relaxation.task.unit))

    def value_within(least: Floats, most: Floats) -> float:
        ending = relaxation.solve_node(least, most, cutoff, start, clock)
        return relaxation.value if ending is Ending.OPTIMAL and relaxation.value < cutoff else math.inf

    while not clock.expired:
        levels, start, before = relaxation.levels, relaxation.state, relaxation.value
        ranked = np.argsort(-levels, kind="stable")
        ranked = ranked[((lower < upper) & (levels > tolerance) & (levels < 1 - tolerance))[ranked]]
        if not ranked.size:
            if relaxation.has_converged or not (rechecks := rechecks - 1):
                return True
            if value_within(lower, upper) == math.inf:
                return False
            continue
        if (dearest := prices[ranked].max()) > slight:
            # Lanes that are rounded up before their sites are settled would drag every site in.
            ranked = ranked[prices[ranked] >= 0.05 * dearest]
        count = math.ceil(pace * len(ranked)) if len(ranked) > FEW else 1
        paid = np.cumsum(prices[ranked] * (1 - levels[ranked]))
        count = max(count, int(np.sum(levels[ranked] > 0.9)), int(np.sum(paid <= slight / 8)))
        while True:
            raised = lower.copy()
            raised[ranked[:count]] = 1
            if count > 1:
                raised[levels >= 1 - tolerance] = 1
            up = value_within(raised, upper)
            # It should cost no more than the switches do, unless it shuts others out, such as a larger size.
            excludes = up - before > 2 * slight + prices @ np.maximum(relaxation.levels - levels, 0)
            if not excludes or count == 1:
                break
            count //= 2
        if count == 1 and (excludes or (up - before > slight and downs < MOST_LOWERED)):
            lowered, kept = np.where(np.arange(len(upper)) == ranked[0], 0.0, upper), relaxation.standing
            # A solve that has not converged may be short of a feasible design, and so only look cheaper.
            if value_within(lower, lowered) < up and (relaxation.has_converged or up == math.inf):
                upper, downs = lowered, downs + 1
                continue
            if up == math.inf:
                return False
            relaxation.standing = kept
        lower, downs = raised, 0
    return False


def neighbourhoods(relaxation: FirstOrder) -> Iterator[Narrowed]:
    """The solution's design with the likeliest flows, and then with all."""
    program, x, whole = relaxation.program, relaxation.x, relaxation.whole
    lower, upper, is_flow = relaxation.task.lower.copy(), program.upper.copy(), relaxation.pricing.is_flow
    lower[whole] = x[whole] >= 1 - relaxation.tolerance
    upper[whole] = x[whole] > 1e-3
    likely = closed_bounds(program, upper)
    flows = np.flatnonzero(is_flow & (likely > 0))
    dearness = np.where(x[flows] > 0, -np.inf, relaxation.reduced[flows] / relaxation.worth[flows])
    likely[flows[np.argsort(dearness, kind="stable")[int(CHOICE * np.count_nonzero(x[flows])) :]]] = 0
    yield narrowed(program, lower, likely)
    if np.any(likely[flows] == 0):
        yield narrowed(program, lower, upper)


def with_one_more(relaxation: FirstOrder) -> tuple[Floats, Floats] | None:
    """Bounds that keep the solution's design and add the most promising switch that its rules allow."""
    whole, program, levels = relaxation.whole, relaxation.program, relaxation.levels
    is_on = levels >= 1 - relaxation.tolerance
    ranked = np.lexsort((relaxation.reduced[whole], -levels))
    for switch in ranked[~is_on[ranked]][:MOST_TRIED]:
        lower, upper = relaxation.task.lower.copy(), program.upper.copy()
        lower[whole[is_on]] = lower[whole[switch]] = 1
        if relaxation.pricing.propagate(lower, upper):
            return lower[whole], upper[whole]
    return None
