"""The functions that `engine` exports. The dashboard and the command line both go through them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from engine.analysis.baseline import beside_today
from engine.analysis.pinned_diagnosis import why_no_plan
from engine.analysis.results import Stress, Sweep
from engine.case.case import Case
from engine.core.errors import InvalidInput
from engine.core.options import Choices, Options, Watch
from engine.core.results import Front, NoPlan, Solution
from engine.methods.payoff import Infeasible
from engine.models.registry import BOOKS, model_of
from engine.planning.choices import choose, unknown
from engine.planning.crisp_case import check_size
from engine.planning.fronts import GridSize, check_front, find_front
from engine.planning.pins import pinned_case
from engine.planning.recommending import with_recommendation
from engine.planning.requested_plan import plan_for
from engine.planning.run import Run, open_run
from engine.workbook.reader import read_case

if TYPE_CHECKING:
    from engine.importing.result import Files, Imported


def load_case(
    source: Path | str | bytes, *, model: str | None = None, name: str = "", watch: Watch | None = None
) -> Case:
    """Read and check a workbook, a zip or folder of CSV files, or the bytes of a file called `name`.

    `model` is for a workbook that does not say which it is. Raises `InvalidInput` with every problem.
    Of a `watch`, only `progress` is used.
    """
    case = read_case(source, BOOKS, model=model, name=name, progress=(watch or Watch()).progress)
    check_size(case)
    return case


def import_case(
    sources: "Files",
    *,
    model: str | None = None,
    mapping: Path | str | None = None,
    answers: Mapping[str, object] | None = None,
    watch: Watch | None = None,
) -> "Imported":
    """Make a case from a planner's own tables, or return the questions that must be answered first.

    `sources` is a file or folder, several of them, or bytes by file name. `mapping` is the path of a mapping
    file, and `answers` are by each question's `key`. Raises `InvalidInput`, naming the planner's own cells.
    """
    from engine.importing.result import import_files

    return import_files(sources, model, mapping, answers or {}, watch)


def solve(
    case: Case, options: Options | None = None, *, objective: str | None = None, watch: Watch | None = None
) -> Solution:
    """The audited plan that best balances the goals, or that is best for one `objective`.

    With pins, the goals are weighed on the payoff table of the case without them.
    """
    _check_objective(case, objective)
    with _running(case, options, watch) as (choices, run):
        return beside_today(case, choices, run, partial(plan_for, case, choices, objective))


def pareto(
    case: Case,
    options: Options | None = None,
    *,
    method: str = "auto",
    grid: GridSize = 10,
    watch: Watch | None = None,
) -> Front:
    """The trade-offs between the objectives. `grid` is the number of limits tried on each but the first."""
    check_front(method, grid)
    with _running(case, options, watch) as (choices, run):

        def traced(run: Run) -> Front:
            front = find_front(pinned_case(case, choices.pins), choices, method, grid, run)
            return with_recommendation(case, front, run)

        return beside_today(case, choices, run, traced)


def sweep(
    case: Case,
    kind: str,
    options: Options | None = None,
    *,
    vary: Sequence[str] = (),
    values: Sequence[float] = (),
    grid: int | None = None,
    objective: str | None = None,
    spread: bool = False,
    watch: Watch | None = None,
) -> Sweep:
    """Solve again and again while something moves. Every argument has a default for every kind.

    kind       `vary`                      `values`                      `grid`
    alpha      α groups; else all          levels of α                   also trace a front of this size
    weights    "gamma"; else the weights   levels of γ                   values of each weight, ends included
    parameter  one parameter               factors: 1.2 is 20% more
    tornado    parameters; else all        a low and a high factor
    factorial  up to four parameters       a low and a high factor
    pair       two of "alpha", "gamma",    factors, or else levels of    values of the weight
               "weights" and parameters    α or γ
    limits     parameters; else all        one factor: 1.1 eases by 10%
    outage     sites or levels; else all
    sites      one level                   numbers of open sites

    A parameter is named as in `Offers.capacity`. With `spread`, a factor widens or narrows its estimates
    about their likely values. With `objective`, each run is the best plan for that alone. A run without a
    plan is a marked step, not an error.
    """
    from engine.analysis.sweeps.designs import SweepRequest
    from engine.analysis.sweeps.run import run_sweep

    _check_objective(case, objective)
    names = tuple(dict.fromkeys([vary] if isinstance(vary, str) else vary))
    with _running(case, options, watch) as (choices, run):
        return run_sweep(
            case, choices, run, SweepRequest(kind, names, tuple(values), grid, objective, spread)
        )


def stress(
    case: Case,
    options: Options | None = None,
    *,
    draws: int = 1000,
    correlation: float = 0.5,
    chance: float | None = None,
    alphas: Sequence[float] = (),
    objective: str | None = None,
    watch: Watch | None = None,
) -> Stress:
    """Solve as `solve` does, hold the plan's commitments fixed, and see how it fares in random outcomes.

    `correlation`, from 0 to 1, is how far the estimates of one column move together. A wanted `chance` of
    meeting all demand, or `alphas` to compare, adds the price of caution and the cheapest settings that
    reach that chance; each has a default given the other.
    """
    from engine.analysis.stress.run import run_stress

    _check_objective(case, objective)
    with _running(case, options, watch) as (choices, run):
        return run_stress(case, choices, run, draws, correlation, chance, alphas, objective)


def write_report(path: Path | str, case: Case, *results: object) -> None:
    """Write the results as an Excel, HTML or PDF report, by the file's suffix."""
    from engine import reports

    reports.write_report(Path(path), case, *results)


def _check_objective(case: Case, objective: str | None) -> None:
    if objective is not None:
        for message in unknown("objective", objective, model_of(case).objective_names):
            raise InvalidInput(message)


@contextmanager
def _running(case: Case, options: Options | None, watch: Watch | None) -> Iterator[tuple[Choices, Run]]:
    """Checks the options, opens the executor, and turns a bare "infeasible" into an explanation."""
    options = options or Options()
    choices = choose(case, options)
    with open_run(options, watch) as run:
        try:
            yield choices, run
        except Infeasible:
            raise NoPlan(why_no_plan(case, choices, run)) from None
