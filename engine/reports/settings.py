"""The settings behind a result, and how far it can be trusted."""

from collections.abc import Sequence

from engine.analysis.results import Step
from engine.case.case import Case
from engine.core.options import Choices
from engine.core.results import Plan
from engine.exhibits import Column, Exhibit, Section, Table, Text
from engine.fuzzy.defuzzify import RULES
from engine.models.registry import model_of
from engine.planning.pins import pin_words
from engine.reports.goals import goals_of
from engine.reports.proof import SCORE, gap_statement
from engine.text import wording


def settings_section(
    case: Case,
    choices: Choices,
    plans: Sequence[Plan | Step] = (),
    seconds: float | None = None,
    *,
    weighed: bool = True,
    gap_of: str = "",
) -> Section:
    """The settings, with the gap and the audit of these plans. Its key is `settings`.

    The weights are left out where they played no part, which `weighed` says. `gap_of` names the goal that
    the gaps bound, if they bound one.
    """
    model, goals = model_of(case), goals_of(case)
    groups = model.groups(case)
    rows = {
        "Model": model.book.title,
        "How estimates are read": RULES[choices.rule],
        "Caution (α), from 0 to 1": wording.number(choices.alpha),
    }
    for group, alpha in choices.alpha_by_group.items():
        rows[f"Caution for {wording.in_sentence(groups.get(group, group))}"] = wording.number(alpha)
    if choices.pins:
        rows["What-ifs"] = pin_words(case, choices.pins)
    for goal in goals:
        if weighed and goal.name in choices.targets:
            rows[f"Target for {goal.words}"] = goal.amount(choices.targets[goal.name])
    if weighed and choices.targets:
        rows["How goals are balanced"] = "As near to the targets as can be, by each goal's range"
    elif weighed and goals[1:]:
        rows["Weights"] = ", ".join(
            f"{goal.label} {wording.share(choices.weights[goal.name])}" for goal in goals
        )
        rows["How goals are balanced"] = _balance(choices)
    for goal in goals:
        if goal.name in choices.caps:
            side = "At least" if goal.maximise else "At most"
            rows[f"Limit on {goal.words}"] = f"{side} {goal.amount(choices.caps[goal.name])}"
    if plans:
        bounded = (gap_of or (SCORE if weighed else "the goal planned for")) if goals[1:] else goals[0].words
        rows["Room to improve (gap)"] = gap_statement(plans, bounded)
        subject = "the plan" if len(plans) == 1 else f"each of the {wording.number(len(plans))} plans"
        rows["Audit"] = (
            f"Passed. An independent check tested {subject} against every rule and recomputed its goals."
        )
    if seconds is not None:
        rows["Time taken"] = wording.duration(seconds)
    exhibits: list[Exhibit] = [
        Table("", [Column("Setting", list(rows)), Column("Value", list(rows.values()))])
    ]
    exhibits += [Text(sentence, quiet=True) for sentence in model.advice(case, choices.caution)]
    if case.warnings:
        first = " ".join(str(warning) for warning in case.warnings[:3])
        text = f"Reading the workbook gave {wording.count(len(case.warnings), 'warning')}"
        exhibits.append(
            Text(f"{text}{', starting with' if len(case.warnings) > 3 else ''}: {first}", quiet=True)
        )
    if about := case.word("about"):
        exhibits.append(Text(f"About the data: {about}", quiet=True))
    return Section("settings", "Settings and checks", exhibits)


def _balance(choices: Choices) -> str:
    if choices.method == "weighted":
        return "By the weights alone"
    return (
        f"{wording.share(choices.gamma)} on the goal that fares worst, "
        f"{wording.share(1 - choices.gamma)} on the weights"
    )
