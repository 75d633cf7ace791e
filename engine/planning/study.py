"""A case compiled at one level of caution: the only place where decisions become plans."""

import gc
import math
from collections import OrderedDict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Lock

import numpy as np

from engine.arrays import Floats
from engine.errors import AuditFailed, InvalidInput
from engine.fuzzy.rules import Caution
from engine.methods.payoff import Infeasible, PayoffTable, payoff_table
from engine.models.formulation import Formulation
from engine.models.registry import model_of
from engine.planning.scores import minimised, payoff_of, signs
from engine.results import Payoff, Plan, Values
from engine.solver.clock import Clock
from engine.solver.compile import compile_draft
from engine.solver.executor import Executor
from engine.workbook.case import Case
from engine.workbook.store import fingerprint

MOST_VARIABLES = 2_000_000
REMEMBERED = 6

_building = Lock()
_remembering = Lock()
_recent: "OrderedDict[object, Study]" = OrderedDict()


def check_size(case: Case) -> None:
    if (count := model_of(case).size(case)) > MOST_VARIABLES:
        raise InvalidInput(
            f"This case needs about {count:,} variables, and the limit is {MOST_VARIABLES:,}. "
            "Group customers, products or periods, or leave out lanes that would never be used."
        )


@contextmanager
def building() -> Iterator[None]:
    """Pyomo is not thread-safe, and garbage collection would double the time that it takes to build."""
    with _building:
        collecting = gc.isenabled()
        gc.disable()
        try:
            yield
        finally:
            if collecting:
                gc.enable()


class Study:
    """Raises `Infeasible` if the data alone rule out every plan."""

    def __init__(self, case: Case, caution: Caution) -> None:
        check_size(case)
        self.model = model = model_of(case)
        with building():
            form = Formulation()
            self._tabulate = model.formulate(case, caution, form)
            compiled = compile_draft(form.draft, signs(model))
        if compiled is None:
            raise Infeasible
        self._compiled, self.program = compiled, compiled.program
        self._audit = model.auditor(case, caution)
        self._tables: dict[float, PayoffTable] = {}
        self._corners: list[tuple[Floats, Values]] = []

    def plan(self, x: Floats, proven: bool = False) -> Plan:
        tables = self._tabulate(self._compiled.decisions(x))
        components = self._audit(tables)
        objectives = {name: math.fsum(components[name].values()) for name in self.model.objective_names}
        # Slack in a helper variable can make the solver's figure worse than the truth, but never better.
        sizes = np.array([sum(map(abs, components[name].values())) for name in objectives])
        if not np.all(
            minimised(self.model, objectives) <= self.program.values(x) + 1e-6 * np.maximum(sizes, 1)
        ):
            raise AuditFailed("The solver's plan is worse than the solver took it to be, and is withheld.")
        return Plan(objectives, components, tables, None, "optimal" if proven else "feasible")

    def payoff(self, table: PayoffTable) -> Payoff:
        # Auditing a large plan takes a while, and a table's plans are asked about again and again.
        known = {id(x): (x, objectives) for x, objectives in self._corners}
        corners = self._corners = [known.get(id(x)) or (x, self.plan(x).objectives) for x in table.plans]
        rows = zip(self.model.objective_names, corners, strict=True)
        return payoff_of(self.model, {name: objectives for name, (_, objectives) in rows})

    def proven_table(self, gap: float) -> PayoffTable | None:
        table = self._tables.get(gap)
        return table if table and table.proven else None

    def quick_table(self, gap: float, executor: Executor, clock: Clock) -> PayoffTable:
        """A large case's best table so far, or a sketch of one."""
        if gap in self._tables:
            return self._tables[gap]
        table = payoff_table(self.program, gap, executor, own := clock.share(0.7), sketch=True)
        if not own.expired:
            self._tables[gap] = table
        return table

    def payoff_table(
        self,
        gap: float,
        executor: Executor,
        clock: Clock,
        sketched: Callable[[PayoffTable], object],
        share: float = 0.6,
    ) -> PayoffTable:
        """Computed once for each gap, if it is proved. A large case gets a quick table first.

        Proving it may take this `share` of the time, and half as much where there is a quick table.
        """
        if table := self.proven_table(gap):
            return table
        if self.program.is_large:
            sketched(table := self.quick_table(gap, executor, clock))
        if table is None or not table.proven:
            own = clock.share(share / 2 if table else share)
            table = payoff_table(self.program, gap, executor, own, sketch=False, earlier=table)
        if table.proven:
            self._tables[gap] = table
        return table


def study_of(case: Case, caution: Caution) -> Study:
    """The last few are kept, so that moving a weight repeats neither the build nor the payoff table."""
    key = (fingerprint(case), caution.rule, caution.alpha, tuple(sorted(caution.by_group.items())))
    with _remembering:
        study = _recent.pop(key, None)
    study = study or Study(case, caution)
    with _remembering:
        _recent[key] = study
        while len(_recent) > (2 if study.program.is_large else REMEMBERED):
            _recent.popitem(last=False)
    return study
