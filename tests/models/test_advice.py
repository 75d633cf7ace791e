"""What is said beside the caution control is said when it is true."""

import pytest
from pytest import approx

from engine import load_case, solve
from engine.fuzzy.defuzzify import RULES, Caution
from engine.models.registry import model_of
from tests.support.judge import exact
from tests.support.sheets import CASES


def advice(name, alpha):
    case = load_case(CASES / f"{name}.xlsx")
    return " ".join(model_of(case).advice(case, Caution("jimenez", alpha)))


@pytest.mark.parametrize(
    ("words", "said", "unsaid"),
    [
        ("per order", ("engine-oil", 0.8), ("engine-oil-per-unit", 0.8)),
        ("no safety stock", ("fresh-produce", 1), ("fresh-produce-covered", 1)),
        ("flatters", ("fresh-produce", 0.8), ("fresh-produce", 1)),
        ("flatters", ("appliances", 0.8), ("appliances", 1)),
    ],
)
def test_advice_follows_the_case_and_alpha(words, said, unsaid):
    assert words in advice(*said)
    assert words not in advice(*unsaid)


def test_caution_is_said_to_change_nothing_only_while_demand_is_exact():
    case = load_case(CASES / "cars.xlsx")
    estimated = case.with_numbers("Demand", "demand", case["Demand"]["demand"] * [0.9, 1, 1, 1.1])
    assert "caution changes nothing" in advice("cars", 0.8)
    assert model_of(case).advice(estimated, Caution("jimenez", 0.8)) == []


def test_without_a_cover_the_rule_has_no_effect_and_a_lower_alpha_flatters():
    case = load_case(CASES / "fresh-produce.xlsx")

    def profit(rule, alpha):
        return solve(case, exact(rule=rule, alpha=alpha), objective="profit").plan.objectives["profit"]

    assert [profit(rule, 0.6) for rule in RULES] == approx([profit("jimenez", 0.6)] * len(RULES))
    assert profit("jimenez", 0.6) > profit("jimenez", 1)
