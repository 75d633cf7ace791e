"""A network's business rules as sentences, and the rows that such sentences make."""

from collections.abc import Mapping
from itertools import count
from typing import Any

from engine.case.case import Case
from engine.case.schema import LEVEL
from engine.runs.workspace.editing import Rows, names_defined, rows_of, with_row
from engine.text import wording

RULES_SHEET = "Rules"

# What each measure is about, and its sentence. The form puts a field wherever this has braces.
MEASURES = {
    "open": ("Sites open", "{bound} of {from} are open"),
    "within": ("Near the customer", "{bound} of the demand of {to} is served from within {distance}"),
    "flow": ("Quantity shipped", "{bound} go from {from} to {to}"),
    "share": ("Share of supply", "{bound} of what reaches {to} comes from {from}"),
    "sources": ("Number of sources", "{bound} of {from} ship to each of {to}"),
}
SHARES = ("share", "within")
# The others are chosen once for the whole plan, so they know no product or period.
NARROWED = ("flow", "share", "within")
BOUNDS = {"At most": ("at_most",), "At least": ("at_least",), "Exactly": ("at_least", "at_most")}
EVERYWHERE = {"from": "all sites", "to": "all places"}
EACH = {"from": "source", "to": "destination", "product": "product", "period": "period"}

Rule = Mapping[str, Any]


def rule_sentence(case: Case, rule: Rule) -> str:
    """A row that is not complete, as one in a draft may be, is told by its name."""
    measure = rule["measure"]
    figures = [rule[name] for name in ("at_least", "at_most", "distance") if rule[name] is not None]
    if measure not in MEASURES or not figures or any(isinstance(figure, str | list) for figure in figures):
        return str(rule["rule"] or "A rule with no name")
    sentence = MEASURES[measure][1].format(
        bound=_bound(case, rule),
        distance=wording.amount(rule["distance"], case.unit_of("{distance}")),
        **{end: wording.isolated(rule[end] or everywhere(measure, end)) for end in EVERYWHERE},
    )
    only = [f"{lead} {wording.isolated(rule[key])}" for key, lead in _LEADS.items() if rule[key]]
    each = [words for key, words in EACH.items() if key in (rule["each"] or "").casefold()]
    return ", ".join([sentence, *only, *([f"for each {wording.listing(each)}"] if each else [])])


_LEADS = {"product": "counting only", "period": "in"}


def everywhere(measure: str, end: str) -> str:
    """What a blank end of a rule stands for."""
    return "all customers" if (measure, end) == ("within", "to") else EVERYWHERE[end]


def _bound(case: Case, rule: Rule) -> str:
    def figure(value: float) -> str:
        return wording.share(value) if rule["measure"] in SHARES else wording.number(value)

    least, most = rule["at_least"], rule["at_most"]
    unit = f" {case.unit_of('{unit}')}" if rule["measure"] == "flow" else ""
    if least is None or most is None:
        return (f"At most {figure(most or 0)}" if least is None else f"At least {figure(least)}") + unit
    return (f"Exactly {figure(most)}" if least == most else f"From {figure(least)} to {figure(most)}") + unit


def choices_for(case: Case, measure: str, field: str) -> list[str]:
    """The names that a field of a rule can hold, levels first."""
    sheets = rows_of(case)
    if field not in EVERYWHERE:
        return names_defined(case.book, sheets, field)
    site_levels = list(dict.fromkeys(case["Sites"].text[LEVEL]))
    # The levels that have a choice of sites are those that most rules are about.
    site_levels.sort(key=lambda level: -case["Sites"].having(LEVEL, level).sum())
    customer_levels = [*case["Customers"].text[LEVEL], "customer"]
    sites, customers = (names_defined(case.book, sheets, kind) for kind in ("site", "customer"))
    if measure == "within":
        names = [*customer_levels, *customers]
    elif field == "from" and measure in ("open", "sources"):
        names = [*site_levels, *sites]
    else:
        levels = [*site_levels, *customer_levels] if field == "from" else [*customer_levels, *site_levels]
        names = [*levels, *sites, *customers]
    return list(dict.fromkeys(names))


def with_rule(rows: Rows, rule: Rule) -> Rows:
    """It is named without its figure, which a later edit or a suggested fix may change."""
    ends = " to ".join(rule[end] for end in EVERYWHERE if rule.get(end))
    name = MEASURES[rule["measure"]][0] + (f": {ends}" if ends else "")
    taken = {str(row[0]).casefold() for row in rows[1:]}
    numbered = (name if number == 1 else f"{name} ({number})" for number in count(1))
    return with_row(rows, {**rule, "rule": next(one for one in numbered if one.casefold() not in taken)})
