"""Re-tests the planner's rules, and that a baseline keeps to today."""

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.models.common.auditing import at_least, at_most, equal, holds
from engine.models.network.audit.reading import Data, Plan
from engine.models.network.structure.rules import Rule


def check_rule(data: Data, plan: Plan, rule: Rule, floors: bool) -> None:
    measure, whole = _measure(data, plan, rule)
    if floors and not np.isnan(rule.least):
        at_least(measure, rule.least * whole, rule.name)
    if not np.isnan(rule.most):
        at_most(measure, rule.most * whole, rule.name)


def _measure(data: Data, plan: Plan, rule: Rule) -> tuple[Floats, Floats | float]:
    """What is bounded, and what the bounds are shares of."""
    flows = plan.flows

    def sums(groups: Ints, scenarios: Ints, amounts: Floats, count: int) -> Floats:
        found = np.zeros((count + 1, data.shape[3]))
        np.add.at(found, (groups, scenarios), amounts)
        return found[:-1]

    if rule.measure == "open":
        return np.array(plan.open[rule.covers[0][: data.sites]].sum(), dtype=float), 1.0
    base = np.arange(rule.count) % max(rule.bases, 1)
    if rule.measure == "within":
        groups = rule.group_of((flows.site, flows.customer, flows.product, flows.served_in))
        near = sums(groups, flows.scenario, flows.served * (flows.distance <= rule.distance), rule.count)
        customer, product, period, scenario = at = np.nonzero(data.wanted)
        bases = rule.base_of((customer, data.sites + customer, product, period))
        return near, sums(bases, scenario, data.wanted[at], rule.bases)[base]

    cells = (flows.origin, flows.end, flows.product, flows.period)
    groups = rule.group_of(cells)
    if rule.measure == "sources":
        pairs = set(zip(groups[groups >= 0].tolist(), flows.origin[groups >= 0].tolist(), strict=True))
        return np.bincount([group for group, _ in pairs], minlength=1).astype(float), 1.0
    shipped = sums(groups, flows.scenario, flows.quantity, rule.count)
    if rule.measure == "flow":
        return shipped, 1.0
    return shipped, sums(rule.base_of(cells), flows.scenario, flows.quantity, rule.bases)[base]


def check_fed_as_today(data: Data, plan: Plan) -> None:
    flows, quantity = plan.flows, data.case["Today"].crisp("quantity")
    origin, end = data.net.today
    rows = {pair: row for row, pair in enumerate(zip(origin.tolist(), end.tolist(), strict=True))}
    at = [rows.get(pair, -1) for pair in zip(flows.origin.tolist(), flows.end.tolist(), strict=True)]
    holds(-1 not in at, "today's plan ships only between today's pairs")
    fed, in_all = np.zeros((len(end), data.shape[3])), np.zeros((len(data.net.places), data.shape[3]))
    np.add.at(fed, (np.array(at, dtype=np.int64), flows.scenario), flows.arrived)
    np.add.at(in_all, end, fed)
    typed = np.bincount(end, quantity)[end]
    own = typed > 0
    equal(
        fed[own],
        in_all[end[own]] * (quantity[own] / typed[own])[:, None],
        "places are fed in today's proportions",
    )
