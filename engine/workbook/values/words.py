"""Reads columns of names and words."""

from collections.abc import Sequence
from dataclasses import replace

from engine.case.schema import Key, Word
from engine.case.table import EVERY, REFUSED
from engine.workbook.files.grid import BLANK, Cells
from engine.workbook.problems import ProblemList
from engine.workbook.values.spelling import as_text, breakage, label_key, name_key, not_a_choice, quoted

_YES_NO = {
    **dict.fromkeys(("true", "y", "1", "بله", "آری"), "yes"),
    **dict.fromkeys(("false", "n", "0", "خیر", "نه"), "no"),
}


def is_every(name: str) -> bool:
    return name.casefold() in ("*", "all")


def filled_down(cells: Sequence[object]) -> Sequence[object]:
    if BLANK not in cells:
        return cells
    filled = list(cells)
    for row in range(1, len(filled)):
        filled[row] = filled[row - 1] if filled[row] == BLANK else filled[row]
    return filled


def repeat_down(name: str, cells: Cells, problems: ProblemList) -> Cells:
    """Let each blank repeat the name above it."""
    if BLANK not in cells.values:
        return cells
    values = list(filled_down(cells.values))
    repeated = [row for row, typed in enumerate(cells.values) if typed == BLANK != values[row]]
    if repeated:
        more = f" So were {len(repeated) - 1:,} more blanks below." if len(repeated) > 1 else ""
        message = f"This blank {name} was read as the one above it, {quoted(values[repeated[0]])}.{more}"
        problems.warn(cells.place(repeated[0]), message)
    return replace(cells, values=values)


def read_names(key: Key, cells: Cells, problems: ProblemList) -> list[str]:
    """A key's names as typed, with `EVERY` for the blanks of an optional key."""
    if not key.optional or key.repeats:
        cells = repeat_down(key.name, cells, problems)
    typed = list(map(as_text, cells.values))
    names: dict[str, str] = {}
    errors: dict[str, str] = {}
    for text, cell in dict(zip(typed, cells.values, strict=True)).items():
        blank = not name_key(text)
        if reason := breakage(cell):
            errors[text] = reason
        elif key.optional:
            names[text] = EVERY if blank or is_every(text) else text
        elif blank:
            errors[text] = f"{key.name} is blank, and is required. {key.help}"
        elif is_every(text) and (key.defines or key.refers):
            errors[text] = (
                f"{quoted(text)} means every {key.name}, and here each needs its own row. Name one."
            )
        else:
            names[text] = text
    return _spelled(typed, names, errors, cells, problems)


def read_words(word: Word, cells: Cells, problems: ProblemList) -> list[str]:
    """A column's words, each choice as it is declared and each blank as the default."""
    choices = {label_key(choice): choice for choice in word.choices}
    if set(word.choices) == {"yes", "no"}:
        choices |= _YES_NO
    typed = list(map(as_text, cells.values))
    words: dict[str, str] = {}
    errors: dict[str, str] = {}
    for text, cell in dict(zip(typed, cells.values, strict=True)).items():
        if reason := breakage(cell):
            errors[text] = reason
        elif text == BLANK and word.default is not None:
            words[text] = word.default
        elif text == BLANK:
            errors[text] = f"{word.name} is blank, and is required. {word.help}"
        elif not choices:
            words[text] = text
        elif label_key(text) in choices and not text.startswith("-"):
            words[text] = choices[label_key(text)]
        else:
            errors[text] = not_a_choice(word.name, text, word.choices)
    return _spelled(typed, words, errors, cells, problems)


def _spelled(
    typed: list[str], sound: dict[str, str], errors: dict[str, str], cells: Cells, problems: ProblemList
) -> list[str]:
    for row, text in enumerate(typed) if errors else ():
        if text in errors:
            problems.error(cells.place(row), errors[text])
    return [sound.get(text, REFUSED) for text in typed]
