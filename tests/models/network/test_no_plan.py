"""A network with no plan is explained, and the suggestion works."""

from dataclasses import replace

import pytest
from pytest import approx

from engine import NoPlan, solve
from engine.analysis.diagnosis.run import apply_causes
from tests.models.network.cases import EXACT, best, uploaded

SMALL = "site|level|capacity \n Near|plant|70 \n Far|plant|60"
TWO_PERIODS = "customer|period|demand \n Shop|Jan|100 \n Shop|Feb|100"


def rule(headings, row):
    return {"Rules": f"rule|measure|{headings} \n Mine|{row}"}


def diagnosis_of(case):
    with pytest.raises(NoPlan) as refusal:
        solve(case, EXACT)
    return refusal.value.diagnosis


@pytest.mark.parametrize(
    ("where", "suggested", "words", "changes"),
    [
        ("Rules!C2", 2, '"Mine"', {"Sites": SMALL, **rule("at_most", "open|1")}),
        ("Rules!C2", 2, '"Mine"', rule("at_least", "open|3")),
        ("Rules!D2", 100, '"Mine"', rule("from|at_least", "flow|Far|150")),
        ("Rules!C2", 100, '"Mine"', rule("at_most", "flow|80")),
        ("Rules!E2", 0.5, '"Mine"', rule("to|each|at_most", "share|Shop|from|0.3")),
        ("Rules!E2", 0.6, '"Mine"', {"Sites": SMALL, **rule("from|to|at_least", "share|Far|Shop|0.9")}),
        ("Rules!C2", 2, '"Mine"', {"Sites": SMALL, **rule("at_most", "sources|1")}),
        (
            "Rules!D2",
            0.7,
            '"Mine"',
            {
                "Sites": SMALL,
                "Distances": "from|to|distance \n Near|Shop|5 \n Far|Shop|50",
                **rule("distance|at_least", "within|10|0.95"),
            },
        ),
        (
            "Sites!C2",
            90,
            "capacity of Near",
            {"Sites": "site|level|capacity \n Near|plant|70 \n Far|plant|10"},
        ),
        ("Sizes!C2", 50, "capacity of plant, S", {"Sizes": "site|size|capacity \n plant|S|40"}),
        ("Supply!B2", 50, "in Supply", {"Supply": "site|capacity \n plant|40"}),
        ("Lanes!D2", 50, "in Lanes", {"Lanes": "from|to|cost|capacity \n plant|Shop|1|40"}),
        ("Supply!B2", 100, "min order", {"Supply": "site|min_order \n plant|130"}),
        ("Sites!C2", 100, "min volume", {"Sites": "site|status|min_volume \n Near|open|130 \n Far"}),
        (
            "Sites!B2",
            "candidate",
            "kept closed",
            {"Sites": "site|status \n Near|closed \n Far", "Lanes": "from|to \n Near|Shop"},
        ),
        (
            "Customers!B2",
            "no",
            "single site",
            {
                "Sites": SMALL,
                "Customers": "customer|single_source \n Shop|yes",
                "Demand": "customer|demand \n Shop|130",
            },
        ),
        (
            "Settings!B3",
            0.9,
            "min_service",
            {
                "settings": {"min_service": 0.95},
                "Demand": "customer|demand|shortage_cost \n Shop|90|9 \n Hut|10|9",
            },
        ),
        ("Demand!B3", 0, "No lane carries goods to Hut", {"Demand": "customer|demand \n Shop|90 \n Hut|10"}),
        (
            "Demand!C2",
            0,
            "cannot reach Shop until Feb",
            {"Demand": TWO_PERIODS, "Lanes": "from|to|lead_time \n plant|Shop|1"},
        ),
        (
            "Demand!C3",
            0,
            "No site can buy or make B",
            {
                "Demand": "customer|product|demand \n Shop|A|1 \n Shop|B|1",
                "Supply": "site|product \n plant|A",
            },
        ),
        (
            "Demand!B2",
            0,
            "max_distance",
            {"Modes": "mode|max_distance \n van|5", "Lanes": "from|to|distance \n Near|Shop|9"},
        ),
        ("Demand!B2", 90, "multiples", {"Lanes": "from|to|multiple \n plant|Shop|30"}),
        ("Pickups!B2", 0, "No lane takes goods from Shop", {"Pickups": "customer|quantity \n Shop|5"}),
    ],
)
def test_the_cell_in_the_way_is_named_with_a_value_that_would_do(where, suggested, words, changes):
    case = uploaded(**changes)
    diagnosis = diagnosis_of(case)
    [cause] = diagnosis.causes
    assert f"{cause.sheet}!{cause.cell}" == where
    assert cause.suggested == (suggested if isinstance(suggested, str) else approx(suggested, rel=1e-3))
    assert words in cause.message
    assert diagnosis.verified
    assert best(apply_causes(case, diagnosis.causes)).status == "optimal"


def test_a_plain_shortage_is_said_in_all():
    diagnosis = diagnosis_of(uploaded(Supply="site|capacity \n plant|40"))
    assert diagnosis.findings == ("The supply is 80 in all, against demand of 100.",)


def test_a_cap_on_the_planners_own_goal_is_moved_to_the_best_possible():
    case = uploaded(Lanes="from|to|cost|co2 \n Near|Shop|1|5 \n Far|Shop|3|2", Goals="goal \n co2")
    with pytest.raises(NoPlan) as refusal:
        solve(case, replace(EXACT, caps={"co2": 150}))
    assert [(cause.cap, cause.suggested) for cause in refusal.value.diagnosis.causes] == [("co2", 200)]
