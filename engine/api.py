"""The functions that `engine` exports. The dashboard and the command line both go through them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from engine.analysis.diagnosis import diagnose
from engine.analysis.results import Stress, Sweep
from engine.errors import InvalidInput
from engine.methods.payoff import Infeasible
from engine.models.registry import BOOKS, model_of
from engine.options import Choices, Options, Watch
from engine.planning.choices import choose, unknown
from engine.planning.fronts import GridSize, check_front, find_front
from engine.planning.run import Run, open_run
from engine.planning.solving import balanced, best_for
from engine.planning.study import check_size
from engine.results import Front, NoPlan, Solution
from engine.workbook.case import Case
from engine.workbook.reader import read_case


def load_case(source: Path | str | bytes, *, model: str | None = None, name: str = "") -> Case:
    """Read and check a workbook, a zip or folder of CSV files, or the bytes of a file called `name`.

    `model` is for a workbook that does not say which it is. Raises `InvalidInput` with every problem.
    """
    case = read_case(source, BOOKS, model=model, name=name)
    check_size(case)
    return case


def solve(
    case: Case, options: Options | None = None, *, objective: str | None = None, watch: Watch | None = None
) -> Solution:
    """The audited plan that best balances the goals, or that is best for one `objective`."""
    _check_objective(case, objective)
    with _running(case, options, watch) as (choices, run):
        return balanced(case, choices, run) if objective is None else best_for(case, choices, objective, run)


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
        return find_front(case, choices, method, grid, run)


def sweep(
    case: Case,
    kind: str,
    options: Options | None = None,
    *,
    vary: Sequence[str] = (),
    values: Sequence[float] = (),
    grid: int | None = None,
    objective: str | None = None,
    watch: Watch | None = None,
) -> Sweep:
    """Solve again and again while something moves. Every argument has a default for every kind.

    kind       `vary`                      `values`                      `grid`
    alpha      α groups; else all          levels of α                   also trace a front of this size
    weights    "gamma"; else the weights   levels of γ                   values of each weight, ends included
    parameter  one parameter               factors: 1.2 is 20% more
    tornado    parameters; else all        a low and a high factor
    factorial  up to four parameters       a low and a high factor

    A parameter is named as in `Offers.capacity`. With `objective`, each run is the best plan for that
    alone. A run without a plan is a marked step, not an error.
    """
    from engine.analysis.sweeps import run_sweep

    _check_objective(case, objective)
    with _running(case, options, watch) as (choices, run):
        return run_sweep(case, choices, run, kind, vary, values, grid, objective)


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
    meeting all demand, or `alphas` to compare, adds the price of caution; each has a default given the other.
    """
    from engine.analysis.stress import run_stress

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
            raise NoPlan(diagnose(case, choices, run)) from None
