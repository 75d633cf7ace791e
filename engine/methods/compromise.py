"""One plan from weights or targets.

Weights go by Torabi-Hassini's method, of which the weighted sum is a simpler form. Targets go by Wierzbicki's
reference point: the same search with all the care on the goal that fares worst, measured from its target.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats
from engine.methods.front_bounds import outlines
from engine.methods.lexicographic import held, without_dust
from engine.methods.payoff import Span
from engine.solver.clock import Clock
from engine.solver.program import Outcome, Program, Subproblem
from engine.solver.search import Search, minimise

FINE_GAP, CLOSED_GAP = 1e-4, 1e-7


@dataclass(frozen=True, eq=False)
class Preference:
    """`gamma` is the share of the score given to the least satisfied objective; None is the weighted sum.

    With `targets`, γ is 1 and the score falls with the largest miss, as a share of that objective's range.
    """

    span: Span
    weights: Floats
    gamma: float | None
    caps: Floats
    targets: Floats | None = None

    @property
    def floor(self) -> Floats:
        """Where each objective scores 0."""
        span = self.span
        if self.targets is None:
            return span.worst
        # Every plan of the payoff table then scores 1 or more: a gap relative to a score of 0 says nothing.
        furthest = span.satisfaction(self.targets)[~span.is_held].max(initial=0.0)
        return np.asarray(self.targets + (1 + furthest) * span.width)

    def least(self, values: Floats) -> float:
        """The score of the objective that fares worst."""
        scores = ((self.floor - values) / self.span.width)[~self.span.is_held]
        return float(scores.min(initial=self.ceiling)) if scores.size else 1.0

    @property
    def ceiling(self) -> float:
        """A held objective is fully satisfied, and no more. Targets can be beaten in spite of it."""
        return 1.0 if self.span.is_held.any() and self.targets is None else math.inf

    @property
    def limits(self) -> Floats:
        """Nothing worse than in the payoff table. Plans keep to this unless the caps leave none that does."""
        kept = self.span.is_held | (self.gamma is not None and self.targets is None)
        return np.minimum(self.caps, np.where(kept, held(self.span.worst), np.inf))

    def score(self, values: Floats) -> float:
        satisfied, gamma = self.span.satisfaction(values), self.gamma or 0.0
        return float(gamma * self.least(values) + (1 - gamma) * self.weights @ satisfied)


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
    kept = program.values(outcome.x)
    if preference.targets is not None:
        # Among the plans that miss by no more, the best in sum: Wierzbicki's small term, taken exactly.
        room = preference.floor - preference.least(kept) * span.width
        kept = np.where(span.is_held, kept, np.maximum(kept, room))
    limits = np.minimum(preference.caps, held(kept))
    subproblem = Subproblem(1 / span.width, limits, wish.gap, 1 - float(np.sum(span.best / span.width)))
    efficient = minimise(program, Search(subproblem, [outcome.x], sketch=wish.sketch), clock)
    efficient = without_dust(program, efficient, np.minimum(preference.caps, kept), clock)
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
        subproblem = Subproblem(weights, limits, wish.gap, constant - gamma)
        return _minimise(
            program, Search(subproblem, wish.plans, bound, sketch=wish.sketch, doubt=True), clock
        )

    # t is minus the least satisfaction: value - width·t ≤ floor for every objective.
    rows = np.column_stack([np.eye(len(limits)), -span.width])[varying]
    balanced = program.with_balance(rows, preference.floor[varying], -preference.ceiling, math.inf)
    plans = [np.append(x, -preference.least(program.values(x))) for x in wish.plans]
    subproblem = Subproblem(np.append(weights, gamma), np.append(limits, np.inf), wish.gap, constant)
    outcome = _minimise(balanced, Search(subproblem, plans, bound, sketch=wish.sketch, doubt=True), clock)
    return Outcome(None if outcome.x is None else outcome.x[:-1], outcome.bound, outcome.proven)


def _minimise(program: Program, request: Search, clock: Clock) -> Outcome:
    """A plan within a fine gap can still lose on every goal to its neighbour, in the digits that are shown.

    A small program gets a few more nodes to close that gap.
    """
    outcome, subproblem = minimise(program, request, clock), request.subproblem
    if program.is_large or outcome.x is None or not outcome.proven or subproblem.gap > FINE_GAP:
        return outcome
    last = Search(replace(subproblem, gap=CLOSED_GAP), [outcome.x], outcome.bound, sketch=True, rough=0.0)
    closed = minimise(program, last, clock)
    return outcome if closed.x is None else replace(outcome, x=closed.x, bound=closed.bound)
