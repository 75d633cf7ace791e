"""The best plan for the first goal, by Alphacut and by plain HiGHS on the same formulation and gap.

    python -m benchmarks.plans                          three seeds of three kinds of network
    python -m benchmarks.plans --alone --seeds 1 network:{14,45,140}@0.01      growth with size
    python -m benchmarks.plans --alone --balanced supplier-selection:15        as `solve` with no options

Each plan is a fresh process, so start-up, reading and building count.
"""

import argparse
import json
import math
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.running import CASE_HELP, timed, workbooks
from engine import Options, Watch, load_case, solve
from engine.models.registry import model_of
from engine.planning.choices import choose
from engine.planning.crisp_case import CrispCase
from engine.solver.clock import Clock
from engine.solver.loading import Task
from engine.solver.program import Subproblem, relative_gap

USUAL = ["network:30:single_source=1@0.01", "network:140@0.01", "network:17:products=5:periods=12@0.01"]


def by_alphacut(path: str, options: Options, balanced: bool) -> dict:
    case, shown = load_case(path), []
    first = model_of(case).objective_names[0]
    watch = Watch(found=lambda _: shown.append(time.time()))
    plan = solve(case, options, objective=None if balanced else first, watch=watch).plan
    size = model_of(case).size(case)
    return {"size": size, "value": plan.objectives[first], "gap": plan.gap, "first": [*shown, time.time()][0]}


def by_highs(path: str, options: Options) -> dict:
    case = load_case(path)
    program = CrispCase(case, choose(case, options).caution).program
    count = len(program.offsets)
    task = Task(program, Subproblem(np.eye(count)[0], np.full(count, np.inf), options.gap))
    highs = task.load(program.links, task.lower, program.upper, program.whole)
    highs.set(mip_rel_gap=float(options.gap))
    highs.run(Clock().within(options.time_limit or 60))
    value = task.value(highs.x) if highs.has_plan else math.nan
    return {"size": len(task.cost), "value": value, "gap": relative_gap(value, highs.bound * task.unit)}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=f"{__doc__}\n{CASE_HELP}", formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("cases", nargs="*", default=USUAL)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--time-limit", type=float, help="plain HiGHS otherwise gets 60 s")
    parser.add_argument("--balanced", action="store_true", help="the compromise, not the first goal's best")
    parser.add_argument("--alone", action="store_true", help="leave plain HiGHS out")
    parser.add_argument("--one", nargs=2, help=argparse.SUPPRESS)
    asked = parser.parse_args()
    if asked.one:
        (tool, gap), [path] = asked.one, asked.cases
        options = Options(time_limit=asked.time_limit, **({"gap": float(gap)} if gap else {}))
        found = by_highs(path, options) if tool == "highs" else by_alphacut(path, options, asked.balanced)
        print(json.dumps(found))
        return

    print(f"{'case':44} tool     variables  first plan  seconds      first goal      gap     MB    CPU")
    passed = ["--balanced"] * asked.balanced + ["--time-limit", asked.time_limit] * bool(asked.time_limit)
    with tempfile.TemporaryDirectory() as folder:
        for path, gap in workbooks(asked.cases, asked.seeds, Path(folder)):
            for tool in ["alphacut"] if asked.alone else ["alphacut", "highs"]:
                command = [sys.executable, "-m", "benchmarks.plans", path, "--one", tool, gap or "", *passed]
                started, run = time.time(), timed(command, Path(folder))
                found = run.answer
                first, reached = found.get("first", math.nan) - started, found["gap"]
                print(
                    f"{path.stem:44} {tool:8} {found['size']:9} {first:11.1f} {run.seconds:8.1f}",
                    f"{found['value']:15.1f} {math.nan if reached is None else reached:8.3%}",
                    f"{run.megabytes:6.0f} {run.cpu:6.1f}",
                    flush=True,
                )


if __name__ == "__main__":
    main()
