import re
from dataclasses import replace

import pytest

from engine.core.results import Payoff
from engine.exhibits import Cards, Chart, Colour, Map, Notice, Sankey, Table, Text, Waterfall
from engine.reports import sections_of
from engine.reports.exchange_rates import exchange_section
from engine.reports.front import front_sections
from engine.reports.goals import goals_of, objective_cards, trade_sentence
from engine.reports.overlay import overlay_sections


def exhibits(sections, kind, key=None):
    return [
        each
        for part in sections
        if key in (None, part.key)
        for each in part.exhibits
        if isinstance(each, kind)
    ]


def words(case, result):
    return " ".join(
        each.text for each in exhibits(sections_of(case, result), Text | Notice, "recommendation")
    )


def drinks(cost, impact, social):
    return {"cost": cost, "impact": impact, "social": social}


PAYOFF = Payoff(
    {"cost": drinks(100, 50, 10), "impact": drinks(200, 30, 10), "social": drinks(300, 50, 20)},
    best=drinks(100, 30, 20),
    worst=drinks(300, 50, 10),
)


@pytest.mark.parametrize("name", ["engine-oil", "fresh-produce", "soft-drinks", "appliances", "cars"])
def test_no_heading_is_a_raw_column_name(solved, name):
    headings = [
        column.heading for table in exhibits(sections_of(*solved(name)), Table) for column in table.columns
    ]
    assert [heading for heading in headings if "_" in heading or heading[0].islower()] == []


def test_a_trade_is_told_against_the_best_plan_for_the_first_goal(load):
    goals = [replace(goal, unit="") for goal in goals_of(load("soft-drinks"))]
    assert trade_sentence(goals, drinks(110, 40, 15), PAYOFF) == (
        "Against the best plan for cost alone, this one raises cost by 10 (10%); "
        "in return it cuts environmental impact by 10 (20%) and raises social benefit by 5 (50%)."
    )
    assert "also the best plan for cost" in trade_sentence(goals, drinks(100.00001, 50, 10), PAYOFF)


def test_cards_show_satisfaction_in_each_goal_s_colour(load):
    cards = objective_cards(load("soft-drinks"), drinks(150, 60, 20), PAYOFF).cards
    assert [card.satisfaction for card in cards] == [0.75, 0, 1]
    assert [card.colour for card in cards] == [Colour("objective", place) for place in range(3)]
    assert cards[1].note.startswith("Outside")


def test_exchange_rates_ignore_a_step_that_a_third_goal_pays_for(drinks_front):
    case, front = drinks_front
    points = [drinks(100, 50, 10), drinks(101, 40, 5), drinks(130, 40, 10), drinks(200, 30, 10)]
    front = replace(
        front, points=tuple(replace(front.points[0], objectives=each) for each in points), recommended=0
    )
    (table,) = exhibits([exchange_section([replace(goal, unit="") for goal in goals_of(case)], front)], Table)
    assert [column.values[0] for column in table.columns] == [
        "Environmental impact, by 1 unit",
        "Cost",
        "5",
        "3",
    ]


@pytest.mark.parametrize(
    ("cleanest", "expected"),
    [
        (
            drinks(500_100, 49.5, 10),
            [("Environmental impact, by 0.1", "100,000"), ("Cost, by 100,000", "0.1")],
        ),
        (
            drinks(2_000_100, 30, 10),
            [("Environmental impact, by 1 unit", "100,000"), ("Cost, by 10,000", "0.1")],
        ),
    ],
)
def test_an_exchange_is_priced_in_readable_steps_that_the_plans_can_give(drinks_front, cleanest, expected):
    case, front = drinks_front
    points = tuple(replace(front.points[0], objectives=each) for each in (drinks(100, 50, 10), cleanest))
    goals = [replace(goal, unit="") for goal in goals_of(case)]
    (table,) = exhibits([exchange_section(goals, replace(front, points=points, recommended=0))], Table)
    assert list(zip(table.columns[0].values, table.columns[2].values, strict=True)) == expected


def test_points_carry_their_place_in_the_front(drinks_front):
    case, front = drinks_front
    other = (front.recommended + 1) % len(front.points)
    first, *_ = pairs = exhibits(front_sections(case, front, selected=other), Chart, "pairs")
    (points,) = first.series
    assert len(pairs) == 3
    assert [front.points[index].objectives["impact"] for index in points.ids] == list(points.y)
    assert [index for index, _ in points.highlights] == [front.recommended, other]


def test_a_front_of_one_plan_offers_no_trade(drinks_front):
    case, front = drinks_front
    keys = {part.key for part in front_sections(case, replace(front, points=front.points[:1], recommended=0))}
    assert "pairs" in keys
    assert not keys & {"views", "exchange"}


def test_overlaid_fronts_are_compared_by_measure_and_time(drinks_front):
    case, front = drinks_front
    sections = overlay_sections(case, {"Exact": front, "Evolved": replace(front, method="nsga2", seconds=7)})
    columns = {column.heading: column.values for column in exhibits(sections, Table)[0].columns}
    assert [series.name for series in exhibits(sections, Chart)[0].series] == ["Exact", "Evolved"]
    assert columns["Time"] == [front.seconds, 7]
    assert columns["Coverage"][0] == front.metrics["hypervolume"]


def claims(case, result):
    """All that is said of a result, and the places where it calls something the best without a caveat."""
    sections = sections_of(case, result)
    said = [each.text for each in exhibits(sections, Text | Notice)]
    said += [card.note for each in exhibits(sections, Cards) for card in each.cards]
    said += [str(cell) for table in exhibits(sections, Table) for cell in table.columns[0].values]
    said += [str(cell) for table in exhibits(sections, Table) for cell in table.columns[-1].values]
    text = " | ".join(said)
    return text, re.findall(r"best plan for|to best \(|Best for|\| Best \w+ \||\| None in", text)


@pytest.mark.parametrize(
    ("objective", "status", "gap", "told"),
    [
        (None, "feasible", 0.046, "The overall balance of the goals could still improve by up to 4.6%."),
        ("cost", "feasible", 0.046, "Cost could still improve by up to 4.6%."),
        (None, "feasible", 0.0, "not proved the best. A longer search"),
        (None, "feasible", None, "How much better another could be is not known."),
        (None, "optimal", None, "How much better another could be is not known."),
    ],
)
def test_an_unproved_plan_never_reads_as_the_best(solved, objective, status, gap, told):
    case, solution = solved("soft-drinks", objective)
    assert "not proved" not in words(case, solution)
    cut_short = replace(solution, plan=replace(solution.plan, status=status, gap=gap))
    assert told in exhibits(sections_of(case, cut_short), Notice)[0].text
    assert claims(case, cut_short)[1] == []


def test_an_unproved_front_never_reads_as_the_best(drinks_front):
    case, front = drinks_front
    assert claims(case, front)[1]
    unbounded = replace(front.points[-1], status="feasible", gap=None)
    text, boasts = claims(case, replace(front, status="feasible", points=(*front.points[:-1], unbounded)))
    assert boasts == []
    assert "better ones have not been ruled out" in text
    assert "not known for the other 1" in text


def test_service_is_shown_as_a_percentage(solved):
    (cards,) = exhibits(sections_of(*solved("cars", "service")), Cards)
    assert cards.cards[1].value == "100%"


@pytest.mark.parametrize(
    ("name", "pointed_out", "where", "not_where"),
    [
        ("engine-oil-unlimited", "at the bare minimum", "employment", None),
        ("fresh-produce", "ships nothing at all", "emissions", "profit"),
        ("soft-drinks", "only for the jobs", "social", "cost"),
        ("cars-any-service", "delivers nothing", "cost", "service"),
    ],
)
def test_a_summary_points_out_what_would_surprise(solved, name, pointed_out, where, not_where):
    assert pointed_out in words(*solved(name, where))
    assert not_where is None or pointed_out not in words(*solved(name, not_where))


def test_empty_vehicles_are_counted(solved):
    case, solution = solved("fresh-produce", "profit")
    trips = solution.plan.columns["shipments"]
    assert "not needed for the load" not in words(case, solution)
    columns = {**solution.plan.columns, "shipments": {**trips, "vehicles": trips["vehicles"] + 1}}
    padded = replace(solution, plan=replace(solution.plan, columns=columns))
    assert f"{len(trips['vehicles'])} vehicle trips are not needed for the load" in words(case, padded)


def test_a_vehicle_keeps_its_colour_from_plan_to_plan(solved):
    case, solution = solved("fresh-produce", "profit")
    trips = solution.plan.columns["shipments"]

    def colours(rows):
        columns = {**solution.plan.columns, "shipments": {name: each[rows] for name, each in trips.items()}}
        sections = sections_of(case, replace(solution, plan=replace(solution.plan, columns=columns)))
        return {series.name: series.colour for series in exhibits(sections, Chart)[0].series}

    every, fewer = colours(slice(None)), colours(trips["vehicle"] != "Large")
    assert len(set(every.values())) == len(every) > len(fewer) > 0
    assert fewer.items() <= every.items()


def test_both_kinds_of_waste_are_told_below_full_caution(solved):
    assert "disposal is charged on" in words(*solved("fresh-produce", "profit", 0.5))
    assert "disposal is charged on" not in words(*solved("fresh-produce", "profit", 1))


def test_the_profit_waterfall_adds_up_to_the_profit(solved):
    case, solution = solved("fresh-produce")
    (chart,) = exhibits(sections_of(case, solution), Waterfall)
    assert chart.steps[0] == "Sales"
    assert sum(chart.values) == pytest.approx(solution.plan.objectives["profit"])


@pytest.mark.parametrize("name", ["soft-drinks", "appliances", "cars"])
def test_a_network_s_sankeys_carry_every_flow_forwards(solved, name):
    case, solution = solved(name)
    flows = [flow for chart in exhibits(sections_of(case, solution), Sankey) for flow in chart.flows]
    assert sum(flow.quantity for flow in flows) == pytest.approx(
        solution.plan.columns["flows"]["quantity"].sum()
    )
    assert all(flow.end.stage == flow.start.stage + 1 for flow in flows)


def test_the_map_tells_open_sites_from_closed(solved):
    case, solution = solved("soft-drinks", "cost")
    (chart,) = exhibits(sections_of(case, solution), Map)
    sites = solution.plan.columns["sites"]
    assert {place.name for place in chart.places if not place.used} == set(sites["site"][~sites["open"]])
