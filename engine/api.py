"""The functions that `engine` exports. The dashboard and the command line both go through them."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from engine.analysis.diagnosis import diagnose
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
    if objective is not None:
        for message in unknown("objective", objective, model_of(case).objective_names):
            raise InvalidInput(message)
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


def write_report(path: Path | str, case: Case, *results: object) -> None:
    """Write the results as an Excel, HTML or PDF report, by the file's suffix."""
    from engine import reports

    reports.write_report(Path(path), case, *results)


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
