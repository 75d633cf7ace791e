"""Solves one step of a study, turning every way of having no plan into a marked result."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from engine.analysis.results import Step, StepStatus
from engine.case.case import Case
from engine.core.errors import AuditFailed, NoPlanInTime, SolverFailed
from engine.core.options import Choices
from engine.core.results import Payoff, Plan, Values
from engine.methods.payoff import Infeasible
from engine.models.registry import model_of
from engine.planning.run import Run
from engine.solver.clock import Clock

S = TypeVar("S")
A = TypeVar("A")
R = TypeVar("R")

# A step, and whether it uses each site, supplier or route that there is.
Solved = tuple[Step, dict[str, dict[str, bool]]]

NO_PLAN = (Infeasible, NoPlanInTime, AuditFailed, SolverFailed)
UNFINISHED = "The run ended before a plan was found."
# Under a tight limit, a few steps that are solved properly say more than many that are cut short.
LEAST_SECONDS = 5.0
# A step starts again only with this many times as long.
WORTH_AGAIN = 1.5
CUT_SHORT = ("feasible", "unfinished")


def ending(run: Run, choices: Choices, seconds: float) -> Run:
    """For work that has no end of its own: it gets one, unless the planner gave a time limit or a gap."""
    is_open = run.clock.left == math.inf and not choices.gap_given
    return replace(run, clock=run.clock.within(seconds)) if is_open else run


def step_of(case: Case, settings: Values, plan: Plan, payoff: Payoff | None) -> Solved:
    made = model_of(case).choices_made(case, plan.columns)
    chosen = {kind: tuple(name for name, used in names.items() if used) for kind, names in made.items()}
    return Step(settings, plan.status, plan.objectives, plan.gap, payoff, chosen), made


def marked(settings: Values, error: Exception) -> Step:
    """The step for one of the errors in `NO_PLAN`."""
    if isinstance(error, Infeasible):
        return Step(settings, "infeasible", note="No plan meets every limit.")
    status: StepStatus = "unfinished" if isinstance(error, NoPlanInTime) else "failed"
    return Step(settings, status, note=UNFINISHED if status == "unfinished" else str(error))


def in_rounds(
    run: Run,
    work: Callable[[S, A, Clock], R],
    shared: S,
    arguments: Sequence[A],
    status_of: Callable[[R], StepStatus],
) -> Iterator[tuple[int, R]]:
    """As `Executor.map`, with the time shared out so that every task gets its turn.

    Those that are cut short get another with the time that the rest left over, so a position can come again.
    One that is unfinished does not come at all.
    """
    waiting, given, has_any = list(range(len(arguments))), 0.0, False
    while waiting:
        seconds = max(run.clock.left / math.ceil(len(waiting) / run.executor.workers), LEAST_SECONDS)
        if given and min(seconds, run.clock.left) <= WORTH_AGAIN * given:
            return
        places, waiting = waiting, []
        for position, result in run.executor.map(
            work, shared, [arguments[p] for p in places], run.clock, seconds
        ):
            status = status_of(result)
            if status in CUT_SHORT:
                waiting.append(places[position])
            # What a cancelled task holds may be far from the best, and would pass for an effect.
            is_scrap = status == "unfinished" or (
                status == "feasible" and run.clock.stop.is_set() and has_any
            )
            if not is_scrap:
                has_any = True
                yield places[position], result
        given = seconds
