"""What a plan comes to: each rule's value, and each goal in each scenario."""

import math

import numpy as np

from engine.core.arrays import Columns, Floats, Ints
from engine.core.indexing import summed
from engine.core.tolerance import allowance
from engine.models.common.tables import names, share_of
from engine.models.network.formulation.objectives import rates_of
from engine.models.network.formulation.rules import by_scenario, shipment_cells, wanted_within
from engine.models.network.goals import DISTANCE, PROFIT, SERVICE, objectives_of
from engine.models.network.structure.rules import Rule
from engine.models.network.tables.clean_decisions import Settled

# Breaking ties moves a plan a hair off a limit that binds.
_BINDS = 1e-4


def rules_table(plan: Settled) -> Columns:
    """A rule with several groups or scenarios is shown `where` it comes closest to being broken."""
    rules = plan.net.rules
    values, rooms, places = zip(*(_closest(plan, rule) for rule in rules), strict=True)
    value, room = np.array(values), np.array(rooms)
    return {
        "rule": names(rule.name for rule in rules),
        "measure": names(rule.measure for rule in rules),
        "value": value,
        "at_least": np.array([rule.least for rule in rules]),
        "at_most": np.array([rule.most for rule in rules]),
        "where": names(places),
        "binds": np.abs(room) <= _BINDS * np.abs(value),
        "kept": ~(room < -10 * allowance(value)),
    }


def _closest(plan: Settled, rule: Rule) -> tuple[float, float, str]:
    """The value that is closest to breaking the rule, the room that it leaves, and where it is."""
    measured = _measured(plan, rule)
    room = np.fmin(measured - rule.least, rule.most - measured)
    if np.isnan(room).all():
        return math.nan, math.inf, ""
    group, scenario = at = np.unravel_index(np.nanargmin(room), room.shape)
    where = [*rule.members_of(int(group)), plan.net.scenarios[scenario] if measured.shape[1] > 1 else ""]
    return measured[at], room[at], ", ".join(filter(None, where))


def _measured(plan: Settled, rule: Rule) -> Floats:
    """By group and scenario; NaN for a share of nothing."""
    shipping, scenarios = plan.network.shipping, plan.figures.shape[3]
    if rule.measure == "open":
        return np.array([[(plan.open & rule.covers[0][: len(plan.open)]).sum()]], dtype=float)
    cells, counts = shipment_cells(shipping, rule)
    groups = rule.group_of(cells)
    if rule.measure == "sources":
        used = np.flatnonzero(plan.shipped > 0)
        used = used[np.unique(shipping.pair[used], return_index=True)[1]]
        return summed(groups[used] + 1, np.ones(len(used)), rule.count + 1)[1:, None]

    def sums(rows: Ints, count: int) -> Floats:
        at = by_scenario(rows, shipping.ships.scenario, scenarios) + 1
        return summed(at, plan.shipped * counts, count * scenarios + 1)[1:].reshape(count, scenarios)

    part = sums(groups, rule.count)
    if rule.measure == "flow" or not rule.count:
        return part
    if rule.measure == "share":
        whole = sums(rule.base_of(cells), rule.bases)[np.arange(rule.count) % rule.bases]
    else:
        whole = wanted_within(plan.builder, rule).reshape(part.shape)
    return np.where(whole > 0, share_of(part, whole), math.nan)


def scenarios_table(plan: Settled) -> Columns:
    """Each goal if that scenario comes about. For the bad-case cost, that is with prices against the plan."""
    figures, shipping = plan.figures, plan.network.shipping
    count = len(figures.probability)
    table: Columns = {"scenario": names(plan.net.scenarios), "probability": figures.probability}
    for goal in objectives_of(figures.case):
        if goal is SERVICE:
            values = 1 - share_of(plan.short.sum(axis=(0, 1, 2)), figures.demand.sum(axis=(0, 1, 2)))
        elif goal is DISTANCE:
            hauled = (
                plan.shipped
                * shipping.counts
                * (shipping.serves >= 0)
                * figures.distance[shipping.ships.lane]
            )
            values = share_of(
                summed(shipping.ships.scenario, hauled, count), figures.wanted.sum(axis=(0, 1, 2))
            )
        else:
            sums = np.zeros(count + 1)
            for charge, rates in rates_of(plan.builder, goal.name):
                sums += summed(charge.scenario + 1, rates * plan.values[charge.columns], count + 1)
            values = (sums[0] + sums[1:]) * (-1 if goal is PROFIT else 1)
        table[goal.name] = values
    return table
