"""The designed experiment behind NSGA-II's defaults: two levels of three factors, on five samples.

Run as `python -m benchmarks.breeding [SEEDS]`. Every setting decodes the same number of genomes. The
response is the front's hypervolume as a share of the exact grid's, after half of them and after all.
"""

import sys
from dataclasses import replace
from itertools import product

import numpy as np

from engine import Options, load_case, pareto
from engine.core.locations import sample_path
from engine.methods.archive import PlanArchive
from engine.methods.genomes import SearchSpace
from engine.methods.measures import measure
from engine.methods.nsga2 import Breeding, evolve
from engine.models.model import Model
from engine.models.registry import MODELS
from engine.planning.crisp_case import crisp_case_of
from engine.solver.clock import Clock
from engine.solver.executor import Executor
from engine.solver.workers import open_executor

GENOMES = 768
LEVELS = {"population": (24, 64), "crossover": (0.6, 0.9), "flips": (0.3, 1.5)}
SETTINGS = [dict(zip(LEVELS, levels, strict=True)) for levels in product(*LEVELS.values())]


def responses(model: Model, seeds: int, executor: Executor) -> np.ndarray:
    """By setting, seed, and half or all of the genomes."""
    case = load_case(sample_path(model.sample))
    exact = pareto(case, Options(), method="augmecon")
    crisp = crisp_case_of(case, exact.choices.caution)
    program, table = crisp.program, crisp.proven_table(exact.choices.gap)
    space = SearchSpace(program, table.span, np.full(len(model.objectives), np.inf))

    def run(setting: dict, seed: int) -> list[float]:
        def note(share: float) -> None:
            values = np.array([program.values(x) for x in archive.plans])
            reached.append(measure(values, table.span)["hypervolume"] / exact.metrics["hypervolume"])

        reached, archive = [], PlanArchive(note, list(table.plans))
        breeding = replace(Breeding(**setting), generations=GENOMES // setting["population"])
        evolve(space, table, breeding, seed, executor, Clock(), archive)
        return [reached[len(reached) // 2 - 1], reached[-1]]

    return np.array([[run(setting, seed) for seed in range(seeds)] for setting in SETTINGS])


def main(seeds: int = 1) -> None:
    papers = [model for name, model in MODELS.items() if name != "network"]
    with open_executor(None, None) as executor:
        found = np.array([responses(model, seeds, executor) for model in papers])
    print(*LEVELS, "| mean and worst at half | mean and worst at the end | at the end, by sample")
    for place, setting in enumerate(SETTINGS):
        own = found[:, place]
        figures = [f"{own[..., at].mean():.3f} {own[..., at].min():.3f}" for at in (0, 1)]
        print(*setting.values(), "|", " | ".join(figures), "|", own[..., 1].mean(axis=1).round(3))
    for factor, (low, high) in LEVELS.items():
        raised = np.array([setting[factor] == high for setting in SETTINGS])
        effect = found[:, raised, :, 1].mean() - found[:, ~raised, :, 1].mean()
        print(f"{factor} from {low} to {high}: {effect:+.4f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
