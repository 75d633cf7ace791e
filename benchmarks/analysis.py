"""Time of the stress test, a what-if and a sweep of caution on each model's sample, and of 27 runs on one.

Run as `python -m benchmarks.analysis [WORKBOOK ...]`; any workbooks get the sweep too. Each is a whole
command in a fresh process, so starting, reading and solving count, except for a what-if: that is timed as in
the dashboard, with the plan already solved. The exit status is 1 if any misses its target.
"""

import json
import subprocess
import sys
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

from engine import NoPlan, Options, load_case, solve
from engine.core.locations import sample_path
from engine.models.registry import MODELS, model_of

STRESS_SECONDS, FACTORIAL_SECONDS, WHAT_IF_SECONDS = 10, 30, 2
LEVELS, SWEEP_SHARE = (0.2, 0.4, 0.6, 0.8, 1), 0.5
FIGURES = "Offers.capacity,Demand.demand,Offers.pollution_rate"


def timed(*words: object) -> float:
    started = time.perf_counter()
    command = [sys.executable, "-m", "engine.cli", *map(str, words), "--json"]
    answer = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    if answer["status"] != "optimal":
        raise SystemExit(f"{' '.join(command)} ended as {answer['status']}.")
    return time.perf_counter() - started


def slowest_what_if(sample: str) -> float:
    """Of pinning one site, supplier, route or vehicle of each kind against the plan's own choice."""
    case, slowest = load_case(sample_path(sample)), 0.0
    for names in model_of(case).choices_made(case, solve(case).plan.columns).values():
        for name, is_used in list(names.items())[-1:]:
            started = time.perf_counter()
            with suppress(NoPlan):
                solve(case, Options(pins={name: not is_used}))
                slowest = max(slowest, time.perf_counter() - started)
    return slowest


def share_of_cold_runs(workbook: Path) -> float:
    """The time of one sweep over five levels of caution, as a share of five commands that solve one each."""
    cold = sum(timed("solve", workbook, "--alpha", level) for level in LEVELS)
    return timed("sweep", workbook, "alpha", "--values", ",".join(map(str, LEVELS))) / cold


def main() -> int:
    rows = [
        (
            f"1,000 draws, {model.sample}",
            partial(timed, "stress", sample_path(model.sample), "--draws", 1000),
            STRESS_SECONDS,
        )
        for model in MODELS.values()
    ]
    oil = sample_path(MODELS["supplier-selection"].sample)
    rows.append(
        (
            f"27 runs, {oil.name}",
            partial(timed, "sweep", oil, "factorial", "--vary", FIGURES),
            FACTORIAL_SECONDS,
        )
    )
    rows += [
        (f"A what-if, {model.sample}", partial(slowest_what_if, model.sample), WHAT_IF_SECONDS)
        for model in MODELS.values()
    ]
    print("| What | Seconds | Target | Met |\n|---|---|---|---|")
    missed = False
    for name, work, target in rows:
        seconds = work()
        missed |= seconds >= target
        print(
            f"| {name} | {seconds:.1f} | under {target} | {'yes' if seconds < target else 'no'} |", flush=True
        )
    print("\n| A sweep of caution on | Share of five cold runs | Target | Met |\n|---|---|---|---|")
    for path in [*(sample_path(model.sample) for model in MODELS.values()), *map(Path, sys.argv[1:])]:
        share = share_of_cold_runs(path)
        missed |= share > SWEEP_SHARE
        print(f"| {path.name} | {share:.2f} | {SWEEP_SHARE} | {'yes' if share <= SWEEP_SHARE else 'no'} |")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
