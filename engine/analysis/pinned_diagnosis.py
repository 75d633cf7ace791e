"""Why a what-if has no plan: the pins to blame, and what it would take to keep them."""

from dataclasses import replace

from engine.analysis.diagnosis.run import diagnose
from engine.analysis.diagnosis.slack import SEARCH_SECONDS
from engine.case.case import Case
from engine.core.errors import NoPlanInTime
from engine.core.options import Choices
from engine.core.results import Cause, Diagnosis
from engine.methods.payoff import Infeasible
from engine.models.registry import model_of
from engine.planning.pins import pin_words, pinned_case
from engine.planning.run import Run
from engine.planning.solving import best_for


def why_no_plan(case: Case, choices: Choices, run: Run) -> Diagnosis:
    diagnosis = diagnose(pinned_case(case, choices.pins), choices, run)
    if not choices.pins:
        return diagnosis
    if _has_none(case, choices, run):
        finding = "There is no plan without your what-ifs either."
        return replace(diagnosis, findings=(finding, *diagnosis.findings))
    blamed = dict(choices.pins)
    for label in choices.pins:
        rest = {other: is_in for other, is_in in blamed.items() if other != label}
        if rest and _has_none(pinned_case(case, rest), choices, run):
            blamed = rest
    message = f"With {pin_words(case, blamed)}, the limits cannot all be kept. "
    message += "Remove one of these what-ifs" if len(blamed) > 1 else "Remove this what-if"
    message += ", or else change what follows." if diagnosis.causes else "."
    return replace(diagnosis, causes=(Cause(None, None, message, None), *diagnosis.causes))


def _has_none(case: Case, choices: Choices, run: Run) -> bool:
    """Whether it is proved that there is no plan. Any plan disproves that, so the gap is left wide."""
    first = model_of(case).objective_names[0]
    try:
        best_for(case, replace(choices, gap=1.0), first, Run(run.clock.within(SEARCH_SECONDS)))
    except (Infeasible, NoPlanInTime) as error:
        return isinstance(error, Infeasible)
    return False
