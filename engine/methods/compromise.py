"""One plan from weights: Torabi-Hassini's method, of which the weighted sum is a simpler form."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Floats
from engine.methods.lexicographic import held, without_dust
from engine.methods.outline import outlines
from engine.methods.payoff import Span
from engine.solver.clock import Clock
from engine.solver.program import Goal, Outcome, Program
from engine.solver.search import Request, minimise


@dataclass(frozen=True, eq=False)
class Preference:
    """`gamma` is the share of the score given to the least satisfied objective; None is the weighted sum."""

    span: Span
    weights: Floats
    gamma: float | None
    caps: Floats

    @property
    def limits(self) -> Floats:
        """Nothing worse than in the payoff table. Plans keep to this unless the caps leave none that does."""
        kept = self.span.is_held | (self.gamma is not None)
        return np.minimum(self.caps, np.where(kept, held(self.span.worst), np.inf))

    def score(self, values: Floats) -> float:
        satisfied, gamma = self.span.satisfaction(values), self.gamma or 0.0
        return float(gamma * satisfied.min() + (1 - gamma) * self.weights @ satisfied)


@dataclass(frozen=True, eq=False)
class Wish:
    """`plans` and `proofs` are what earlier solves of the same program found and proved."""

    preference: Preference
    gap: float
    plans: Sequence[Floats]
    sketch: bool = False
    proofs: Sequence[Outcome] = ()


def compromise(program: Program, wish: Wish, clock: Clock) -> Outcome:
    """The plan with the best score. The outcome's bound is on minus the score."""
    preference, span = wish.preference, wish.preference.span
    outcome = _best_score(program, wish, preference.limits, clock)
    let_go = outcome.is_infeasible and bool(np.any(preference.limits < preference.caps))
    if let_go:
        outcome = _best_score(program, wish, preference.caps, clock)
    ignored = (preference.weights == 0) | (preference.gamma == 1)
    if outcome.x is None or not np.any(np.where(span.is_held, let_go, ignored)):
        return outcome

    # An objective that does not count in the score may still have something to gain for free.
    limits = np.minimum(preference.caps, held(program.values(outcome.x)))
    goal = Goal(1 / span.width, limits, wish.gap, 1 - float(np.sum(span.best / span.width)))
    efficient = minimise(program, Request(goal, [outcome.x], sketch=wish.sketch), clock)
    efficient = without_dust(
        program, efficient, np.minimum(preference.caps, program.values(outcome.x)), clock
    )
    if efficient.x is None:
        return outcome
    return replace(outcome, x=efficient.x, proven=outcome.proven and efficient.proven)


def _best_score(program: Program, wish: Wish, limits: Floats, clock: Clock) -> Outcome:
    preference, span = wish.preference, wish.preference.span
    gamma, varying = preference.gamma or 0.0, ~span.is_held
    weights = (1 - gamma) * preference.weights * varying / span.width
    constant = -float(weights @ span.worst) - (1 - gamma) * float(preference.weights @ span.is_held)
    # The outlines are tiny, so they are solved even when time is up.
    bounds = [
        _best_score(outline, Wish(preference, 0.0, ()), limits, Clock()).bound
        for outline in (outlines(program, span, wish.proofs, limits) if wish.proofs else ())
    ]
    bound = min((bound for bound in bounds if bound < math.inf), default=-math.inf)
    if not gamma or not varying.any():
        goal = Goal(weights, limits, wish.gap, constant - gamma)
        return minimise(program, Request(goal, wish.plans, bound, sketch=wish.sketch, doubt=True), clock)

    # t is minus the least satisfaction: value - width·t ≤ worst for every objective.
    rows = np.column_stack([np.eye(len(limits)), -span.width])[varying]
    balanced = program.with_balance(
        rows, span.worst[varying], -1.0 if span.is_held.any() else -math.inf, math.inf
    )
    plans = [np.append(x, -span.satisfaction(program.values(x)).min()) for x in wish.plans]
    goal = Goal(np.append(weights, gamma), np.append(limits, np.inf), wish.gap, constant)
    outcome = minimise(balanced, Request(goal, plans, bound, sketch=wish.sketch, doubt=True), clock)
    return Outcome(None if outcome.x is None else outcome.x[:-1], outcome.bound, outcome.proven)
