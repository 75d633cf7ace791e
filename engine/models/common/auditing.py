"""The comparisons from which every audit is written. Only audits may import them."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from engine.case.table import InputTable
from engine.core.arrays import Columns, Flags, Floats, Ints
from engine.core.errors import AuditFailed
from engine.core.indexing import numbered as numbered
from engine.core.indexing import rows_of as rows_of
from engine.core.indexing import summed as summed
from engine.core.tolerance import allowance as allowance
from engine.models.common.outages import DEMANDED, UNCOLLECTED, UNMET
from engine.models.model import Components


def holds(condition: ArrayLike, rule: str) -> None:
    if not np.all(condition):
        raise AuditFailed(
            f"The solver's plan failed its check and is withheld. The rule that it broke: {rule}."
        )


def at_most(value: ArrayLike, limit: ArrayLike, rule: str) -> None:
    # Written so that a NaN fails.
    holds(np.asarray(value) <= np.asarray(limit) + allowance(limit), rule)


def at_least(value: ArrayLike, limit: ArrayLike, rule: str) -> None:
    at_most(-np.asarray(value), -np.asarray(limit), rule)


def equal(value: ArrayLike, target: ArrayLike, rule: str) -> None:
    holds(np.abs(np.asarray(value) - np.asarray(target)) <= allowance(target), rule)


def within(value: ArrayLike, lower: ArrayLike, upper: ArrayLike, rule: str) -> None:
    at_least(value, lower, rule)
    at_most(value, upper, rule)


def whole(values: ArrayLike, rule: str) -> None:
    counts = np.asarray(values)
    holds((counts >= 0) & (counts == np.round(counts)), rule)


def status_respected(table: InputTable, chosen: Flags) -> None:
    holds(chosen[table.having("status", "open")], "what is forced open is open")
    holds(~chosen[table.having("status", "closed")], "what is forced closed is closed")


def design_kept(plan: Columns, replanned: Columns, columns: Iterable[str], among: Flags) -> None:
    """These columns of two tables of sites agree, in the rows `among`."""
    holds(np.array_equal(plan["site"], replanned["site"]), "the design is kept")
    holds(
        [np.array_equal(plan[name][among], replanned[name][among]) for name in columns], "the design is kept"
    )


def is_idle(lost: str | None, flows: Columns) -> None:
    touching = [lost in ends for ends in rows_of(flows, "from", "to")]
    at_most(flows["quantity"][touching], 0, "a lost site handles nothing")


def at_customers(flows: Columns, customers: Iterable[str]) -> tuple[float, float]:
    """The units that reach these customers, and the units that leave them."""
    named = set(customers)
    to, away = (flows["quantity"][[site in named for site in flows[end]]].sum() for end in ("to", "from"))
    return float(to), float(away)


def shortfalls(demanded: float, delivered: float, uncollected: float = 0.0) -> Components:
    """What the audit of an outage reports beside the goals. Less than the solver's rounding is nothing."""
    noise = 1e-12 * demanded
    missing = {UNMET: demanded - delivered, UNCOLLECTED: uncollected}
    units = {name: float(amount) if amount > noise else 0.0 for name, amount in missing.items()}
    return {name: {"units": amount} for name, amount in (units | {DEMANDED: float(demanded)}).items()}


def looked_up(index: Mapping[Any, int], keys: Iterable[Hashable], rule: str) -> Ints:
    found = np.array([index.get(key, -1) for key in keys], dtype=np.int64)
    holds(found >= 0, rule)
    return found


def tariff_rate(breaks: Floats, rates: Floats, quantity: Floats, prefer_high: bool) -> Floats:
    """The rate of an all-units tariff. On a break, the one that is better for the planner."""
    order = np.argsort(breaks)
    starts, amount = breaks[order], quantity[..., None]
    ends = np.append(starts[1:], np.inf)
    # Where goods are counted in millions, a millionth of one unit would span whole tiers.
    unit = min(1.0, starts[-1])
    applies = (amount >= starts - allowance(starts, unit)) & (amount <= ends + allowance(ends, unit))
    sign = 1.0 if prefer_high else -1.0
    return np.asarray(sign * np.where(applies, sign * rates[order], -np.inf).max(axis=-1))
