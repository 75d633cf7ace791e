"""Which settings each kind of result depends on, and how it is shown beside the present ones."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace

from engine.analysis.results import Stress
from engine.core.errors import InvalidInput
from engine.core.options import Options
from engine.core.results import Front, Plan, Solution
from engine.models.registry import model_of
from engine.planning.choices import choose
from engine.runs.jobs.preview import reweighted
from engine.runs.storage.records import (
    BALANCE,
    CAUTION,
    Job,
    Kind,
    Result,
)
from engine.runs.storage.store import Store
from engine.runs.workspace.overlays import overlaid_last

# The options on which each kind of result depends. A front's weights only pick its recommended point.
DEPENDS_ON: Mapping[Kind, tuple[str, ...]] = {
    "solve": (*CAUTION, *BALANCE, "caps", "gap"),
    "pareto": (*CAUTION, "caps", "gap"),
    "sweep": (*CAUTION, *BALANCE, "caps", "gap"),
    "stress": (*CAUTION, *BALANCE, "caps", "gap"),
}


def result_under(store: Store, job: Job, options: Options) -> Result | None:
    """A job's result as it is shown beside these options."""
    result = store.outcome(job).result
    if isinstance(result, Front):
        case = store.case(job.case_key)
        balanced = replace(job.request.options, **{name: getattr(options, name) for name in BALANCE})
        # A front from before an edit may know nothing of a goal that now has a weight.
        with suppress(InvalidInput):
            return reweighted(model_of(case), choose(case, balanced), result)
    return result


def results_of(store: Store, jobs: Iterable[Job], options: Options) -> list[Result]:
    jobs = overlaid_last(jobs, options, DEPENDS_ON["pareto"])
    return [result for job in jobs if (result := result_under(store, job, options))]


def leading_plan(results: list[Result]) -> Plan | None:
    """The plan that stands for a run: the solved one, else the tested one, else a front's recommended."""
    plans = [result.plan for result in results if isinstance(result, Solution)]
    plans += [result.solution.plan for result in results if isinstance(result, Stress)]
    plans += [result.points[result.recommended] for result in results if isinstance(result, Front)]
    return plans[0] if plans else None
