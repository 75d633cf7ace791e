"""The goals, as sums over the program's columns."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.indexing import summed
from engine.models.common.outages import UNCOLLECTED, UNMET
from engine.models.network.formulation.builder import Builder, Charge
from engine.models.network.formulation.shipping import Shipping
from engine.models.network.goals import BAD_CASE, COST, DISTANCE, PROFIT, SERVICE, objectives_of

# When replanning: the floors that are missed, each as a share of itself.
MISSED = "floors missed"
_MONEY = (COST.name, PROFIT.name, BAD_CASE.name)


def rates_of(builder: Builder, goal: str) -> Iterator[tuple[Charge, Floats]]:
    """Each charge that counts towards a goal, with what a unit of its columns adds. Sales are negative."""
    for charge in builder.charges:
        if charge.has_twins or goal in _MONEY:
            yield (
                charge,
                builder.figures.rate(goal, charge.sheet, charge.column)[charge.rows] * charge.amounts,
            )


def set_goals(builder: Builder, shipping: Shipping, short: Ints) -> None:
    figures, form = builder.figures, builder.form
    chances = np.append(figures.probability, 1.0)
    for goal in objectives_of(builder.case):
        if goal is SERVICE:
            demanded = figures.expected(figures.demand) or 1.0
            form.sum_objective(goal.name, (short, -figures.probability / demanded), constant=1.0)
        elif goal is DISTANCE:
            ships = shipping.ships
            hauled = (shipping.serves >= 0) * shipping.counts * figures.distance[ships.lane]
            rates = (
                shipping.size * hauled * chances[ships.scenario] / (figures.expected(figures.wanted) or 1.0)
            )
            form.sum_objective(goal.name, (shipping.column, rates))
        elif goal is BAD_CASE and len(figures.probability) > 1:
            _bad_case(builder)
        else:
            sign = -1 if goal is PROFIT else 1
            terms = (
                (one.columns, sign * rates * chances[one.scenario])
                for one, rates in rates_of(builder, goal.name)
            )
            form.sum_objective(goal.name, *terms)


def set_shortfalls(builder: Builder, short: Ints, uncollected: Ints) -> None:
    chances = builder.figures.probability
    builder.form.sum_objective(UNMET, (short, chances))
    builder.form.sum_objective(UNCOLLECTED, (uncollected, chances))
    builder.form.sum_objective(MISSED, *builder.missed)


def _bad_case(builder: Builder) -> None:
    """CVaR, after Rockafellar and Uryasev: threshold + Σ probability·(cost - threshold)⁺ / tail"""
    form, chances = builder.form, builder.figures.probability
    charges = list(rates_of(builder, BAD_CASE.name))
    once = [(one.columns, rates * (one.scenario < 0)) for one, rates in charges]
    varying = [(one.scenario, one.columns, rates) for one, rates in charges]
    least, most = np.zeros((2, len(chances)))
    for scenario, columns, rates in varying:
        reach = rates * builder.upper(columns)
        least += summed(scenario + 1, reach.clip(max=0), len(chances) + 1)[1:]
        most += summed(scenario + 1, reach.clip(min=0), len(chances) + 1)[1:]
    # A tail no larger than the rarest scenario is the worst scenario alone.
    tail = max(1 - builder.case.number("risk_level"), chances[chances > 0].min())
    span = most.max() - least.min()
    threshold = form.columns("threshold", most.max(keepdims=True), least.min())
    excess, rows = form.columns("excess", np.full(len(chances), span)), np.arange(len(chances))
    form.rows(len(rows), *varying, (rows, threshold, -1), (rows, excess, -1), upper=0)
    form.sum_objective(BAD_CASE.name, *once, (threshold, 1.0), (excess, chances / tail))
