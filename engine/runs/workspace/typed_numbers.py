"""Numbers as the dashboard's fields and grids show them, and typed text read by the workbook's rules."""

from engine.core.errors import InvalidInput
from engine.workbook.values.separators import Settled

# A comma between thousands would be a decimal mark to half the world. This space can only group.
THOUSANDS = "\u202f"
PERCENT_SIGNS = str.maketrans("", "", "%٪％")


def number_text(number: float, digits: int = 12) -> str:
    """At most this many significant digits, but every whole one and its cents."""
    digits = min(max(digits, len(f"{abs(number):.0f}") + 2), 17)
    return f"{number:,.{digits}g}".replace(",", THOUSANDS if abs(number) >= 10_000 else "")


def read_number(typed: str, *, percent: bool = False) -> tuple[float, str]:
    """One number, and a warning where its comma or point had to be guessed. Raises `InvalidInput`.

    In a field that counts in `percent`, 5 and 5% are both 5.
    """
    text = (typed.translate(PERCENT_SIGNS) if percent else typed).strip()
    settled = Settled([text], False, lambda: {"point", "comma"}, "")
    points = settled.points.get(text, ())
    if len(points) != 1 or abs(points[0]) == float("inf"):
        raise InvalidInput(f"“{typed}” is not a number. Type one number, such as 120.")
    [number] = points
    guess = f"“{text}” was read as {number_text(number)}. If that is wrong, type it without separators."
    return number, guess if settled.guesses else ""
