"""The program while it is built: its columns, what they cost, and the limits that may give way."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import Floats, Ints
from engine.models.common.formulation import Formulation
from engine.models.model import Decisions
from engine.models.network.figures import Figures
from engine.models.network.formulation.bounds import Bounds
from engine.models.network.structure.fixed_design import Terms

Owner = Literal["site", "shipment", "trip", "goods", "run", "customer"]
Words = Callable[[int], str]


@dataclass(frozen=True, eq=False)
class Charge:
    """`amounts` of these `columns` are paid at the rates in these `rows` of a cost column, or of its twins.

    A `scenario` of -1 is paid in all. `owners` number the `owner`s that the cost to serve starts from.
    """

    sheet: str
    column: str
    rows: Ints
    columns: Ints
    amounts: Floats
    scenario: Ints
    owner: Owner
    owners: Ints
    has_twins: bool


class Builder:
    """An array of columns holds -1 where its variable could only be 0, and so does not exist."""

    def __init__(self, figures: Figures, terms: Terms, form: Formulation) -> None:
        self.figures, self.terms, self.form = figures, terms, form
        self.case, self.net, self.elastic = (
            figures.case,
            figures.net,
            form.limits.elastic and not terms.only_rules_give,
        )
        self.may_fall_short = self.elastic or terms.replanning
        usable = ~self.case["Sites"].having("status", "closed") | self.elastic
        self.bounds = Bounds(figures, terms, usable if terms.open is None else terms.open, self.elastic)
        self.charges: list[Charge] = []
        # When replanning: what each floor is missed by, and the share of it that one unit is.
        self.missed: list[tuple[Ints, Floats]] = []
        self._blocks: dict[str, Ints] = {}

    def columns(self, name: str, upper: ArrayLike, whole: bool = False) -> Ints:
        most = np.asarray(upper, dtype=float)
        columns = np.full(most.shape, -1)
        if (exists := most > 0).any():
            columns[exists] = self._block(name, self.form.columns(name, most[exists], whole=whole))
        return columns

    def design(self, name: str, lower: ArrayLike, upper: ArrayLike) -> Ints:
        """Switches that say which sites and sizes a plan has."""
        return self._block(name, self.form.columns(name, upper, lower, design=not self.terms.replanning))

    def values(self, decisions: Decisions) -> Floats:
        """The value of every column, and then a 0 for column -1."""
        values = np.zeros(len(self.form.draft.linear.upper) + 1)
        for name, columns in self._blocks.items():
            values[columns] = decisions[name]
        return values

    def upper(self, columns: Ints) -> Floats:
        return np.append(self.form.draft.linear.upper, 0.0)[columns]

    def needs_switch(self, columns: Ints, switches: Ints) -> None:
        """column ≤ its bound · switch"""
        if not (columns >= 0).any():
            return
        columns, switches = (one.ravel() for one in np.broadcast_arrays(columns, switches))
        is_on = np.append(self.form.draft.linear.lower, 1.0)[switches] >= 1
        columns, first = np.unique(np.where(is_on, -1, columns), return_index=True)
        self.form.links(np.arange(len(columns)), columns, self.upper(columns), switches[first])

    def charge(
        self,
        cost: str,
        rows: ArrayLike,
        columns: Ints,
        amounts: ArrayLike,
        scenario: ArrayLike,
        owner: tuple[Owner, ArrayLike],
        has_twins: bool = True,
    ) -> None:
        """`cost` is as in `Sites.unit_cost`."""
        sheet, column = cost.split(".")
        rows, columns, amounts, scenario, owners = np.broadcast_arrays(
            rows, columns, amounts, scenario, owner[1]
        )
        kept = columns >= 0
        if has_twins:
            kept &= self.figures.is_charged(sheet, column, rows)
        if kept.any():
            own = rows[kept], columns[kept], amounts[kept], scenario[kept]
            self.charges.append(Charge(sheet, column, *own, owner[0], owners[kept], has_twins))

    def more(self, cell: str, rows: ArrayLike, most: ArrayLike, subject: Words | None = None) -> Ints:
        """How far the limit in each of these rows rises, while a case with no plan is being explained."""
        rows, most = np.broadcast_arrays(rows, most)
        if not self._gives(cell):
            return np.full(rows.shape, -1)
        sheet, column = cell.split(".")
        now, useful = self.figures.read(sheet, column, np.inf), np.zeros(len(self.case[sheet]) + 1)
        np.maximum.at(useful, rows, most)
        words = subject or partial(self._subject, sheet, column)

        def slack(row: int) -> Any:
            return self.form.limits.more(self.case[sheet], column, row, now[row], words(row), useful[row])

        return self.slacks(np.where(now[rows] < most, rows, -1), slack)

    def less(
        self, cell: str, rows: ArrayLike, subject: Words | None = None, why: Words | None = None
    ) -> Ints:
        """How far the floor in each of these rows falls, likewise. With a `why` it is a last resort."""
        rows = np.asarray(rows)
        if not self._gives(cell):
            return np.full(rows.shape, -1)
        sheet, column = cell.split(".")
        now, words = self.figures.read(sheet, column), subject or partial(self._subject, sheet, column)

        def slack(row: int) -> Any:
            reason = partial(why, row) if why else None
            return self.form.limits.less(self.case[sheet], column, row, now[row], words(row), reason)

        return self.slacks(np.where(now[rows] > 0, rows, -1), slack)

    def below(self, cell: str, rows: ArrayLike, most: ArrayLike, subject: Words | None = None) -> Ints:
        """As `less`, for a floor that a plan made again may miss by up to `most`."""
        rows, most = np.broadcast_arrays(rows, most)
        if not self.terms.replanning:
            return self.less(cell, np.where(most > 0, rows, -1), subject)
        return self.missing(most)

    def missing(self, most: Floats) -> Ints:
        columns = self.columns(f"missed_{len(self.missed)}", most)
        self.missed.append((columns[most > 0], 1 / most[most > 0]))
        return columns

    def slacks(self, rows: Ints, slack_of: Callable[[int], Any]) -> Ints:
        """A column for each of these rows but -1, equal to the slack that the row's limit has."""
        if not (rows >= 0).any():
            return np.full(rows.shape, -1)
        distinct, at = np.unique(rows, return_inverse=True)
        slacks = [slack_of(row) if row >= 0 else 0.0 for row in distinct.tolist()]
        columns = self.columns(f"slack_{len(self._blocks)}", [getattr(slack, "ub", 0.0) for slack in slacks])
        ties = {row: -slack for row, slack in enumerate(slacks) if columns[row] >= 0}
        self.form.rows(len(slacks), (np.arange(len(slacks)), columns, 1), lower=0, upper=0, extra=ties)
        return columns[at].reshape(rows.shape)

    def _gives(self, cell: str) -> bool:
        return self.elastic or (self.terms.only_rules_give and cell.startswith("Rules."))

    def _subject(self, sheet: str, column: str, row: int) -> str:
        names = ", ".join(filter(None, self.case[sheet].keys[row])) or "every row"
        return f"The {column.replace('_', ' ')} of {names}" + (f" in {sheet}" if sheet != "Sites" else "")

    def _block(self, name: str, columns: Ints) -> Ints:
        self._blocks[name] = columns
        return columns


def cells(shape: tuple[int, ...]) -> Ints:
    """A row number for each cell of an array."""
    return np.arange(int(np.prod(shape))).reshape(shape)


def only(needed: ArrayLike) -> Ints:
    """Row numbers for the cells that need a row, and -1 for the rest."""
    flags = np.asarray(needed)
    return np.where(flags, np.cumsum(flags).reshape(flags.shape) - 1, -1)


def grouped(*keys: Ints) -> tuple[Ints, Ints]:
    """A group for each distinct combination of keys: that of each entry, and each group's first entry."""
    flat = np.ravel_multi_index(keys, [int(key.max(initial=0)) + 1 for key in keys])
    _, first, group = np.unique(flat, return_index=True, return_inverse=True)
    return group, first
