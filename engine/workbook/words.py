"""Reads columns of names and words."""

from dataclasses import replace

from engine.workbook.case import EVERY
from engine.workbook.declare import Key, Word
from engine.workbook.findings import Findings
from engine.workbook.grid import BLANK, Cells
from engine.workbook.spelling import as_text, breakage, label_key, name_key, not_a_choice, quoted

# Stands for a name that was refused, so that it causes no second complaint. No trimmed name can equal it.
REFUSED = " "

_YES_NO = {
    **dict.fromkeys(("true", "y", "1", "بله", "آری"), "yes"),
    **dict.fromkeys(("false", "n", "0", "خیر", "نه"), "no"),
}


def is_every(name: str) -> bool:
    return name.casefold() in ("*", "all")


def repeat_down(name: str, cells: Cells, findings: Findings) -> Cells:
    """Let each blank repeat the name above it."""
    if BLANK not in cells.values:
        return cells
    values, repeated = list(cells.values), []
    for row in range(1, len(values)):
        if values[row] == BLANK and values[row - 1] != BLANK:
            values[row] = values[row - 1]
            repeated.append(row)
    if repeated:
        more = f" So were {len(repeated) - 1:,} more blanks below." if len(repeated) > 1 else ""
        message = f"This blank {name} was read as the one above it, {quoted(values[repeated[0]])}.{more}"
        findings.warn(cells.place(repeated[0]), message)
    return replace(cells, values=values)


def read_names(key: Key, cells: Cells, findings: Findings) -> list[str]:
    """A key's names as typed, with `EVERY` for the blanks of an optional key."""
    if not key.optional:
        cells = repeat_down(key.name, cells, findings)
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
    return _spelled(typed, names, errors, cells, findings)


def read_words(word: Word, cells: Cells, findings: Findings) -> list[str]:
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
    return _spelled(typed, words, errors, cells, findings)


def _spelled(
    typed: list[str], sound: dict[str, str], errors: dict[str, str], cells: Cells, findings: Findings
) -> list[str]:
    for row, text in enumerate(typed) if errors else ():
        if text in errors:
            findings.error(cells.place(row), errors[text])
    return [sound.get(text, REFUSED) for text in typed]
