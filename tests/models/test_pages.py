"""The manual's pages say what the code does."""

import re

import pytest
from pytest import approx

from engine.fuzzy.defuzzify import RULES, Caution
from engine.models.registry import MODELS
from tests.support.pages import current_text, page_of
from tests.support.sheets import ROOT, trapezoid


@pytest.mark.parametrize("name", MODELS)
def test_the_sheets_on_a_page_are_current(name):
    assert page_of(name).read_text(encoding="utf-8") == current_text(name), "python -m tests.support.pages"


@pytest.mark.parametrize("name", MODELS)
def test_a_page_names_every_objective_and_alpha_group(name):
    model, text = MODELS[name], page_of(name).read_text(encoding="utf-8").partition("\n## Sheets")[0]
    for word in (*model.objective_names, *model.groups(model.generate(1, 0))):
        assert f"`{word}`" in text


@pytest.mark.parametrize("rule", RULES)
def test_the_worked_example_of_the_rules(rule):
    text = (ROOT / "docs" / "choosing.md").read_text(encoding="utf-8")
    shown = re.search(rf"^\| `{rule}` \|([\d |]+)\|", text, re.MULTILINE)[1].split("|")
    planned = [Caution(rule, alpha).high(trapezoid((80, 100, 140)), "") for alpha in (0, 0.5, 0.8, 1)]
    assert list(map(float, shown)) == approx(planned)
