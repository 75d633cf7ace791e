"""Variables, rows and objectives given as arrays, which build far quicker than Pyomo's expressions."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import Flags, Floats, Ints

# Row numbers, columns and coefficients, broadcast against each other. Entries in the same place add up.
Term = tuple[ArrayLike, ArrayLike, ArrayLike]


@dataclass(frozen=True, eq=False)
class Rows:
    """`lower ≤ Σ entries + extra ≤ upper`, where `extra` holds a Pyomo expression for some rows."""

    row: Ints
    column: Ints
    rate: Floats
    lower: Floats
    upper: Floats
    are_links: bool = False
    extra: dict[int, Any] = field(default_factory=dict)


@dataclass
class Linear:
    """The array part of a model. `twins` holds the Pyomo variables that stand for some of its columns."""

    lower: Floats = field(default_factory=lambda: np.zeros(0))
    upper: Floats = field(default_factory=lambda: np.zeros(0))
    whole: Flags = field(default_factory=lambda: np.zeros(0, dtype=bool))
    design: Flags = field(default_factory=lambda: np.zeros(0, dtype=bool))
    named: dict[str, Ints] = field(default_factory=dict)
    rows: list[Rows] = field(default_factory=list)
    objectives: dict[str, tuple[Ints, Floats]] = field(default_factory=dict)
    twins: dict[int, Any] = field(default_factory=dict)

    def add_columns(self, name: str, lower: ArrayLike, upper: ArrayLike, whole: bool, design: bool) -> Ints:
        most = np.asarray(upper, dtype=float)
        self.named[name] = len(self.upper) + np.arange(most.size).reshape(most.shape)
        self.lower = np.append(self.lower, np.broadcast_to(np.asarray(lower, dtype=float), most.shape))
        self.upper = np.append(self.upper, most)
        self.whole = np.append(self.whole, np.full(most.size, whole))
        self.design = np.append(self.design, np.full(most.size, design))
        return self.named[name]


def entries(terms: Iterable[Term]) -> tuple[Ints, Ints, Floats]:
    """The terms in three flat arrays, without zeros and without the entries whose row or column is -1."""
    parts = [np.broadcast_arrays(*map(np.asarray, term)) for term in terms]
    row, column, rate = (
        np.concatenate([np.zeros(0, kind), *(part[place].ravel().astype(kind) for part in parts)])
        for place, kind in enumerate((np.int64, np.int64, np.float64))
    )
    kept = (row >= 0) & (column >= 0) & (rate != 0)
    return row[kept], column[kept], rate[kept]
