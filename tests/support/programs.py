"""The methods run on bare programs, without a workbook."""

import numpy as np

from engine.methods.archive import PlanArchive
from engine.methods.augmecon import EpsilonGrid, grid_levels
from engine.methods.complete import complete_front
from engine.methods.measures import efficient
from engine.methods.payoff import payoff_table
from engine.models.common.formulation import Formulation, total
from engine.solver.clock import Clock
from engine.solver.compile import compile_draft
from engine.solver.workers import open_executor


class Bare:
    """Optimises each row of `objectives`·x with `rows`·x ≤ `limits`; a `sign` of -1 maximises."""

    def __init__(self, objectives, rows, limits, upper, sign, whole=False):
        form, self.sign = Formulation(), sign
        x = form.counts("x", upper) if whole else form.quantities("x", upper)
        for row, limit in zip(rows, limits, strict=True):
            form.require("rows", total(x, row) <= float(limit))
        for place, rates in enumerate(objectives):
            form.objective(str(place), total(x, rates))
        self.program = compile_draft(form.draft, dict.fromkeys(form.draft.objectives, sign)).program
        self.no_caps = np.full(len(objectives), np.inf)

    def payoff(self):
        with open_executor(1, None) as executor:
            return payoff_table(self.program, 0.0, executor, Clock(), sketch=False)

    def values(self, plans):
        return self.sign * np.array([self.program.values(x) for x in plans])

    def front(self, grid, workers=1):
        """The efficient points in ascending order, and the number of solves."""
        archive = PlanArchive()
        with open_executor(workers, None) as executor:
            if grid == "all":
                complete_front(self.program, self.no_caps, executor, Clock(), archive)
                plans = []
            else:
                table = self.payoff()
                levels = grid_levels(self.program, table, self.no_caps, grid, auto=False)
                EpsilonGrid(self.program, table, levels, self.no_caps, 0.0, archive).run(executor, Clock())
                plans = list(table.plans)
        assert archive.proven
        values = self.values([*plans, *archive.plans])
        return sorted(values[efficient(self.sign * values)].tolist()), archive.solves


def knapsack(profits, weights, capacities):
    return Bare(profits, weights, capacities, np.ones(len(profits[0])), -1, whole=True)
