"""Each model's simulation on small random cases: against the plan itself, and against the references."""

from dataclasses import replace
from itertools import count, islice

import numpy as np
import pytest
from pytest import approx

from engine import NoPlan, Options, stress
from engine.models.common.auditing import rows_of
from engine.models.common.sampling import Draws
from engine.models.registry import MODELS, model_of
from engine.solver.clock import Clock
from tests.analysis.cases import sample
from tests.support.changes import in_other_money, in_other_units, likely_values, multiplied
from tests.support.judge import REFERENCES, exact, random_problem, reference_of
from tests.support.linear import BIG
from tests.support.sheets import as_case, as_sheets, distinct

NETWORKS = ["recycling-network", "repair-network", "scenario-network"]


def stressed(name, change, objective=None):
    """Endless random cases that have a plan, each as `change` leaves it, with its stress test."""
    for seed in count():
        sheets, _, options = random_problem(name, seed)
        if changed := change(sheets):
            try:
                yield changed, stress(as_case(changed), options, objective=objective, draws=3)
            except NoPlan:
                continue


def all_served(sheets):
    """A scenario plan may drop orders that the stress test would deliver."""
    is_scenario = "Scenarios" in sheets
    return sheets | {"Settings": sheets["Settings"] | {"min_service": 1}} if is_scenario else sheets


def check_reproduced(result):
    """Scenario plans speak for all scenarios at once, so their outcomes are weighed together."""
    trial = result.trial
    assert trial.without_surprises == approx(trial.planned, rel=1e-5, abs=1e-5)
    if "scenarios" not in result.solution.plan.columns:
        for name, planned in trial.planned.items():
            assert trial.outcomes[name] == approx(np.full(trial.draws, planned), rel=1e-5, abs=1e-5)


@pytest.mark.parametrize("alone", [False, True], ids=["any weights", "first goal alone"])
@pytest.mark.parametrize("name", REFERENCES)
def test_crisp_data_reproduces_every_goal_of_the_plan(name, alone):
    objective = MODELS[name].objective_names[0] if alone else None
    for _, result in islice(
        stressed(name, lambda sheets: all_served(likely_values(sheets, 1)), objective), 6
    ):
        check_reproduced(result)
        if name != "perishable":
            assert (result.trial.chance_demand_met, result.trial.failures) == (1, ())


@pytest.mark.parametrize("name", ["engine-oil", "fresh-produce", "soft-drinks", "appliances", "cars"])
def test_each_sample_made_crisp_reproduces_its_plan(name):
    case = as_case(all_served(likely_values(as_sheets(sample(name)), 1)))
    check_reproduced(stress(case, Options(gap=0.05), draws=3))


@pytest.mark.parametrize("factor", [1e-3, 1e4])
@pytest.mark.parametrize("name", NETWORKS)
def test_that_holds_in_any_units(name, factor):
    def change(sheets):
        return in_other_units(in_other_money(all_served(likely_values(sheets, 1)), 1e4), factor)

    for _, result in islice(stressed(name, change), 2):
        check_reproduced(result)


def as_drawn(case, draws, draw):
    """The crisp case that one draw stands for."""
    for sheet, table in case.tables.items():
        for column in table.numbers:
            values = draws(sheet, column, missing=np.nan)[draw]
            case = case.with_numbers(sheet, column, np.repeat(values[:, None], 4, axis=1))
    return as_sheets(case)


def hold_design(sheets, tables):
    """The reference formulation with the plan's commitments fixed, in the order in which it declares them."""
    sites = tables["sites"]
    is_open = dict(rows_of(sites, "site", "open"))
    for sheet in ("Plants", "Collection", "Repair", "Recycling", "Distribution", "Sites"):
        for row in sheets.get(sheet, ()):
            site = row.get("plant") or row.get("centre") or row["site"]
            built = "size" not in row or (site, row["size"]) in rows_of(sites, "site", "size")
            if row.get("level") != "disposal":
                row["status"] = "open" if is_open[site] and built else "closed"
    reference = reference_of(sheets, exact(rule="jimenez", alpha=1))
    fixed = {}
    if "machines" in sites:
        places = [place for place, column in enumerate(reference.columns) if column == (0, BIG, True)]
        counts = sites["machines"][np.isin(sites["kind"], ("factory", "repair", "recycling"))]
        fixed = dict(zip(places, counts, strict=True))
    if "capabilities" in tables:
        level = {row["site"]: row["level"] for row in sheets["Sites"]}
        chosen = {
            *rows_of(tables["capabilities"], "site", "item"),
            *rows_of(tables["lanes"], "from", "to", "item"),
        }
        paid = {(row["site"], row["item"]): row.get("fixed_cost") for row in sheets["Capabilities"]}
        paid |= {(row["from"], row["to"], row["item"]): row.get("fixed_cost") for row in sheets["Lanes"]}
        keys = [
            key for key in distinct(sheets["Capabilities"], "site", "item") if level[key[0]] != "disposal"
        ]
        keys += [
            key
            for key in distinct(sheets["Lanes"], "from", "to", "item")
            if level[key[0]] != "distribution" or key[1] not in level
        ]
        switches = zip(reference.free_switches, keys, strict=False)
        fixed = {place: int(key in chosen) for place, key in switches if paid[key]}
    for place, value in fixed.items():
        reference.columns[place] = (value, value, True)
    return reference


@pytest.mark.parametrize("name", NETWORKS)
def test_each_draw_costs_what_the_reference_finds_for_that_design_and_fails_where_it_has_no_plan(name):
    def one_world(sheets):
        if "Scenarios" not in sheets:
            return sheets
        settings = sheets["Settings"] | {"min_service": 1, "cover_expected_demand": "no"}
        # A row that another overrides would be drawn apart from it, and the reference reads its fixed cost.
        last = {
            sheet: list(
                {tuple(map(row.get, ("site", "from", "to", "item"))): row for row in sheets[sheet]}.values()
            )
            for sheet in ("Capabilities", "Lanes")
        }
        return len(sheets["Scenarios"]) == 1 and sheets | last | {"Settings": settings}

    coped = []
    for number, (sheets, result) in enumerate(islice(stressed(name, one_world, "cost"), 6)):
        # Every other plan meets far more demand than it was made for.
        case, solution = as_case(multiplied(sheets, ["demand"], 1 + number % 2)), result.solution
        draws = Draws(case, 0, 0, 3, 0.5)
        outcomes = model_of(case).stress.simulate(case, solution, draws, Clock())
        for draw in range(draws.count):
            reference = hold_design(as_drawn(case, draws, draw), solution.plan.columns)
            least = reference.least(reference.loss("cost"))
            coped.append(not any(flags[draw] for flags in outcomes.failed.values()))
            assert coped[-1] == (least is not None)
            if coped[-1]:
                assert outcomes.objectives["cost"][draw] == approx(least, rel=1e-5)
    assert set(coped) == {True, False}


@pytest.mark.parametrize("name", NETWORKS)
def test_keeping_to_the_plan_never_leaves_more_demand_unmet_and_never_costs_less(name):
    for sheets, result in islice(stressed(name, lambda sheets: sheets), 5):
        case, kept = as_case(sheets), result.solution
        firm, free = (
            model_of(case).stress.simulate(case, solution, Draws(case, 0, 0, 10, 0.5), Clock())
            for solution in (replace(kept, objective="another"), replace(kept, objective="cost"))
        )
        assert firm.share_met == approx(free.share_met, abs=1e-6)
        assert np.all(firm.objectives["cost"] >= free.objectives["cost"] - 1e-2)
