"""What the planner asks for, and how a caller follows or stops a run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from threading import Event

from engine.fuzzy.defuzzify import Caution


class _UsualGap(float):
    """A plain number to every reader, which can still be told from the same number given on purpose."""


@dataclass(frozen=True, kw_only=True)
class Options:
    """Whatever is left as None comes from the workbook's Settings, else from the model's defaults.

    `weights` need not sum to 1, and an objective left out weighs 0. A cap is "at most" for an objective
    that is minimised and "at least" for one that is maximised. `time_limit` covers the whole call.

    `targets` take the place of the weights: the plan is then the efficient one nearest to them. `pins` force
    a site, supplier, route or vehicle, by its name, into the plan (True) or out of it (False).
    """

    rule: str | None = None
    alpha: float | None = None
    alpha_by_group: Mapping[str, float] = field(default_factory=dict)
    method: str | None = None
    weights: Mapping[str, float] | None = None
    gamma: float | None = None
    caps: Mapping[str, float] = field(default_factory=dict)
    gap: float = _UsualGap(1e-4)
    time_limit: float | None = None
    workers: int | None = None
    cluster: str | None = None
    seed: int = 0
    targets: Mapping[str, float] = field(default_factory=dict)
    pins: Mapping[str, bool] = field(default_factory=dict)

    @property
    def has_own_gap(self) -> bool:
        """Whoever asks for a gap is ready to wait for it."""
        return not isinstance(self.gap, _UsualGap)


@dataclass(frozen=True, kw_only=True)
class Choices:
    """The checked settings that produced a result. `weights` names every objective and sums to 1."""

    rule: str
    alpha: float
    alpha_by_group: Mapping[str, float]
    method: str
    weights: Mapping[str, float]
    gamma: float
    caps: Mapping[str, float]
    gap: float
    seed: int
    gap_given: bool = False
    targets: Mapping[str, float] = field(default_factory=dict)
    pins: Mapping[str, bool] = field(default_factory=dict)

    @property
    def caution(self) -> Caution:
        return Caution(self.rule, self.alpha, self.alpha_by_group)


@dataclass(frozen=True)
class Watch:
    """Follows a run. Setting `stop` ends it early, and it returns what it has found.

    `progress` gets the share done and a few words. `found` gets the audited result so far, of the type
    that the call returns. Both are called in the caller's own thread.
    """

    progress: Callable[[float, str], None] = lambda share, text: None
    found: Callable[[object], None] | None = None
    stop: Event = field(default_factory=Event)
