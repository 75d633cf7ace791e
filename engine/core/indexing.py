"""Positions of names, and sums by position. Nothing here knows of any model, so audits may use it too."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import Columns, Floats


def rows_of(table: Columns, *columns: str) -> Iterable[tuple[Any, ...]]:
    return zip(*(table[column].tolist() for column in columns), strict=True)


def numbered(keys: Iterable[Any]) -> dict[Any, int]:
    """Each distinct key's position in order of first appearance."""
    return {key: position for position, key in enumerate(dict.fromkeys(keys))}


def summed(where: ArrayLike, amounts: ArrayLike, size: int) -> Floats:
    return np.bincount(np.asarray(where, dtype=np.int64), amounts, size).astype(float)
