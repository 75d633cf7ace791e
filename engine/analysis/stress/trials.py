"""Tries a plan in seeded chunks of draws, and sums up how it fared."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from engine.analysis.results import Failure, Trial
from engine.case.case import Case
from engine.core.arrays import Flags
from engine.core.results import Plan, Solution, Values
from engine.models.common.sampling import Draws, NoSurprises, Outcomes, exceeds
from engine.models.registry import model_of
from engine.planning.scores import signs
from engine.solver.clock import Clock
from engine.solver.executor import Executor

# Fixed, so that a draw does not depend on how the work is shared out.
CHUNK = 50
PERCENTILES = (5, 50, 95)


@dataclass(frozen=True)
class Lottery:
    """Decides every draw, whichever plan is tried."""

    case: Case
    draws: int
    correlation: float
    seed: int

    @property
    def chunks(self) -> int:
        return -(-self.draws // CHUNK)


def try_chunk(shared: tuple[Lottery, Solution], chunk: int, clock: Clock) -> Outcomes:
    lottery, solution = shared
    count = min(CHUNK, lottery.draws - chunk * CHUNK)
    draws = Draws(lottery.case, lottery.seed, chunk, count, lottery.correlation)
    return model_of(lottery.case).stress.simulate(lottery.case, solution, draws, clock)


def try_plan(
    lottery: Lottery, solution: Solution, executor: Executor, clock: Clock
) -> Iterator[tuple[int, Outcomes]]:
    return executor.map(try_chunk, (lottery, solution), range(lottery.chunks), clock)


def without_surprises(case: Case, solution: Solution, clock: Clock) -> Values | None:
    """The objectives with every estimate at its expected value, or None if time runs out."""
    draws = NoSurprises(case)
    outcomes = model_of(case).stress.simulate(case, solution, draws, clock)
    if _done(outcomes) < draws.count:
        return None
    return {name: float(values @ draws.weights) for name, values in outcomes.objectives.items()}


def draws_in(chunks: Iterable[Outcomes]) -> int:
    return sum(map(_done, chunks))


def _done(outcomes: Outcomes) -> int:
    return len(outcomes.all_met) if outcomes.done is None else outcomes.done


def sum_up(case: Case, plan: Plan, chunks: Mapping[int, Outcomes], calm: Values | None) -> Trial:
    parts, sign = [chunks[place] for place in sorted(chunks)], signs(model_of(case))
    count, met = draws_in(parts), sum(int(part.all_met[: part.done].sum()) for part in parts)
    share_met = np.concatenate([part.share_met[: part.done] for part in parts])
    outcomes = {name: np.concatenate([part.objectives[name][: part.done] for part in parts]) for name in sign}

    def frequencies(events: Sequence[Mapping[str, Flags]]) -> tuple[Failure, ...]:
        times: Counter[str] = Counter()
        for part, own in zip(parts, events, strict=True):
            times.update({name: int(flags[: part.done].sum()) for name, flags in own.items()})
        return tuple(Failure(name, n / count) for name, n in times.most_common() if n)

    return Trial(
        planned=plan.objectives,
        draws=count,
        chance_demand_met=met / count,
        chance_range=_wilson(met / count, count),
        mean_share_met=float(share_met.mean()),
        means={name: float(values.mean()) for name, values in outcomes.items()},
        percentiles={
            name: {f"p{rank}": float(np.percentile(values, rank)) for rank in PERCENTILES}
            for name, values in outcomes.items()
        },
        chance_worse={
            name: float(exceeds(sign[name] * values, sign[name] * plan.objectives[name]).mean())
            for name, values in outcomes.items()
        },
        failures=frequencies([part.failed for part in parts]),
        outcomes=outcomes,
        share_met=share_met,
        alarms=frequencies([part.alarms for part in parts]),
        without_surprises=calm,
    )


def _wilson(chance: float, draws: int) -> tuple[float, float]:
    """Wilson's 95% interval, which stays honest at 0% and 100%. SciPy's would take a second to import."""
    spread = NormalDist().inv_cdf(0.975) ** 2 / draws
    middle = (chance + spread / 2) / (1 + spread)
    reach = (spread * (chance * (1 - chance) + spread / 4)) ** 0.5 / (1 + spread)
    return (middle - reach if chance > 0 else 0.0), (middle + reach if chance < 1 else 1.0)
