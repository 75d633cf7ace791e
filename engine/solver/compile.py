"""Compiles a Pyomo model once into scaled matrices. Pyomo's own `solve` is never called."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyomo.core as pyo
from pyomo.common.errors import InfeasibleConstraintException
from pyomo.repn import generate_standard_repn
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat
from scipy import sparse

from engine.core.arrays import Flags, Floats, Ints
from engine.solver.cuts import rounded_covers
from engine.solver.linear import Linear, entries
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
    linear: Linear = field(default_factory=Linear)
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
    if draft.impossible:
        return None
    try:
        joined = _Joined(draft, list(signs))
    except InfeasibleConstraintException:
        return None
    lower, upper, whole, design = joined.columns()
    matrix, row_lower, row_upper, is_link = joined.rows()
    costs, offsets = joined.objectives()
    matrix.eliminate_zeros()
    empty = np.diff(matrix.indptr) == 0
    if np.any(row_lower[empty] > 0) or np.any(row_upper[empty] < 0):
        return None

    scale = _column_scale(upper, whole)
    matrix = sparse.csr_array(matrix @ sparse.diags_array(scale))
    row_scale = _row_scale(matrix, whole, upper / scale)
    matrix = sparse.csr_array(sparse.diags_array(row_scale) @ matrix)
    links, plain = matrix[is_link], ~is_link & ~empty
    covers, needs = rounded_covers(matrix[plain], (row_lower * row_scale)[plain], design, lower)
    sign = np.array(list(signs.values()))
    program = Program(
        matrix=sparse.vstack([matrix[plain], covers], format="csr"),
        row_lower=np.append((row_lower * row_scale)[plain], needs),
        row_upper=np.append((row_upper * row_scale)[plain], np.full(len(needs), np.inf)),
        links=links,
        link_switch=links.indices[links.data < 0].astype(np.int64),
        lower=lower / scale,
        upper=upper / scale,
        whole=whole,
        design=design,
        costs=costs * scale * sign[:, None],
        offsets=offsets * sign,
        steps={
            list(signs).index(name): joined.columns_of(switches)
            for name, switches in draft.steps.items()
            if name in signs
        },
    )
    columns = {
        name: joined.columns_of(block.ravel()).reshape(block.shape) for name, block in draft.variables.items()
    }
    unused = {name: np.zeros(at.shape) for name, at in (columns | draft.linear.named).items()}
    for name, at in columns.items():
        unused[name][at < 0] = [variable.lb for variable in draft.variables[name][at < 0]]
    return Compiled(program, scale, columns | draft.linear.named, unused)


class _Joined:
    """A draft's two parts as one: the columns given as arrays come first, then Pyomo's."""

    def __init__(self, draft: Draft, objectives: list[str]) -> None:
        self.draft, self.linear, self.names, model = draft, draft.linear, objectives, draft.model
        # Keeps one column even where a case has nothing to decide.
        model.anchor = pyo.Var(bounds=(0, 0))
        model.anchored = pyo.Constraint(expr=model.anchor <= 0)
        model.objectives = pyo.Objective(objectives, rule=lambda _, name: draft.objectives[name])
        self.form = LinearStandardFormCompiler().write(
            model, format=StandardFormFormat.EXTENDED_MIXED_STANDARD_FORM, set_sense=None
        )
        self.extras = [
            {row: generate_standard_repn(extra, quadratic=False) for row, extra in rows.extra.items()}
            for rows in self.linear.rows
        ]
        in_extras = (one for extras in self.extras for extra in extras.values() for one in extra.linear_vars)
        self._column = {id(twin): column for column, twin in self.linear.twins.items()}
        self.added = list(
            {id(one): one for one in (*self.form.columns, *in_extras) if id(one) not in self._column}.values()
        )
        self._column |= {id(one): column for column, one in enumerate(self.added, len(self.linear.lower))}
        self.width = len(self.linear.lower) + len(self.added)

    def columns_of(self, variables: Iterable[Any]) -> Ints:
        return np.array([self._column.get(id(variable), -1) for variable in variables], dtype=np.int64)

    def columns(self) -> tuple[Floats, Floats, Flags, Flags]:
        """Each column's bounds, whether it is whole, and whether it is part of the design."""
        linear, variables = self.linear, [*self.added, *self.linear.twins.values()]
        more = (0, len(self.added))
        lower, upper = np.pad(linear.lower, more), np.pad(linear.upper, more)
        whole, design = np.pad(linear.whole, more), np.pad(linear.design, more)
        at, bounds = self.columns_of(variables), np.array([one.bounds for one in variables], dtype=float)
        lower[at] = np.where(np.isnan(bounds[:, 0]), -np.inf, bounds[:, 0])
        upper[at] = np.where(np.isnan(bounds[:, 1]), np.inf, bounds[:, 1])
        whole[at] = [one.domain is not pyo.Reals and one.is_integer() for one in variables]
        return (
            lower,
            upper,
            whole,
            design | np.isin(np.arange(self.width), self.columns_of(self.draft.design)),
        )

    def rows(self) -> tuple[Any, Floats, Floats, Flags]:
        """The matrix, each row's bounds, and whether it is a link."""
        form, linking = self.form, {id(link) for link in self.draft.links}
        rhs, kind = np.array(form.rhs, dtype=float), np.array([row.bound_type for row in form.rows])
        own = sparse.coo_array(self._widened(form.A))
        # One matrix for all blocks: a stress test compiles a small model for every draw.
        parts, height = [(own.row, own.col, own.data)], len(rhs)
        lower = [np.where(kind == -1, rhs, rhs - np.array(form.rhs_range, dtype=float))]
        upper = [np.where(kind == -1, np.inf, rhs)]
        is_link = [np.array([id(row.constraint) in linking for row in form.rows])]
        for rows, extras in zip(self.linear.rows, self.extras, strict=True):
            parts.append((height + rows.row, rows.column, rows.rate))
            if extras:
                added = extras.items()
                parts.append(
                    entries((height + at, self.columns_of(e.linear_vars), e.linear_coefs) for at, e in added)
                )
            height += len(rows.lower)
            constant = np.zeros(len(rows.lower))
            constant[list(extras)] = [extra.constant for extra in extras.values()]
            lower.append(rows.lower - constant)
            upper.append(rows.upper - constant)
            is_link.append(np.full(len(constant), rows.are_links))
        row, column, rate = map(np.concatenate, zip(*parts, strict=True))
        matrix = sparse.csr_array((rate, (row, column)), shape=(height, self.width))
        return matrix, np.concatenate(lower), np.concatenate(upper), np.concatenate(is_link)

    def objectives(self) -> tuple[Floats, Floats]:
        costs = self._widened(self.form.c).toarray()
        for cost, name in zip(costs, self.names, strict=True):
            if name in self.linear.objectives:
                np.add.at(cost, *self.linear.objectives[name])
        return costs, np.array(self.form.c_offset, dtype=float)

    def _widened(self, matrix: Any) -> Any:
        own = sparse.coo_array(matrix)
        at = self.columns_of(self.form.columns)[own.col]
        return sparse.csr_array((own.data.astype(float), (own.row, at)), shape=(own.shape[0], self.width))


def _column_scale(upper: Floats, whole: Flags) -> Floats:
    size = np.where(whole | ~np.isfinite(upper) | (upper <= 0), SMALLEST, upper)
    return np.asarray(2.0 ** np.round(np.log2(size / np.clip(size, SMALLEST, LARGEST))))


def _row_scale(matrix: Any, whole: Flags, upper: Floats) -> Floats:
    """Brings each row's coefficients of quantities near 1, so that its tolerance is one of quantity."""
    row = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
    of_quantity = ~whole[matrix.indices]
    counted = of_quantity | (np.bincount(row, of_quantity, matrix.shape[0]) == 0)[row]
    logs = np.bincount(row, np.log2(np.abs(matrix.data)) * counted, matrix.shape[0])
    power = np.round(logs / np.maximum(np.bincount(row, counted, matrix.shape[0]), 1))
    # Where tiny and huge quantities meet, the huge stay small enough for rounding to be within tolerance.
    reach, bounded = np.zeros(matrix.shape[0]), of_quantity & np.isfinite(upper)[matrix.indices]
    np.maximum.at(reach, row[bounded], np.abs(matrix.data[bounded] * upper[matrix.indices[bounded]]))
    return np.asarray(2.0 ** -np.maximum(power, np.floor(np.log2(np.maximum(reach, 1e-300) / (4 * LARGEST)))))
