"""A live HiGHS instance that takes arrays and checks every status."""

from enum import Enum
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import Flags, Floats
from engine.core.errors import SolverFailed
from engine.solver.clock import Clock
from engine.solver.stoppable_highs import WatchedSearch

_STATUS = highspy.HighsModelStatus


class Ending(Enum):
    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    STOPPED = "stopped"
    UNSURE = "unsure"


_ENDINGS = {
    _STATUS.kOptimal: Ending.OPTIMAL,
    _STATUS.kInfeasible: Ending.INFEASIBLE,
    # Every variable is bounded, so it cannot be the other.
    _STATUS.kUnboundedOrInfeasible: Ending.INFEASIBLE,
    _STATUS.kTimeLimit: Ending.STOPPED,
    _STATUS.kInterrupt: Ending.STOPPED,
    _STATUS.kSolutionLimit: Ending.STOPPED,
    _STATUS.kIterationLimit: Ending.STOPPED,
    _STATUS.kObjectiveBound: Ending.STOPPED,
}


def _checked(status: Any, doing: str) -> None:
    if status == highspy.HighsStatus.kError:
        raise SolverFailed(f"The solver failed while {doing}. Look for figures of very different sizes.")


class Highs:
    """One problem, minimised. Edits keep the basis, so the next `run` starts where the last one ended."""

    def __init__(
        self,
        matrix: Any,
        rows: tuple[Floats, Floats],
        columns: tuple[Floats, Floats],
        cost: Floats,
        offset: float = 0.0,
        whole: Flags | None = None,
    ) -> None:
        self._highs = highspy.Highs()
        self._is_mip = whole is not None and bool(whole.any())
        self._abandoned: WatchedSearch | None = None
        # Parallel work is the executor's; a model this size gains nothing from the solver's own threads.
        self.set(output_flag=False, threads=1, small_matrix_value=1e-12)
        height, width = matrix.shape
        integrality = np.zeros(width, dtype=np.int32) if whole is None else whole.astype(np.int32)
        status = self._highs.passModel(
            width,
            height,
            matrix.nnz,
            int(highspy.MatrixFormat.kRowwise),
            int(highspy.ObjSense.kMinimize),
            offset,
            cost,
            *columns,
            *rows,
            matrix.indptr.astype(np.int32),
            matrix.indices.astype(np.int32),
            matrix.data,
            integrality,
        )
        _checked(status, "loading the model")

    def set(self, **options: object) -> None:
        for name, value in options.items():
            _checked(self._highs.setOptionValue(name, value), f"setting {name}")

    def set_cost(self, cost: Floats, offset: float = 0.0) -> None:
        _checked(
            self._highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost),
            "changing costs",
        )
        _checked(self._highs.changeObjectiveOffset(offset), "changing costs")

    def bound_columns(self, columns: ArrayLike, lower: Floats, upper: Floats) -> None:
        at = np.asarray(columns, dtype=np.int32)
        _checked(self._highs.changeColsBounds(len(at), at, lower, upper), "changing bounds")

    def bound_rows(self, rows: ArrayLike, lower: Floats, upper: Floats) -> None:
        at = np.asarray(rows, dtype=np.int32)
        _checked(self._highs.changeRowsBounds(len(at), at, lower, upper), "changing limits")

    def add_rows(self, matrix: Any, upper: Floats) -> None:
        count, starts = matrix.shape[0], matrix.indptr[:-1].astype(np.int32)
        status = self._highs.addRows(
            count,
            np.full(count, -np.inf),
            upper,
            matrix.nnz,
            starts,
            matrix.indices.astype(np.int32),
            matrix.data,
        )
        _checked(status, "adding rows")

    def start_from(self, x: Floats) -> None:
        """Offer a known plan. Any edit discards it, so this comes last before `run`."""
        _checked(self._highs.setSolution(len(x), np.arange(len(x), dtype=np.int32), x), "taking a start")

    def run(self, clock: Clock, interruptible: bool = True) -> Ending:
        """Listening for the stop signal costs a call into Python every so often, which tiny LPs can spare."""
        if clock.expired:
            return Ending.STOPPED
        highs = self._highs
        # An LP's limit counts the time of all runs so far; a MIP's counts this run alone.
        self.set(time_limit=clock.left + (0.0 if self._is_mip else highs.getRunTime()))
        if self._is_mip:
            if not (search := WatchedSearch(highs, clock)).run():
                self._abandoned = search
                return Ending.STOPPED
        else:
            events = [highs.cbSimplexInterrupt, highs.cbIpmInterrupt] if interruptible else []
            for event in events:
                event.subscribe(lambda call: call.interrupt(clock.stop.is_set()))
            highs.run()
            for event in events:
                event.clear()
        # A run that errs also leaves a model status that is none of the known endings.
        return _ENDINGS.get(highs.getModelStatus(), Ending.UNSURE)

    def run_surely(self, clock: Clock, interruptible: bool = True) -> Ending:
        """As `run`, but numerical trouble gets a second try from scratch without presolve."""
        ending = self.run(clock, interruptible)
        if ending is Ending.UNSURE:
            _checked(self._highs.clearSolver(), "restarting")
            self.set(presolve="off", solver="choose")
            ending = self.run(clock, interruptible)
        return ending

    @property
    def x(self) -> Floats:
        if self._abandoned and self._abandoned.x is not None:
            return self._abandoned.x
        return np.array(self._highs.getSolution().col_value)

    @property
    def row_duals(self) -> Floats:
        return np.array(self._highs.getSolution().row_dual)

    @property
    def objective(self) -> float:
        return float(self._highs.getObjectiveValue())

    @property
    def has_plan(self) -> bool:
        if self._abandoned:
            return self._abandoned.x is not None
        return bool(self._highs.getInfo().primal_solution_status == int(highspy.kSolutionStatusFeasible))

    @property
    def bound(self) -> float:
        """What the last run proved, valid after it ended as optimal or, for a MIP, was stopped."""
        if self._abandoned:
            return self._abandoned.bound
        return float(self._highs.getInfo().mip_dual_bound) if self._is_mip else self.objective

    @property
    def basis(self) -> "Basis":
        return Basis(self._highs.getBasis())

    @basis.setter
    def basis(self, basis: "Basis") -> None:
        _checked(self._highs.setBasis(basis.inner), "taking a basis")


class Basis:
    """HiGHS's basis, turned into plain numbers only when it has to travel to another process."""

    def __init__(self, inner: Any) -> None:
        self.inner = inner

    def __getstate__(self) -> tuple[bytes, bytes]:
        return bytes(map(int, self.inner.col_status)), bytes(map(int, self.inner.row_status))

    def __setstate__(self, state: tuple[bytes, bytes]) -> None:
        kinds = {int(kind): kind for kind in highspy.HighsBasisStatus.__members__.values()}
        self.inner = highspy.HighsBasis()
        self.inner.col_status, self.inner.row_status = ([kinds[code] for code in codes] for codes in state)
        self.inner.valid, self.inner.alien = True, False
