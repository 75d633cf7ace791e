"""Compiles a Pyomo model once into scaled matrices. Pyomo's own `solve` is never called."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyomo.core as pyo
from pyomo.common.errors import InfeasibleConstraintException
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat
from scipy import sparse

from engine.arrays import Flags, Floats, Ints
from engine.solver.program import Program

# Quantities are rescaled until their upper bounds lie in this range.
SMALLEST, LARGEST = 2.0**5, 2.0**20


@dataclass
class Draft:
    """A Pyomo model without objectives, and its parts by role. `variables` holds arrays of them by name."""

    model: Any
    objectives: dict[str, Any] = field(default_factory=dict)
    variables: dict[str, Any] = field(default_factory=dict)
    design: list[Any] = field(default_factory=list)
    links: list[Any] = field(default_factory=list)
    steps: dict[str, list[Any]] = field(default_factory=dict)
    impossible: bool = False


@dataclass(frozen=True, eq=False)
class Compiled:
    """A program and the way back from its columns. A variable in no row has column -1 and its lower bound."""

    program: Program
    scale: Floats
    columns: Mapping[str, Ints]
    unused: Mapping[str, Floats]

    def decisions(self, x: Floats) -> dict[str, Floats]:
        values = x[: len(self.scale)] * self.scale
        return {name: np.where(at >= 0, values[at], self.unused[name]) for name, at in self.columns.items()}


def compile_draft(draft: Draft, signs: Mapping[str, float]) -> Compiled | None:
    """Objectives come in the order of `signs`, each times its sign. None means that no plan can exist."""
    model = draft.model
    # Keeps one column even where a case has nothing to decide.
    model.anchor = pyo.Var(bounds=(0, 0))
    model.anchored = pyo.Constraint(expr=model.anchor <= 0)
    model.objectives = pyo.Objective(list(signs), rule=lambda _, name: draft.objectives[name])
    if draft.impossible:
        return None
    try:
        form = LinearStandardFormCompiler().write(
            model, format=StandardFormFormat.EXTENDED_MIXED_STANDARD_FORM, set_sense=None
        )
    except InfeasibleConstraintException:
        return None

    column = {id(variable): index for index, variable in enumerate(form.columns)}
    bounds = np.array([variable.bounds for variable in form.columns], dtype=float)
    lower, upper = (
        np.nan_to_num(bounds[:, 0], nan=-np.inf),
        np.nan_to_num(bounds[:, 1], nan=np.inf, posinf=np.inf),
    )
    whole = np.array(
        [variable.domain is not pyo.Reals and variable.is_integer() for variable in form.columns]
    )
    scale = _column_scale(upper, whole)
    matrix = sparse.csr_array(form.A @ sparse.diags_array(scale))
    matrix.eliminate_zeros()
    row_scale = _row_scale(matrix, whole)
    matrix = sparse.csr_array(sparse.diags_array(row_scale) @ matrix)

    rhs, kind = np.array(form.rhs, dtype=float), np.array([row.bound_type for row in form.rows])
    row_lower = np.where(kind == -1, rhs, rhs - np.array(form.rhs_range, dtype=float)) * row_scale
    row_upper = np.where(kind == -1, np.inf, rhs) * row_scale
    linking = {id(link) for link in draft.links}
    is_link = np.array([id(row.constraint) in linking for row in form.rows])
    links = matrix[is_link]

    def columns_of(variables: Any) -> Ints:
        return np.array([column.get(id(variable), -1) for variable in variables], dtype=np.int64)

    sign = np.array(list(signs.values()))
    program = Program(
        matrix=matrix[~is_link],
        row_lower=row_lower[~is_link],
        row_upper=row_upper[~is_link],
        links=links,
        link_switch=links.indices[links.data < 0].astype(np.int64),
        lower=lower / scale,
        upper=upper / scale,
        whole=whole,
        design=np.isin(np.arange(len(whole)), columns_of(draft.design)),
        costs=form.c.toarray() * scale * sign[:, None],
        offsets=np.array(form.c_offset, dtype=float) * sign,
        steps={
            list(signs).index(name): columns_of(switches)
            for name, switches in draft.steps.items()
            if name in signs
        },
    )
    columns = {
        name: columns_of(block.ravel()).reshape(block.shape) for name, block in draft.variables.items()
    }
    unused = {name: np.zeros(at.shape) for name, at in columns.items()}
    for name, at in columns.items():
        unused[name][at < 0] = [variable.lb for variable in draft.variables[name][at < 0]]
    return Compiled(program, scale, columns, unused)


def _column_scale(upper: Floats, whole: Flags) -> Floats:
    size = np.where(whole | ~np.isfinite(upper) | (upper <= 0), SMALLEST, upper)
    return np.asarray(2.0 ** np.round(np.log2(size / np.clip(size, SMALLEST, LARGEST))))


def _row_scale(matrix: Any, whole: Flags) -> Floats:
    """Brings each row's coefficients of quantities near 1, so that its tolerance is one of quantity."""
    row = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
    of_quantity = ~whole[matrix.indices]
    counted = of_quantity | (np.bincount(row, of_quantity, matrix.shape[0]) == 0)[row]
    logs = np.bincount(row, np.log2(np.abs(matrix.data)) * counted, matrix.shape[0])
    return np.asarray(2.0 ** -np.round(logs / np.maximum(np.bincount(row, counted, matrix.shape[0]), 1)))
