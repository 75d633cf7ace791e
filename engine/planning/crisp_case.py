"""A case compiled at one level of caution: the only place where decisions become plans."""

import gc
import math
import time
from collections import OrderedDict, deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from threading import Lock

import numpy as np

from engine.case.case import Case
from engine.case.stored import fingerprint
from engine.core.arrays import Floats
from engine.core.errors import AuditFailed, InvalidInput, NoPlanInTime
from engine.core.results import Payoff, Plan
from engine.fuzzy.defuzzify import Caution
from engine.methods.lexicographic import Ranked
from engine.methods.payoff import Infeasible, PayoffTable, payoff_table
from engine.models.common.formulation import Formulation
from engine.models.registry import model_of
from engine.planning.scores import minimised, payoff_of, signs
from engine.solver.clock import Clock
from engine.solver.compile import compile_draft
from engine.solver.executor import Executor
from engine.solver.program import Outcome

MOST_VARIABLES = 2_000_000
REMEMBERED = 6
KEPT_PLANS = 40
MOST_AUDITED_VALUES = 20_000_000
WORTH_KEEPING_SECONDS = 3.0

_building = Lock()
_remembering = Lock()
_recent: "OrderedDict[object, CrispCase]" = OrderedDict()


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


class CrispCase:
    """Raises `Infeasible` if the data alone rule out every plan.

    It keeps what a run that was cut short had found and proved, so that the next goes on from there.
    """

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
        self._unfinished: dict[float, PayoffTable] = {}
        self._audited: dict[int, tuple[Floats, Plan]] = {}
        self.firsts: dict[int, Outcome] = {}
        self.rows: dict[object, Ranked] = {}
        self.plans: deque[Floats] = deque(maxlen=KEPT_PLANS)
        self.proofs: deque[Outcome] = deque(maxlen=KEPT_PLANS)

    @contextmanager
    def searching(self, clock: Clock) -> Iterator[None]:
        """A search of a small case that is cancelled at once leaves nothing unfinished behind.

        It is quick to repeat, and the next answer would depend on the moment at which it was stopped.
        """
        started = time.monotonic()
        before = self._unfinished.copy(), self.rows.copy(), self.plans.copy(), self.proofs.copy()
        try:
            yield
        finally:
            is_short = time.monotonic() - started < WORTH_KEEPING_SECONDS
            if is_short and clock.stop.is_set() and not self.program.is_large:
                self._unfinished, self.rows, self.plans, self.proofs = before

    def plan(self, x: Floats, proven: bool = False) -> Plan:
        """The audited plan. It takes a while on a large case, and a run asks about a few again and again."""
        with _remembering:
            known = self._audited.pop(id(x), None)
        known = known or (x, self._audit_of(x))
        with _remembering:
            self._audited[id(x)] = known
            if len(self._audited) > max(MOST_AUDITED_VALUES // (len(x) + 5_000), 10):
                del self._audited[next(iter(self._audited))]
        return replace(known[1], status="optimal") if proven else known[1]

    def _audit_of(self, x: Floats) -> Plan:
        tables = self._tabulate(self._compiled.decisions(x))
        components = self._audit(tables)
        objectives = {name: math.fsum(components[name].values()) for name in self.model.objective_names}
        # Slack in a helper variable can make the solver's figure worse than the truth, but never better.
        sizes = np.array([sum(map(abs, components[name].values())) for name in objectives])
        if not np.all(
            minimised(self.model, objectives) <= self.program.values(x) + 1e-6 * np.maximum(sizes, 1)
        ):
            raise AuditFailed("The solver's plan is worse than the solver took it to be, and is withheld.")
        return Plan(objectives, components, tables, None, "feasible")

    def payoff(self, table: PayoffTable) -> Payoff:
        plans = dict(zip(self.model.objective_names, map(self.plan, table.plans), strict=True))
        payoff = payoff_of(self.model, {name: plan.objectives for name, plan in plans.items()})
        idle = tuple(name for name, plan in plans.items() if self.model.delivers_nothing(plan.columns))
        return replace(payoff, delivering_nothing=idle)

    def proven_table(self, gap: float) -> PayoffTable | None:
        table = self._tables.get(gap)
        return table if table and table.proven else None

    def quick_table(self, gap: float, executor: Executor, clock: Clock) -> PayoffTable:
        """A large case's best table so far, or a sketch of one."""
        if gap in self._tables:
            return self._tables[gap]
        own, earlier = clock.share(0.7), self._unfinished.get(gap)
        table = self._table_within(own, clock, gap, executor, True, earlier)
        (self._unfinished if own.expired else self._tables)[gap] = table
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
        table = self._unfinished.get(gap)
        if self.program.is_large:
            sketched(table := self.quick_table(gap, executor, clock))
        if table is None or not table.proven:
            own = clock.share(share / 2 if self.program.is_large else share)
            table = self._table_within(own, clock, gap, executor, False, table)
        (self._tables if table.proven or gap in self._tables else self._unfinished)[gap] = table
        return table

    def _table_within(
        self,
        own: Clock,
        whole: Clock,
        gap: float,
        executor: Executor,
        sketch: bool,
        earlier: PayoffTable | None,
    ) -> PayoffTable:
        """Time that was kept for later steps is of no use without a first plan."""
        try:
            table = payoff_table(self.program, gap, executor, own, sketch, earlier, self.firsts)
        except NoPlanInTime:
            table = payoff_table(self.program, gap, executor, whole, sketch, earlier, self.firsts)
        for first, row in enumerate(table.rows):
            self.note(first, row)
        return table

    def note(self, first: int, row: Ranked) -> None:
        """On a large network, the best design for each goal is where a neighbouring case starts."""
        if self.program.has_many_links and not self.program.steps:
            self.firsts[first] = row.stages[0]


def crisp_case_of(case: Case, caution: Caution) -> CrispCase:
    """The last few are kept, so that moving a weight repeats neither the build nor the payoff table."""
    key = (fingerprint(case), caution.rule, caution.alpha, tuple(sorted(caution.by_group.items())))
    with _remembering:
        crisp = _recent.pop(key, None)
    crisp = crisp or CrispCase(case, caution)
    with _remembering:
        for other in reversed(_recent.values()):
            if other.firsts and other.program.is_like(crisp.program):
                crisp.firsts = other.firsts | crisp.firsts
        _recent[key] = crisp
        while len(_recent) > (2 if crisp.program.is_large else REMEMBERED):
            _recent.popitem(last=False)
    return crisp
