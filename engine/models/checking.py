"""The comparisons from which every audit is written."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Columns, Flags, Floats, Ints
from engine.errors import AuditFailed
from engine.workbook.case import Table

TOLERANCE = 1e-6


def allowance(value: ArrayLike, unit: float = 1.0) -> Floats:
    return np.asarray(TOLERANCE * np.maximum(unit, np.abs(value)))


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


def status_respected(table: Table, chosen: Flags) -> None:
    holds(chosen[table.having("status", "open")], "what is forced open is open")
    holds(~chosen[table.having("status", "closed")], "what is forced closed is closed")


def rows_of(table: Columns, *columns: str) -> Iterable[tuple[Any, ...]]:
    return zip(*(table[column].tolist() for column in columns), strict=True)


def numbered(keys: Iterable[Any]) -> dict[Any, int]:
    """Each distinct key's position in order of first appearance."""
    return {key: position for position, key in enumerate(dict.fromkeys(keys))}


def looked_up(index: Mapping[Any, int], keys: Iterable[Hashable], rule: str) -> Ints:
    found = np.array([index.get(key, -1) for key in keys], dtype=np.int64)
    holds(found >= 0, rule)
    return found


def summed(where: ArrayLike, amounts: ArrayLike, size: int) -> Floats:
    return np.bincount(np.asarray(where, dtype=np.int64), amounts, size).astype(float)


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
