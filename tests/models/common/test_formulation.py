import numpy as np
import pytest

from engine.models.common.formulation import Formulation, total
from engine.solver.clock import Clock
from engine.solver.compile import compile_draft
from engine.solver.program import Subproblem
from engine.solver.search import Search, minimise

FIXED, CAPACITY, DEMAND = np.array([10.0, 30.0]), np.array([6.0, 20.0]), np.array([3.0, 4.0])
RATES = np.array([[1.0, 2.0], [3.0, 1.0]])


def best(form):
    compiled = compile_draft(form.draft, {"cost": 1.0})
    subproblem = Subproblem(np.ones(1), np.full(1, np.inf), 0.0)
    x = minimise(compiled.program, Search(subproblem), Clock()).x
    return compiled.program.values(x)[0], compiled.decisions(x)


def depots(form, extra=None):
    flow = form.columns("flow", np.tile(DEMAND, (2, 1)))
    used = form.columns("open", np.ones(2), design=True)
    depot, customer = np.indices(flow.shape)
    form.rows(2, (customer, flow, 1), lower=DEMAND, upper=DEMAND)
    form.rows(2, (depot, flow, 1), ([0, 1], used, -CAPACITY), upper=0, extra=extra)
    form.links(np.arange(4), flow.ravel(), DEMAND[customer], used[depot])
    return used, [(flow, RATES), (used, FIXED)]


def test_a_model_given_as_arrays_has_the_optimum_worked_out_by_hand():
    form = Formulation()
    form.sum_objective("cost", *depots(form)[1], constant=5)
    cost, decisions = best(form)
    assert cost == pytest.approx(5 + 30 + 9 + 4)
    assert decisions["flow"].tolist() == [[0, 0], [3, 4]]


def test_a_pyomo_variable_can_loosen_an_array_row():
    form = Formulation()
    more = form.quantities("more", [10.0])
    form.sum_objective("cost", *depots(form, {0: -more[0], 1: 0.0})[1], constant=total(more, [2.0]))
    cost, decisions = best(form)
    assert (cost, decisions["more"][0]) == pytest.approx((10 + 3 + 8 + 2, 1))


@pytest.mark.parametrize("by_bounds", [True, False])
def test_a_column_can_be_held_through_its_pyomo_twin(by_bounds):
    form = Formulation()
    used, terms = depots(form)
    form.sum_objective("cost", *terms)
    if by_bounds:
        form.variable(used[0]).bounds = (1, 1)
    else:
        form.require("kept", form.variable(used[0]) >= 1)
    assert best(form)[0] == pytest.approx(40 + 3 + 4)


def test_a_demand_that_no_column_reaches_rules_out_every_plan():
    form = Formulation()
    form.rows(1, (0, -1, 1), lower=1)
    form.sum_objective("cost")
    assert compile_draft(form.draft, {"cost": 1.0}) is None
