"""Colours that stay apart under colour blindness: Okabe and Ito's for objectives, Paul Tol's for series."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.exhibits import Colour


@dataclass(frozen=True)
class Palette:
    objectives: Sequence[str]
    series: Sequence[str]
    good: str
    bad: str
    muted: str
    ink: str
    grid: str
    paper: str
    land: str
    sea: str
    coast: str
    border: str

    def __call__(self, colour: Colour | None, position: int = 0) -> str:
        """A role's colour as `#rrggbb`; without a role, that of the series at this position."""
        colour = colour or Colour("series", position)
        if colour.role in ("objective", "series"):
            shades = self.objectives if colour.role == "objective" else self.series
            return shades[colour.index % len(shades)]
        return {"good": self.good, "bad": self.bad, "muted": self.muted, "ink": self.ink}[colour.role]

    def on(self, shade: str) -> str:
        """A colour for text that stands on this one."""
        red, green, blue = rgb(shade)
        return "#111827" if 0.299 * red + 0.587 * green + 0.114 * blue > 140 else "#ffffff"

    def tint(self, shade: str, strength: float) -> str:
        """A colour thinned towards the paper."""
        mixed = (round(p + strength * (s - p)) for s, p in zip(rgb(shade), rgb(self.paper), strict=True))
        return "#" + "".join(f"{part:02x}" for part in mixed)


def rgb(shade: str) -> tuple[int, ...]:
    return tuple(bytes.fromhex(shade[1:]))


LIGHT = Palette(
    objectives=("#0072b2", "#009e73", "#e69f00", "#cc79a7", "#d55e00"),
    series=("#4b3f9e", "#5fb4dc", "#cc6677", "#c9b458", "#882255", "#44aa99", "#aa4499", "#77772b"),
    good="#44aa99",
    bad="#c8502a",
    muted="#9aa3af",
    ink="#1f2937",
    grid="#e5e7eb",
    paper="#ffffff",
    land="#faf9f5",
    sea="#e1ecf4",
    coast="#b9cad8",
    border="#b4b2ab",
)
DARK = Palette(
    objectives=("#56b4e9", "#2fc79b", "#f0b232", "#e08fbe", "#ff7f3f"),
    series=("#9a8ff0", "#99ddff", "#ee8899", "#eedd88", "#c4568d", "#44bb99", "#d98ad0", "#aaaa44"),
    good="#44bb99",
    bad="#ee8866",
    muted="#78828f",
    ink="#e5e7eb",
    grid="#303743",
    paper="#0e1117",
    land="#222833",
    sea="#111a26",
    coast="#394757",
    border="#596373",
)


def palette(dark: bool = False) -> Palette:
    return DARK if dark else LIGHT
