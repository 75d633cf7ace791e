"""The most of each product, and of each recipe's runs, that a plan without cycles could need.

Goods are pulled by demand, pushed by returns and initial stock, or forced by a floor such as a minimum order.
Any more could be left out at no loss to any goal, unless a goal gains from it; then some limit stops it.
"""

from collections.abc import Callable

import numpy as np

from engine.core.arrays import Flags, Floats
from engine.core.indexing import summed
from engine.models.common.tables import VAST
from engine.models.network.figures import Figures, units_in
from engine.models.network.unwanted_goods import Surplus, gainful_goals, scale_of

# No plan is considered that keeps goods until decay has left less than this share of them,
_LEAST_KEPT = 1e-3
# nor one that needs to make up for the losses of more lanes in a row than this.
_MOST_LANES_IN_A_ROW = 20
_ROUNDS = 300


def needs(figures: Figures, usable: Flags) -> tuple[Floats, Floats]:
    """By product and period, and by recipe and period."""
    wanted = figures.demand.sum(axis=0).max(axis=2, initial=0)
    pushed = figures.returnable.sum(axis=0).max(axis=2, initial=0)
    pushed[:, 0] += figures.initial.sum(axis=0)
    forced = _forced(figures) + _gainful(figures, usable)
    waste = _lost_on_lanes(figures)
    stored = (figures.storage > 0).any() or (figures.volume == 0).any()
    if stored or figures.net.lanes.lead_time.any():
        wanted = np.cumsum(wanted[:, ::-1], axis=1)[:, ::-1]
        pushed, forced = np.cumsum(pushed, axis=1), forced.sum(axis=1, keepdims=True)
        lasting = np.where(stored & (figures.kept > 0), figures.kept, 1.0) ** (figures.shape[2] - 1)
        waste = waste / lasting.clip(min=_LEAST_KEPT)
    chains = _Chains(figures.yields, waste[:, None])
    most, runs = chains.through_recipes(wanted + forced, pushed, forced)
    if (padding := _for_shares(figures, most)).any():
        most, runs = chains.through_recipes(wanted + forced + padding, pushed, forced + padding)
    return most, runs


class _Chains:
    """Follows needs up and down the recipes."""

    def __init__(self, yields: Floats, waste: Floats) -> None:
        self._makes, self._uses, self._waste = yields.clip(min=0), (-yields).clip(min=0), waste

    def through_recipes(self, wanted: Floats, pushed: Floats, forced: Floats) -> tuple[Floats, Floats]:
        """`forced` is part of what is `wanted`, and may have to be used up as well."""
        most, runs = self._pull(wanted)
        most, spare, last = most + pushed, pushed + forced * self._waste, runs
        by_products = self._makes * ((self._makes > 0).sum(axis=1, keepdims=True) > 1)
        co_inputs = self._uses * ((self._uses > 0).sum(axis=1, keepdims=True) > 1)
        # Using something up takes other parts, and making those leaves by-products to use up in turn.
        for _ in range(2 if len(runs) else 0):
            left = by_products.T @ last
            made, using_up = self._follow(spare + left, self._uses, self._makes, np.ones(1))
            parts, last = self._pull(co_inputs.T @ using_up)
            most, runs, spare = most + made - spare + parts, runs + using_up + last, np.zeros_like(most)
        return most + by_products.T @ last, runs

    def _pull(self, wanted: Floats) -> tuple[Floats, Floats]:
        return self._follow(wanted, self._makes, self._uses, self._waste)

    def _follow(
        self, start: Floats, calls_for: Floats, leads_to: Floats, waste: Floats
    ) -> tuple[Floats, Floats]:
        recipe, product = np.nonzero(calls_for)

        def runs_for(amounts: Floats) -> Floats:
            runs = np.zeros((len(calls_for), amounts.shape[1]))
            np.maximum.at(runs, recipe, amounts[product] / calls_for[recipe, product, None])
            return runs

        amounts = _settled(
            lambda now: (start + leads_to.T @ runs_for(now)) * waste, start * waste, len(calls_for)
        )
        return amounts, runs_for(amounts)


def _settled(step: Callable[[Floats], Floats], start: Floats, longest: int) -> Floats:
    """Where repeated steps end. Where recipes undo each other they never do: then after the `longest`."""
    now = without_cycles = start
    for done in range(1, longest + _ROUNDS):
        now, before = step(now), now
        if np.all(now <= before * (1 + 1e-13)):
            return now
        if done <= longest:
            without_cycles = now
        elif now.max() > VAST * without_cycles.max():
            break
    return without_cycles


def _lost_on_lanes(figures: Figures) -> Floats:
    """By product, how many units may have to leave for one to arrive."""
    lanes, ships = figures.net.lanes, np.ones((len(figures.net.places), figures.shape[1]))
    if (figures.arrives == 1).all():
        return np.ones(figures.shape[1])
    own = np.flatnonzero((lanes.origin < figures.sites) & (figures.arrives > 0))
    for _ in range(min(figures.sites, _MOST_LANES_IN_A_ROW)):
        before, product = ships.copy(), lanes.product[own]
        np.maximum.at(
            ships, (lanes.origin[own], product), before[lanes.end[own], product] / figures.arrives[own]
        )
        if np.array_equal(ships, before):
            break
    return np.asarray(ships.max(axis=0))


def _forced(figures: Figures) -> Floats:
    """By product and period, all that floors, whole multiples and discounts could add."""
    net, lanes = figures.net, figures.net.lanes
    orders = figures.min_order.copy()
    for key, rows in net.tariffs.items():
        orders[key] = np.maximum(orders[key], figures.case["Discounts"].crisp("from_quantity")[rows[-1]])
    between = (lanes.origin < figures.sites) & (lanes.end < figures.sites)
    each = summed(lanes.product, (figures.min_flow + figures.multiple) * between, figures.shape[1])
    each += figures.safety.sum(axis=0) + _in_units(figures, figures.min_volume.sum())
    for rule in net.rules:
        if rule.measure == "flow" and rule.least > 0:
            each += rule.covers[2] * rule.least * rule.count
    return np.asarray((orders * net.supplies).sum(axis=0) + each[:, None])


def _for_shares(figures: Figures, most: Floats) -> Floats:
    """What a site may be sent only so that a share comes right."""
    padding = np.zeros_like(most)
    for rule in figures.net.rules:
        if rule.measure == "share" and rule.covers[1][: figures.sites].any():
            factors = [
                1 / rule.most - 1 if 0 < rule.most < 1 else 0,
                rule.least / (1 - rule.least) if rule.least < 1 else 0,
            ]
            counted = most * rule.covers[2][:, None]
            if "period" not in rule.each:
                counted = counted.sum(axis=1, keepdims=True)
            if "product" not in rule.each:
                counted = counted.sum(axis=0, keepdims=True)
            padding += (
                max(factors)
                * counted
                * rule.covers[2][:, None]
                * (rule.count // max(rule.bases, 1) if rule.least > 0 else 1)
            )
    return padding


def _gainful(figures: Figures, usable: Flags) -> Floats:
    """By product and period, the limits of which one must stop any surplus that a goal gains from."""
    goals, scale = gainful_goals(figures), scale_of(figures)
    for largest in (0.0, *(scale * 10.0**power for power in (1, 3)), scale * VAST):
        if not goals or not any(map(Surplus(figures, largest, usable, keep_rules=False).gain, goals)):
            break
    if not largest:
        return np.zeros(figures.shape[1:3])

    def counted(limits: Floats) -> Floats:
        return np.where(limits <= largest, limits, 0.0)

    lanes = figures.net.lanes
    between = (lanes.origin < figures.sites) & (lanes.end < figures.sites)
    carried = counted(np.minimum(figures.shared_capacity, figures.own_capacity)) * between
    room = sum(counted(one).sum() for one in (figures.capacity, figures.size_capacity, figures.storage))
    each = _in_units(figures, room + summed(lanes.product, carried, figures.shape[1]))
    for rule in figures.net.rules:
        if rule.measure == "flow" and rule.most <= largest:
            each += rule.covers[2] * rule.most * rule.count
    run = np.abs(figures.yields).T @ counted(figures.runs).sum(axis=0)
    return np.asarray((counted(figures.supply) + counted(figures.outlet)).sum(axis=0) + run + each[:, None])


def _in_units(figures: Figures, volume: Floats | float) -> Floats:
    return np.where(figures.volume > 0, units_in(np.asarray(volume), figures.volume), 0.0)
