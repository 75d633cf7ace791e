"""What a reader of a plan would otherwise take wrongly for granted."""

from engine import Options, solve
from engine.exhibits import Notice, Table, Text
from engine.reports import sections_of
from tests.models.network.cases import network

BY_DISTANCE = {
    "Sites": "site|latitude|longitude \n Near|50|8 \n Far|53|10",
    "Customers": "customer|latitude|longitude \n Shop|51|7",
    "Lanes": "from|to|cost_per_km \n site|customer|0.1",
}


def sections(options=None, settings=None, **changes):
    case = network(settings, **changes)
    return sections_of(case, solve(case, options))


def notices(**changes):
    return " ".join(one.text for one in sections(**changes)[0].exhibits if isinstance(one, Notice))


def test_straight_lines_are_owned_up_to_until_a_detour_is_set():
    assert "straight lines" in notices(**BY_DISTANCE)
    assert "straight lines" not in notices(settings={"detour": 1.3}, **BY_DISTANCE) + notices()


def test_a_site_without_a_lane_is_not_left_to_look_too_dear():
    assert "No lane leads to or from Far" in notices(Lanes="from|to|cost \n Near|Shop|1")
    assert "No lane" not in notices()


def test_a_what_if_is_no_recommendation_and_says_why_it_costs_more():
    sites = "site|level|fixed_cost \n Near|plant|50 \n Far|plant|20"
    opening, comparison, *_ = sections(Options(pins={"Near": False}), Sites=sites)
    assert opening.title == "The plan with your what-if"
    assert "plant sites: Near" in comparison.exhibits[0].text
    why = next(
        one for one in comparison.exhibits if isinstance(one, Table) and one.title == "Why cost changes"
    )
    assert [verdict.split(" (")[0] for verdict in why.columns[3].values] == ["Worse by 200", "Better by 30"]


def tables(**changes):
    return {one.title: one for part in sections(**changes) for one in part.exhibits if isinstance(one, Table)}


def test_the_span_and_the_margin_on_demand_are_said():
    demand = "customer|demand \n Shop|80;100;120"
    opening = sections(Options(alpha=1), {"span": "month"}, Demand=demand)[0]
    text = " ".join(one.text for one in opening.exhibits if isinstance(one, Text))
    assert "allows for 10% more demand than is likely" in text and "are for one month" in text


def test_the_rate_and_the_detour_stand_under_the_flows():
    caption = tables(settings={"detour": 1.3}, **BY_DISTANCE)["Flows"].caption
    assert "0.1 per km" in caption and "1.3 times the straight line" in caption


def test_an_offer_that_was_not_taken_is_shown_with_its_price():
    offers = tables(Supply="site|unit_cost \n Near|900 \n Far|2")["Offers side by side"]
    shown = {column.heading: list(column.values) for column in offers.columns}
    assert (shown["From"], shown["Share"], shown["Price"]) == (["Far", "Near"], [1, 0], [2, 900])
