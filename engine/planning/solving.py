"""One plan: a compromise, or the best for one objective. Both raise `Infeasible` where there is none."""

import math
from dataclasses import replace

from engine.arrays import Floats
from engine.errors import AuditFailed
from engine.methods.compromise import Wish, compromise
from engine.methods.lexicographic import Ranked, Ranking
from engine.methods.payoff import Infeasible, PayoffTable, best_rows, no_plan_in_time, priority
from engine.options import Choices
from engine.planning.run import Run
from engine.planning.scores import keeps_caps, minimised, preference_of, satisfaction, score_of
from engine.planning.study import Study, study_of
from engine.results import Plan, Solution
from engine.solver.program import relative_gap
from engine.workbook.case import Case


def best_for(case: Case, choices: Choices, objective: str, run: Run) -> Solution:
    """That row of the payoff table, within the caps."""
    run.watch.progress(0.0, "Building the model")
    study = study_of(case, choices.caution)
    names = study.model.objective_names
    first = names.index(objective)

    def solution(row: Ranked) -> Solution:
        assert row.x is not None
        plan = _within_caps(study, choices, study.plan(row.x, proven=row.proven))
        gap = relative_gap(minimised(study.model, plan.objectives)[first], row.stages[0].bound)
        return Solution(with_gap(plan, gap), choices, objective, None, None, None, run.seconds)

    if not choices.caps and (table := study.proven_table(choices.gap)):
        return solution(table.rows[first])
    run.watch.progress(0.1, "Searching for the best plan")
    ranking = Ranking(priority(first, len(names)), minimised(study.model, choices.caps), choices.gap)
    if study.program.is_large:
        [row] = best_rows(study.program, [replace(ranking, sketch=True)], run.executor, run.clock)
        ranking = replace(ranking, earlier=row)
        if run.watch.found:
            run.watch.found(solution(row))
        run.watch.progress(0.4, "Improving the plan")
    return solution(best_rows(study.program, [ranking], run.executor, run.clock)[0])


def balanced(case: Case, choices: Choices, run: Run) -> Solution:
    run.watch.progress(0.0, "Building the model")
    study = study_of(case, choices.caution)
    attempt = _Attempts(study, choices, run)
    run.watch.progress(0.1, "Finding the best plan for each goal")
    table = study.payoff_table(choices.gap, run.executor, run.clock, attempt.early)
    run.watch.progress(0.6, "Balancing the goals")
    solution = attempt.solve(table, sketch=False)
    if solution is None:
        raise no_plan_in_time()
    return solution


class _Attempts:
    """Each try at the compromise starts from the plans of the ones before."""

    def __init__(self, study: Study, choices: Choices, run: Run) -> None:
        self.study, self.choices, self.run = study, choices, run
        self.plans: list[Floats] = []

    def early(self, table: PayoffTable) -> None:
        if not table.proven and (solution := self.solve(table, sketch=True)) and self.run.watch.found:
            self.run.watch.found(solution)

    def solve(self, table: PayoffTable, sketch: bool) -> Solution | None:
        study, choices, run = self.study, self.choices, self.run
        payoff = study.payoff(table)
        wish = Wish(
            preference_of(study.model, choices, payoff), choices.gap, [*table.plans, *self.plans], sketch
        )
        # Submitted even when time is up: the best of the known plans is then the answer.
        [future] = run.executor.finished([run.executor.submit(compromise, study.program, wish, run.clock)])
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
