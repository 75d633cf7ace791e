"""The planner's limits, which give way when a case with no plan is being explained.

A formulation asks for `limits.ceiling(...)` or `limits.floor(...)` in place of the figure. In an ordinary
solve that is the figure itself; in a diagnosis it is the figure with a slack.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyomo.core as pyo

from engine.case.table import InputTable
from engine.models.common.tables import is_vast
from engine.text.wording import decimals_for, number

# Raising a limit from 0 as far as could be of use counts as much as a tenfold rise.
DRASTIC = 10.0
# A bound that is a sum of demands gets this much room. Without it, rounding in a sum of huge and tiny ones
# can leave the tiny ones no place, and a sound case would seem to have no plan.
HEADROOM = 1 + 1e-9
# A sentence on what is wrong. Finding it takes a search, so it is asked for only if its cell must change.
Reason = Callable[[], str]


@dataclass(frozen=True)
class Limit:
    """One cell that may change. `now` is its value as the model reads it; `word` replaces a word.

    `direction` is 1 to raise it and -1 to lower it. `penalty` is per unit of slack. A `last_resort`, such
    as dropping demand, moves only where nothing else helps.
    """

    table: InputTable
    column: str
    row: int
    subject: str
    penalty: float
    now: float = 0.0
    direction: int = 1
    word: str | None = None
    last_resort: bool = False

    @property
    def entry(self) -> tuple[str, str, int]:
        return self.table.sheet.name, self.column, int(self.row)


def told_apart(less: float, more: float) -> tuple[str, str]:
    """Two figures as text, with as many decimals as it takes for them to differ."""
    texts, decimals = [number(less), number(more)], decimals_for(more)
    if texts[0] == texts[1] and less < more:
        decimals = max(decimals, -math.floor(math.log10(more - less)))
        texts = [number(figure, decimals + 1).rstrip("0").rstrip(".") for figure in (less, more)]
    return texts[0], texts[1]


class Limits:
    def __init__(self, model: Any, elastic: bool) -> None:
        self.elastic = elastic
        self.slacks: dict[tuple[str, str, int], tuple[Limit, Any]] = {}
        self.reasons: dict[tuple[str, str, int], Reason] = {}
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

    def ceiling(self, table: InputTable, column: str, row: int, now: float, subject: str, most: float) -> Any:
        """An upper limit on an amount that never exceeds `most`, so that a vast one reaches no solver."""
        if now >= most:
            return min(float(now), float(most) * HEADROOM)
        return float(now) + self.more(table, column, row, now, subject, most)

    def floor(
        self, table: InputTable, column: str, row: int, now: float, subject: str, why: Reason | None = None
    ) -> Any:
        """A lower limit."""
        return float(now) - self.less(table, column, row, now, subject, why)

    def more(self, table: InputTable, column: str, row: int, now: float, subject: str, most: float) -> Any:
        """How far this cell rises. It could never be of use to raise it by more than `most`."""
        if not self.elastic or is_vast(now, most):
            return 0.0
        penalty = 1 / (now or max(most, 1e-9) / DRASTIC)
        return self._slack(Limit(table, column, row, subject, penalty, now), most)

    def less(
        self, table: InputTable, column: str, row: int, now: float, subject: str, why: Reason | None = None
    ) -> Any:
        """How far this cell falls; halving it counts as much as doubling a limit.

        With a `why` it is a last resort, for a fault that no cell can mend, such as a missing lane.
        """
        if not self.elastic or now <= 0:
            return 0.0
        limit = Limit(table, column, row, subject, 2 / now, now, -1, last_resort=why is not None)
        return self._slack(limit, now, why)

    def instead(
        self,
        table: InputTable,
        column: str,
        row: int,
        word: str,
        why: Reason,
        penalty: float = 1.0,
        last_resort: bool = False,
    ) -> Any:
        """1 if this cell's word is replaced. A `penalty` of 1 counts as much as doubling a limit."""
        if not self.elastic:
            return 0.0
        return self._slack(
            Limit(table, column, row, column, penalty, word=word, last_resort=last_resort), 1, why
        )

    def freed(self, table: InputTable, row: int, name: str) -> Any:
        """1 if this row's `status` no longer forces it."""
        closed = table.text["status"][row] == "closed"
        why = (
            f"{name} is kept closed, but it is needed."
            if closed
            else f"{name} is forced open, which does not fit the other limits."
        )
        return self.instead(table, "status", row, "candidate", lambda: why)

    def only_if(self, extra: Any, most: float, switch: Any) -> Any:
        """Extra room that is of use only at a site that is switched on."""
        if not self.elastic:
            return 0.0
        usable = self._model.slack.add()
        usable.setub(most)
        self._model.gates.add(usable <= extra)
        self._model.gates.add(usable <= most * switch)
        return usable

    def respect_status(self, table: InputTable, row: int, switch: Any, name: str) -> None:
        """Force a site's switch as its `status` says."""
        status = table.text["status"][row]
        if status == "candidate":
            return
        forced = int(status == "open")
        if not self.elastic:
            switch.bounds = (forced, forced)
            return
        self._model.gates.add((1 - switch if forced else switch) <= self.freed(table, row, name))

    def compare(self, supply: str, available: float, need: str, needed: float) -> None:
        """Note a plain shortage, which says more than any one cell does."""
        if self.elastic and available < needed * (1 - 1e-9):
            less, more = told_apart(available, needed)
            self.findings.append(f"{supply} {less} in all, against {need} of {more}.")

    def _slack(self, limit: Limit, most: float, why: Reason | None = None) -> Any:
        key = limit.entry
        if why is not None:
            self.reasons[key] = why
        if key not in self.slacks:
            slack = self._model.slack.add()
            slack.setub(0)
            if limit.word is not None or limit.table.sheet.numbers[limit.column].whole:
                slack.domain = pyo.NonNegativeIntegers
            self.slacks[key] = (limit, slack)
        slack = self.slacks[key][1]
        slack.setub(max(slack.ub, float(most)))
        return slack
