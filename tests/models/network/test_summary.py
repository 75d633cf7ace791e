"""What a network plan tells the planner."""

import pytest
from pytest import approx

from engine import solve
from engine.exhibits import Sankey
from engine.fuzzy.defuzzify import Caution
from engine.models.registry import model_of
from tests.models.network.cases import EXACT, best, network


def summary_of(case):
    return model_of(case).summary(case, Caution("jimenez", 0.8), best(case))


def test_the_smallest_case_shows_only_what_it_has():
    case = network()
    summary = summary_of(case)
    assert [table.title for table in summary.tables] == ["Sites", "Flows", "Customers and cost to serve"]
    assert [column.heading for column in summary.tables[1].columns] == ["From", "To", "Quantity"]
    assert ([chart.title for chart in summary.charts], summary.notices) == (["How goods flow"], [])
    assert best(case).columns["sites"]["open"].tolist() == [True, False]


@pytest.mark.parametrize(
    ("expected", "changes"),
    [
        # The depot's 40 and the 2 a unit before it go by volume; closing Old is shared likewise.
        (
            {"A": 10 + 20 + 10 + 2, "B": 30 + 60 + 90 + 6},
            {
                "Sites": "site|fixed_cost|closing_cost \n Port \n Depot|40 \n Old|99|8",
                "Demand": "customer|demand \n A|10 \n B|30",
                "Lanes": "from|to|cost \n Port|Depot|2 \n Depot|A|1 \n Depot|B|3",
            },
        ),
        # Only B's goods wait in stock, and only A sends anything back.
        (
            {"A": 10 + 5 * (2 + 4) + 7, "B": 10 + 5},
            {
                "Sites": "site|holding_cost|fixed_cost \n Works|0.5 \n Tip||7",
                "Supply": "site|period \n Works|1",
                "Demand": "customer|period|demand \n A|1|10 \n B|2|10",
                "Returns": "customer|rate \n A|0.5",
                "Outlets": "site|unit_cost \n Tip|4",
                "Lanes": "from|to|cost \n Works|customer|1 \n customer|Tip|2",
            },
        ),
        # Only the cake needs flour, and each customer pays for its own trips.
        (
            {"A": 10 * 2 * 3 + 20, "B": 5},
            {
                "Sites": "site \n Works",
                "Demand": "customer|product|demand \n A|Cake|10 \n B|Salt|1",
                "Supply": "site|product|unit_cost \n Works|Flour|3 \n Works|Salt",
                "Recipes": "recipe|product|uses|makes \n Bake|Flour|2 \n Bake|Cake||1",
                "Production": "site|recipe \n Works|Bake",
                "Modes": "mode|vehicle_capacity|trip_cost \n van|3|5",
                "Lanes": "from \n Works",
            },
        ),
    ],
)
def test_cost_to_serve(expected, changes):
    customers = best(network(**changes)).columns["customers"]
    assert dict(zip(customers["customer"], customers["cost_to_serve"], strict=True)) == approx(expected)


def test_each_rule_has_its_value_and_says_whether_it_binds():
    case = network(
        Rules="rule|measure|from|to|each|at_most \n Spread|share|plant|Shop|from|0.6 \n Few|open||||5"
    )
    rules = best(case).tables["rules"].set_index("rule")
    assert rules.loc["Spread", ["value", "where", "binds"]].tolist() == [approx(0.6), "Near", True]
    assert rules.loc["Few", ["value", "binds"]].tolist() == [2, False]
    assert [notice.text for notice in summary_of(case).notices] == [
        'The plan is at the limit of your rule "Spread".'
    ]


def test_goals_by_scenario():
    case = network(
        Scenarios="scenario|probability \n calm|0.9 \n storm|0.1",
        Outages="scenario|site|lost \n storm|Near|1",
    )
    assert best(case).columns["scenarios"]["cost"] == approx([100, 300])


def test_a_cycle_is_pointed_out():
    case = network(
        Sites="site|status|min_volume \n Near \n Far|open|50",
        Supply="site \n Near",
        Lanes="from|to|cost \n Near|Shop|1 \n site|site|1",
    )
    summary = summary_of(case)
    assert "in a circle, through Near and Far" in summary.notices[0].text
    [sankey] = [chart for chart in summary.charts if isinstance(chart, Sankey)]
    assert all(flow.start.stage < flow.end.stage for flow in sankey.flows)


@pytest.mark.parametrize(("min_service", "idle"), [(0, ("co2",)), (0.5, ())])
def test_a_payoff_row_that_delivers_nothing_is_noted(min_service, idle):
    case = network(
        {"min_service": min_service},
        Demand="customer|demand|shortage_cost \n Shop|100|9",
        Lanes="from|cost|co2 \n plant|1|1",
        Goals="goal \n co2",
    )
    assert solve(case, EXACT).payoff.delivering_nothing == idle


def test_a_case_with_no_demand_at_all_has_a_plan():
    summary = summary_of(network(Demand="customer|demand \n Shop|0", Goals="goal \n service"))
    assert summary.sentences[-2:] == ["Deliver nothing.", "The expected cost is 0."]


def test_two_sites_of_two_are_both():
    case = network(Sites="site|level|fixed_cost|capacity \n Near|plant|5|60 \n Far|plant|5|60")
    assert summary_of(case).sentences[0].startswith("Open both plant sites: Near and Far")
