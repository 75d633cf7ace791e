"""Networks large enough for the first-order method, against plain HiGHS on the same program."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, sparse

from engine.fuzzy.defuzzify import Caution
from engine.models.network.generate import generate
from engine.planning.crisp_case import CrispCase
from engine.solver import program as programs
from engine.solver.clock import Clock
from engine.solver.cuts import rounded_covers
from engine.solver.first_order import FirstOrder
from engine.solver.highs import Ending
from engine.solver.loading import Task
from engine.solver.program import Subproblem
from engine.solver.search import Search, minimise

COST, FREE = np.eye(3)[0], np.full(3, np.inf)


@pytest.fixture(autouse=True)
def many_links(monkeypatch):
    monkeypatch.setattr(programs, "MANY_LINKS", 1)


def built(seed, alpha=0.8, **more):
    return CrispCase(generate(3, seed, **more), Caution("jimenez", alpha, {}))


def least(program, objective, limits=FREE):
    rows = [
        (program.matrix, program.row_lower, program.row_upper),
        (program.links, -np.inf, 0),
        (program.costs, -np.inf, limits - program.offsets),
    ]
    found = optimize.milp(
        program.costs[objective],
        constraints=[optimize.LinearConstraint(*row) for row in rows],
        integrality=program.whole,
        bounds=optimize.Bounds(program.lower, program.upper),
        options={"mip_rel_gap": 0},
    )
    return found.fun + program.offsets[objective]


@pytest.mark.parametrize("gap", [0, 0.02])
@pytest.mark.parametrize(("seed", "more"), [(0, {}), (1, {"single_source": True}), (2, {"periods": 2})])
def test_the_optimum_lies_between_bound_and_plan_under_a_limit(seed, more, gap):
    crisp = built(seed, **more)
    program = crisp.program
    limits = np.array([np.inf, 1.1 * least(program, 1), np.inf])
    best, outcome = (
        least(program, 0, limits),
        minimise(program, Search(Subproblem(COST, limits, gap)), Clock()),
    )
    found = crisp.plan(outcome.x).objectives
    assert outcome.proven and found["co2"] <= limits[1] * (1 + 1e-8)
    assert outcome.bound * (1 - 1e-7) <= best <= found["cost"] * (1 + 1e-7)
    assert found["cost"] * (1 - gap - 1e-7) <= best


def test_prices_rule_out_a_limit_only_if_no_plan_keeps_it():
    program = built(0).program
    cleanest = least(program, 1)
    endings = [
        FirstOrder(
            Task(program, Subproblem(COST, np.array([np.inf, share * cleanest, np.inf]), 0)), 1e-3
        ).solve(Clock())
        for share in (0.8, 1.0)
    ]
    assert endings == [Ending.INFEASIBLE, Ending.OPTIMAL]


def test_a_neighbours_design_is_a_start_and_not_the_answer():
    request = Search(Subproblem(COST, FREE, 0))
    other, program = minimise(built(1, alpha=1).program, request, Clock()), built(1, alpha=0).program
    found = minimise(program, replace(request, nearby=other), Clock())
    assert program.values(found.x)[0] == pytest.approx(least(program, 0), rel=1e-7)


@pytest.mark.parametrize("seed", range(5))
def test_a_rounded_cover_keeps_every_design_that_has_room(seed):
    luck = np.random.default_rng(seed)
    room, lower = luck.choice([3.0, 7.0, 10.0], 8), np.eye(8)[0] * (seed % 2)
    rows, needs = rounded_covers(
        sparse.csr_array(room[None]), np.array([22.5]), np.ones(8, dtype=bool), lower
    )
    designs = np.indices([2] * 8).reshape(8, -1).T
    designs = designs[(designs @ room >= 22.5) & np.all(designs >= lower, axis=1)]
    assert len(needs) and np.all(designs @ rows.T >= needs)
