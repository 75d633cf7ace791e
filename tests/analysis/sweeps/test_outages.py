"""Losing each site in turn, against a linear program with the design fixed and shortages allowed."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog

from engine import InvalidInput, Options, solve, sweep
from tests.analysis.cases import one_lorry, sample
from tests.support.five_plants import COST, DEMAND, PLANTS, five_plants


def replanned(design, lost):
    """The demand unmet, and the cost. Each unit delivered earns more than any lane costs."""
    room = [PLANTS[name][1] * (name in design and name != lost) for name in PLANTS]
    rows = np.vstack([np.kron(np.eye(5), np.ones(3)), np.tile(np.eye(3), 5)])
    flows = linprog(COST.ravel() - 1000, rows, [*room, *DEMAND.values()]).x
    return sum(DEMAND.values()) - flows.sum(), COST.ravel() @ flows + sum(PLANTS[name][0] for name in design)


@pytest.mark.parametrize("objective", [None, "cost", "social"])
def test_each_open_site_is_lost_in_turn_and_the_worst_comes_first(objective):
    sites = solve(five_plants(), objective=objective).plan.tables["sites"]
    design = set(sites.site[sites.open])
    result = sweep(five_plants(), "outage", objective=objective)
    assert {step.subject for step in result.steps} == design
    whole = replanned(design, None)[1]
    assert result.reference.objectives["cost"] == approx(whole)
    for step in result.steps:
        unmet, cost = replanned(design, step.subject)
        assert step.status == "optimal" and step.gap <= 1e-4
        assert step.figures["unmet"] == approx(unmet, abs=1e-4)
        assert step.figures["share_unmet"] == approx(unmet / 140, abs=1e-6)
        assert step.objectives["cost"] == approx(cost)
        assert step.figures["extra_cost"] == approx(cost - whole, abs=1e-3)
    order = [(step.figures["unmet"], step.figures["extra_cost"]) for step in result.steps]
    assert order == sorted(order, reverse=True)
    assert result.steps[0].subject in result.findings[0]


def test_a_lost_plant_takes_its_cautious_capacity_with_it():
    case = sample("soft-drinks")
    tables = solve(case).plan.tables
    plants = tables["sites"].query("kind == 'plant'").set_index("site").capacity
    steps = sweep(case, "outage", vary=["plant"]).steps
    spare = plants.sum() - tables["customers"].delivered.sum()
    assert {step.subject: step.figures["unmet"] for step in steps} == approx(dict(plants - spare), abs=0.01)


def test_what_is_pinned_out_cannot_stand_in():
    case, arguments = sample("appliances"), {"vary": ["Supplier 3"], "objective": "cost"}
    [free] = sweep(case, "outage", **arguments).steps
    pins = {"Supplier 1": False, "Supplier 2": False}
    [pinned] = sweep(case, "outage", Options(pins=pins), **arguments).steps
    assert (pinned.figures["unmet"], pinned.objectives["cost"]) > (
        free.figures["unmet"],
        free.objectives["cost"],
    )


def test_what_cannot_be_lost_is_refused():
    with pytest.raises(InvalidInput, match="no sites or suppliers to lose"):
        sweep(one_lorry(), "outage")
    with pytest.raises(InvalidInput, match="Did you mean Lyon"):
        sweep(five_plants(), "outage", vary=["Lion"])
    with pytest.raises(InvalidInput, match="Lyon is not one of the plan's sites"):
        sweep(five_plants(Lyon="closed"), "outage", vary=["Lyon"])
