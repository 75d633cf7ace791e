"""Scores of plans that are already known. Methods minimise every objective, so signs are turned here."""

from collections.abc import Iterable, Mapping

import numpy as np

from engine.core.arrays import Floats
from engine.core.options import Choices
from engine.core.results import Payoff, Plan, Values
from engine.methods.compromise import Preference
from engine.methods.payoff import Span
from engine.models.common.auditing import allowance
from engine.models.model import Model


def signs(model: Model) -> dict[str, float]:
    return {objective.name: -1.0 if objective.maximise else 1.0 for objective in model.objectives}


def minimised(model: Model, values: Values) -> Floats:
    """Values in the model's order, smaller being better; one that is left out is infinitely bad."""
    return np.array(
        [sign * values[name] if name in values else np.inf for name, sign in signs(model).items()]
    )


def payoff_of(model: Model, rows: Mapping[str, Values]) -> Payoff:
    def extremes(side: float) -> dict[str, float]:
        return {
            name: min((row[name] for row in rows.values()), key=lambda value: side * sign * value)
            for name, sign in signs(model).items()
        }

    return Payoff(rows, extremes(1), extremes(-1))


def span_of(model: Model, payoff: Payoff) -> Span:
    return Span(minimised(model, payoff.best), minimised(model, payoff.worst))


def preference_of(model: Model, choices: Choices, payoff: Payoff) -> Preference:
    weights = np.array([choices.weights[name] for name in model.objective_names])
    gamma = choices.gamma if choices.method == "th" else None
    span, caps = span_of(model, payoff), minimised(model, choices.caps)
    if choices.targets:
        return Preference(span, weights, 1.0, caps, minimised(model, {**payoff.worst, **choices.targets}))
    return Preference(span, weights, gamma, caps)


def satisfaction(model: Model, payoff: Payoff, objectives: Values) -> dict[str, float]:
    shares = span_of(model, payoff).satisfaction(minimised(model, objectives))
    return dict(zip(model.objective_names, shares.tolist(), strict=True))


def score_of(model: Model, choices: Choices, payoff: Payoff, objectives: Values) -> float:
    return preference_of(model, choices, payoff).score(minimised(model, objectives))


def keeps_caps(model: Model, choices: Choices, plan: Plan) -> bool:
    caps = minimised(model, choices.caps)
    return bool(np.all(minimised(model, plan.objectives) <= caps + allowance(caps)))


def best_plan(model: Model, choices: Choices, payoff: Payoff, plans: Iterable[Plan]) -> Plan | None:
    """The plan that a solve would pick from among these: within the caps, and with the best score."""
    preference = preference_of(model, choices, payoff)
    limits = preference.limits + allowance(preference.limits)

    def merit(plan: Plan) -> tuple[bool, float, float, float]:
        values = minimised(model, plan.objectives)
        spare = float(preference.span.satisfaction(values).sum())
        return bool(np.all(values <= limits)), round(preference.score(values), 9), spare, -values[0]

    return max((plan for plan in plans if keeps_caps(model, choices, plan)), key=merit, default=None)
