"""Outages, outage scenarios and new candidate sites in a planner's own network."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog

from engine import InvalidInput, Options, solve, sweep
from engine.models.network.new_sites import copying_doubts, propose_sites, with_new_sites
from engine.models.network.outage_scenarios import can_be_allowed_for, with_outage_scenarios
from engine.runs.workspace.editing import edited
from engine.runs.workspace.what_ifs import losses_to_allow_for
from tests.analysis.cases import sample
from tests.support.sheets import as_sheets, table
from tests.support.three_depots import CITIES, DEPOTS, three_depots

# The cautious demand at α = 0.8, and the expected cost of a unit over one km.
DEMAND, RATE = np.array([own[2] + 0.6 for own in CITIES.values()]), 0.11


def km(one, other):
    (a, b), (c, d) = np.radians(one[:2]), np.radians(other[:2])
    return 6371 * np.arccos(np.clip(np.sin(a) * np.sin(c) + np.cos(a) * np.cos(c) * np.cos(b - d), -1, 1))


def delivered(working):
    """The demand unmet, and the cost of transport."""
    costs = RATE * np.array([km(depot, city) for depot in DEPOTS.values() for city in CITIES.values()])
    rows = np.vstack([np.kron(np.eye(3), np.ones(4)), np.tile(np.eye(4), 3)])
    flows = linprog(
        costs - 1e4, rows, [*(own[3] * (name in working) for name, own in DEPOTS.items()), *DEMAND]
    ).x
    return DEMAND.sum() - flows.sum(), costs @ flows


def opened(solution):
    sites = solution.plan.tables["sites"]
    return set(sites.site[sites.open])


@pytest.mark.parametrize("single_source", ["no", "yes"])
def test_an_outage_is_a_linear_program_with_the_design_fixed(single_source):
    case = three_depots(Settings={"model": "network", "single_source": single_source})
    design, result = opened(solve(case)), sweep(case, "outage")
    assert {step.subject for step in result.steps} == design
    for step in result.steps:
        unmet, cost = delivered(design - {step.subject})
        assert step.figures["unmet"] == approx(unmet, abs=1e-3)
        assert step.figures["extra_cost"] == approx(cost - delivered(design)[1], rel=1e-5)


def test_a_route_that_is_left_out_carries_nothing():
    case = three_depots()
    solution = solve(case, Options(pins={"Calais -> Lille": False}))
    routes = [
        set(zip(*(plan.columns["flows"][end] for end in ("from", "to")), strict=True))
        for plan in (solution.unpinned, solution.plan)
    ]
    assert [("Calais", "Lille") in own for own in routes] == [True, False]


def test_the_number_of_sites_is_a_rule_on_that_number_and_sets_others_aside():
    def ruled(least, most):
        return three_depots(
            Rules=table("rule measure from at_least at_most", ("R", "open", "depot", least, most))
        )

    steps = sweep(ruled(2, 2), "sites").steps
    expected = [solve(ruled(count, count)).plan.objectives["cost"] for count in (1, 2, 3)]
    assert [step.objectives["cost"] for step in steps] == approx(expected)


def test_a_rule_that_counts_sites_is_eased_by_a_whole_one():
    case = three_depots(Rules=table("rule measure from at_most", ("One depot", "open", "depot", 1)))
    [step] = sweep(case, "limits", vary=["at_most"]).steps
    assert (step.subject, step.figures["eased"]) == ("The rule “One depot”", 2)
    assert step.objectives["cost"] == approx(solve(three_depots()).plan.objectives["cost"])


def test_the_worst_losses_become_scenarios_that_the_next_plan_withstands():
    case = three_depots()
    sites = losses_to_allow_for(case, before := sweep(case, "outage"))
    assert before.steps[0].figures["unmet"] > 0 and sites[0] == before.steps[0].subject
    safer = edited(case, with_outage_scenarios(case, sites, 0.05))
    solution = solve(safer)
    design = opened(solution)
    assert all(delivered(design - {site})[0] == approx(0, abs=1e-6) for site in sites)
    transport = (1 - 0.05 * len(sites)) * delivered(design)[1]
    transport += 0.05 * sum(delivered(design - {site})[1] for site in sites)
    assert solution.plan.objectives["cost"] == approx(transport + sum(DEPOTS[name][2] for name in design))
    assert not any(can_be_allowed_for(safer, site) for site in sites)


def test_a_new_scenario_takes_the_demand_of_the_likeliest_and_its_chance_from_all():
    case = three_depots(
        Scenarios=table("scenario probability", ("Boom", 0.25), ("Dijon lost", 0.75)),
        Demand=table("customer scenario demand", ("Paris", "Boom", 70), ("Paris", "Dijon lost", 40)),
    )
    sheets = as_sheets(edited(case, with_outage_scenarios(case, ["Dijon"], 0.2)))
    chances = {row["scenario"]: row["probability"] for row in sheets["Scenarios"]}
    assert chances == approx({"Boom": 0.2, "Dijon lost": 0.6, "Dijon lost 2": 0.2})
    assert [row["demand"] for row in sheets["Demand"] if row["scenario"] == "Dijon lost 2"] == [40]
    with pytest.raises(InvalidInput, match="less than 100%"):
        with_outage_scenarios(case, ["Dijon", "Nice"], 0.5)


def test_the_only_port_cannot_be_planned_around():
    assert not can_be_allowed_for(sample("depots"), "Rotterdam port")


def test_one_new_site_stands_at_the_centre_of_gravity():
    [site] = propose_sites(three_depots(), "Dijon", 1)
    centre = np.average([own[:2] for own in CITIES.values()], axis=0, weights=DEMAND)
    assert km((site.town.latitude, site.town.longitude), centre) < 25
    assert site.share == approx(1)


def test_new_sites_keep_clear_of_the_old_and_do_not_depend_on_the_order_of_rows():
    case = three_depots()
    first = propose_sites(case, "Dijon", 4)
    assert [site.name for site in first] == ["Paris (new)", "Lyon (new)", "Lille (new)", "Brest (new)"]
    assert propose_sites(three_depots(Customers=as_sheets(case)["Customers"][::-1]), "Dijon", 4) == first
    assert propose_sites(edited(case, with_new_sites(case, "Dijon", first)), "Dijon", 4) == []


def test_a_new_site_copies_the_figures_but_not_the_history():
    sites = as_sheets(three_depots())["Sites"]
    sites[1] |= {"status": "open", "closing_cost": 70}
    case = three_depots(
        Sites=sites,
        Sizes=table("site size capacity", ("Dijon", "big", 105)),
        Stock=table("site product initial", ("Dijon", "P", 5)),
        Demand=table("customer product demand", ("Paris", "P", 50)),
        Lanes=table("from to cost cost_per_km distance", ("Dijon", "Paris", 1, 0.1, 320)),
    )
    [site] = propose_sites(case, "Dijon", 1)
    grown = edited(case, with_new_sites(case, "Dijon", [site]))
    solution = solve(grown, Options(pins={"Dijon": False}))
    assert opened(solution) == {"Paris (new)"}
    way = km((site.town.latitude, site.town.longitude), CITIES["Paris"])
    assert solution.plan.objectives["cost"] == approx(900 + 70 + 50 * (1 + 0.1 * way))
    assert [doubt.split()[1] for doubt in copying_doubts(case, "Dijon")] == ["lanes", "to"]
