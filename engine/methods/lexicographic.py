"""Optimises objectives in turn, each keeping what the earlier ones reached."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats
from engine.solver.clock import Clock
from engine.solver.fixed import settle
from engine.solver.loading import Task
from engine.solver.program import INFEASIBLE, Outcome, Program, Subproblem, earlier_try
from engine.solver.search import Search, minimise

HOLD = 1e-8
DUST = 5e-7
# Where ties are broken by weight, each objective counts this much beside the one before it, or half
# the gap if that is more.
TIE = 1e-3


def held(values: Floats) -> Floats:
    """Limits that keep these values, with just enough room for the solver's rounding."""
    return values + HOLD * np.abs(values)


def without_dust(program: Program, outcome: Outcome, kept: Floats, clock: Clock) -> Outcome:
    """The same design within `kept` exactly, if that is as good.

    A solver spends the room of a held objective too, on flows such as 0.009 on an unused lane.
    """
    if outcome.x is None or outcome.subproblem is None or program.is_huge:
        return outcome
    task = Task(program, replace(outcome.subproblem, limits=kept))
    x, value = settle(task, outcome.x, clock.with_grace()), task.value(outcome.x)
    return replace(outcome, x=x) if x is not None and task.value(x) <= value + DUST * abs(value) else outcome


@dataclass(frozen=True, eq=False)
class Ranking:
    """Objectives in order of priority, within limits. `earlier` is a previous try at the same ranking.

    `nearby` is how its first solve came out on slightly other figures.

    With `weigh_ties`, the objectives after a sum of quantities are improved by small weights. Holding
    that sum in a row is exact but slow; with `exact_ties`, the ranking is not proved until that is done.
    """

    order: Sequence[int]
    limits: Floats
    gap: float
    sketch: bool = False
    weigh_ties: bool = False
    earlier: "Ranked | None" = None
    exact_ties: bool = True
    nearby: Outcome | None = None


@dataclass(frozen=True, eq=False)
class Ranked:
    """One outcome per solve of a ranking, as far as it got. The first bounds the first objective."""

    stages: tuple[Outcome, ...]
    proven: bool

    @property
    def x(self) -> Floats | None:
        return self.stages[-1].x

    @property
    def is_infeasible(self) -> bool:
        return self.stages[0].is_infeasible


def rank(program: Program, ranking: Ranking, clock: Clock) -> Ranked:
    if program.is_large and ranking.order[0] in program.steps and len(ranking.order) > 1:
        return _from_the_best_level(program, ranking, clock)
    limits, kept, stages = ranking.limits.copy(), ranking.limits.copy(), list[Outcome]()
    before = ranking.earlier.stages if ranking.earlier else ()
    plans, warm = [stage.x for stage in before[-1:] if stage.x is not None], None
    for place, objective in enumerate(ranking.order):
        subproblem = Subproblem(np.eye(len(limits))[objective], limits.copy(), ranking.gap)
        request = Search(
            subproblem,
            plans,
            warm=warm,
            sketch=ranking.sketch,
            doubt=True,
            earlier=earlier_try(subproblem, before),
            nearby=ranking.nearby,
        )
        # Each stage leaves time for those after it, unless that would leave it without a plan.
        last, whole_clock = place == len(ranking.order) - 1, ranking.sketch and not plans
        outcome = minimise(program, request, clock if last or whole_clock else clock.share(0.85))
        if outcome.x is None and not outcome.proven:
            outcome = minimise(program, replace(request, earlier=outcome), clock)
        outcome = without_dust(program, outcome, kept, clock) if place else outcome
        stages.append(outcome)
        if outcome.x is None:
            break
        is_sum = program.has_many_links or program.costs[objective, ~program.whole].any()
        if ranking.weigh_ties and not last and is_sum and objective not in program.steps:
            proven = not ranking.exact_ties and all(stage.proven for stage in stages)
            rest = replace(ranking, order=ranking.order[place:], limits=limits)
            return Ranked((*stages, _weigh_ties(program, rest, outcome, clock)), proven)
        kept[objective] = min(kept[objective], program.values(outcome.x)[objective])
        limits[objective] = min(limits[objective], held(kept)[objective])
        plans, warm = [outcome.x], outcome.warm
    return Ranked(tuple(stages), all(stage.proven for stage in stages))


def _from_the_best_level(program: Program, ranking: Ranking, clock: Clock) -> Ranked:
    """Asks for each level of a stepped objective in turn, which is far quicker than maximising it."""
    first, *rest = ranking.order
    levels = [level for level in program.levels(first)[::-1] if level <= ranking.limits[first] + 1e-6]
    undecided: list[float] = []
    for level in levels:
        limits = np.where(np.arange(len(ranking.limits)) == first, level, ranking.limits)
        own = clock if level == levels[-1] or ranking.earlier else clock.share(0.7)
        below = rank(program, replace(ranking, order=rest, limits=limits), own)
        if not below.is_infeasible:
            undecided.append(level)
        if below.x is not None:
            top = Outcome(below.x, undecided[0], len(undecided) == 1)
            return Ranked((top, *below.stages), top.proven and below.proven)
    return Ranked((Outcome(None, undecided[0], False) if undecided else INFEASIBLE,), not undecided)


def _weigh_ties(program: Program, ranking: Ranking, outcome: Outcome, clock: Clock) -> Outcome:
    """A plan that does better on the later objectives and, within the gap, no worse on the first."""
    assert outcome.x is not None and outcome.subproblem is not None
    order = [objective for objective in ranking.order if objective not in program.steps]
    weights, values = np.zeros(len(ranking.limits)), program.values(outcome.x)
    sizes = np.maximum(np.abs(values), program.units)
    weights[order] = max(TIE, ranking.gap / 2) ** np.arange(len(order)) / sizes[order]
    if weights[0] and order[0]:
        # Only the model's first objective prices the design, so without it the design may be wasteful.
        subproblem = Subproblem(weights / weights[0], ranking.limits, ranking.gap, of_first=True)
        before = earlier_try(subproblem, ranking.earlier.stages if ranking.earlier else ())
        tied = minimise(program, Search(subproblem, [outcome.x], sketch=True, earlier=before), clock)
    else:
        x = settle(Task(program, Subproblem(weights, ranking.limits, 0.0)), outcome.x, clock)
        tied = Outcome(x, -np.inf, False)
    if tied.x is not None:
        gaps = [outcome.subproblem.gap_at(program.values(x), outcome.bound) for x in (tied.x, outcome.x)]
        if gaps[0] <= max(gaps[1] + HOLD, ranking.gap):
            return tied
    if len(order) > 1 and not clock.expired:
        # The weights gave too much away. The plan in hand may be wasteful, which would spoil every scale.
        limits = np.where(np.arange(len(values)) == order[0], held(values), ranking.limits)
        following = Subproblem(np.eye(len(values))[order[1]], np.minimum(limits, ranking.limits), ranking.gap)
        return minimise(program, Search(following, [outcome.x], sketch=True), clock)
    return replace(tied, x=outcome.x, proven=False)
