"""Holds the engine's answers against the reference formulations."""

from dataclasses import replace
from itertools import count

from pytest import approx

from engine import Options
from engine.models.registry import model_of
from tests.support import perishable, recycling, repair, scenario, supplier
from tests.support.sheets import Dice, Reading, as_case

REFERENCES = {
    "supplier-selection": supplier,
    "perishable": perishable,
    "recycling-network": recycling,
    "repair-network": repair,
    "scenario-network": scenario,
}
# The models of the five papers.
PAPERS = list(REFERENCES)
EXACT = Options(gap=0, workers=1)


def exact(**options):
    return replace(EXACT, **options)


def reference_of(sheets, options):
    read = Reading(options.rule, options.alpha, options.alpha_by_group)
    return REFERENCES[sheets["Settings"]["model"]].reference(sheets, read)


def random_problem(name, seed, most=2):
    """A small case as sheets and as read, with random settings for every control."""
    dice = Dice(f"{name} {seed}")
    sheets = REFERENCES[name].invent(dice, most)
    case = as_case(sheets)
    model = model_of(case)
    weights = {objective: dice.choice([0, 1, 2, 5]) for objective in model.objective_names}
    options = exact(
        rule=dice.choice(["jimenez", "necessity", "possibility", "credibility"]),
        alpha=dice.choice([0, 0.3, 0.5, 0.8, 1]),
        alpha_by_group={group: dice.choice([0, 0.6, 1]) for group in model.groups(case) if dice.chance(0.25)},
        method=dice.choice(["th", "th", "weighted"]),
        gamma=dice.choice([0, 0.4, 0.4, 1]),
        weights=weights if any(weights.values()) else None,
    )
    return sheets, case, options


def solvable_problem(name, seed, most=2):
    """The sheets and options of a random problem that has a plan."""
    problems = (random_problem(name, attempt, most)[::2] for attempt in count(seed, 100_000))
    return next(problem for problem in problems if reference_of(*problem).least(0) is not None)


def no_worse_than(reference, values, room=1e-7):
    """Limits that keep each of these objectives at its value or better."""
    return [
        (reference.loss(name), reference.signs[name] * value + room * max(1, abs(value)))
        for name, value in values.items()
    ]


def check_row(reference, first, row, caps=None):
    """Each objective in turn is the best possible beside those before it."""
    kept = {}
    for name in dict.fromkeys([first, *reference.objectives]):
        limits = no_worse_than(reference, kept) + no_worse_than(reference, caps or {})
        best = reference.signs[name] * reference.least(reference.loss(name), limits)
        tolerance = 1e-3 if kept else 1e-6
        assert row[name] == approx(best, rel=tolerance, abs=tolerance), f"{name} in the row for {first}"
        kept[name] = row[name]


def ranges(payoff):
    """Worst less best, for the objectives that are not held."""
    widths = {name: payoff.worst[name] - best for name, best in payoff.best.items()}
    return {name: w for name, w in widths.items() if abs(w) > 1e-6 * max(abs(payoff.best[name]), 1e-3)}


def best_score(reference, choices, payoff):
    widths, least = ranges(payoff), reference.amount(-1e6, 1)
    satisfied = {
        name: (payoff.worst[name] - value) * (1 / widths[name]) if name in widths else 1
        for name, value in reference.objectives.items()
    }
    gamma = choices.gamma if choices.method == "th" else 0
    score = gamma * least + (1 - gamma) * sum(choices.weights[name] * mu for name, mu in satisfied.items())
    limits = [(least - mu, 0) for mu in satisfied.values()] + no_worse_than(reference, choices.caps)
    kept = {
        name: worst for name, worst in payoff.worst.items() if choices.method == "th" or name not in widths
    }
    found = reference.least(-1 * score, limits + no_worse_than(reference, kept, 1e-8))
    return -(reference.least(-1 * score, limits) if found is None else found)


def check_efficient(reference, values, payoff, tolerance=1e-3):
    """No plan is as good on every objective and better on one."""
    widths = ranges(payoff)
    for name, value in values.items():
        best = reference.least(reference.loss(name), no_worse_than(reference, values))
        assert best is not None, "the reference has no plan this good"
        size = abs(widths.get(name, 0)) + max(1, abs(value)) / 100
        assert reference.signs[name] * value - best <= tolerance * size, f"{name} could be {best} for free"


def check_compromise(reference, solution):
    assert solution.plan.status == "optimal"
    assert solution.score == approx(
        best_score(reference, solution.choices, solution.payoff), abs=1e-4, rel=1e-4
    )
    check_efficient(reference, solution.plan.objectives, solution.payoff)


def check_front(reference, front):
    """Every point can be had, its gap is a true bound, and no point beats another."""
    first, *others = reference.objectives
    losses = [[reference.signs[name] * value for name, value in p.objectives.items()] for p in front.points]
    for point, own in zip(front.points, losses, strict=True):
        rest = {name: point.objectives[name] for name in others}
        best = reference.least(reference.loss(first), no_worse_than(reference, rest))
        noise = 1e-5 * max(1, abs(own[0]), abs(ranges(front.payoff).get(first, 0)))
        assert best <= own[0] + noise
        assert point.gap is None or own[0] - best <= point.gap * abs(own[0]) + noise, "the gap is no bound"
        beaten_by = [other for other in losses if all(a <= b for a, b in zip(other, own, strict=True))]
        assert beaten_by == [own]
