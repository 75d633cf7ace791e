"""How long a large plan takes to show and to report, in seconds of processor time.

    python benchmarks/reports.py CASE...

Any sound plan will do for this, so the search is cut short.
"""

import sys
import time
from collections.abc import Callable
from functools import partial

from engine import Options, load_case, solve
from engine.case.case import Case
from engine.charts.interactive import figure
from engine.core.results import Solution
from engine.exhibits import Chart
from engine.reports import FORMATS, report_bytes, sections_of


def page(case: Case, solution: Solution) -> str:
    """All that the server does for the Plan page's tabs."""
    exhibits = (exhibit for section in sections_of(case, solution) for exhibit in section.exhibits)
    return "".join(figure(exhibit).to_json() for exhibit in exhibits if isinstance(exhibit, Chart))


def measured(work: Callable[[], str | bytes]) -> str:
    start = time.process_time()
    size = len(work())
    return f"{time.process_time() - start:.1f} s, {size / 1e6:.1f} MB"


def main(paths: list[str]) -> None:
    for path in paths:
        case = load_case(path)
        solution = solve(case, Options(gap=0.2, time_limit=60), objective="cost")
        print(f"{path}: {sum(map(len, solution.plan.tables.values())):,} rows of plan")
        print("  page", measured(partial(page, case, solution)))
        for suffix in FORMATS:
            print(f"  {suffix}", measured(partial(report_bytes, suffix, case, solution)))


if __name__ == "__main__":
    main(sys.argv[1:])
