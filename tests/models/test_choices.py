"""Which sites, suppliers and modes a plan counts as chosen."""

import numpy as np
import pytest

from engine import solve
from engine.models.registry import MODELS
from tests.support.judge import exact


@pytest.mark.parametrize(
    ("name", "size", "table", "column", "kind"),
    [
        ("repair-network", 1, "flows", "mode", "transport mode"),
        ("repair-network", 1, "supply", "source", "supplier"),
        ("recycling-network", 1, "flows", "to", "recycler"),
        ("scenario-network", 5, "flows", "to", "disposal"),
    ],
)
def test_a_trickle_is_no_choice(name, size, table, column, kind):
    model = MODELS[name]
    case = model.generate(size, 0)
    tables = solve(case, exact(gap=0.5), objective="cost").plan.columns
    candidate, *others = model.choices_made(case, tables)[kind]
    users = np.array([candidate, others[0] if others else "Factory"], dtype=object)
    for amount, chosen in ((0.009, False), (5, True)):
        changed = {**tables, table: {**tables[table], column: users, "quantity": np.array([amount, 25_000])}}
        assert model.choices_made(case, changed)[kind][candidate] is chosen
