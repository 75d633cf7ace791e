"""Checks of the Rules sheet."""

import math
from collections.abc import Iterator

from engine.case.case import Case
from engine.case.table import InputTable
from engine.core.errors import Problem
from engine.models.network.structure import Structure
from engine.models.network.structure.rules import AXES, each_words
from engine.text.wording import number
from engine.workbook.values.spelling import not_a_choice

_UNUSED = {"open": ("to", "product", "period", "each"), "sources": ("product", "period", "each")}


def check_rules(case: Case) -> Iterator[Problem]:
    table = case["Rules"]
    for row in range(len(table)):
        for column, message in _faults(table, row):
            yield table.problem(column if table.place(column, row)[1] else "measure", row, message)
        if table.text["measure"][row] != "within" and not math.isnan(table.crisp("distance")[row]):
            yield table.problem(
                "distance", row, "Only the measure within takes a distance. It was ignored.", "warning"
            )


def _faults(table: InputTable, row: int) -> Iterator[tuple[str, str]]:
    measure = table.text["measure"][row]
    bounds = {column: float(table.crisp(column)[row]) for column in ("at_least", "at_most")}
    least, most = bounds.values()
    if math.isnan(least) and math.isnan(most):
        yield "at_most", "This rule has no bound. Give at_least, at_most or both."
    if least > most:
        yield (
            "at_least",
            f"at_least, {number(least)}, is above at_most, {number(most)}. Swap or correct them.",
        )
    for column, bound in bounds.items():
        if measure in ("share", "within") and bound > 1:
            yield (
                column,
                f"The measure {measure} runs from 0 to 1, and {number(bound)} is above 1: did you mean "
                f"{number(bound)}%?",
            )
    if measure == "sources" and least >= 0:
        yield (
            "at_least",
            "The measure sources takes only at_most, since a trickle would count as a source. Bound a "
            "share instead.",
        )
    if measure == "share" and not table.text["to"][row]:
        yield "to", "A share is of all that is shipped to a place or level. Name it under to."
    if measure == "within" and math.isnan(table.crisp("distance")[row]):
        yield "distance", "The measure within needs a distance: the longest last lane that counts."
    for column in _UNUSED.get(measure, ()):
        if table.text[column][row]:
            hint = " Name the sites or their level under from." if column == "to" else ""
            yield column, f"The measure {measure} takes no {column}. Clear this cell.{hint}"
    for word in each_words(table.text["each"][row]):
        if word not in AXES:
            yield "each", not_a_choice("each", word, AXES)


def check_rule_reach(case: Case, net: Structure) -> Iterator[Problem]:
    """A rule that counts nothing is surely not the one that was meant."""
    table, lanes = case["Rules"], net.lanes
    for rule in net.rules:
        starts, ends, products, _ = rule.covers
        if not starts.any():
            yield table.problem(
                "from", rule.row, f"The measure {rule.measure} counts sites, and this names none."
            )
        elif not ends.any():
            yield table.problem(
                "to", rule.row, "The measure within speaks of customers, and this names none."
            )
        elif (
            rule.measure not in ("open", "within")
            and not (starts[lanes.origin] & ends[lanes.end] & products[lanes.product]).any()
        ):
            yield table.problem("rule", rule.row, "No lane fits this rule, so it counts nothing.", "warning")
