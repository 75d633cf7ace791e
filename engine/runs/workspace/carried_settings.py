"""Keeps the settings usable when an edit adds or removes a goal, or something that they name."""

from collections.abc import Mapping
from dataclasses import replace
from statistics import fmean

from engine.case.case import Case
from engine.core.options import Options
from engine.models.registry import model_of
from engine.planning.choices import options_that_fit


def carried_over(options: Options, before: Case, after: Case) -> Options:
    """The options that were set for one version of a case, as they apply to another."""
    old, new = model_of(before), model_of(after)
    senses = {(goal.name, goal.maximise) for goal in old.objectives}
    unchanged = {goal.name for goal in new.objectives if (goal.name, goal.maximise) in senses}
    groups = new.groups(after)
    kept = replace(
        options,
        weights=options.weights and _weights(options.weights, old.objective_names, new.objective_names),
        caps={name: cap for name, cap in options.caps.items() if name in unchanged},
        alpha_by_group={group: alpha for group, alpha in options.alpha_by_group.items() if group in groups},
    )
    return options_that_fit(after, kept)


def _weights(weights: Mapping[str, float], old: tuple[str, ...], new: tuple[str, ...]) -> Mapping[str, float]:
    """A new goal starts at the average of the others. Cost that turns into profit keeps its weight."""
    if old == new:
        return weights
    kept = {name: weights.get(name, 0.0) for name in new if name in old} | {new[0]: weights.get(old[0], 0.0)}
    if not any(kept.values()):
        return dict.fromkeys(new, 1 / len(new))
    average = fmean(kept.values())
    total = average * len(new)
    return {name: kept.get(name, average) / total for name in new}
