"""A filled-in template that lacks only coordinates is read as it stands, and its towns are looked up."""

from engine.case.schema import SETTINGS, Sheet
from engine.importing.draft import Draft
from engine.importing.finding.tables import SourceTable
from engine.importing.mapping import Entry, Feed
from engine.workbook.layout.headings import HIGH, LOW, read_heading, spellings
from engine.workbook.layout.sheets import INSTRUCTIONS
from engine.workbook.values.spelling import label_key


def _sheets(draft: Draft) -> dict[str, Sheet | None]:
    """The sheet that each table is named after."""
    known = {label_key(name): sheet for name, sheet in draft.book.by_name.items()}
    return {name: known.get(label_key(name)) for name in draft.tables if not name.startswith(INSTRUCTIONS)}


def _entries(sheet: Sheet, table: SourceTable) -> dict[str, Entry] | None:
    """None if a column of figures is not the sheet's own. Those of a goal are named after its costs."""
    entries: dict[str, Entry] = {}
    twins = [heading for heading in table.columns if "_" in heading and sheet.name != SETTINGS]
    for heading, column in table.columns.items():
        found = read_heading(0, 0, heading, spellings(sheet.columns))
        if column.holds == "nothing" or (found.name is None and column.holds != "figures"):
            continue
        if (
            found.name is None and not (heading in twins or heading.startswith("weight_"))
        ) or column.label.scale != 1:
            return None
        entry = entries.setdefault(found.name or heading, Entry())
        setattr(entry, "low" if found.part == LOW else "high" if found.part == HIGH else "column", heading)
        if found.name in [key.name for key in sheet.keys if key.optional] and not column.filled.all():
            entry.names[""] = "*"
    return entries


def fits(draft: Draft) -> bool:
    sheets = _sheets(draft)
    if not {"Sites", "Lanes"} <= {sheet.name for sheet in sheets.values() if sheet}:
        return False
    for name, sheet in sheets.items():
        entries = _entries(sheet, draft.tables[name]) if sheet else None
        if (
            sheet is None
            or entries is None
            or any(not k.optional and k.name not in entries for k in sheet.keys)
        ):
            return False
        if any(name not in sheet.columns for name in entries) and "Goals" not in draft.tables:
            return False
        if (
            sheet.name == "Lanes"
            and not any("per_km" in name for name in entries)
            and "Modes" not in draft.tables
        ):
            return False
    return True


def propose(draft: Draft) -> None:
    for name, sheet in _sheets(draft).items():
        if sheet and name not in draft.settled:
            draft.feeds.append(Feed(name, sheet.name, _entries(sheet, draft.tables[name]) or {}))
