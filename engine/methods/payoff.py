"""The payoff table: the best plan for each objective, and the range that they span."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.core.arrays import Flags, Floats
from engine.core.errors import NoPlanInTime
from engine.methods.lexicographic import Ranked, Ranking, held, rank
from engine.solver.clock import Clock
from engine.solver.executor import Executor
from engine.solver.program import Outcome, Program


class Infeasible(Exception):
    """It is proved that no plan exists."""


def no_plan_in_time() -> NoPlanInTime:
    return NoPlanInTime("No plan was found before the run ended. Allow more time, or a larger gap.")


@dataclass(frozen=True, eq=False)
class Span:
    """Each objective's best and worst value over the rows of a payoff table."""

    best: Floats
    worst: Floats

    @cached_property
    def is_held(self) -> Flags:
        """Objectives on which the rows agree: they are kept at that value, and are always fully satisfied."""
        return self.worst - self.best <= 1e-6 * np.maximum(np.abs(self.best), np.abs(self.worst)) + 1e-9

    @cached_property
    def width(self) -> Floats:
        """Never zero: a held objective is measured against its own size."""
        return np.where(
            self.is_held, np.where(np.abs(self.best) > 1e-9, np.abs(self.best), 1.0), self.worst - self.best
        )

    def levels(self, program: Program, objective: int) -> Floats:
        """The levels of a stepped objective that lie in its range, from worst to best."""
        levels = program.levels(objective)
        inside = (levels < self.worst[objective] + 1e-6) & (levels > self.best[objective] - 1e-6)
        return np.asarray(levels[inside])

    def satisfaction(self, values: Floats) -> Floats:
        return np.where(self.is_held, 1.0, (self.worst - values) / self.width)


@dataclass(frozen=True, eq=False)
class PayoffTable:
    rows: tuple[Ranked, ...]
    plans: tuple[Floats, ...]
    span: Span

    @property
    def proven(self) -> bool:
        return all(row.proven for row in self.rows)

    @property
    def stages(self) -> list[Outcome]:
        return [stage for row in self.rows for stage in row.stages]

    @staticmethod
    def of(program: Program, rows: Sequence[Ranked], plans: Sequence[Floats]) -> "PayoffTable":
        values = np.array([program.values(x) for x in plans])
        return PayoffTable(tuple(rows), tuple(plans), Span(values.min(axis=0), values.max(axis=0)))

    def improved(self, program: Program, found: Sequence[Floats]) -> "PayoffTable":
        """Each row takes the plan that is best for it, of its own, the other rows' and those `found`."""
        plans = []
        for first, own in enumerate(self.plans):
            rivals = [own, *self.plans, *found]
            for objective in priority(first, len(self.plans)):
                values = np.array([program.values(x)[objective] for x in rivals])
                rivals = [x for x, tied in zip(rivals, values <= held(values).min(), strict=True) if tied]
            plans.append(rivals[0])
        return PayoffTable.of(program, self.rows, plans)


def priority(objective: int, count: int) -> list[int]:
    return [objective, *(other for other in range(count) if other != objective)]


def row_ranking(program: Program, first: int, caps: Floats, gap: float, sketch: bool) -> Ranking:
    # Ties among plans that may be 1% from the best are not worth an exact search, the hardest of all.
    for_good = program.is_huge or (program.is_large and gap > 1e-3)
    return Ranking(priority(first, len(caps)), caps, gap, sketch, sketch or for_good, exact_ties=not for_good)


def best_rows(
    program: Program,
    rankings: Sequence[Ranking],
    executor: Executor,
    clock: Clock,
) -> list[Ranked]:
    """Solves the rankings side by side. One that finds nothing in time borrows another's plan, unproven."""
    found = {place: ranking.earlier for place, ranking in enumerate(rankings) if ranking.earlier is not None}
    waiting = [place for place in range(len(rankings)) if place not in found or not found[place].proven]
    # Rows that have to queue must not be left without time, unless that would leave all without a plan.
    turns = 1 if rankings[0].sketch and not found else -(-len(waiting) // executor.workers)
    for share in (1 / max(turns, 1), 1):
        asked = [rankings[place] for place in waiting]
        for position, row in executor.map(rank, program, asked, clock, share * clock.left):
            if row.is_infeasible:
                raise Infeasible
            if row.x is not None:
                found[waiting[position]] = row
        waiting = [place for place in waiting if place not in found]
    if not found:
        raise no_plan_in_time()
    borrowed = Ranked((Outcome(next(iter(found.values())).x, -np.inf, False),), False)
    return [found.get(place, borrowed) for place in range(len(rankings))]


def payoff_table(
    program: Program,
    gap: float,
    executor: Executor,
    clock: Clock,
    sketch: bool,
    earlier: PayoffTable | None = None,
    nearby: Mapping[int, Outcome] | None = None,
) -> PayoffTable:
    no_caps = np.full(len(program.offsets), np.inf)
    rankings = [row_ranking(program, first, no_caps, gap, sketch) for first in range(len(no_caps))]
    rankings = [replace(one, nearby=(nearby or {}).get(one.order[0])) for one in rankings]
    if earlier is not None:
        rankings = [
            replace(ranking, earlier=row) for ranking, row in zip(rankings, earlier.rows, strict=True)
        ]
    rows = best_rows(program, rankings, executor, clock)
    table = PayoffTable.of(program, rows, [row.x for row in rows if row.x is not None])
    return table.improved(program, earlier.plans if earlier else ()) if program.is_large else table
