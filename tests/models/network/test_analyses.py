"""Networks through everything that the other models go through."""

from io import BytesIO

import openpyxl
import pytest
from pytest import approx

from engine import Options, load_case, pareto, solve, stress, sweep, write_report
from engine.core.locations import sample_path
from engine.models.network.generate import generate
from engine.models.network.opening_questions import QUESTIONS
from engine.models.network.summary.tables import tables
from engine.models.registry import model_of
from engine.runs.storage.codec import pack, unpack
from tests.models.network.cases import EXACT, best, network

QUICK = Options(workers=1)
GREEN = {"Lanes": "from|to|cost|co2 \n Near|Shop|1|5 \n Far|Shop|3|2", "Goals": "goal \n co2"}
UNSURE = {
    "Demand": "customer|demand \n Shop|50;100;150",
    "Sites": "site|capacity|fixed_cost \n Near|100 \n Far||500",
}


def sample(name):
    return load_case(sample_path(QUESTIONS[name].sample))


@pytest.mark.parametrize("method", ["augmecon", "nsga2"])
def test_a_front_lies_on_the_line_between_the_two_sites(method):
    front = pareto(network(**GREEN), QUICK, method=method, grid=4)
    points = [(plan.objectives["cost"], plan.objectives["co2"]) for plan in front.points]
    assert (points[0], points[-1]) == (approx((100, 500), rel=1e-3), approx((300, 200), rel=1e-3))
    assert [co2 for _, co2 in points] == approx([650 - 1.5 * cost for cost, _ in points])


def test_five_goals():
    case = network(
        Demand="customer|demand|shortage_cost \n Shop|100|9",
        Lanes="from|to|cost|co2|distance \n Near|Shop|0.5;1;4|5|9 \n Far|Shop|2|2|3",
        Goals="goal \n co2 \n service \n distance \n bad_case_cost",
    )
    front = pareto(case, QUICK, grid=2)
    assert front.payoff.best == approx(
        {"cost": 162.5, "co2": 0, "service": 1, "distance": 0, "bad_case_cost": 200}, abs=1e-6
    )
    assert len(sweep(case, "weights", QUICK, grid=2).steps) >= 5


@pytest.mark.parametrize(
    ("kind", "arguments", "costs"),
    [
        ("alpha", {"values": [0, 0.5]}, [75, 100]),
        ("parameter", {"vary": ["Demand.demand"], "values": [0.4, 0.8]}, [46, 92]),
        ("parameter", {"vary": ["Lanes.cost"], "values": [1, 2]}, [645, 790]),
    ],
)
def test_sweeps(kind, arguments, costs):
    steps = sweep(network(**UNSURE), kind, EXACT, **arguments).steps
    assert [step.objectives["cost"] for step in steps][: len(costs)] == approx(costs)


def test_a_stress_test_holds_the_sites_and_meets_what_it_can():
    """Near alone is open, and demand is as likely to be above its capacity as below."""
    trial = stress(network(**UNSURE), Options(alpha=0.5, workers=1), draws=100).trial
    assert trial.chance_range[0] < 0.5 < trial.chance_range[1]
    assert trial.outcomes["cost"].max() == approx(100)
    assert [(one.limit, one.chance) for one in trial.failures] == [
        ("Capacity of Near", approx(1 - trial.chance_demand_met))
    ]


def test_a_stress_test_holds_single_sources_and_draws_scenarios():
    changes = {
        "Sites": "site|status \n Near|open \n Far|open",
        "Demand": "customer|demand|shortage_cost \n Shop|100|4",
        "Scenarios": "scenario|probability \n calm|0.7 \n storm|0.3",
        "Outages": "scenario|site|lost \n storm|Near|1",
    }
    free, single = (
        stress(network({"single_source": word}, **changes), QUICK, draws=40).trial for word in ("no", "yes")
    )
    assert (free.chance_demand_met, free.without_surprises["cost"]) == (1, approx(160))
    assert single.chance_range[0] < 0.7 < single.chance_range[1]
    assert single.without_surprises["cost"] == approx(190)


def test_a_stress_test_lets_floors_give_way_before_demand():
    case = network(
        Demand="customer|demand \n Shop|60;100;140",
        Supply="site|capacity \n Near|150",
        Stock="site|safety \n Near|30",
    )
    trial = stress(case, QUICK, draws=40).trial
    assert trial.chance_demand_met == 1
    assert ["safety stock" in alarm.limit for alarm in trial.alarms] == [True]


@pytest.mark.parametrize("name", QUESTIONS)
def test_a_sample_is_sound_and_says_what_it_is(name):
    case = sample(name)
    assert case.warnings == ()
    assert "illustrative" in case.title and "illustrative" in case.word("about")
    assert case.word("currency") and case.word("unit")


@pytest.mark.parametrize("name", QUESTIONS)
def test_a_template_has_only_what_its_question_needs(name):
    question = QUESTIONS[name]
    workbook = openpyxl.load_workbook(BytesIO(question.template()))
    assert set(workbook.sheetnames) == {"Instructions", "Settings", *question.columns}
    for sheet, columns in question.shown.items():
        assert sum(cell.value is not None for cell in workbook[sheet][1]) == len(columns)
    listed = [cell.value for cell in workbook["Instructions"]["A"]]
    explained, absent = listed[listed.index("Settings") :], listed[listed.index("Not in this file") + 1 :]
    assert {"Settings", *question.columns, *map(str.strip, absent)} == set(question.blank().book.by_name)
    columns = sum(map(len, question.shown.values()))
    assert sum(str(text).startswith("   ") for text in explained) == columns + len(absent)


@pytest.mark.parametrize(("name", "suffix"), [("depots", "html"), ("bicycles", "xlsx"), ("outages", "pdf")])
def test_reports(name, suffix, tmp_path):
    case, path = sample(name), tmp_path / f"report.{suffix}"
    write_report(path, case, solve(case, QUICK))
    if suffix == "html":
        assert "Against today" in (text := path.read_text(encoding="utf-8")) and "Next-day delivery" in text
    elif suffix == "xlsx":
        assert {"Flows", "Production", "Purchases"} <= set(openpyxl.load_workbook(path).sheetnames)
    else:
        assert path.read_bytes().startswith(b"%PDF")


def test_a_result_is_saved_whole():
    solution = solve(
        network(Today="from|to \n Far|Shop", Rules="rule|measure|at_most \n Few|open|1", **GREEN), EXACT
    )
    copy = unpack(pack(solution), type(solution))
    assert (copy.today.plan.objectives, copy.payoff) == (solution.today.plan.objectives, solution.payoff)
    assert all(table.equals(copy.plan.tables[name]) for name, table in solution.plan.tables.items())


def test_a_generated_case_is_seeded_and_has_a_plan():
    one, same, other = (best(generate(1, seed, products=2, periods=2)).objectives for seed in (1, 1, 2))
    assert one == same != other


@pytest.mark.parametrize(
    ("name", "heading"), [("outages", "Handled (tonnes)"), ("bicycles", "Volume handled")]
)
def test_a_volume_is_not_passed_off_as_a_count_of_goods(name, heading):
    case = sample(name)
    solution = solve(case, QUICK, objective=model_of(case).objective_names[0])
    sites, *_ = tables(case, solution.plan)
    assert heading in [column.label for column in sites.columns]


def test_a_stress_test_says_that_it_delivers_what_the_plan_left_short():
    case = network(Demand="customer|demand|shortage_cost \n Shop|50;100;150|0.5")
    assert "even where the plan chose to fall short" in stress(case, QUICK, draws=20).findings[0]
    assert "chose" not in stress(network(**UNSURE), QUICK, draws=20).findings[0]
