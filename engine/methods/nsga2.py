"""A front by pymoo's NSGA-II. It proves nothing, but needs no branching."""

from dataclasses import dataclass
from typing import Any

import moocore
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.config import Config
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ux import UniformCrossover

from engine.core.arrays import Floats
from engine.methods.archive import PlanArchive
from engine.methods.genomes import SearchSpace, decode
from engine.methods.measures import REFERENCE, efficient
from engine.methods.payoff import PayoffTable
from engine.solver.clock import Clock
from engine.solver.executor import Executor
from engine.solver.program import Program

# pymoo would print this hint to standard output, which may be carrying JSON.
Config.warnings["not_compiled"] = False

MOST_POINTS = 100
# Genomes per task. It is fixed, so that the front does not depend on the number of workers.
BATCH = 8


@dataclass(frozen=True)
class Breeding:
    """`flips` is the mean number of bits that change in a child. See `benchmarks/breeding.py`."""

    population: int = 64
    generations: int = 12
    crossover: float = 0.9
    flips: float = 0.3


def breeding_for(program: Program) -> Breeding:
    """The larger the program, the longer a genome takes to decode: seconds, for a huge one."""
    if program.is_huge:
        return Breeding(population=8, generations=4)
    return Breeding(generations=5) if program.is_large else Breeding()


class _Mutation(Mutation):  # type: ignore[misc]
    def __init__(self, genes: int, flips: float) -> None:
        super().__init__()
        self.genes, self.flips = genes, flips

    def _do(self, problem: Any, parents: Floats, *args: Any, random_state: Any, **kwargs: Any) -> Floats:
        genes, bits = parents[:, : self.genes], parents[:, self.genes :]
        flipped = random_state.random(bits.shape) < min(self.flips / max(bits.shape[1], 1), 0.5)
        moved = np.clip(genes + random_state.normal(0, 0.15, genes.shape), 0, 1)
        return np.hstack([moved, np.where(flipped, 1 - bits, bits)])


def evolve(
    space: SearchSpace,
    table: PayoffTable,
    breeding: Breeding,
    seed: int,
    executor: Executor,
    clock: Clock,
    archive: PlanArchive,
) -> None:
    program, count, luck = space.program, len(space.caps), np.random.default_rng(seed)
    if not space.balanced.any():
        return
    algorithm = NSGA2(
        pop_size=breeding.population,
        sampling=_founders(space, table, breeding.population, luck),
        crossover=UniformCrossover(prob=breeding.crossover),
        mutation=_Mutation(space.genes, breeding.flips),
        eliminate_duplicates=False,
    )
    problem = Problem(n_var=space.genes + len(space.switches), n_obj=count, n_ieq_constr=1, xl=0, xu=1)
    algorithm.setup(problem, termination=("n_gen", breeding.generations), seed=seed)
    size = 1 if program.is_huge else BATCH
    for generation in range(breeding.generations):
        children = algorithm.ask()
        genomes = children.get("X")
        starts = range(0, len(genomes), size)
        batches = [(genomes[start : start + size], int(luck.integers(2**31))) for start in starts]
        decoded = dict(executor.map(decode, space, batches, clock))
        plans = [x for place in sorted(decoded) for x in decoded[place]]
        archive.solves += len(plans)
        archive.plans[:] = _best(space, [*archive.plans, *(x for x in plans if x is not None)])
        archive.report((generation + 1) / breeding.generations)
        if clock.expired:
            return
        failed = np.array([[x is None] for x in plans], dtype=float)
        values = [space.span.worst if x is None else program.values(x) for x in plans]
        children.set(F=1 - space.span.satisfaction(np.array(values)), G=failed, H=failed[:, :0])
        algorithm.tell(infills=children)


def _founders(space: SearchSpace, table: PayoffTable, count: int, luck: np.random.Generator) -> Floats:
    """Half may use any switch. The rest have the design of a row of the payoff table, and some more."""
    designs = np.array([x[space.switches] for x in table.plans])[np.arange(count) % len(table.plans)]
    widened = np.where(np.arange(count) < count / 2, 1.0, luck.random(count))
    bits = np.maximum(designs, luck.random(designs.shape) < widened[:, None])
    strata = np.array([luck.permutation(count) for _ in range(space.genes)]).T
    return np.hstack([(strata + luck.random(strata.shape)) / count, bits])


def _best(space: SearchSpace, plans: list[Floats]) -> list[Floats]:
    """The efficient plans within the caps, less those that add least to the hypervolume if they are many."""
    program = space.program
    plans = [x for x in plans if program.allows(space.caps, program.values(x))]
    if not plans:
        return []
    values = np.array([program.values(x) for x in plans])
    kept, scaled = efficient(values), 1 - space.span.satisfaction(values)
    reference = np.maximum(scaled[kept].max(axis=0) + REFERENCE - 1, REFERENCE)
    while len(kept) > MOST_POINTS:
        worth = moocore.hv_contributions(scaled[kept], ref=reference)
        worth[scaled[kept].argmin(axis=0)] = np.inf
        kept = np.delete(kept, np.argmin(worth))
    return [plans[place] for place in kept]
