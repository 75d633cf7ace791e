"""One plan: a compromise, or the best for one objective. Both raise `Infeasible` where there is none."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from engine.case.case import Case
from engine.core.errors import AuditFailed
from engine.core.options import Choices
from engine.core.results import Payoff, Plan, Solution
from engine.methods.archive import PlanArchive
from engine.methods.compromise import Wish, compromise
from engine.methods.lexicographic import Ranked
from engine.methods.payoff import Infeasible, PayoffTable, best_rows, no_plan_in_time, row_ranking
from engine.methods.weighted_sums import WeightedSums, suits_weighted_sums
from engine.planning.crisp_case import CrispCase, crisp_case_of
from engine.planning.run import PLAN_SECONDS, Run, to_an_end
from engine.planning.scores import keeps_caps, minimised, preference_of, satisfaction, score_of, span_of
from engine.solver.clock import Clock
from engine.solver.executor import Executor
from engine.solver.program import relative_gap

# About how many weighted sums per objective a very large case tries before the compromise itself.
EARLY_SIZE = 3
# A search is taken up again while time is left, but the solver's precision may never let it be proved.
MOST_ROUNDS = 4

R = TypeVar("R")


def best_for(case: Case, choices: Choices, objective: str, run: Run) -> Solution:
    """That row of the payoff table, within the caps."""
    return searched(case, choices, run, _usual_seconds(choices), partial(_best_for, choices, objective))


def balanced(case: Case, choices: Choices, run: Run, scale: Payoff | None = None) -> Solution:
    """A what-if is weighed on the `scale` of the case that it is compared with, and needs none of its own."""
    return searched(case, choices, run, _usual_seconds(choices), partial(_balanced, choices, scale))


def searched(
    case: Case, choices: Choices, run: Run, seconds: float | None, search: Callable[[CrispCase, Run], R]
) -> R:
    """Builds the case and searches it, all within so many seconds."""

    def work(run: Run) -> R:
        run.watch.progress(0.0, "Building the model")
        crisp = crisp_case_of(case, choices.caution)
        with crisp.searching(run.clock):
            return search(crisp, run.ending_for(crisp.program))

    return to_an_end(run, seconds, work)


def _usual_seconds(choices: Choices) -> float | None:
    return None if choices.gap_given else PLAN_SECONDS


def _is_over(clock: Clock) -> bool:
    """Without a limit, nothing was cut short, and another round would find the same."""
    return clock.expired or clock.left == math.inf


def _best_for(choices: Choices, objective: str, crisp: CrispCase, run: Run) -> Solution:
    program = crisp.program
    first, caps = crisp.model.objective_names.index(objective), minimised(crisp.model, choices.caps)

    def solution(row: Ranked) -> Solution:
        assert row.x is not None
        plan = _within_caps(crisp, choices, crisp.plan(row.x, proven=row.proven))
        gap = relative_gap(minimised(crisp.model, plan.objectives)[first], row.stages[0].bound)
        return Solution(with_gap(plan, gap), choices, objective, None, None, None, run.seconds)

    if not choices.caps and (table := crisp.proven_table(choices.gap)):
        return solution(table.rows[first])
    run.watch.progress(0.1, "Searching for the best plan")
    asked = (first, caps.tobytes(), choices.gap)
    row = crisp.rows.pop(asked, None)
    for sketch in [True] * (program.is_large and row is None) + [False] * MOST_ROUNDS:
        ranking = replace(
            row_ranking(program, first, caps, choices.gap, sketch),
            earlier=row,
            nearby=crisp.firsts.get(first),
        )
        [row] = best_rows(program, [ranking], run.executor, run.clock)
        if sketch and run.watch.found:
            run.watch.found(solution(row))
        if row.proven or (_is_over(run.clock) and not sketch):
            break
        run.watch.progress(0.4, "Improving the plan")
    assert row is not None
    crisp.note(first, row)
    if not row.proven:
        crisp.rows = {asked: row}
    return solution(row)


def _balanced(choices: Choices, scale: Payoff | None, crisp: CrispCase, run: Run) -> Solution:
    attempt, solution = _Attempts(crisp, choices, run, scale), None
    run.watch.progress(0.1, "Finding the best plan for each goal")
    for again in map(bool, range(MOST_ROUNDS)):
        if scale is None:
            sketched = (lambda table: None) if again else attempt.early
            table = crisp.payoff_table(choices.gap, run.executor, run.clock, sketched)
        elif crisp.program.is_large:
            table = crisp.quick_table(choices.gap, run.executor, run.clock)
            if not again:
                attempt.early(table)
        else:
            table = PayoffTable((), (), span_of(crisp.model, scale))
        run.watch.progress(0.6, "Balancing the goals")
        solution = attempt.solve(table, run.clock, sketch=False) or solution
        if _is_over(run.clock) or (solution and solution.plan.status == "optimal"):
            break
    if solution is None:
        raise no_plan_in_time()
    if solution.plan.status != "optimal":
        crisp.plans.extend(attempt.plans)
        crisp.proofs.extend(attempt.proofs)
    return solution


class _Attempts:
    """Each try at the compromise starts from the plans of the ones before."""

    def __init__(self, crisp: CrispCase, choices: Choices, run: Run, scale: Payoff | None) -> None:
        self.crisp, self.choices, self.run, self.scale = crisp, choices, run, scale
        self.plans, self.proofs = list(crisp.plans), list(crisp.proofs)

    def early(self, table: PayoffTable) -> None:
        """A large case's first answers: the best of some weighted sums, else a sketch of the compromise."""
        crisp, choices, run = self.crisp, self.choices, self.run
        if not suits_weighted_sums(crisp.program):
            self._show(table, run.clock.share(0.5))
            return

        def show_best(share: float) -> None:
            self.plans, self.proofs = [*crisp.plans, *archive.plans], [*crisp.proofs, *archive.proofs]
            if run.watch.found:
                self._show(table, run.clock.within(0))

        archive, caps = PlanArchive(show_best), minimised(crisp.model, choices.caps)
        weighted_sums = WeightedSums(crisp.program, table, caps, EARLY_SIZE, choices.gap, archive)
        show_best(0.0)
        weighted_sums.run(run.executor, run.clock.share(0.6), sketch=True)

    def _show(self, table: PayoffTable, clock: Clock) -> None:
        if (solution := self.solve(table, clock, sketch=True)) and self.run.watch.found:
            self.run.watch.found(solution)

    def solve(self, table: PayoffTable, clock: Clock, sketch: bool) -> Solution | None:
        crisp, choices, run = self.crisp, self.choices, self.run
        if not table.proven:
            table = table.improved(crisp.program, self.plans)
        payoff = self.scale or crisp.payoff(table)
        # A large case may never get as far as a bound of its own.
        proofs = [*table.stages, *self.proofs] if crisp.program.is_large else []
        preference = preference_of(crisp.model, choices, payoff)
        wish = Wish(preference, choices.gap, [*table.plans, *self.plans], sketch, proofs)
        # When time is up, the best of the known plans is the answer, and needs no worker.
        executor = Executor() if clock.expired else run.executor
        [future] = executor.finished([executor.submit(compromise, crisp.program, wish, clock)])
        outcome = future.result()
        if outcome.is_infeasible:
            raise Infeasible
        if outcome.x is None:
            return None
        self.plans.append(outcome.x)
        proven = outcome.proven and (table.proven or self.scale is not None)
        plan = _within_caps(crisp, choices, crisp.plan(outcome.x, proven=proven))
        score = score_of(crisp.model, choices, payoff, plan.objectives)
        plan = with_gap(plan, relative_gap(-score, outcome.bound))
        return Solution(
            plan,
            choices,
            None,
            payoff,
            satisfaction(crisp.model, payoff, plan.objectives),
            score,
            run.seconds,
        )


def with_gap(plan: Plan, gap: float) -> Plan:
    return replace(plan, gap=float(gap) if math.isfinite(gap) else None)


def _within_caps(crisp: CrispCase, choices: Choices, plan: Plan) -> Plan:
    if not keeps_caps(crisp.model, choices, plan):
        raise AuditFailed("The solver's plan breaks a cap, and is withheld.")
    return plan
