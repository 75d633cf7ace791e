"""Small tools for building plan tables."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.core.arrays import Columns, Flags, Floats

# Breaking ties may trade a hair of one objective for a trickle of goods, which is no decision.
TRICKLE = 1e-5
# A limit this many times all that could count against it is the planner's way of typing "no limit".
VAST = 1e6


def names(entries: Iterable[str]) -> NDArray[Any]:
    return np.array(list(entries), dtype=object)


def key_columns(headings: Sequence[str], keys: Sequence[Sequence[str]]) -> Columns:
    return {heading: names(key[place] for key in keys) for place, heading in enumerate(headings)}


def share_of(part: Floats, whole: Floats) -> Floats:
    """part / whole, and 0 where there is no whole."""
    return np.divide(part, whole, out=np.zeros(np.shape(part)), where=whole > 0)


def is_vast(limit: ArrayLike, use: float) -> Flags:
    return np.asarray(limit) > VAST * max(use, 1.0)


def in_use(candidates: Iterable[str], users: NDArray[Any], quantity: Floats) -> dict[str, bool]:
    """Whether each candidate has more than a trickle of what they all have, given each quantity's user."""
    amounts = {name: float(quantity[users == name].sum()) for name in dict.fromkeys(candidates)}
    least = TRICKLE * sum(amounts.values())
    return {name: amount > least for name, amount in amounts.items()}


def open_sites(sites: Columns) -> dict[str, dict[str, bool]]:
    """Whether each site is open, by kind, from a table with the columns `site`, `kind` and `open`."""
    made: dict[str, dict[str, bool]] = {}
    for site, kind, is_open in zip(sites["site"], sites["kind"], sites["open"].tolist(), strict=True):
        made.setdefault(kind, {})[site] = is_open
    return made
