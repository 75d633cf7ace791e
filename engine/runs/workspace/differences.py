"""What differs between two cases of one model, entry by entry, and between two sets of choices."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine import exhibits
from engine.case.case import Case
from engine.case.schema import SETTINGS, is_control
from engine.case.table import InputTable, blank_table
from engine.core.arrays import Floats
from engine.core.options import Choices
from engine.fuzzy.defuzzify import RULES
from engine.models.registry import model_of
from engine.reports.goals import goals_of
from engine.text import wording

# Settings that only say where a control starts; the controls themselves are compared elsewhere.
CONTROL_WORDS = ("rule", "method")

SPELLED_OUT = {"min": "minimum", "max": "maximum", "co2": "CO₂", "bom": "bill of materials"}
METHOD_NAMES = {"th": "Weights, with a fair deal for each goal", "weighted": "Weights alone"}
RULE_NAMES = {rule: meaning.partition(":")[0] for rule, meaning in RULES.items()}


@dataclass(frozen=True)
class Difference:
    sheet: str
    row: str
    column: str
    before: str
    after: str


def is_figure(sheet: str, column: str) -> bool:
    """Whether a column says something about the business, rather than where a control starts."""
    return sheet != SETTINGS or not (is_control(column) or column in CONTROL_WORDS)


def differences(before: Case, after: Case) -> list[Difference]:
    return [found for sheet in before.book.by_name for found in _in_sheet(before[sheet], after[sheet])]


def differences_table(found: Sequence[Difference], before: str, after: str) -> exhibits.Table:
    rows = [(one.sheet, one.row, one.column, one.before, one.after) for one in found]
    return table_of(("Sheet", "Row", "Column", before, after), rows)


def table_of(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> exhibits.Table:
    columns = [exhibits.Column(heading, [row[at] for row in rows]) for at, heading in enumerate(headings)]
    return exhibits.Table("", columns)


def setting_changes(case: Case, before: Choices, after: Choices) -> list[tuple[str, str, str]]:
    """Each setting that differs, with its two values, in the words that the controls use."""
    old, new = _settings(case, before), _settings(case, after)
    return [
        (name, old.get(name, "Not set"), new.get(name, "Not set"))
        for name in old | new
        if old.get(name) != new.get(name)
    ]


def change_clauses(changes: Sequence[tuple[str, str, str]]) -> list[str]:
    return ["{} was {} and is now {}".format(*map(wording.in_sentence, change)) for change in changes]


def _settings(case: Case, choices: Choices) -> dict[str, str]:
    groups, goals = model_of(case).groups(case), {goal.name: goal for goal in goals_of(case)}
    settings = {"Caution": f"{choices.alpha:g}", "How estimates are read": RULE_NAMES[choices.rule]}
    for group, alpha in choices.alpha_by_group.items():
        settings[f"Caution for {wording.in_sentence(groups.get(group, group))}"] = f"{alpha:g}"
    # The choices may be for a version of the case that had other goals.
    words = {
        name: goals[name].words if name in goals else wording.in_sentence(label_of(name))
        for name in choices.weights
    }
    settings |= {f"Weight of {words[name]}": wording.share(share) for name, share in choices.weights.items()}
    settings["How goals are balanced"] = METHOD_NAMES[choices.method]
    if choices.method == "th":
        settings["Care for the worst-served goal"] = f"{choices.gamma:g}"
    for lead, figures in (("Limit on", choices.caps), ("Target for", choices.targets)):
        for name, figure in figures.items():
            settings[f"{lead} {words[name]}"] = (goals[name].amount if name in goals else wording.number)(
                figure
            )
    for name, is_in in choices.pins.items():
        settings[f"The choice of {wording.isolated(name)}"] = "Forced in" if is_in else "Left out"
    return settings | {"Near enough to the best (gap)": f"{100 * choices.gap:g}%"}


def estimate_text(corners: Floats) -> str:
    """5, or 4 / 5 / 7 for an estimate, with enough digits to show a small change."""
    low, likely, also_likely, high = corners.tolist()
    if np.isnan(low):
        return "not given"
    points = [low] if low == high else [low, likely, high] if likely == also_likely else corners.tolist()
    return " / ".join(f"{point:,.15g}" for point in points)


def row_keys(table: InputTable) -> list[tuple[str, ...]]:
    """What tells each row from the others, in words."""
    keys = enumerate(table.sheet.keys)
    parts = [[_key_words(key.name, name, at == 0) for name in table.text[key.name]] for at, key in keys]
    for name, number in table.sheet.numbers.items():
        if number.in_key:
            parts.append([f"from {value:,.15g}" for value in table.crisp(name)])
    return list(zip(*parts, strict=True)) if parts else [()] * len(table)


def _key_words(key: str, name: str, is_first: bool) -> str:
    """Most blank keys are ones that the case never uses, so only the first is spelled out."""
    if not name:
        return ("anywhere" if key == "from" else f"every {key}") if is_first else ""
    return f"{key} {name}" if name.isdigit() else name


def label_of(name: str) -> str:
    """A declared name in plain words: min_cover as Minimum cover, PriceTiers as Price tiers."""
    words = re.sub("(?<=[a-z])(?=[A-Z])", "_", name).lower().split("_")
    return wording.heading("_".join(SPELLED_OUT.get(word, word) for word in words))


def row_name(key: tuple[str, ...]) -> str:
    return " · ".join(wording.isolated(part) for part in key if part)


def _with_columns_of(table: InputTable, other: InputTable) -> InputTable:
    """A goal that only one case has brings columns, which in the other count as their defaults."""
    lacking = tuple(value for value in other.sheet.values if value.name not in table.sheet.columns)
    if not lacking:
        return table
    blank = blank_table(replace(table.sheet, values=(*table.sheet.values, *lacking)), len(table))
    return InputTable(blank.sheet, {**blank.text, **table.text}, {**blank.numbers, **table.numbers})


def _in_sheet(before: InputTable, after: InputTable) -> Iterator[Difference]:
    sheet = before.sheet.name
    old, new = ({key: row for row, key in enumerate(row_keys(table))} for table in (before, after))
    yield from (
        Difference(sheet, row_name(key), "Whole row", "present", "removed") for key in old if key not in new
    )
    yield from (
        Difference(sheet, row_name(key), "Whole row", "absent", "added") for key in new if key not in old
    )
    shared = [key for key in old if key in new]
    old_rows, new_rows = [old[key] for key in shared], [new[key] for key in shared]
    # Order matters where a sheet defines the periods.
    if new_rows != sorted(new_rows) and any(key.defines for key in before.sheet.keys):
        yield Difference(sheet, "", "Order of the rows", "as it was", "changed")
    before, after = _with_columns_of(before, after), _with_columns_of(after, before)
    for column in (value.name for value in before.sheet.values if is_figure(sheet, value.name)):
        if column in before.numbers:
            was, now = before[column][old_rows], after[column][new_rows]
            moved = np.flatnonzero(~np.isclose(was, now, rtol=1e-14, atol=0, equal_nan=True).all(axis=1))
            changes = [(shared[at], estimate_text(was[at]), estimate_text(now[at])) for at in moved]
        else:
            words = [(key, before.text[column][old[key]], after.text[column][new[key]]) for key in shared]
            changes = [entry for entry in words if entry[1] != entry[2]]
        yield from (Difference(sheet, row_name(key), label_of(column), *pair) for key, *pair in changes)
