"""What is shown follows the goals that a network case has, and its Today sheet."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from engine import Options, load_case, pareto, solve
from engine.case.rows import case_to_rows
from engine.charts.compose import compose
from engine.charts.palette import LIGHT
from engine.core.locations import sample_path
from engine.core.results import Baseline
from engine.exhibits import Cards, Chart, Notice, Scatter, Table, Text, formats
from engine.reports import sections_of
from engine.reports.front import front_sections
from engine.text import wording
from engine.workbook.reader import case_from_rows


@cache
def depots():
    case = load_case(sample_path("depots.xlsx"))
    return case, solve(case, Options(gap=0.02))


def with_goals(case, names):
    return case_from_rows(case.book, {**case_to_rows(case), "Goals": [["goal"], *([name] for name in names)]})


def shown(sections, kind):
    return [exhibit for section in sections for exhibit in section.exhibits if isinstance(exhibit, kind)]


def every_word(sections):
    words = [section.title for section in sections if section.exhibits]
    words += [exhibit.text for exhibit in shown(sections, Text | Notice)]
    words += [card.note for cards in shown(sections, Cards) for card in cards.cards]
    for table in shown(sections, Table):
        words += [table.caption, *(text for column in table.columns for text in formats.cells(column))]
    return " ".join(words)


@pytest.mark.parametrize("find", [solve, pareto])
def test_a_case_with_one_goal_hears_nothing_of_balance(find):
    case = with_goals(depots()[0], [])
    sections = sections_of(case, find(case, Options(gap=0.02)))
    assert (
        re.findall(r"(?i)balanc(?!ed:)|weigh|satisf|worst|alone|what is possible", every_word(sections)) == []
    )
    [[card]] = [cards.cards for cards in shown(sections, Cards)]
    assert (card.label, card.unit, card.satisfaction) == ("Cost", "EUR", None)


def test_five_goals_have_five_colours_and_a_report_draws_each_against_the_first():
    case = with_goals(depots()[0], ["co2", "distance", "service", "bad_case_cost"])
    front = pareto(case, Options(gap=0.05), grid=2)
    sections = sections_of(case, front)
    assert len({LIGHT(card.colour) for card in shown(sections, Cards)[0].cards}) == 5
    [pairs] = [section.exhibits for section in sections if section.key == "pairs"]
    assert [chart.x.label for chart in pairs] == ["Cost (EUR)"] * 4
    assert len(shown(front_sections(case, front), Scatter)) == 10
    assert all(np.isfinite(compose(chart, LIGHT).height) for chart in shown(sections, Chart))


def test_a_plan_leads_with_its_change_against_today():
    case, solution = depots()
    now, then = (plan.objectives["cost"] for plan in (solution.plan, solution.today.plan))
    opening, *rest = sections_of(case, solution)
    lead = opening.exhibits[0].text
    assert lead.startswith("Against today, this plan ") and lead.count("Against today") == 1
    assert f"{'cuts' if now < then else 'raises'} cost by {wording.amount(abs(now - then), 'EUR')}" in lead
    assert shown([opening], Cards)[0].cards[0].note.endswith(f"Today it is {wording.amount(then, 'EUR')}.")
    goals, movers = shown([section for section in rest if section.key == "today"], Table)
    assert goals.columns[1].values[0] == wording.amount(then, "EUR") and len(movers)


def test_a_front_shows_where_today_stands():
    case, solution = depots()
    sections = front_sections(case, pareto(case, Options(gap=0.02), grid=2))
    today = shown(sections, Scatter)[0].series[-1]
    assert (today.name, *today.x) == ("Today", pytest.approx(solution.today.plan.objectives["cost"]))
    assert "Against today" in every_word(sections[:1])


def test_a_today_that_is_unproved_or_impossible_is_said_to_be():
    case, solution = depots()
    rough = Baseline(replace(solution.today.plan, status="feasible"))
    assert "the gain may be smaller" in every_word(sections_of(case, replace(solution, today=rough)))
    told = every_word(sections_of(case, replace(solution, today=Baseline(None, "It cannot meet demand."))))
    assert "It cannot meet demand." in told and "Against today" not in told
