"""Checks what the planner asked for, and fills in the rest from the workbook and the model."""

import math
from collections.abc import Collection, Iterator
from dataclasses import replace
from difflib import get_close_matches

from engine.case.case import Case
from engine.case.schema import METHODS
from engine.core.errors import InvalidInput, Problem
from engine.core.options import Choices, Options
from engine.fuzzy.defuzzify import DEFAULT_ALPHA, RULES
from engine.models.registry import model_of
from engine.planning.pins import candidates_by_label, checked_pins

DEFAULT_GAMMA = 0.4


def unknown(kind: str, name: str, known: Collection[str]) -> Iterator[str]:
    """A message, if this name is not one of the known ones."""
    if name not in known:
        hint = "".join(f" Did you mean {near}?" for near in get_close_matches(name.casefold(), known, 1))
        yield f'There is no {kind} "{name}".{hint} Choose from: {", ".join(known)}.'


def choose(case: Case, options: Options) -> Choices:
    model = model_of(case)
    names = model.objective_names

    def number(given: float | None, setting: str, default: float) -> float:
        if given is not None:
            return float(given)
        return default if math.isnan(case.number(setting)) else case.number(setting)

    weights = options.weights
    if weights is None:
        stated = {name: value for name in names if not math.isnan(value := case.number(f"weight_{name}"))}
        weights = stated or dict.fromkeys(names, 1.0)
    rule = options.rule or case.word("rule") or model.default_rule
    method = options.method or case.word("method") or METHODS[0]
    alpha, gamma = (
        number(options.alpha, "alpha", DEFAULT_ALPHA),
        number(options.gamma, "gamma", DEFAULT_GAMMA),
    )

    messages = [*unknown("rule", rule, RULES), *unknown("method", method, METHODS), *_run_problems(options)]
    for name in (*weights, *options.caps, *options.targets):
        messages += unknown("objective", name, names)
    for group in options.alpha_by_group:
        messages += unknown("α group", group, model.groups(case))
    shares = {
        "α": alpha,
        "γ": gamma,
        **{f"α for {group}": level for group, level in options.alpha_by_group.items()},
    }
    messages += [
        f"{name} is {value:g}. It must be from 0 to 1."
        for name, value in shares.items()
        if not 0 <= value <= 1
    ]
    messages += [
        f"The {what} {name} must be a number."
        for what, figures in (("cap on", options.caps), ("target for", options.targets))
        for name, figure in figures.items()
        if not math.isfinite(figure)
    ]
    problems = [Problem("error", None, None, message) for message in messages]
    total = sum(weights.values())
    if not (all(weight >= 0 for weight in weights.values()) and 0 < total < math.inf):
        sheet, cell = (
            case.settings.place(f"weight_{next(iter(weights))}", 0)
            if options.weights is None
            else (None, None)
        )
        problems.append(
            Problem("error", sheet, cell, "Weights must be 0 or more, and at least one must be above 0.")
        )
    if problems:
        raise InvalidInput(problems)
    return Choices(
        rule=rule,
        alpha=alpha,
        alpha_by_group=dict(options.alpha_by_group),
        method=method,
        weights={name: weights.get(name, 0.0) / total for name in names},
        gamma=gamma,
        caps=dict(options.caps),
        gap=float(options.gap),
        seed=options.seed,
        gap_given=options.has_own_gap,
        targets={name: float(options.targets[name]) for name in names if name in options.targets},
        pins=checked_pins(case, options.pins),
    )


def options_that_fit(case: Case, options: Options) -> Options:
    """Without the pins and targets that name something which an edit has taken from the case."""
    goals, known = model_of(case).objective_names, candidates_by_label(case) if options.pins else {}
    return replace(
        options,
        targets={name: target for name, target in options.targets.items() if name in goals},
        pins={label: is_in for label, is_in in options.pins.items() if label in known},
    )


def _run_problems(options: Options) -> Iterator[str]:
    if not 0 <= options.gap <= 1:
        yield f"The gap is {options.gap:g}. It must be from 0 to 1: 0.01 means 1%."
    if options.time_limit is not None and not options.time_limit > 0:
        yield "The time limit must be above 0 seconds."
    if options.workers is not None and options.workers < 1:
        yield "There must be at least one worker."
    if options.seed < 0:
        yield "The seed must be 0 or more."
