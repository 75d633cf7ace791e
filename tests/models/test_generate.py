"""Made-up cases of every model."""

import pytest

from engine.models.registry import MODELS
from tests.support.sheets import as_sheets


@pytest.mark.parametrize("name", MODELS)
def test_generators_are_seeded_and_make_sound_cases_of_any_size(name):
    model = MODELS[name]
    assert (
        as_sheets(model.generate(3, 1)) == as_sheets(model.generate(3, 1)) != as_sheets(model.generate(3, 2))
    )
    cases = [model.generate(size, 0) for size in (1, 4, 13)]
    assert not any(case.warnings for case in cases)
    assert model.size(cases[0]) < model.size(cases[1]) < model.size(cases[2])
