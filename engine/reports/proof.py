"""What a search has proved about its plans, worded so that an unproved plan never reads as the best."""

from collections.abc import Sequence

from engine.analysis.results import Step
from engine.core.results import Plan
from engine.exhibits import Notice
from engine.text import wording

# The gap of a balanced plan bounds its score, and none of its goals.
SCORE = "the overall balance of the goals"
_CLOSED = 1e-6


def is_proven(plan: Plan | Step) -> bool:
    return plan.status == "optimal" and plan.gap is not None


def best_word(proven: bool) -> str:
    return "best" if proven else "best found"


def unproven_notice(plan: Plan, subject: str) -> Notice:
    """`subject` is what the plan's gap bounds."""
    text = "This plan keeps every rule, but it was not proved the best."
    if plan.gap is None:
        text += " How much better another could be is not known."
    elif plan.gap > _CLOSED:
        text += f" {wording.capitalised(subject)} could still improve by up to {wording.share(plan.gap)}."
    return Notice(f"{text} A longer search may find a better one.", "warning")


def gap_statement(plans: Sequence[Plan | Step], subject: str) -> str:
    gaps = [plan.gap for plan in plans if plan.gap is not None]
    if not gaps:
        return "Not known: the search ended before it could tell."
    unproven = sum(not is_proven(plan) for plan in plans)
    text = f"At most {wording.share(max(gaps))}" if max(gaps) > _CLOSED else "None"
    text += f" in {subject}"
    if len(gaps) < len(plans):
        text += (
            f" for {wording.count(len(gaps), 'plan')}, and not known for the other {len(plans) - len(gaps):,}"
        )
    elif len(plans) > 1:
        text += ", for every plan"
    if unproven:
        # A gap can be closed while a goal's scale, or a tie between plans, is still unsettled.
        which = "" if len(plans) == 1 else f" for {wording.count(unproven, 'plan')}"
        text = f"Not proved the best{which}. So far: {wording.in_sentence(text)}"
    return f"{text}."
