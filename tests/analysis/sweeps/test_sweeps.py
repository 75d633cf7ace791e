"""The five sweeps, on cases whose answers can be worked out by hand."""

from threading import Event

import pytest
from pytest import approx

from engine import InvalidInput, NoPlanInTime, Options, solve, sweep
from engine.analysis.sweep_effects import Effects, switches, winners
from engine.analysis.sweep_steps import in_rounds
from engine.analysis.sweeps.parameters import parameters_of, scaled
from engine.core.errors import AuditFailed
from engine.core.options import Watch
from engine.planning.crisp_case import CrispCase
from engine.planning.run import Run
from engine.solver.clock import Clock
from tests.analysis.cases import one_lorry, one_supplier, sample, two_plants


def figures(result, name="cost"):
    return [step.objectives and step.objectives[name] for step in result.steps]


def decisions(result):
    return {one.name: (one.verdict, one.share) for one in result.decisions}


def test_alpha_shows_where_the_larger_plant_takes_over_and_where_no_plan_is_left():
    result = sweep(two_plants(small=110, large=20), "alpha", objective="cost")
    assert [step.settings["alpha"] for step in result.steps] == [0, 0.2, 0.4, 0.6, 0.8, 1]
    assert figures(result)[:4] == approx([300, 316, 832, 848])
    assert [step.status for step in result.steps] == ["optimal"] * 4 + ["infeasible"] * 2
    assert decisions(result) == {"Small": ("always", 1), "Large": ("sometimes", 0.5)}
    [switch] = switches(result)
    assert (switch.after.settings, switch.added, switch.dropped) == ({"alpha": 0.4}, ["Large"], [])
    assert result.findings[0].startswith("Going from caution 0 to caution 0.6 raises cost by 182.7%")
    assert "There is no plan with caution 0.8 or caution 1." in result.findings[1]
    assert (result.status, len(result.table)) == ("optimal", 6)


def test_alpha_can_move_one_group_and_leave_the_others():
    case, options = two_plants(small=(100, 150, 160)), Options(alpha=0)
    by_capacity = sweep(case, "alpha", options, vary=["plant_capacity"], values=[0, 1], objective="cost")
    by_demand = sweep(case, "alpha", options, vary=["demand"], values=[0, 1], objective="cost")
    assert (figures(by_capacity), figures(by_demand)) == (approx([300, 300]), approx([300, 380]))


def test_alpha_traces_a_front_at_each_level():
    result = sweep(two_plants(small=200), "alpha", values=[0, 1], grid=3)
    fronts = [[(point["cost"], point["impact"]) for point in step.front] for step in result.steps]
    assert fronts == [[approx((300, 300)), approx((700, 100))], [approx((380, 420)), approx((780, 140))]]


def test_weights_map_which_plan_wins_where():
    result = sweep(two_plants(100), "weights", Options(method="weighted"), grid=6)
    assert len({tuple(step.settings.values()) for step in result.steps}) == len(result.steps) == 21
    for step in result.steps:
        cost, impact, _ = step.settings.values()
        assert sum(step.settings.values()) == approx(1)
        if cost != impact:
            assert step.chosen["plant"] == (("Small",) if cost > impact else ("Large",))
    assert len(winners(result)) == 2
    assert result.reference.objectives["cost"] == approx(300)


@pytest.mark.parametrize("vary", [[], ["gamma"]])
def test_each_mix_of_weights_or_gamma_gives_the_plan_that_solve_gives(vary):
    case, caps = sample("soft-drinks"), {"cost": 160_000}
    result = sweep(case, "weights", Options(gap=0, caps=caps), vary=vary, grid=None if vary else 2)
    for step in result.steps[::2]:
        weights = {name.removeprefix("weight_"): weight for name, weight in step.settings.items()}
        own = step.settings if vary else {"weights": weights}
        assert step.objectives == approx(
            solve(case, Options(gap=0, caps=caps, **own)).plan.objectives, rel=1e-4
        )


def test_a_parameter_is_scaled_and_the_figures_as_given_are_always_among_the_runs():
    result = sweep(two_plants(100), "parameter", vary=["demand"], values=[1.2, 0.5], objective="cost")
    assert [step.settings for step in result.steps] == [
        {"Customers.demand": factor} for factor in (0.5, 1, 1.2)
    ]
    assert figures(result) == approx([200, 300, 740])
    assert result.reference is result.steps[1]
    assert result.findings[0].startswith("Demand down 50% lowers cost by 33.3%")


def test_a_tornado_ranks_every_figure_by_its_effect():
    result = sweep(two_plants(100, small=150), "tornado", objective="cost")
    effects = {one.varied.name: (one.low, one.high) for one in Effects(result, "cost").main()}
    assert effects == {
        "Customers.demand": approx((-40, 40)),
        "Lanes.cost": approx((-40, 40)),
        "Plants.fixed_cost": approx((-20, 20)),
        "Plants.capacity": (0, 0),
        "Lanes.impact": (0, 0),
    }
    assert list(effects)[2] == "Plants.fixed_cost"
    assert decisions(result) == {"Small": ("always", 1), "Large": ("never", 0)}


def test_a_factorial_finds_that_demand_and_price_multiply():
    result = sweep(one_supplier(100), "factorial", vary=["demand", "price", "capacity"], objective="cost")
    expected = [
        1000 * step.settings["Demand.demand"] * step.settings["Prices.price"] for step in result.steps
    ]
    assert len(expected) == 27
    assert figures(result) == approx(expected)
    effects = Effects(result, "cost")
    assert [(one.low, one.high) for one in effects.main()] == [approx((-200, 200))] * 2 + [(0, 0)]
    assert [abs(one.extra) for one in effects.interactions()] == approx([40, 0, 0])


def test_runs_without_a_plan_do_not_tilt_a_main_effect():
    result = sweep(
        one_supplier(100, capacity=110), "factorial", vary=["demand", "capacity"], objective="cost"
    )
    assert figures(result).count(None) == 3
    demand, capacity = Effects(result, "cost").main()
    assert (demand.low, demand.high, capacity.size) == approx((-200, 200, 0))


@pytest.mark.parametrize("kind", ["alpha", "weights", "parameter", "tornado", "factorial"])
def test_a_case_with_no_plan_at_all_gives_marked_runs(kind):
    result = sweep(one_supplier(capacity=5), kind)
    assert ({step.status for step in result.steps}, result.decisions) == ({"infeasible"}, ())
    assert result.findings[0] == "No run has given a plan."


def test_parameters_come_from_the_declarations_without_what_cannot_be_scaled():
    names = {one.name for case in map(sample, ["cars", "soft-drinks"]) for one in parameters_of(case)}
    assert {"Bom.quantity", "Settings.min_service", "Collection.accidents"} <= names
    assert not names & {"Scenarios.probability", "Locations.latitude", "Settings.gamma", "Lanes.limit"}


def test_scaling_keeps_shares_within_one_and_counts_whole():
    case = scaled(
        one_lorry(backorder_share=(0.2, 0.5, 0.9)), {"Settings.backorder_share": 1.5, "Vehicles.fleet": 2.4}
    )
    assert case.settings["backorder_share"][0] == approx([0.3, 0.75, 0.75, 1])
    assert case["Vehicles"].crisp("fleet") == [2]


def test_figures_that_a_workbook_could_not_hold_are_marked_and_not_solved():
    result = sweep(one_lorry(), "parameter", vary=["units_per_worker"], values=[0])
    assert [step.status for step in result.steps] == ["invalid", "optimal"]


def test_a_plan_that_fails_its_audit_is_withheld_and_the_rest_are_kept(monkeypatch):
    audited = CrispCase.plan

    def plan(study, *arguments, **keywords):
        if (found := audited(study, *arguments, **keywords)).objectives["cost"] < 250:
            raise AuditFailed("It broke a rule.")
        return found

    monkeypatch.setattr(CrispCase, "plan", plan)
    result = sweep(two_plants(100), "parameter", values=[0.5], objective="cost")
    assert [(step.status, step.note) for step in result.steps] == [
        ("failed", "It broke a rule."),
        ("optimal", ""),
    ]
    assert result.status == "feasible"


def test_a_run_that_is_cut_short_gets_the_time_that_the_others_leave():
    def work(_, needed, clock):
        return "optimal" if clock.left > needed else "feasible"

    found = in_rounds(Run(Clock().within(1000)), work, None, [10, 400, 10, 5000], lambda status: status)
    assert list(found) == [
        *[(0, "optimal"), (1, "feasible"), (2, "optimal"), (3, "feasible")],
        *[(1, "optimal"), (3, "feasible")],
        (3, "feasible"),
    ]


def test_a_rough_plan_from_a_cancelled_run_is_kept_only_if_there_is_nothing_else():
    def found(statuses):
        def work(_, status, clock):
            if status == "feasible":
                clock.stop.set()
            return status

        return list(in_rounds(Run(), work, None, statuses, lambda status: status))

    assert found(["optimal", "feasible"]) == [(0, "optimal")]
    assert found(["feasible", "optimal"]) == [(0, "feasible")]


def test_stopping_keeps_the_runs_that_were_made():
    stop, shown = Event(), []
    watch = Watch(lambda share, text: share > 0 and stop.set(), shown.append, stop)
    result = sweep(two_plants(), "factorial", Options(workers=1), watch=watch)
    assert [step.status for step in result.steps].count("unfinished") == 26
    assert (result.status, result.reference.status) == ("feasible", "optimal")
    assert shown[0].reference == result.reference
    with pytest.raises(NoPlanInTime):
        sweep(two_plants(), "alpha", watch=watch)


@pytest.mark.parametrize(
    ("kind", "arguments", "words"),
    [
        ("alfa", {}, "Choose from: alpha, weights"),
        ("alpha", {"values": [1.5]}, "α is 1.5"),
        ("alpha", {"vary": ["demands"]}, "Did you mean demand"),
        ("weights", {"grid": 1}, "from 2 to 51"),
        ("weights", {"objective": "cost"}, "Leave the objective out"),
        ("parameter", {"vary": ["capacty"]}, "Did you mean Recyclers.capacity|Did you mean Plants.capacity"),
        ("parameter", {"vary": ["capacity"]}, "Say which: Plants.capacity"),
        ("parameter", {"vary": ["demand", "return_rate"]}, "moves one figure"),
        ("parameter", {"values": [-0.2]}, "factor is -0.2"),
        ("tornado", {"values": [0.2]}, "one factor below 1 and one above"),
        ("factorial", {"grid": 3}, "alpha, weights and pair sweeps only"),
    ],
)
def test_a_bad_request_is_refused(kind, arguments, words):
    with pytest.raises(InvalidInput, match=words):
        sweep(sample("soft-drinks"), kind, **arguments)
