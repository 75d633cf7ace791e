"""One plan: a compromise, or the best for one objective. Both raise `Infeasible` where there is none."""

import math
from dataclasses import replace

from engine.arrays import Floats
from engine.errors import AuditFailed
from engine.methods.compromise import Wish, compromise
from engine.methods.harvest import Harvest
from engine.methods.lexicographic import Ranked
from engine.methods.payoff import Infeasible, PayoffTable, best_rows, no_plan_in_time, row_ranking
from engine.methods.weighing import Weighing, suits_weighing
from engine.options import Choices
from engine.planning.run import Run
from engine.planning.scores import keeps_caps, minimised, preference_of, satisfaction, score_of
from engine.planning.study import Study, study_of
from engine.results import Plan, Solution
from engine.solver.clock import Clock
from engine.solver.executor import Executor
from engine.solver.program import Outcome, relative_gap
from engine.workbook.case import Case

# About how many weighted sums per objective a very large case tries before the compromise itself.
EARLY_SIZE = 3


def best_for(case: Case, choices: Choices, objective: str, run: Run) -> Solution:
    """That row of the payoff table, within the caps."""
    run.watch.progress(0.0, "Building the model")
    study = study_of(case, choices.caution)
    program, run = study.program, run.ending_for(study.program)
    first, caps = study.model.objective_names.index(objective), minimised(study.model, choices.caps)

    def solution(row: Ranked) -> Solution:
        assert row.x is not None
        plan = _within_caps(study, choices, study.plan(row.x, proven=row.proven))
        gap = relative_gap(minimised(study.model, plan.objectives)[first], row.stages[0].bound)
        return Solution(with_gap(plan, gap), choices, objective, None, None, None, run.seconds)

    if not choices.caps and (table := study.proven_table(choices.gap)):
        return solution(table.rows[first])
    run.watch.progress(0.1, "Searching for the best plan")
    ranking = row_ranking(program, first, caps, choices.gap, sketch=False)
    if program.is_large:
        sketch = row_ranking(program, first, caps, choices.gap, sketch=True)
        [row] = best_rows(program, [sketch], run.executor, run.clock)
        ranking = replace(ranking, earlier=row)
        if run.watch.found:
            run.watch.found(solution(row))
        run.watch.progress(0.4, "Improving the plan")
    return solution(best_rows(program, [ranking], run.executor, run.clock)[0])


def balanced(case: Case, choices: Choices, run: Run) -> Solution:
    run.watch.progress(0.0, "Building the model")
    study = study_of(case, choices.caution)
    run = run.ending_for(study.program)
    attempt = _Attempts(study, choices, run)
    run.watch.progress(0.1, "Finding the best plan for each goal")
    table = study.payoff_table(choices.gap, run.executor, run.clock, attempt.early)
    run.watch.progress(0.6, "Balancing the goals")
    solution = attempt.solve(table, run.clock, sketch=False)
    if solution is None:
        raise no_plan_in_time()
    return solution


class _Attempts:
    """Each try at the compromise starts from the plans of the ones before."""

    def __init__(self, study: Study, choices: Choices, run: Run) -> None:
        self.study, self.choices, self.run = study, choices, run
        self.plans: list[Floats] = []
        self.proofs: list[Outcome] = []

    def early(self, table: PayoffTable) -> None:
        """A large case's first answers: the best of some weighted sums, else a sketch of the compromise."""
        study, choices, run = self.study, self.choices, self.run
        if not suits_weighing(study.program):
            self._show(table, run.clock.share(0.5))
            return

        def show_best(share: float) -> None:
            self.plans, self.proofs = list(harvest.plans), harvest.proofs
            if run.watch.found:
                self._show(table, run.clock.within(0))

        harvest, caps = Harvest(show_best), minimised(study.model, choices.caps)
        weighing = Weighing(study.program, table, caps, EARLY_SIZE, choices.gap, harvest)
        show_best(0.0)
        weighing.run(run.executor, run.clock.share(0.6), sketch=True)

    def _show(self, table: PayoffTable, clock: Clock) -> None:
        if (solution := self.solve(table, clock, sketch=True)) and self.run.watch.found:
            self.run.watch.found(solution)

    def solve(self, table: PayoffTable, clock: Clock, sketch: bool) -> Solution | None:
        study, choices, run = self.study, self.choices, self.run
        if not table.proven:
            table = table.improved(study.program, self.plans)
        payoff = study.payoff(table)
        # A large case may never get as far as a bound of its own.
        proofs = [*table.stages, *self.proofs] if study.program.is_large else []
        preference = preference_of(study.model, choices, payoff)
        wish = Wish(preference, choices.gap, [*table.plans, *self.plans], sketch, proofs)
        # When time is up, the best of the known plans is the answer, and needs no worker.
        executor = Executor() if clock.expired else run.executor
        [future] = executor.finished([executor.submit(compromise, study.program, wish, clock)])
        outcome = future.result()
        if outcome.is_infeasible:
            raise Infeasible
        if outcome.x is None:
            return None
        self.plans.append(outcome.x)
        plan = _within_caps(study, choices, study.plan(outcome.x, proven=outcome.proven and table.proven))
        score = score_of(study.model, choices, payoff, plan.objectives)
        plan = with_gap(plan, relative_gap(-score, outcome.bound))
        return Solution(
            plan,
            choices,
            None,
            payoff,
            satisfaction(study.model, payoff, plan.objectives),
            score,
            run.seconds,
        )


def with_gap(plan: Plan, gap: float) -> Plan:
    return replace(plan, gap=float(gap) if math.isfinite(gap) else None)


def _within_caps(study: Study, choices: Choices, plan: Plan) -> Plan:
    if not keeps_caps(study.model, choices, plan):
        raise AuditFailed("The solver's plan breaks a cap, and is withheld.")
    return plan
