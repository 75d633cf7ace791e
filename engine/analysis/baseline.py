"""Today's network at its best, which every plan of a case with a Today sheet is compared with."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from engine.analysis.diagnosis.run import causes_of
from engine.case.case import Case
from engine.core.errors import NoPlanInTime
from engine.core.options import Choices, Watch
from engine.core.results import Baseline, Front, Solution
from engine.methods.payoff import Infeasible
from engine.models.registry import model_of
from engine.planning.run import Run
from engine.planning.solving import best_for

# Today's design is fixed, so it is seldom slow. It gets this share of a time limit, or else so many seconds.
SHARE, SECONDS = 0.2, 10.0

R = TypeVar("R", Solution, Front)


def beside_today(case: Case, choices: Choices, run: Run, work: Callable[[Run], R]) -> R:
    """The work's result with its baseline, and likewise the early results that it shows."""
    if model_of(case).against_today is None or not len(case["Today"]):
        return work(run)
    run.watch.progress(0.0, "Working out today's network")
    today, show = baseline(case, choices, run), run.watch.found

    def found(result: object) -> None:
        if show:
            show(replace(result, today=today) if isinstance(result, Solution | Front) else result)

    return replace(work(replace(run, watch=replace(run.watch, found=show and found))), today=today)


def baseline(case: Case, choices: Choices, run: Run) -> Baseline:
    case, choices = replace(case, as_today=True), replace(choices, caps={}, pins={}, targets={})
    clock = run.clock.share(SHARE)
    stage = replace(
        run, clock=clock if choices.gap_given else clock.within(SECONDS), watch=Watch(stop=run.watch.stop)
    )
    try:
        return Baseline(best_for(case, choices, model_of(case).objective_names[0], stage).plan)
    except NoPlanInTime:
        return Baseline(
            None, "No plan for today's network was found in time, so there is nothing to compare with."
        )
    except Infeasible:
        causes = causes_of(case, choices, replace(stage, clock=stage.clock.within(SECONDS)))[0]
        said = "Today's network has no plan at this caution, so there is nothing to compare with."
        return Baseline(None, " ".join([said, *(cause.message for cause in causes[:2])]))
