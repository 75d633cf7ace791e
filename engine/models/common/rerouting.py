"""Re-plans a fixed network's flows in each draw.

The aims, in order: least unmet demand, fewest returns left, least departure from the plan, least cost.
Without the third, a plan that pays for cleaner transport would be tested as if it did not.
"""

from collections.abc import Hashable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.core.arrays import Flags, Floats
from engine.core.results import Solution
from engine.models.common.rerouting_lp import ReroutingLP, Rows, Stopped
from engine.models.common.sampling import Outcomes, by_name, ever, share_met
from engine.solver.clock import Clock

# One number for all draws, or one for each.
Figure = float | Floats
Kind = Literal["balance", "at most", "limit", "demand", "returns"]

RETURNS_LEFT = "some returns cannot be collected, and no cost is counted for those"


def is_for_cost_alone(solution: Solution) -> bool:
    """Such a plan pays for nothing else, so its flows are free to follow the costs."""
    choices = solution.choices
    if set(choices.caps) - {"cost"}:
        return False
    if solution.objective:
        return solution.objective == "cost"
    if choices.targets:
        return False
    return choices.weights["cost"] == 1 and (choices.method == "weighted" or not choices.gamma)


def how_rerouted(solution: Solution) -> str:
    if is_for_cost_alone(solution):
        return "In each outcome the flows are re-planned to meet the most demand, at the least cost."
    return (
        "In each outcome the flows meet the most demand that they can. They keep to the plan as far as "
        "that allows, and what has to change is changed at the least cost."
    )


@dataclass(frozen=True, eq=False)
class Rerouted:
    """`flows` has a row per draw, and `demand` and `short` a column per demand, in the order given."""

    flows: Floats
    demand: Floats
    short: Floats
    failed: Mapping[str, Flags]
    returns_left: Flags
    done: int

    def total(self, rates: Floats) -> Floats:
        return np.asarray((self.flows * rates).sum(axis=1))

    def outcomes(self, **objectives: Floats) -> Outcomes:
        met, alarms = ~ever(self.short > 0), {RETURNS_LEFT: self.returns_left}
        return Outcomes(objectives, met, share_met(self.demand, self.short), self.failed, alarms, self.done)


class Rerouting:
    """A linear program over numbered flows. Rows go by any key, and one never declared is a balance."""

    def __init__(self, draws: int, solution: Solution) -> None:
        self._draws, self._is_firm = draws, not is_for_cost_alone(solution)
        self._places: dict[Hashable, int] = {}
        self._declared: dict[int, tuple[Kind, Figure, str]] = {}
        # Each entry is a row, a flow and the place of its coefficient. Many share one, which saves memory.
        self._entries: list[tuple[int, int, int]] = []
        self._coefficients: dict[int, tuple[int, Figure]] = {}

    def row(self, key: Hashable, kind: Kind, amount: Figure = 0.0, name: str = "") -> None:
        """A `demand` or `returns` row may fall short of its amount, and a `limit` is blamed for that."""
        self._declared[self._places.setdefault(key, len(self._places))] = (kind, amount, name)

    def add(self, key: Hashable, flow: int, coefficient: Figure = 1.0) -> None:
        place, _ = self._coefficients.setdefault(id(coefficient), (len(self._coefficients), coefficient))
        self._entries.append((self._places.setdefault(key, len(self._places)), flow, place))

    def solve(self, cost: Floats, planned: Floats, clock: Clock, usable: Flags | bool = True) -> Rerouted:
        """`cost` has a row per draw. So may the `planned` flows, and whether each flow is `usable`."""
        declared = [self._declared.get(row, ("balance", 0.0, "")) for row in range(len(self._places))]
        kinds = np.array([kind for kind, _, _ in declared])
        amounts = self._by_draw([amount for _, amount, _ in declared])
        entries = np.array(self._entries, dtype=np.int64).reshape(-1, 3)
        rows = Rows(kinds, amounts, entries, self._by_draw([own for _, own in self._coefficients.values()]))
        lp = ReroutingLP(rows, cost, np.broadcast_to(planned, cost.shape), self._is_firm, clock)
        flows, short = np.zeros(cost.shape), np.zeros((self._draws, len(rows.elastic)))
        blamed, done = np.zeros(amounts.shape, dtype=bool), 0
        with suppress(Stopped):
            for draw, own in enumerate(np.broadcast_to(usable, cost.shape)):
                flows[draw], short[draw], blamed[draw] = lp.solve(draw, own)
                done += 1

        names = np.array([name for _, _, name in declared], dtype=object)
        limits, elastic = kinds == "limit", rows.elastic
        failed = by_name(names[limits], blamed[:, limits] & ever(short > 0)[:, None])
        failed |= by_name(names[elastic], short > 0)
        is_demand = kinds[elastic] == "demand"
        left = ever(short[:, ~is_demand] > 0)
        return Rerouted(flows, amounts[:, elastic[is_demand]], short[:, is_demand], failed, left, done)

    def _by_draw(self, figures: list[Figure]) -> Floats:
        table = np.empty((self._draws, len(figures)))
        for column, figure in enumerate(figures):
            table[:, column] = figure
        return table
