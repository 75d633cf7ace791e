"""Keeps labels short, few and apart."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product, starmap, takewhile

import numpy as np

from engine.charts.scene import LETTER, LINE, WIDTH, Label, Ruler, Side
from engine.exhibits import Numbers
from engine.text.wording import isolated

Span = tuple[float, float]
_CLEAR = 8
_SIDES: tuple[tuple[Side, Side], ...] = ((1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1))


def short(name: str, most: int = 34) -> str:
    """A name on one line, cut in the middle because names often differ only at their ends."""
    name = " ".join(name.split())
    if len(name) > most:
        name = _bare(name)
        tail = most // 3
        name = f"{name[: most - tail - 1]}…{name[-tail:]}"
    return isolated(name)


def told_apart(names: Sequence[str], most: int = 34) -> list[str]:
    """Short names. Those that would be cut to the same text start instead just before they differ."""
    alike: dict[str, set[str]] = defaultdict(set)
    for name in names:
        alike[short(name, most)].add(name)
    labels = {}
    for label, group in alike.items():
        agreed = takewhile(lambda letters: len(set(letters)) == 1, zip(*group, strict=False))
        shared = "".join(letters[0] for letters in agreed)
        start = len(shared.rsplit(" ", 2)[0]) + 1 if " " in shared else 0
        start = max(start, len(shared) - most // 3)
        for name in group:
            is_hidden = len(group) > 1 and len(name) > most and start > 0
            labels[name] = short(f"…{_bare(name[start:])}", most) if is_hidden else label
    return [labels[name] for name in names]


def _bare(name: str) -> str:
    """Without the marks around a right-to-left name, since a cut could part them."""
    return name.replace("\u2068", "").replace("\u2069", "")


def wrapped(name: str, width: int, lines: int = 2) -> str:
    parts = textwrap.wrap(name, width, break_long_words=False) or [""]
    return "\n".join(
        short(part, width) for part in [*parts[: lines - 1], " ".join(parts[lines - 1 :])] if part
    )


def names_down(names: Sequence[str], room: float) -> Ruler:
    """Categories from top to bottom, as many named as fit in this height."""
    step = math.ceil(len(names) * LINE / room) or 1
    ticks = list(enumerate(told_apart(names, 40)))[::step]
    return Ruler(names=ticks, span=(len(names) - 0.5, -0.5))


def names_across(names: Sequence[str], label: str = "", room: float = WIDTH) -> Ruler:
    """Categories from left to right, wrapped rather than slanted, as many named as fit."""
    word = max((len(word) for name in names for word in name.split()), default=1)
    step = math.ceil(len(names) * (min(word, 10) + 1) * LETTER / room) or 1
    width = max(int(room * step / max(len(names), 1) / LETTER) - 1, min(word, 10))
    lines = [wrapped(name, width, 3) for name in names]
    if len(set(lines)) < len(set(names)):
        lines = told_apart(names, width)
    ticks = list(enumerate(lines))[::step]
    return Ruler(label, names=ticks, span=(-0.6, len(names) - 0.4))


def padded(groups: Iterable[Numbers], margin: float = 0.08) -> Span:
    """The range of these values, with room around it."""
    values = np.concatenate([[], *(np.asarray(group, dtype=float) for group in groups)])
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 1.0)
    # Rounding noise in a constant must not be magnified into a trend.
    reach = high - low if high - low > 1e-6 * abs(high) else abs(high) or 1
    return low - margin * reach, high + margin * reach


def spread(
    labels: Iterable[Label],
    x: Span,
    y: Span,
    size: tuple[float, float],
    *,
    drop: bool = False,
    clear_of: Iterable[tuple[float, float]] = (),
) -> Iterator[Label]:
    """Put each label on the first side of its point that is free. Where none is, `drop` leaves it out.

    No label stands so near another of the points `clear_of` that it would seem to name that, unless it
    must be kept and has nowhere else to go.
    """

    def pixels(across: float, up: float) -> tuple[float, float]:
        return size[0] * (across - x[0]) / (x[1] - x[0]), size[1] * (up - y[0]) / (y[1] - y[0])

    taken: list[tuple[float, float, float, float]] = []
    points = list(starmap(pixels, clear_of))
    for label in labels:
        wide = len(label.text) * LETTER
        at_x, at_y = pixels(label.x, label.y)
        others = [
            (a - _CLEAR, a + _CLEAR, b - _CLEAR, b + _CLEAR) for a, b in points if (a, b) != (at_x, at_y)
        ]
        for shunned, (across, up) in product([others] if drop else [others, []], _SIDES):
            left = at_x + across * (label.gap + wide / 2) - wide / 2
            foot = at_y + up * (label.gap + LINE / 2) - LINE / 2
            inside = 0 <= left <= size[0] - wide and 0 <= foot <= size[1] - LINE
            clash = any(
                left < east and west < left + wide and foot < north and south < foot + LINE
                for west, east, south, north in taken + shunned
            )
            if inside and not clash:
                taken.append((left, left + wide, foot, foot + LINE))
                yield replace(label, across=across, up=up)
                break
        else:
            if not drop:
                yield replace(label, across=1 if at_x < size[0] / 2 else -1)
