"""Time of the stress test on every sample, and of the 27 runs on engine-oil.

Run as `python benchmarks/analysis.py`. Each is a whole command in a fresh process, so starting, reading and
solving count too. The exit status is 1 if any misses its target.
"""

import json
import subprocess
import sys
import time

from engine.locations import sample_path
from engine.models.registry import MODELS

STRESS_SECONDS, FACTORIAL_SECONDS = 10, 30
FIGURES = "Offers.capacity,Demand.demand,Offers.pollution_rate"


def timed(*words: object) -> float:
    started = time.perf_counter()
    command = [sys.executable, "-m", "engine.cli", *map(str, words), "--json"]
    answer = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    if answer["status"] != "optimal":
        raise SystemExit(f"{' '.join(command)} ended as {answer['status']}.")
    return time.perf_counter() - started


def main() -> int:
    rows = [
        (f"1,000 draws, {model.sample}", ("stress", sample_path(model), "--draws", 1000), STRESS_SECONDS)
        for model in MODELS.values()
    ]
    oil = sample_path(MODELS["supplier-selection"])
    rows.append((f"27 runs, {oil.name}", ("sweep", oil, "factorial", "--vary", FIGURES), FACTORIAL_SECONDS))
    print("| What | Seconds | Target | Met |\n|---|---|---|---|")
    missed = False
    for name, words, target in rows:
        seconds = timed(*words)
        missed |= seconds >= target
        print(
            f"| {name} | {seconds:.1f} | under {target} | {'yes' if seconds < target else 'no'} |", flush=True
        )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
