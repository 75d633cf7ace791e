"""Numbers, units and lists as a planner would write them."""

import math
import re
import unicodedata
from collections.abc import Iterable

MISSING = "–"
NOISE = 1e-9
_ISOLATE, _END_ISOLATE = "\u2068", "\u2069"
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def decimals_for(size: float) -> int:
    """How many decimals a number of this size deserves: none from 1,000 up, three figures below 1."""
    size = abs(size)
    if size >= 1000 or size < NOISE:
        return 0
    return 1 if size >= 100 else 2 if size >= 1 else min(9, 2 - math.floor(math.log10(size)))


def number(value: float | None, decimals: int | None = None) -> str:
    """1,234,567 or 12.35 or 0.0123. Trailing zeros are dropped unless `decimals` is given."""
    if value is None or not math.isfinite(value):
        return MISSING
    # A half goes up, as in a spreadsheet, even where binary puts it a hair below.
    value *= 1 + 1e-14 if abs(value) < 1e9 else 1
    text = f"{value:z,.{decimals_for(value) if decimals is None else decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals is None and "." in text else text


def compact(value: float, least: float = 1e5) -> str:
    """1.23M or 456k, for where room is short. A value under `least` keeps its digits."""
    for size, suffix in ((1e12, "T"), (1e9, "B"), (1e6, "M"), (1e3, "k")):
        if abs(value) >= size * 0.9995 and abs(value) >= least:
            return number(float(f"{value / size:.3g}")) + suffix
    return number(value)


def amount(value: float | None, unit: str = "") -> str:
    """A number with its unit: 1,200 EUR."""
    return f"{number(value)} {isolated(unit)}".rstrip()


def share(value: float | None) -> str:
    """0.253 as 25.3%. Only nothing is shown as 0%, and only the whole as 100%."""
    if value is None or not math.isfinite(value):
        return MISSING
    if 1e-6 < value < 0.00005:
        return "<0.01%"
    if 1e-6 < 1 - value < 0.0005:
        return ">99.9%"
    return f"{number(round(100 * value, 2 if abs(value) < 0.01 else 1))}%"


def change(value: float | None) -> str:
    """0.05 as +5%."""
    text = share(value)
    return f"+{text}" if text[0].isdigit() and text != "0%" else text


def duration(seconds: float) -> str:
    if seconds < 59.5:
        return f"{number(round(max(seconds, 0.1), 1 if seconds < 10 else 0))} s"
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest} s" if rest else f"{minutes} min"


def count(how_many: float, noun: str, plural: str = "") -> str:
    """1 plant, 3 plants."""
    return f"{number(how_many)} {noun if how_many == 1 else plural or noun + 's'}"


def singular(unit: str) -> str:
    """Pallets as pallet. A word that may be no plain English plural is left as it is."""
    return unit[:-1] if re.fullmatch(r"[a-z]{2,}([^suixhe]|[^sxhi]e)s", unit) else unit


def isolated(name: str) -> str:
    """A name fit to stand in a sentence: a right-to-left one would otherwise reorder its neighbours."""
    if name.isascii() or _ISOLATE in name:
        return name
    leftward = any(unicodedata.bidirectional(letter) in ("R", "AL", "AN") for letter in name)
    return f"{_ISOLATE}{name}{_END_ISOLATE}" if leftward else name


def listing(names: Iterable[str], limit: int = 6, joiner: str = "and") -> str:
    """A, B and C; past the limit, A, B and 12 more."""
    items = [isolated(name) for name in names]
    if len(items) > limit:
        items = [*items[: limit - 1], f"{number(len(items) - limit + 1)} more"]
    return f"{', '.join(items[:-1])} {joiner} {items[-1]}" if len(items) > 1 else "".join(items)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def in_sentence(label: str) -> str:
    """A label as it reads mid-sentence: Total cost becomes total cost, while CO₂ stays."""
    return label if label[1:2].isupper() else label[:1].lower() + label[1:]


def heading(name: str) -> str:
    """A declared name in plain words: fixed_cost as Fixed cost."""
    return capitalised(name.replace("_", " "))


def labelled(label: str, unit: str) -> str:
    """Cost (EUR), but Machine hours."""
    return f"{label} ({isolated(unit)})" if unit and not label.endswith(f" {unit}") else label


def printable(text: str) -> str:
    """With a space for each control character but a line break, since XML and fonts cannot hold them."""
    return _UNPRINTABLE.sub(" ", text)


def for_plain_display(text: str) -> str:
    """For Excel and terminals, which draw isolates as boxes but honour the older left-to-right mark."""
    return text.replace(_ISOLATE, "").replace(_END_ISOLATE, "\u200e")
