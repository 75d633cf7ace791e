"""The options that commands share, and how their text is read."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from engine.core.errors import InvalidInput
from engine.core.options import Options
from engine.fuzzy.defuzzify import RULES
from engine.planning.run import FRONT_SECONDS, PLAN_SECONDS

_CAUTION, _GOALS, _SEARCH, _OUTPUT = "Caution", "Goals", "Search", "Output"
_WHAT_IF = "What if"

CaseFile = Annotated[Path, Argument(metavar="CASE", help="A workbook, or a zip or folder of CSV files.")]
ModelName = Annotated[
    str | None, Option("--model", metavar="MODEL", help="The model, where the file does not say.")
]
AsJson = Annotated[
    bool,
    Option(
        "--json", metavar="", help="Print one JSON object, whatever the outcome.", rich_help_panel=_OUTPUT
    ),
]
Balance = Annotated[
    str | None,
    Option("--method", metavar="th|weighted", help="How the goals are balanced.", rich_help_panel=_GOALS),
]


@dataclass(frozen=True)
class Shared:
    """Every command that solves takes these."""

    case: CaseFile
    model: ModelName = None
    rule: Annotated[
        str | None,
        Option(
            "--rule",
            metavar="RULE",
            help=f"How estimates are read: {', '.join(RULES)}.",
            rich_help_panel=_CAUTION,
        ),
    ] = None
    alpha: Annotated[
        list[str] | None,
        Option(
            "--alpha",
            metavar="[GROUP=]LEVEL",
            help="How cautious, from 0 to 1: 0.8 for all estimates, demand=0.9 for one group. Repeatable.",
            rich_help_panel=_CAUTION,
        ),
    ] = None
    weights: Annotated[
        list[str] | None,
        Option(
            metavar="NAME=WEIGHT,...",
            help="Such as cost=0.7,impact=0.3. A goal left out weighs 0.",
            rich_help_panel=_GOALS,
        ),
    ] = None
    gamma: Annotated[
        float | None,
        Option(
            metavar="SHARE",
            help="How much the goal that fares worst counts, from 0 to 1.",
            rich_help_panel=_GOALS,
        ),
    ] = None
    cap: Annotated[
        list[str] | None,
        Option(
            metavar="NAME=VALUE",
            help="The worst value to accept for a goal. Repeatable.",
            rich_help_panel=_GOALS,
        ),
    ] = None
    targets: Annotated[
        list[str] | None,
        Option(
            metavar="NAME=VALUE,...",
            help="In place of weights: the plan nearest to these figures, such as cost=150000,impact=48000.",
            rich_help_panel=_GOALS,
        ),
    ] = None
    forced_in: Annotated[
        list[str] | None,
        Option(
            "--open",
            metavar="NAME",
            help="Force this site, supplier, route or vehicle into the plan. Repeatable.",
            rich_help_panel=_WHAT_IF,
        ),
    ] = None
    left_out: Annotated[
        list[str] | None,
        Option(
            "--close", metavar="NAME", help="Leave it out of the plan. Repeatable.", rich_help_panel=_WHAT_IF
        ),
    ] = None
    gap: Annotated[
        float | None,
        Option(
            metavar="SHARE",
            help=f"Stop within this share of the best possible: 0.02 is 2%. By default, {Options.gap:g}.",
            rich_help_panel=_SEARCH,
        ),
    ] = None
    time_limit: Annotated[
        float | None,
        Option(
            metavar="SECONDS",
            help="For the whole command. Without it or --gap, a plan takes at most "
            f"{PLAN_SECONDS:g} s and a front {FRONT_SECONDS:g} s.",
            rich_help_panel=_SEARCH,
        ),
    ] = None
    workers: Annotated[
        int | None,
        Option(
            metavar="N",
            help="How many solves to run at once. By default, one a core.",
            rich_help_panel=_SEARCH,
        ),
    ] = None
    cluster: Annotated[
        str | None,
        Option(metavar="ADDRESS", help="Send the solves to this Dask scheduler.", rich_help_panel=_SEARCH),
    ] = None
    seed: Annotated[
        int, Option(metavar="N", help="Makes a random search repeat.", rich_help_panel=_SEARCH)
    ] = Options.seed
    report: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            readable=False,
            help="Write a report: .xlsx, .html or .pdf.",
            rich_help_panel=_OUTPUT,
        ),
    ] = None
    as_json: AsJson = False

    def options(self) -> Options:
        """Only the form is checked here; the engine knows which names and values a case allows."""
        if self.time_limit is not None and not 0 < self.time_limit < math.inf:
            raise InvalidInput("--time-limit must be a number of seconds above 0.")
        levels = entries(self.alpha or ())
        plain = [read_number("--alpha", level) for level in levels if "=" not in level]
        if len(set(plain)) > 1:
            raise InvalidInput("--alpha was given more than one level for all estimates. Keep one.")
        if both := set(self.forced_in or ()) & set(self.left_out or ()):
            raise InvalidInput(f"{min(both)} is given to both --open and --close. Keep one.")
        if self.targets and self.weights:
            raise InvalidInput("--targets take the place of --weights. Keep one of the two.")
        return Options(
            rule=self.rule,
            alpha=plain[0] if plain else None,
            alpha_by_group=read_pairs("--alpha", [level for level in levels if "=" in level]),
            weights=read_pairs("--weights", self.weights) if self.weights else None,
            gamma=self.gamma,
            caps=read_pairs("--cap", self.cap or ()),
            gap=Options.gap if self.gap is None else self.gap,
            time_limit=self.time_limit,
            workers=self.workers,
            cluster=self.cluster,
            seed=self.seed,
            targets=read_pairs("--targets", self.targets or ()),
            pins=dict.fromkeys(self.forced_in or (), True) | dict.fromkeys(self.left_out or (), False),
        )


def read_number(flag: str, text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InvalidInput(f"{flag} needs a number, such as 0.8, where it has '{text}'.")
    return value


def read_pairs(flag: str, texts: Iterable[str]) -> dict[str, float]:
    """Values by name, from any number of `a=1,b=2`."""
    pairs: dict[str, float] = {}
    for entry in entries(texts):
        name, _, value = (part.strip() for part in entry.rpartition("="))
        if not name:
            raise InvalidInput(
                f"{flag} needs NAME=NUMBER where it has '{entry}'. Commas separate the pairs, "
                "so put none in a number."
            )
        if name in pairs:
            raise InvalidInput(f"{flag} names {name} twice. Keep one.")
        pairs[name] = read_number(flag, value)
    return pairs


def entries(texts: Iterable[str]) -> list[str]:
    return [entry.strip() for text in texts for entry in text.split(",")]
