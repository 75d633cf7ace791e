"""What is forced in or out, against the reference formulations with the same change made to the sheets."""

from dataclasses import replace

import pytest
from pytest import approx

from engine import solve
from engine.case.pins import Pins
from engine.models.registry import MODELS
from tests.support.judge import exact, reference_of
from tests.support.sheets import as_sheets

OPTIONS = exact(rule="jimenez", alpha=0.8)
# A model, a size, a kind of choice, and the sheet whose rows would let a plan use it.
CHOICES = [
    ("supplier-selection", 2, "supplier", "Lanes"),
    ("supplier-selection", 2, "route", "Lanes"),
    ("perishable", 3, "route", "Transport"),
    ("perishable", 3, "vehicle", "Transport"),
    ("recycling-network", 2, "plant", "Lanes"),
    ("recycling-network", 2, "recycler", "Lanes"),
    ("repair-network", 1, "distribution centre", "Lanes"),
    ("repair-network", 1, "transport mode", "Lanes"),
    ("repair-network", 1, "supplier", "Lanes"),
    ("scenario-network", 2, "plant", "Lanes"),
]


@pytest.mark.parametrize(("name", "size", "kind", "sheet"), CHOICES)
def test_leaving_out_is_as_if_its_rows_were_gone_and_forcing_in_uses_it(name, size, kind, sheet):
    model = MODELS[name]
    case, first = model.generate(size, 1), model.objective_names[0]

    def best(forced):
        plan = solve(replace(case, pins=Pins(forced)), OPTIONS, objective=first).plan
        return plan.objectives[first], model.choices_made(case, plan.columns)[kind]

    made = best({})[1]
    used, sheets = max(made, key=made.get), as_sheets(case)
    sheets[sheet] = [row for row in sheets[sheet] if not set(used.split(" → ")) <= set(row.values())]
    reference = reference_of(sheets, OPTIONS)
    value, without = best({(kind, used): False})
    assert made[used] and not without[used]
    assert value == approx(reference.signs[first] * reference.least(reference.loss(first)), rel=1e-6)
    # What has no yes/no of its own cannot be forced in.
    if (name, kind) not in (
        ("recycling-network", "recycler"),
        ("repair-network", "transport mode"),
        ("repair-network", "supplier"),
    ):
        unused = min(made, key=made.get)
        assert best({(kind, unused): True})[1][unused]
