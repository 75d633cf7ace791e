"""The planner's limits, which give way when a case with no plan is being explained.

A formulation writes `capacity + limits.more(...)`. In an ordinary solve that adds 0.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyomo.core as pyo

from engine.workbook.case import Table

# Giving up a requirement altogether, or raising a limit from 0, counts as much as a tenfold rise.
DRASTIC = 10.0


@dataclass(frozen=True)
class Limit:
    """One cell that may change. `now` is its value as the model reads it; `word` replaces a word.

    `direction` is 1 to raise it and -1 to lower it. `penalty` is per unit of slack. A `last_resort`, such
    as dropping demand, moves only where nothing else helps.
    """

    table: Table
    column: str
    row: int
    subject: str
    penalty: float
    now: float = 0.0
    direction: int = 1
    word: str | None = None
    last_resort: bool = False


class Limits:
    def __init__(self, model: Any, elastic: bool) -> None:
        self.elastic = elastic
        self.slacks: dict[tuple[str, str, int], tuple[Limit, Any]] = {}
        self.findings: list[str] = []
        self._model = model
        if elastic:
            model.slack = pyo.VarList(domain=pyo.NonNegativeReals)
            model.gates = pyo.ConstraintList()

    def firm(self, value: Any, otherwise: Any = math.inf) -> Any:
        """A limit used to bound a variable; while limits give way it bounds nothing."""
        if not self.elastic:
            return value
        return np.broadcast_to(otherwise, np.shape(value)).astype(float)[()]

    def more(self, table: Table, column: str, row: int, now: float, subject: str, most: float) -> Any:
        """How far this cell rises. It could never be of use to raise it by more than `most`."""
        if not self.elastic:
            return 0.0
        penalty = 1 / (now or max(most, 1e-9) / DRASTIC)
        return self._slack(Limit(table, column, row, subject, penalty, now), most)

    def less(
        self, table: Table, column: str, row: int, now: float, subject: str, last_resort: bool = False
    ) -> Any:
        """How far this cell falls."""
        if not self.elastic or now <= 0:
            return 0.0
        return self._slack(Limit(table, column, row, subject, DRASTIC / now, now, -1, None, last_resort), now)

    def instead(
        self, table: Table, column: str, row: int, word: str, subject: str, last_resort: bool = False
    ) -> Any:
        """1 if this cell's word is replaced, which counts as much as doubling a limit."""
        return (
            self._slack(Limit(table, column, row, subject, 1.0, word=word, last_resort=last_resort), 1)
            if self.elastic
            else 0.0
        )

    def only_if(self, extra: Any, most: float, switch: Any) -> Any:
        """Extra room that is of use only at a site that is switched on."""
        if not self.elastic:
            return 0.0
        usable = self._model.slack.add()
        usable.setub(most)
        self._model.gates.add(usable <= extra)
        self._model.gates.add(usable <= most * switch)
        return usable

    def respect_status(self, table: Table, row: int, switch: Any, name: str) -> None:
        """Force a site's switch as its `status` says."""
        status = table.text["status"][row]
        if status == "candidate":
            return
        forced = int(status == "open")
        if not self.elastic:
            switch.bounds = (forced, forced)
            return
        freed = self.instead(table, "status", row, "candidate", f"{name} is forced to be {status}")
        self._model.gates.add((1 - switch if forced else switch) <= freed)

    def compare(self, supply: str, available: float, need: str, needed: float) -> None:
        """Note a plain shortage, which says more than any one cell does."""
        if self.elastic and available < needed * (1 - 1e-9):
            self.findings.append(f"{supply} {available:,.0f} in all, against {need} of {needed:,.0f}.")

    def _slack(self, limit: Limit, most: float) -> Any:
        key = (limit.table.sheet.name, limit.column, int(limit.row))
        if key not in self.slacks:
            slack = self._model.slack.add()
            slack.setub(0)
            if limit.word is not None or limit.table.sheet.numbers[limit.column].whole:
                slack.domain = pyo.NonNegativeIntegers
            self.slacks[key] = (limit, slack)
        slack = self.slacks[key][1]
        slack.setub(max(slack.ub, float(most)))
        return slack
