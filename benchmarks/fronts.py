"""Pareto fronts by Alphacut and by pyaugmecon, side by side on the same formulation, grid and gap.

    python -m benchmarks.fronts                       the papers' samples and generated cases
    python -m benchmarks.fronts a.xlsx b.xlsx@0.01    these workbooks, the second at a gap of 1%
    python -m benchmarks.fronts network:140@0.02 --alone --method auto

Each front is a fresh process, so start-up, reading and building count. Memory is that of the largest
process. Both hypervolumes are scaled by Alphacut's payoff table. The peer needs Python 3.12 or newer; it is
installed in `.peer` on first use. It takes Pyomo models, and so every model but `network`.
"""

import argparse
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.running import CASE_HELP, ROOT, Timed, timed, workbooks
from engine import load_case
from engine.methods.measures import efficient, measure
from engine.models.registry import MODELS, model_of
from engine.planning.scores import minimised, payoff_of, span_of

PEER = ROOT / ".peer"
# The peer, and what it takes to read a workbook and build our model.
PEER_NEEDS = ["pyaugmecon==2.0.1", "python-calamine", "xlrd", "charset-normalizer", "scipy", "rapidfuzz"]
SAMPLES = [str(ROOT / "sample_data" / model.sample) for name, model in MODELS.items() if name != "network"]
USUAL = [*SAMPLES, "recycling-network:40@0.01", "repair-network:12@0.01"]


def peer_python(given: str | None) -> Path:
    if not (PEER / "installed").exists():
        from importlib.metadata import version

        found = [shutil.which(f"python3.{minor}") for minor in (14, 13, 12)]
        found += map(str, sorted(Path.home().glob(".pyenv/versions/3.1[2-9]*/bin/python")))
        working = (
            one for one in found if one and not subprocess.run([one, "-V"], capture_output=True).returncode
        )
        python = given or next(working, None) or sys.exit("Name a Python 3.12 or newer with --peer-python.")
        subprocess.run([python, "-m", "venv", PEER], check=True)
        same = [f"{name}=={version(name)}" for name in ("highspy", "pyomo")]
        subprocess.run([PEER / "bin/python", "-m", "pip", "install", "-q", *PEER_NEEDS, *same], check=True)
        (PEER / "installed").touch()
    return PEER / "bin/python"


def hypervolume(workbook: Path, ours: dict, points: list[dict]) -> tuple[int, float]:
    """The number of efficient points, and their hypervolume."""
    model = model_of(load_case(workbook))
    values = np.array([minimised(model, point["objectives"]) for point in points])
    kept = values[efficient(values)]
    return len(kept), measure(kept, span_of(model, payoff_of(model, ours["payoff"])))["hypervolume"] or 0.0


def row(name: str, tool: str, runs: list[Timed], front: tuple[int, float], gap: str) -> float:
    seconds = statistics.median(run.seconds for run in runs)
    figures = f"{seconds:7.1f} {runs[0].answer['solves']:7} {front[0]:7} {front[1]:12.4f} {gap:>10}"
    used = f"{max(run.megabytes for run in runs):6.0f} {statistics.median(run.cpu for run in runs):6.1f}"
    print(f"{name:44} {tool:10} {figures} {used}", flush=True)
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(
        description=f"{__doc__}\n{CASE_HELP}", formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("cases", nargs="*", default=USUAL)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--grid", type=int, default=10)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--repeat", type=int, default=1, help="report the median of this many runs")
    parser.add_argument("--method", default="augmecon", help="Alphacut's method")
    parser.add_argument("--time-limit", help="Alphacut's time limit")
    parser.add_argument("--alone", action="store_true", help="leave the peer out")
    parser.add_argument("--peer-python")
    asked = parser.parse_args()
    python = None if asked.alone else peer_python(asked.peer_python)

    print(f"{'case':44} {'tool':10} seconds  solves  points  hypervolume  worst gap     MB    CPU")
    ratios = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for workbook, given in workbooks(asked.cases, asked.seeds, folder):
            command = [sys.executable, "-m", "engine.cli", "pareto", workbook, "--json"]
            command += ["--gap", given] if given else []
            command += ["--method", asked.method, "--grid", asked.grid, "--workers", asked.workers]
            command += ["--time-limit", asked.time_limit] if asked.time_limit else []
            runs = [timed(command, folder) for _ in range(asked.repeat)]
            ours = runs[0].answer
            gaps = [point["gap"] for point in ours["points"]]
            front = hypervolume(workbook, ours, ours["points"])
            seconds = row(
                workbook.stem, "alphacut", runs, front, "none" if None in gaps else f"{max(gaps):.4%}"
            )
            if python:
                answer = folder / "peer.json"
                command = [
                    python,
                    ROOT / "benchmarks/peer.py",
                    workbook,
                    given or 1e-4,
                    asked.grid,
                    asked.workers,
                    answer,
                ]
                runs = [timed(command, folder, answer) for _ in range(asked.repeat)]
                theirs = hypervolume(workbook, ours, runs[0].answer["points"])
                ratios.append(row("", "pyaugmecon", runs, theirs, "not given") / seconds)
                print(
                    f"{'':44} {ratios[-1]:.1f} times as fast, {front[1] / theirs[1]:.2%} of its hypervolume"
                )
    if ratios:
        print(f"Geometric mean: {statistics.geometric_mean(ratios):.2f} times as fast")


if __name__ == "__main__":
    main()
