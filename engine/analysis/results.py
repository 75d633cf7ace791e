"""What sweeps and stress tests return: plain data, like every other result."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from engine.core.arrays import Floats
from engine.core.options import Choices
from engine.core.results import Payoff, Solution, Status, Values

if TYPE_CHECKING:
    import pandas as pd

SweepKind = Literal[
    "alpha", "weights", "parameter", "tornado", "factorial", "pair", "limits", "outage", "sites"
]
# The sweeps that start from the planner's own plan, and change one thing about it.
ABOUT_THE_PLAN = ("limits", "outage", "sites")
# `infeasible` has no plan, `invalid` has figures that the workbook's checks refuse, `unfinished` was not
# reached or ran out of time, and `failed` was withheld by the solver or the audit.
StepStatus = Literal["optimal", "feasible", "infeasible", "invalid", "unfinished", "failed"]
Verdict = Literal["always", "sometimes", "never"]
# The setting of a sites sweep: how many are open.
OPEN = "open"


@dataclass(frozen=True)
class Varied:
    """Something that a sweep moves. `name` is its key in each step's settings."""

    name: str
    label: str

    @property
    def is_weight(self) -> bool:
        return self.name.startswith("weight_")

    @property
    def is_figure(self) -> bool:
        """Whether its setting is a factor on a column, such as `Offers.capacity`."""
        return "." in self.name and not self.is_weight


@dataclass(frozen=True)
class Step:
    """One run of a sweep. `settings` holds α, γ, weights, or the factor on each parameter (1 is as given).

    Only a step with a plan has `objectives`; `note` says why another has none. `chosen` names the sites,
    suppliers or routes in use, by kind. `front` holds the objectives of each point, where one was traced.

    `subject` is the limit that is eased, with its `cell`; the site that is lost; or the level counted.
    `figures` are that question's own: a limit's value `now` and `eased`, `eased_by` and its `gain`, or an
    outage's `unmet`, `share_unmet`, `uncollected` and `extra_cost`.
    """

    settings: Values
    status: StepStatus
    objectives: Values | None = None
    gap: float | None = None
    payoff: Payoff | None = None
    chosen: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    front: tuple[Values, ...] = ()
    note: str = ""
    subject: str = ""
    cell: str = ""
    figures: Values = field(default_factory=dict)


@dataclass(frozen=True)
class Decision:
    """A site, supplier or route, and the share of the runs with a plan that chose it."""

    kind: str
    name: str
    share: float

    @property
    def verdict(self) -> Verdict:
        return "always" if self.share == 1 else "never" if self.share == 0 else "sometimes"


@dataclass(frozen=True, eq=False)
class Sweep:
    """Every step, whether or not it was reached: in a fixed order, but limits and outages largest first.

    `findings` says what they show. `reference` is what changes are measured from: the case as given; for
    weights, the best plan for the first objective; for outages, the design planned again with nothing lost.
    `status` is `feasible` where any step is unproved or unfinished.
    """

    kind: SweepKind
    varied: tuple[Varied, ...]
    steps: tuple[Step, ...]
    reference: Step | None
    decisions: tuple[Decision, ...]
    findings: tuple[str, ...]
    choices: Choices
    objective: str | None
    status: Status
    seconds: float

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row per step: its settings, status and objectives."""
        import pandas as pd

        return pd.DataFrame(
            {**self.named(step), "status": step.status, **step.figures, **(step.objectives or {})}
            for step in self.steps
        )

    def named(self, step: Step) -> dict[str, float | str]:
        """A step's settings, led by the name of what it is about."""
        key = {"limits": "limit", "outage": "lost", "sites": "level"}.get(self.kind)
        return {**({key: step.subject} if key else {}), **step.settings}


@dataclass(frozen=True)
class Failure:
    """A limit, and the share of draws in which it gave way."""

    limit: str
    chance: float


@dataclass(frozen=True, eq=False)
class Trial:
    """How one plan fared. `outcomes` holds each objective, and `share_met` the demand met, draw by draw.

    `percentiles` gives each objective's `p5`, `p50` and `p95`, and `chance_worse` how often it was worse
    than `planned`. `chance_range` is the 95% interval that sampling leaves around `chance_demand_met`.
    `failures` starts with the most frequent, and `alarms` are other events, such as returns left behind.
    `without_surprises` gives the objectives when every estimate is at its expected value.
    """

    planned: Values
    draws: int
    chance_demand_met: float
    chance_range: tuple[float, float]
    mean_share_met: float
    means: Values
    percentiles: Mapping[str, Values]
    chance_worse: Values
    failures: tuple[Failure, ...]
    outcomes: Mapping[str, Floats] = field(repr=False)
    share_met: Floats = field(repr=False)
    alarms: tuple[Failure, ...] = ()
    without_surprises: Values | None = None


@dataclass(frozen=True, eq=False)
class Level:
    """The plan made at one α, under the same draws as every other. One without a plan has no `trial`.

    `changed` holds any setting of the workbook that was moved for it, such as `min_cover`.
    """

    alpha: float
    status: StepStatus
    trial: Trial | None = None
    changed: Values = field(default_factory=dict)

    @property
    def settings(self) -> dict[str, float]:
        return {"alpha": self.alpha, **self.changed}


@dataclass(frozen=True, eq=False)
class Stress:
    """A plan and how it fared. `levels` is the price of caution, by rising α, where that was asked for.

    `recommended_alpha` is the lowest of them that meets all demand with `wanted_chance`, or None. Where a
    setting of the model adds safety too, `lever_levels` tries that, rising. `recommended_settings` are those
    of the cheapest level of either kind that reaches the chance.
    `assumptions` says what is held fixed and what is drawn. `status` is `feasible` where a plan is unproved
    or the run ended before all `draws` and levels were done.
    """

    solution: Solution
    trial: Trial
    levels: tuple[Level, ...]
    wanted_chance: float | None
    recommended_alpha: float | None
    draws: int
    correlation: float
    findings: tuple[str, ...]
    assumptions: tuple[str, ...]
    status: Status
    seconds: float
    lever_levels: tuple[Level, ...] = ()
    recommended_settings: Values | None = None

    @property
    def choices(self) -> Choices:
        return self.solution.choices

    @property
    def recommended(self) -> Level | None:
        # Runs saved by earlier versions recommend only an α.
        wanted: object = self.recommended_settings or {"alpha": self.recommended_alpha}
        return next((level for level in (*self.levels, *self.lever_levels) if level.settings == wanted), None)
