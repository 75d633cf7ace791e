"""Keeps a code that only some sheets pad with zeros as one name."""

from collections.abc import Mapping
from dataclasses import replace

from engine.case.schema import Key, Sheet
from engine.workbook.files.grid import Code, TableCells
from engine.workbook.values.spelling import as_text


def make_codes_alike(sheets: Mapping[str, Sheet], blocks: Mapping[str, TableCells | None]) -> None:
    """Where one sheet formats 123 as 00123 and another leaves it bare, both mean 00123."""
    keys = [
        (key, block)
        for name, block in blocks.items()
        for key in sheets[name].keys
        if block and key.name in block.columns
    ]
    codes: dict[str, dict[str, Code]] = {}
    for key, block in keys:
        cells = block.columns[key.name][0].values
        if Code in set(map(type, cells)):
            own = {as_text(float(cell)): cell for cell in cells if isinstance(cell, Code)}
            for kind in _kinds(key):
                codes[kind] = own | codes.get(kind, {})
    for key, block in keys if codes else ():
        known = {bare: code for kind in _kinds(key) for bare, code in codes.get(kind, {}).items()}
        [part] = block.columns[key.name]
        # A column that holds both 007 and 7 means two names.
        shown = {as_text(cell) for cell in part.values if not isinstance(cell, Code)}
        known = {bare: code for bare, code in known.items() if code.shown not in shown}
        values = [known.get(as_text(float(c) if isinstance(c, Code) else c), c) for c in part.values]
        block.columns[key.name] = (replace(part, values=values),)


def _kinds(key: Key) -> tuple[str, ...]:
    return key.refers or (key.defines or key.name,)
