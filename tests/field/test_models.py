"""Ordinary workbooks with unlimited fleets, missing suppliers, paying recyclers and near misses."""

from pathlib import Path

import pytest
from pytest import approx

from engine import NoPlan, Options, load_case, solve

HERE = Path(__file__).parent


@pytest.mark.parametrize(
    ("file", "objective", "value"),
    [
        # The same files with a fleet of 100, and with a capacity of 5,000.
        ("fleet-1e12-fails-audit", "profit", 2150.102041),
        ("vehicle-capacity-1e12-withheld", "profit", 30128.542274),
        ("tiny-and-huge-demand-fails-audit", "profit", 7_938_770_000),
        # The same case with one supplier too dear to use.
        ("repair-no-suppliers", "cost", 7780),
        # 2,702 less 3 for each of 58 units.
        ("negative-recycler-cost", "cost", 2528),
    ],
)
def test_the_best_value(file, objective, value):
    plan = solve(load_case(HERE / f"{file}.xlsx"), Options(gap=0, workers=1), objective=objective).plan
    assert (plan.status, plan.objectives[objective]) == ("optimal", approx(value, rel=1e-6))


def test_a_narrow_shortfall_shows_its_decimals():
    with pytest.raises(NoPlan) as refusal:
        solve(load_case(HERE / "shortfall-reads-240-against-240.xlsx"), Options(workers=1), objective="cost")
    assert "239.9997 in all, against demand of 240." in refusal.value.diagnosis.findings[0]
