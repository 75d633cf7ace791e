"""Why a case has no plan, and the least change that would give it one."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from engine.analysis.diagnosis.causes import cap_cause, limit_cause
from engine.analysis.diagnosis.slack import SEARCH_SECONDS, limits_to_move
from engine.case.case import Case
from engine.core.arrays import Floats
from engine.core.options import Choices
from engine.core.results import Cause, Diagnosis
from engine.fuzzy.numbers import is_estimate
from engine.methods.payoff import Infeasible
from engine.models.common.elastic_limits import Limit
from engine.planning.crisp_case import CrispCase
from engine.planning.run import Run
from engine.planning.scores import minimised
from engine.solver.clock import Clock
from engine.solver.executor import R
from engine.solver.program import Subproblem
from engine.solver.search import Search, minimise

# One change can call for another, as when dropping a demand also changes the returns.
ROUNDS = 4
MOST_FINDINGS = 5


def diagnose(case: Case, choices: Choices, run: Run) -> Diagnosis:
    run.watch.progress(0.5, "No plan exists: finding out why")
    uncapped = replace(choices, caps={})
    causes: list[Cause] = []
    findings: list[str] = []
    solvable = _work(run, _has_plan, case, uncapped) if choices.caps else False
    if solvable is False:
        causes, findings, solvable = causes_of(case, uncapped, run)
    if solvable and choices.caps:
        mended = _typed_in(case, causes)
        raised = _work(run, _caps_to_move, mended, choices)
        causes += raised
        caps = {**choices.caps, **{str(cause.cap): float(cause.suggested or 0) for cause in raised}}
        solvable = _work(run, _has_plan, mended, replace(choices, caps=caps))
    run.watch.progress(0.8, "Looking for a level of caution that has a plan")
    if len(findings) > MOST_FINDINGS:
        findings[MOST_FINDINGS - 1 :] = [
            f"There are {len(findings) - MOST_FINDINGS + 1} more such shortages."
        ]
    return Diagnosis(
        tuple(causes), tuple(findings), _highest_alpha(case, choices, run), bool(solvable), choices
    )


def apply_causes(case: Case, causes: Iterable[Cause]) -> Case:
    """The case with each suggested value in place. Caps are no part of a case, and are left to the caller."""
    for cause in causes:
        if cause.entry is not None and cause.replacement is not None:
            case = case.with_entry(*cause.entry, cause.replacement)
    return case


def _typed_in(case: Case, causes: Iterable[Cause]) -> Case:
    """The case with the bare figures. An estimate is rounded outward from these, so it does if they do."""
    for cause in causes:
        if cause.entry is not None and cause.suggested is not None:
            value = cause.suggested
            case = case.with_entry(*cause.entry, value if isinstance(value, str) else [value] * 4)
    return case


def causes_of(case: Case, choices: Choices, run: Run) -> tuple[list[Cause], list[str], bool | None]:
    """The cells to change, the plain shortages, and whether a plan then exists."""
    causes: dict[object, Cause] = {}
    limits: dict[object, Limit] = {}
    findings: list[str] = []
    solvable: bool | None = False
    for attempt in range(ROUNDS):
        found, noted = _work(run, limits_to_move, _typed_in(case, causes.values()), choices)
        findings = findings if attempt else noted
        if not found:
            break
        # A cell that moves twice is reported once, from its first value to its last.
        for moved in found:
            first = limits.setdefault(moved.limit.entry, moved.limit)
            causes[first.entry] = limit_cause(replace(moved, limit=first))
        solvable = _work(run, _has_plan, _typed_in(case, causes.values()), choices)
        if solvable is not False:
            break
    needed = list(causes.values())
    if solvable and len(needed) > 1:
        # Rounding one cell up, or dropping a demand and so its returns, can make another change needless.
        trimming = replace(run, clock=run.clock.share(0.5).within(SEARCH_SECONDS / 2))
        for cause in reversed(causes.values()):
            rest = [other for other in needed if other is not cause]
            if (
                rest
                and not trimming.clock.expired
                and _work(trimming, _has_plan, _typed_in(case, rest), choices)
            ):
                needed = rest
    sheets = list(case.book.by_name)
    needed.sort(key=lambda cause: (sheets.index(cause.entry[0]), cause.entry[2]) if cause.entry else ())
    return needed, findings, solvable


def _work(run: Run, work: Callable[[Case, Choices, Clock], R], case: Case, choices: Choices) -> R:
    [future] = run.executor.finished([run.executor.submit(work, case, choices, run.clock)])
    return future.result()


def _has_plan(case: Case, choices: Choices, clock: Clock) -> bool | None:
    """None if that could not be settled in time."""
    try:
        crisp = CrispCase(case, choices.caution)
    except Infeasible:
        return False
    return _reaches(crisp, minimised(crisp.model, choices.caps), clock)


def _reaches(crisp: CrispCase, caps: Floats, clock: Clock) -> bool | None:
    request = Search(Subproblem(np.eye(len(caps))[0], caps, math.inf), sketch=True)
    outcome = minimise(crisp.program, request, clock.within(SEARCH_SECONDS))
    return True if outcome.x is not None else False if outcome.is_infeasible else None


def _caps_to_move(case: Case, choices: Choices, clock: Clock) -> list[Cause]:
    """Keeps the caps that it can, in the model's order, then moves each other to the best still possible."""
    crisp = CrispCase(case, choices.caution)
    caps, causes = minimised(crisp.model, choices.caps), []
    kept, each = np.full(len(caps), np.inf), np.eye(len(caps))
    for place in np.flatnonzero(np.isfinite(caps)):
        if _reaches(crisp, tried := np.where(each[place], caps, kept), clock.share(0.3)):
            kept = tried
    for place in np.flatnonzero(kept > caps):
        goal = Subproblem(each[place], kept.copy(), choices.gap)
        x = minimise(crisp.program, Search(goal), clock.share(0.5).within(SEARCH_SECONDS)).x
        if x is not None:
            objective, others = crisp.model.objectives[place], bool(np.isfinite(kept).any())
            best = crisp.plan(x).objectives[objective.name]
            causes.append(cap_cause(objective, choices.caps[objective.name], best, others))
            kept[place] = minimised(crisp.model, {objective.name: float(causes[-1].suggested or 0)})[place]
    return causes


def _highest_alpha(case: Case, choices: Choices, run: Run) -> float | None:
    """Feasibility need not be monotone in α, so this scans down from 1 and then refines."""
    if not any(is_estimate(corners) for table in case.tables.values() for corners in table.numbers.values()):
        return None
    clock = run.clock.within(SEARCH_SECONDS)

    def first_with_plan(hundredths: range) -> int | None:
        for start in range(0, len(hundredths), run.executor.workers):
            batch = hundredths[start : start + run.executor.workers]
            tries = [replace(choices, alpha=level / 100, alpha_by_group={}) for level in batch]
            if found := [
                batch[place] for place, has in run.executor.map(_has_plan, case, tries, clock) if has
            ]:
                return max(found)
        return None

    coarse = first_with_plan(range(100, -1, -5))
    if coarse is None:
        return None
    return (first_with_plan(range(min(coarse + 4, 100), coarse, -1)) or coarse) / 100
