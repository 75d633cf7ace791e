"""The constraints that every network has: sites with a capacity, demand, and returns.

A figure here is the planner's own. It gives way only while a case with no plan is being explained.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from engine.case.table import InputTable
from engine.core.arrays import Floats
from engine.models.common.elastic_limits import HEADROOM, Reason
from engine.models.common.formulation import Formulation, total


def site_switches(form: Formulation, name: str, sheet: InputTable, sites: Sequence[str]) -> Any:
    """A yes/no for each row of the sheet: 1 where its `status` is open, and 0 where it is closed."""
    opened = form.switches(name, len(sheet), design=True)
    for row, site in enumerate(sites):
        form.limits.respect_status(sheet, row, opened[row], site)
    return opened


def site_capacity(
    form: Formulation,
    sheet: InputTable,
    column: str,
    sites: Sequence[str],
    capacity: Floats,
    needed: float,
    opened: Any,
) -> list[Any]:
    """min(capacity, needed)·open, for each row of the sheet. `needed` is the work of all its sites."""
    rooms, usable = [], np.minimum(capacity, needed * HEADROOM)
    for row, site in enumerate(sites):
        room = float(usable[row]) * opened[row]
        if capacity[row] < needed:
            extra = form.limits.more(sheet, column, row, capacity[row], f"The {column} of {site}", needed)
            room += form.limits.only_if(extra, needed, opened[row])
        rooms.append(room)
    return rooms


def enough_sites_are_open(form: Formulation, opened: Any, capacity: Floats, needed: float) -> None:
    """Σ capacity·open ≥ needed. The sites' own rows imply it, but it yields the solver's strongest cuts."""
    if needed > 0 and not form.limits.elastic:
        form.require("implied_by_capacity", total(opened, np.minimum(capacity, needed)) >= needed)


def demand_is_met(
    form: Formulation, delivered: Any, demand: float, sheet: InputTable, row: int, whose: str, why: Reason
) -> None:
    """delivered = demand"""
    dropped = form.limits.less(sheet, "demand", row, demand, f"the demand of {whose}", why)
    form.require("demand_is_met", delivered == demand - dropped)


def returns_are_collected(
    form: Formulation,
    collected: Any,
    returns: float,
    sold: float,
    sheet: InputTable,
    row: int,
    whose: str,
    why: Reason,
) -> None:
    """collected = returns, which are the return rate times what was `sold`."""
    rate = returns and returns / sold
    eased = form.limits.less(sheet, "return_rate", row, rate, f"the return rate of {whose}", why)
    form.require("returns_are_collected", collected == returns - sold * eased)


def keep(variables: Any, values: ArrayLike) -> None:
    """Hold each of these variables at its value, as when a plan's design is kept."""
    for variable, value in zip(variables, np.broadcast_to(values, len(variables)).tolist(), strict=True):
        variable.bounds = (float(value), float(value))


def may_fall_short(
    form: Formulation, objective: str, amounts: Iterable[Any], wanted: Floats, weights: ArrayLike = 1.0
) -> None:
    """amount + short = wanted, for each; the objective is Σ weight·short."""
    name = objective.replace(" ", "_")
    short = form.quantities(name, wanted)
    for amount, missing, whole in zip(amounts, short, wanted.tolist(), strict=True):
        form.require(f"{name}_is_counted", amount + missing == whole)
    form.objective(objective, total(short, np.broadcast_to(weights, len(short))))


class Tariff:
    """An all-units tariff on each of some amounts: Σ parts = amount, Σ chosen = 1, and start·chosen ≤ part ≤
    end·chosen. A break belongs to both its tiers, so the better rate wins.

    `parts`, `chosen` and `ends` have a row per amount and a column per tier; no rows if there is one tier.
    """

    def __init__(
        self, form: Formulation, name: str, starts: Floats, rates: Floats, amounts: Any, most: Floats
    ) -> None:
        reachable = starts <= most.max() * (1 + 1e-9)
        starts, rates = starts[reachable], rates[reachable]
        tiered = most if len(starts) > 1 else most[:0]
        self.ends = np.minimum(np.append(starts[1:], np.inf), tiered[:, None])
        self.parts = form.quantities(f"{name}_in_tier", self.ends)
        self.chosen = form.counts(f"{name}_tier", starts <= self.ends * (1 + 1e-9))
        self.money = (
            total(self.parts.ravel(), np.tile(rates, len(most)))
            if len(tiered)
            else float(rates[0]) * sum(amounts)
        )
        for amount, parts, chosen, ends in zip(
            amounts, self.parts, self.chosen, self.ends.tolist(), strict=False
        ):
            form.require(f"{name}_is_charged", total(parts) == amount)
            form.require(f"{name}_has_one_tier", total(chosen) == 1)
            for part, tier, start, end in zip(parts, chosen, starts.tolist(), ends, strict=True):
                form.require(f"{name}_below_next_break", part <= end * tier)
                if start > 0:
                    form.require(f"{name}_reaches_its_break", part >= start * tier)
