"""What the reader says of a generated case once some of its cells are changed."""

from engine import InvalidInput
from engine.models.registry import MODELS
from tests.support.sheets import as_case, as_sheets


def changed(name, sheet, row, cells):
    """A generated case with some cells replaced; row None adds a changed copy of the first row."""
    sheets = as_sheets(MODELS[name].generate(2, 0))
    if row is None:
        sheets[sheet].append(sheets[sheet][0] | cells)
    else:
        sheets[sheet][row] |= cells
    return sheets


def problems_of(sheets):
    try:
        return as_case(sheets).warnings
    except InvalidInput as refusal:
        return refusal.problems


def refusal_of(name, sheet, row, cells):
    [error] = [p for p in problems_of(changed(name, sheet, row, cells)) if p.severity == "error"]
    assert error.cell
    return str(error)
