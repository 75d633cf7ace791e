"""A Pyomo model under construction, with the few facts about it that the solver can use."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
import pyomo.core as pyo
from numpy.typing import ArrayLike
from pyomo.core.expr import LinearExpression, MonomialTermExpression

from engine.core.arrays import Ints
from engine.models.common.elastic_limits import Limits
from engine.solver.compile import Draft
from engine.solver.linear import Rows, Term, entries

K = TypeVar("K", bound=Hashable)


def total(variables: Iterable[Any], rates: ArrayLike | None = None) -> Any:
    """Σ rate·variable, built in one step: several times quicker than Pyomo's operators."""
    if rates is None:
        return LinearExpression(list(variables))
    pairs = zip(np.asarray(rates, dtype=float).tolist(), variables, strict=True)
    return LinearExpression([MonomialTermExpression(pair) for pair in pairs if pair[0]])


def positions(keys: Iterable[K]) -> defaultdict[K, list[int]]:
    """Where each key occurs; an absent key occurs nowhere."""
    found = defaultdict(list)
    for position, key in enumerate(keys):
        found[key].append(position)
    return found


class Formulation:
    """Collects a model's variables, constraints and objectives. `elastic` lets its limits give way.

    They may be given as Pyomo expressions or, far quicker to build, as arrays of column numbers.
    """

    def __init__(self, elastic: bool = False) -> None:
        self.draft = Draft(pyo.ConcreteModel())
        self.draft.model.twins = pyo.VarList()
        self.limits = Limits(self.draft.model, elastic)
        self.choices: defaultdict[tuple[str, str], list[Any]] = defaultdict(list)

    def quantities(self, name: str, upper: ArrayLike, lower: ArrayLike = 0.0) -> Any:
        """An array of continuous variables. Every bound comes from the data, and guides the scaling."""
        return self._variables(name, pyo.Reals, lower, upper)

    def counts(self, name: str, upper: ArrayLike) -> Any:
        return self._variables(name, pyo.Integers, 0.0, upper)

    def switches(self, name: str, count: int, design: bool = False) -> Any:
        """Yes/no variables. Those of the `design` say which sites, suppliers or routes a plan has."""
        variables = self.counts(name, np.ones(count))
        if design:
            self.draft.design.extend(variables)
        return variables

    def choice(self, kind: str, name: str, variables: Iterable[Any]) -> None:
        """The plan uses this site, supplier, route or vehicle if any of these is above 0."""
        self.choices[kind, name].extend(variables)

    def require(self, name: str, constraint: Any) -> Any:
        """Add a constraint to the block of this name."""
        model = self.draft.model
        block = getattr(model, name, None)
        if block is None:
            block = pyo.ConstraintList()
            model.add_component(name, block)
        if isinstance(constraint, bool | np.bool_):
            self.draft.impossible |= not constraint
            return None
        return block.add(constraint)

    def link(self, name: str, flows: Sequence[Any], most: float, switch: Any) -> None:
        """Σ flows ≤ most·switch, where bounds or other constraints already keep Σ flows within `most`.

        Links are many and few bind, so the solver leaves them out of a relaxation until they are broken.
        """
        if len(flows) and most > 0:
            terms = [*flows, MonomialTermExpression((-float(most), switch))]
            self.draft.links.append(self.require(name, (None, LinearExpression(terms), 0)))

    def objective(self, name: str, expression: Any) -> None:
        self.draft.objectives[name] = expression

    def stepped_objective(self, name: str, levels: Sequence[float], reached: Any) -> None:
        """A maximised objective that starts at 0 and takes only these rising levels, a switch for each."""
        self.objective(name, total(reached, np.diff([0.0, *levels])))
        self.draft.steps[name] = list(reached)

    def columns(
        self, name: str, upper: ArrayLike, lower: ArrayLike = 0.0, whole: bool = False, design: bool = False
    ) -> Ints:
        """Variables as column numbers, shaped like `upper`, for `rows`, `links` and `sum_objective`."""
        return self.draft.linear.add_columns(name, lower, upper, whole or design, design)

    def variable(self, column: int) -> Any:
        """A Pyomo variable that stands for this column, for `limits`, `require` or new bounds."""
        linear, column = self.draft.linear, int(column)
        if column not in linear.twins:
            linear.twins[column] = twin = self.draft.model.twins.add()
            twin.bounds = (float(linear.lower[column]), float(linear.upper[column]))
            twin.domain = pyo.Integers if linear.whole[column] else pyo.Reals
        return linear.twins[column]

    def rows(
        self,
        count: int,
        *terms: Term,
        lower: ArrayLike = -np.inf,
        upper: ArrayLike = np.inf,
        extra: Mapping[int, Any] | None = None,
    ) -> None:
        """`lower ≤ Σ terms + extra ≤ upper`, for `count` rows at once.

        A term is (row, column, coefficient), as arrays that broadcast; a row or column of -1 is left out.
        `extra` adds a Pyomo expression to some rows, such as `-limits.more(...)` to a capacity's.
        """
        least, most = (np.broadcast_to(np.asarray(side, dtype=float), count) for side in (lower, upper))
        self.draft.linear.rows.append(Rows(*entries(terms), least, most, extra=dict(extra or {})))

    def links(self, link: ArrayLike, flows: ArrayLike, most: ArrayLike, switches: ArrayLike) -> None:
        """As `link`, for columns: `link` numbers the link of each flow, and each link has a switch.

        A link whose switch is -1 is left out.
        """
        switch, room = np.broadcast_arrays(np.ravel(switches), np.ravel(np.asarray(most, dtype=float)))
        row, column, _ = entries([(link, flows, 1.0)])
        kept = (np.bincount(row, minlength=len(switch)) > 0) & (room > 0) & (switch >= 0)
        number = np.where(kept, np.cumsum(kept) - 1, -1)
        sides = np.full(kept.sum(), -np.inf), np.zeros(kept.sum())
        terms: list[Term] = [(number[row], column, 1.0), (number, switch, -room)]
        self.draft.linear.rows.append(Rows(*entries(terms), *sides, are_links=True))

    def sum_objective(self, name: str, *terms: tuple[ArrayLike, ArrayLike], constant: Any = 0.0) -> None:
        """Σ column·rate over (columns, rates) terms, plus a constant or a Pyomo expression."""
        self.objective(name, constant)
        self.draft.linear.objectives[name] = entries((0, *term) for term in terms)[1:]

    def _variables(self, name: str, domain: Any, lower: ArrayLike, upper: ArrayLike) -> Any:
        most = np.asarray(upper, dtype=float)
        block = pyo.Var(range(most.size), domain=domain)
        self.draft.model.add_component(name, block)
        variables = np.empty(most.size, dtype=object)
        least = np.broadcast_to(np.asarray(lower, dtype=float), most.shape).ravel().tolist()
        for index, (variable, low, high) in enumerate(
            zip(block.values(), least, most.ravel().tolist(), strict=True)
        ):
            variable.bounds = (low, high)
            variables[index] = variable
        self.draft.variables[name] = variables.reshape(most.shape)
        return self.draft.variables[name]
