"""The stress test of one plan, and the price of caution over several α."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace

from engine.analysis.phrases import column_words
from engine.analysis.results import Level, Stress, Trial
from engine.analysis.stress.levers import cheapest, reaches, search_lever, with_settings
from engine.analysis.stress.summary import assumptions, stress_findings
from engine.analysis.stress.trials import Lottery, draws_in, sum_up, try_chunk, try_plan, without_surprises
from engine.analysis.sweep_steps import NO_PLAN, in_rounds, marked
from engine.analysis.sweeps.designs import levels
from engine.analysis.sweeps.parameters import has_estimates
from engine.case.case import Case
from engine.core.errors import InvalidInput, NoPlanInTime
from engine.core.options import Choices
from engine.core.results import Solution
from engine.models.common.sampling import Outcomes
from engine.models.registry import model_of
from engine.planning.fronts import SHOW_SECONDS
from engine.planning.pins import pinned_case
from engine.planning.requested_plan import plan_for
from engine.planning.run import Run
from engine.planning.stages import part_of
from engine.solver.clock import Clock
from engine.solver.executor import Executor

ALPHAS = tuple(tenths / 10 for tenths in range(11))
WANTED_CHANCE = 0.95
MOST_DRAWS, MOST_LEVELS = 100_000, 101
# Of a time limit, so much may go on finding a plan and the rest on trying it.
SOLVING_SHARE = 0.6
# A run that is stopped as its plan is found still gets this long for a few draws.
GRACE_SECONDS = 0.5
# About how many values of a lever are tried, for the progress bar.
USUAL_PULLS = 6


def run_stress(
    case: Case,
    choices: Choices,
    run: Run,
    draws: int,
    correlation: float,
    chance: float | None,
    alphas: Sequence[float],
    objective: str | None,
) -> Stress:
    _check(draws, correlation, chance, alphas)
    if len(alphas) or chance is not None:
        alphas = levels("α", alphas if len(alphas) else [*ALPHAS, choices.alpha])
        chance = WANTED_CHANCE if chance is None else chance
    lottery = Lottery(pinned_case(case, choices.pins), draws, correlation, choices.seed)
    # The planner's own plan comes first: other levels get the time that it leaves.
    bar = 0.2 if len(alphas) else 1.0
    solution = plan_for(case, choices, objective, part_of(run, SOLVING_SHARE, 0, bar / 2))
    tester = _Tester(case, lottery, solution, alphas, chance, run)
    tester.try_plan(part_of(run, 1, bar / 2, bar))
    if lever := model_of(case).stress.lever if chance else "":
        tester.pull(lever, part_of(run, 0.6, bar, bar := 0.6))
    tester.climb(part_of(run, 1, bar, 1))
    return tester.result()


def _check(draws: int, correlation: float, chance: float | None, alphas: Sequence[float]) -> None:
    if not (isinstance(draws, int) and 1 <= draws <= MOST_DRAWS):
        raise InvalidInput(f"The number of draws must be a whole number from 1 to {MOST_DRAWS:,}.")
    levels("The correlation", [correlation])
    if chance is not None and not 0 < chance <= 1:
        raise InvalidInput(
            f"The wanted chance is {chance:g}. It must be above 0 and at most 1: 0.95 means 95%."
        )
    if len(alphas) > MOST_LEVELS:
        raise InvalidInput(f"At most {MOST_LEVELS} levels of α can be compared.")


def _try_level(shared: tuple[Case, Lottery, str | None], choices: Choices, clock: Clock) -> Level:
    """The case is planned without its pins, which the choices bring; the lottery's case has them."""
    case, lottery, objective = shared
    try:
        solution = plan_for(case, choices, objective, Run(clock.share(SOLVING_SHARE)))
        chunks = dict(try_plan(lottery, solution, Executor(), clock))
    except NO_PLAN as error:
        return Level(choices.alpha, marked({}, error).status)
    # Levels are compared with each other, so each needs all of the same draws.
    if draws_in(chunks.values()) < lottery.draws:
        return Level(choices.alpha, "unfinished")
    plan, calm = solution.plan, without_surprises(lottery.case, solution, clock)
    return Level(choices.alpha, plan.status, sum_up(lottery.case, plan, chunks, calm))


class _Tester:
    def __init__(
        self,
        case: Case,
        lottery: Lottery,
        solution: Solution,
        alphas: Sequence[float],
        chance: float | None,
        run: Run,
    ) -> None:
        self.case = case
        self.lottery, self.solution, self.chance, self.run = lottery, solution, chance, run
        self.levels = {alpha: Level(alpha, "unfinished") for alpha in alphas}
        self.lever_levels: list[Level] = []
        self.trial: Trial
        self._shown = -math.inf

    def try_plan(self, stage: Run) -> None:
        lottery, plan, chunks = self.lottery, self.solution.plan, dict[int, Outcomes]()
        stage.watch.progress(0.0, "Trying the plan in random outcomes")
        calm = without_surprises(lottery.case, self.solution, stage.clock.share(0.5))
        for place, outcomes in try_plan(lottery, self.solution, stage.executor, stage.clock):
            chunks[place] = outcomes
            done = draws_in(chunks.values())
            stage.watch.progress(done / lottery.draws, f"Tried {done:,} of {lottery.draws:,} outcomes")
            if done and self._is_due:
                self.trial = sum_up(lottery.case, plan, chunks, calm)
                self._show()
        if not draws_in(chunks.values()):
            chunks = {0: try_chunk((lottery, self.solution), 0, Clock().within(GRACE_SECONDS))}
        if not draws_in(chunks.values()):
            raise NoPlanInTime("A plan was found, but the run ended before it was tried. Allow more time.")
        self.trial = sum_up(lottery.case, plan, chunks, calm)

    def pull(self, lever: str, stage: Run) -> None:
        """Looks for the lowest value of this setting that reaches the chance, at the planner's own α."""
        assert self.chance

        def tried(value: float) -> Level:
            changed, share = {lever: value}, min(len(self.lever_levels) / USUAL_PULLS, 1)
            stage.watch.progress(share, f"Trying a {column_words(lever)} of {value:g}")
            lottery = replace(self.lottery, case=with_settings(self.lottery.case, changed))
            shared = (with_settings(self.case, changed), lottery, self.solution.objective)
            found = dict(
                stage.executor.map(
                    _try_level, shared, [self.solution.choices], stage.clock, stage.clock.left / 2
                )
            )
            return replace(found.get(0, Level(self.solution.choices.alpha, "unfinished")), changed=changed)

        for level in search_lever(tried, self.chance):
            self.lever_levels.append(level)

    def climb(self, stage: Run) -> None:
        choices = self.solution.choices
        if self.trial.draws == self.lottery.draws:
            # Where every figure is exact, each level has this very plan.
            alike = {choices.alpha} if has_estimates(self.lottery.case) else set(self.levels)
            for alpha in alike & set(self.levels):
                self.levels[alpha] = Level(alpha, self.solution.plan.status, self.trial)
        waiting = [replace(choices, alpha=alpha) for alpha, level in self.levels.items() if not level.trial]
        shared, done = (self.case, self.lottery, self.solution.objective), set[int]()
        for place, level in in_rounds(stage, _try_level, shared, waiting, lambda level: level.status):
            self.levels[level.alpha] = level
            done.add(place)
            words = f"Tried {len(done)} of {len(waiting)} other levels of caution"
            stage.watch.progress(len(done) / len(waiting), words)
            if self._is_due:
                self._show()

    @property
    def _is_due(self) -> bool:
        return self.run.watch.found is not None and time.monotonic() - self._shown > SHOW_SECONDS

    def _show(self) -> None:
        assert self.run.watch.found
        self.run.watch.found(self.result())
        self._shown = time.monotonic()

    def result(self) -> Stress:
        lottery, ladder = self.lottery, tuple(self.levels.values())
        pulled = tuple(sorted(self.lever_levels, key=lambda level: list(level.changed.values())))
        chance, own = self.chance or 0, self.solution.choices.alpha
        # Where α changes nothing, there is no reason to move it.
        rivals = [one if has_estimates(lottery.case) else replace(one, alpha=own) for one in ladder]
        recommended = next((one.alpha for one in rivals if reaches(one, chance)), None)
        best = cheapest(lottery.case, (*rivals, *pulled), chance)
        statuses = {self.solution.plan.status, *(level.status for level in (*ladder, *pulled))}
        settled = statuses <= {"optimal", "infeasible"} and self.trial.draws == lottery.draws
        stress = Stress(
            solution=self.solution,
            trial=self.trial,
            levels=ladder,
            wanted_chance=self.chance,
            recommended_alpha=recommended,
            draws=lottery.draws,
            correlation=lottery.correlation,
            findings=(),
            assumptions=assumptions(lottery, self.solution),
            status="optimal" if settled else "feasible",
            seconds=self.run.seconds,
            lever_levels=pulled,
            recommended_settings=best.settings if best else None,
        )
        return replace(stress, findings=stress_findings(lottery.case, stress))
