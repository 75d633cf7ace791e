"""Writes the Sheets section of each model's page. Run `python -m tests.support.pages` after a change."""

import re

from engine.case.schema import Key, Number, settings_sheet
from engine.models.registry import BOOKS
from tests.support.sheets import ROOT

COMMON_SETTINGS = settings_sheet(()).columns
SECTION = re.compile(r"(?<=\n## Sheets\n).*?(?=\n## |\Z)", re.DOTALL)
INTRODUCTION = """
<!-- Written by `python -m tests.support.pages` from the model's sheets.py. -->
A figure marked ~ may be an estimate. [Workbooks](../workbook.md) gives the forms that a file may take.
`Settings` also holds `model`, and may hold `title`, `about`, `currency`, `unit`, and where the controls
start: `rule`, `alpha`, `method`, `gamma` and a `weight_` for each objective.
"""


def if_blank(column):
    if isinstance(column, Key):
        return "every" if column.optional else "required"
    if column.required:
        return "required"
    if column.default is None:
        return "none"
    return f"{column.default:g}" if isinstance(column, Number) else column.default


def sheet_lines(sheet, is_settings):
    yield f"\n### {sheet.name}{' (optional)' if sheet.optional else ''}\n\n{sheet.help}\n"
    yield f"| {'setting' if is_settings else 'column'} | if blank | meaning |\n|---|---|---|"
    for name, column in sheet.columns.items():
        if not (is_settings and (name in COMMON_SETTINGS or name.startswith("weight_"))):
            mark = " ~" if getattr(column, "fuzzy", False) else ""
            choices = getattr(column, "choices", ())
            unsaid = f" One of: {', '.join(choices)}." if not all(c in column.help for c in choices) else ""
            yield f"| `{name}`{mark} | {if_blank(column)} | {column.help}{unsaid} |"


def page_of(model):
    return ROOT / "docs" / "models" / f"{model}.md"


def current_text(model):
    book = BOOKS[model]
    tables = (list(sheet_lines(sheet, sheet is book.settings)) for sheet in book.by_name.values())
    lines = (line for table in tables if len(table) > 2 for line in table)
    section = INTRODUCTION + "\n".join(lines) + "\n"
    text, found = SECTION.subn(lambda _: section, page_of(model).read_text(encoding="utf-8"))
    assert found == 1, f"the page of {model} has no Sheets section"
    return text


if __name__ == "__main__":
    for name in BOOKS:
        page_of(name).write_text(current_text(name), encoding="utf-8")
