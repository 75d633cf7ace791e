"""Every figure of a sample has its unit."""

import pytest

from engine import load_case
from engine.models.registry import MODELS, model_of
from tests.support.sheets import ROOT


@pytest.mark.parametrize("name", MODELS)
def test_a_sample_names_its_units_and_needs_no_warning(name):
    case = load_case(ROOT / "sample_data" / MODELS[name].sample)
    assert case.word("currency") and case.word("unit") and not case.warnings
    assert all(case.unit_of(objective.unit) for objective in model_of(case).objectives)
