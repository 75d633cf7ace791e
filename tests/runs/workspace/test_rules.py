import pytest

import engine
from engine.runs.workspace.editing import edited, records_of
from engine.runs.workspace.rules import choices_for, rule_sentence, with_rule

DISTANCES = [["from", "to", "distance"], ["North", "Leeds", 10], ["North", "Bath", 300]]
DISTANCES += [["South", "Leeds", 300], ["South", "Bath", 10]]


@pytest.mark.parametrize(
    ("rule", "sentence", "cost"),
    [
        ({"measure": "open", "from": "depot", "at_most": 3}, "At most 3 of depot are open", 160),
        ({"measure": "open", "at_least": 2, "at_most": 2}, "Exactly 2 of all sites are open", 240),
        (
            {"measure": "within", "distance": 50, "at_least": 0.9},
            "At least 90% of the demand of all customers is served from within 50 km",
            240,
        ),
        (
            {"measure": "flow", "from": "South", "to": "Bath", "at_least": 1, "at_most": 10},
            "From 1 to 10 units go from South to Bath",
            180,
        ),
        (
            {"measure": "share", "from": "depot", "to": "customer", "each": "from", "at_most": 0.6},
            "At most 60% of what reaches customer comes from depot, for each source",
            240,
        ),
        (
            {"measure": "sources", "from": "depot", "to": "customer", "at_most": 1},
            "At most 1 of depot ship to each of customer",
            160,
        ),
    ],
)
def test_a_rule_does_what_its_sentence_says(network, rule, sentence, cost):
    workspace = network(Distances=DISTANCES)
    workspace.edit_case(edited(workspace.case, {"Rules": with_rule(workspace.rows("Rules"), rule)}))
    assert [rule_sentence(workspace.case, row) for row in records_of(workspace.rows("Rules"))] == [sentence]
    assert engine.solve(workspace.case).plan.objectives["cost"] == pytest.approx(cost)


def test_rules_that_are_alike_get_names_of_their_own(network):
    rows = network().rows("Rules")
    for bound in ("at_least", "at_most"):
        rows = with_rule(rows, {"measure": "open", "from": "depot", bound: 1})
    assert [row[0] for row in rows[1:]] == ["Sites open: depot", "Sites open: depot (2)"]


def test_the_form_offers_levels_first_and_only_what_a_measure_takes(network):
    case = network().case
    assert choices_for(case, "open", "from") == ["depot", "North", "South"]
    assert choices_for(case, "within", "to") == ["customer", "Leeds", "Bath"]
