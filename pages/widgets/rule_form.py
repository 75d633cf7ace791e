"""A network's business rules, and the form that adds one."""

from functools import partial
from string import Formatter
from typing import Any

import streamlit as st

from engine.runs.workspace.cases import Case, InvalidInput
from engine.runs.workspace.editing import edited, records_of, without_rows
from engine.runs.workspace.rules import (
    BOUNDS,
    EACH,
    MEASURES,
    NARROWED,
    RULES_SHEET,
    SHARES,
    choices_for,
    everywhere,
    rule_sentence,
    with_rule,
)
from engine.runs.workspace.workspace import Workspace
from pages.widgets.inputs import toast, typed_number
from pages.widgets.sentences import UNLABELLED, listed, refusals_shown, sentence_row, words
from pages.widgets.text import small_print

# More are in the table under the form.
MOST_LISTED = 20


def list_rules(workspace: Workspace) -> None:
    rules = records_of(workspace.rows(RULES_SHEET))
    for row, rule in enumerate(rules[:MOST_LISTED]):
        remove = partial(_remove, workspace, rule["rule"])
        listed(rule_sentence(workspace.case, rule), rule["rule"] or "", f"rule-{row}", remove)
    if len(rules) > MOST_LISTED:
        small_print(f"The other {len(rules) - MOST_LISTED:,} are in the table below.")


def _remove(workspace: Workspace, name: str | None) -> None:
    rows = workspace.rows(RULES_SHEET)
    named = [row for row, rule in enumerate(records_of(rows)) if rule["rule"] == name]
    workspace.edit_sheet(RULES_SHEET, without_rows(rows, named[-1:]))


def rule_form(workspace: Workspace) -> None:
    case = workspace.case
    with st.container(border=True, gap="xsmall", key="rule-form"):
        measure = st.pills(
            "Add a rule about",
            list(MEASURES),
            default="open",
            required=True,
            format_func=lambda name: MEASURES[name][0],
        )
        assert measure
        fields: dict[str, Any] = {}
        with sentence_row():
            for text, field, _, _ in Formatter().parse(MEASURES[measure][1]):
                if text.strip():
                    words(text.strip())
                if field:
                    fields |= _field(case, measure, field)
        if measure in NARROWED:
            fields |= _narrowing(case, measure)
        if st.button("Add this rule", icon=":material/add:", disabled=bool(workspace.contents.draft)):
            with refusals_shown():
                rows = with_rule(workspace.rows(RULES_SHEET), _rule(measure, fields))
                workspace.edit_case(edited(case, {RULES_SHEET: rows}))
                toast("The rule was added. Every plan now keeps to it.")
                st.rerun()


def _field(case: Case, measure: str, field: str) -> dict[str, Any]:
    key = f"rule-{measure}-{field}"
    if field == "bound":
        bounds = list(BOUNDS)[: 1 if measure == "sources" else None]
        bound = st.selectbox("Bound", bounds, int(measure == "within"), key=key, width=120, **UNLABELLED)
        figure = st.text_input("How many", key=f"{key}-figure", width=80, **UNLABELLED)
        if measure in NARROWED:
            words("%" if measure in SHARES else case.unit_of("{unit}"))
        return {"bound": bound, "figure": figure}
    if field == "distance":
        distance = st.text_input("How far", key=key, width=80, **UNLABELLED)
        words(case.unit_of("{distance}"))
        return {field: distance}
    names = choices_for(case, measure, field)
    names = [*names] if (measure, field) == ("share", "to") else [*names, ""]
    blank = everywhere(measure, field)
    first = len(names) - 1 if measure == "within" else 0
    return {
        field: st.selectbox(
            field.capitalize(), names, first, lambda name: name or blank, key=key, width=170, **UNLABELLED
        )
    }


def _narrowing(case: Case, measure: str) -> dict[str, Any]:
    """Products and periods are asked about only where the case has several."""
    names = {field: choices_for(case, measure, field) for field in ("product", "period")}
    several = [field for field, found in names.items() if len(found) > 1]
    ends = ["to"] if measure == "within" else ["from", "to"]
    fields: dict[str, Any] = {}
    with sentence_row():
        for field in several:
            words("counting" if field == "product" else "in")
            labels = {"": f"all {field}s"} | {name: name for name in names[field]}
            fields[field] = st.selectbox(
                field.capitalize(), list(labels), 0, labels.__getitem__, width=170, **UNLABELLED
            )
        words("separately for each")
        each = st.pills(
            "Separately for each",
            [*ends, *several],
            selection_mode="multi",
            format_func=EACH.__getitem__,
            key=f"rule-{measure}-each",
            **UNLABELLED,
        )
    return fields | {"each": ", ".join(each)}


def _rule(measure: str, fields: dict[str, Any]) -> dict[str, Any]:
    if not all(fields[name].strip() for name in ("figure", "distance") if name in fields):
        raise InvalidInput("Fill in every figure of the sentence.")
    is_share = measure in SHARES
    figure = typed_number(fields["figure"], percent=is_share)
    if is_share and not 0 <= figure <= 100:
        raise InvalidInput("A share runs from 0% to 100%.")
    bounds = dict.fromkeys(BOUNDS[fields["bound"]], figure / 100 if is_share else figure)
    distance = typed_number(fields["distance"]) if "distance" in fields else None
    return {**fields, **bounds, "measure": measure, "distance": distance}
