"""Lets a case's limits give way, and finds those that must."""

from collections.abc import Callable

import numpy as np

from engine.analysis.diagnosis.causes import Moved
from engine.case.case import Case
from engine.case.schema import RULES_SHEET
from engine.core.arrays import Floats
from engine.core.options import Choices
from engine.fuzzy.defuzzify import Caution
from engine.methods.lexicographic import Ranking, rank
from engine.models.common.elastic_limits import Limit
from engine.models.common.formulation import Formulation, total
from engine.models.model import Tabulate
from engine.models.registry import model_of
from engine.planning.crisp_case import building
from engine.solver.clock import Clock
from engine.solver.compile import compile_draft
from engine.solver.program import Program, Subproblem
from engine.solver.search import Search, minimise

# An explanation needs a small change, not the provably smallest, so each search is bounded.
SEARCH_SECONDS = 20.0
GAP = 1e-3
_STANDINGS = ("last_resort", "ordinary", "rule")
# Doubling a rule's bound counts as much as this many times the whole first goal.
_RULE_WEIGHT = 5.0


def limits_to_move(case: Case, choices: Choices, clock: Clock) -> tuple[list[Moved], list[str]]:
    """A rule of the planner's own making is blamed before a capacity that would do without it."""
    model = model_of(case)
    if model.formulate_rules and len(case[RULES_SHEET]):
        moved, findings = _giving_way(model.formulate_rules, case, choices, clock.share(0.5))
        if moved:
            return moved, findings
    return _giving_way(model.formulate, case, choices, clock)


def _giving_way(
    formulate: Callable[[Case, Caution, Formulation], Tabulate], case: Case, choices: Choices, clock: Clock
) -> tuple[list[Moved], list[str]]:
    """Moves the last resorts as little as possible, relatively; then the ordinary limits; then the rules."""
    model = model_of(case)

    def standing(limit: Limit) -> str:
        return "last_resort" if limit.last_resort else "rule" if limit.entry[0] == RULES_SHEET else "ordinary"

    with building():
        form = Formulation(elastic=True)
        tabulate = formulate(case, choices.caution, form)
        slacks = list(form.limits.slacks.values())
        names = [name for name in _STANDINGS if any(standing(limit) == name for limit, _ in slacks)] or [
            "ordinary"
        ]
        for name in names:
            penalties = [limit.penalty * (standing(limit) == name) for limit, _ in slacks]
            form.objective(name, total((slack for _, slack in slacks), penalties))
        form.draft.variables["slack"] = np.fromiter((slack for _, slack in slacks), dtype=object)
        first = model.objectives[0]
        guide = {first.name: -1.0 if first.maximise else 1.0} if names == ["rule"] else {}
        compiled = compile_draft(form.draft, dict.fromkeys(names, 1.0) | guide)
    if compiled is None:
        return [], form.limits.findings
    program, clock = compiled.program, clock.share(0.6).within(SEARCH_SECONDS)
    ranking = Ranking(list(range(len(names))), np.full(len(program.costs), np.inf), GAP)
    x = _guided(program, clock) if guide and program.is_large else rank(program, ranking, clock).x
    if x is None:
        return [], form.limits.findings
    decisions = compiled.decisions(x)
    reached = model.reached(tabulate(decisions)) if model.reached else {}
    moved = [
        Moved(
            limit,
            reached.get(limit.entry, limit.now + limit.direction * float(amount)),
            form.limits.reasons.get(limit.entry, str)(),
        )
        for (limit, _), amount in zip(slacks, decisions["slack"], strict=True)
        if amount * limit.penalty > 1e-9
    ]
    return moved, form.limits.findings


def _guided(program: Program, clock: Clock) -> Floats | None:
    """A large case's best plan with the rules free, and then one that bends them less.

    With no cost to steer it, the search would seldom find any plan at all.
    """
    free, found, weight = np.full(2, np.inf), list[Floats](), 0.0
    for _ in range(2):
        wish = Subproblem(np.array([weight, 1.0]), free, GAP)
        if (x := minimise(program, Search(wish, found, sketch=True), clock).x) is None:
            break
        found, weight = [x], _RULE_WEIGHT * (abs(program.values(x)[1]) or 1.0)
    return found[0] if found else None
