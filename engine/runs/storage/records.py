"""What the store holds."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from engine.analysis.results import Stress, Sweep
from engine.core.errors import Problem
from engine.core.options import Options
from engine.core.results import Diagnosis, Front, Plan, Solution
from engine.runs.storage.codec import pack, unpack

Result = Solution | Front | Sweep | Stress

# Each kind is the function of `engine.api` that does the work.
Kind = Literal["solve", "pareto", "sweep", "stress"]
State = Literal["running", "finished", "cancelled", "interrupted", "failed"]

# The options that decide which plans are possible, and those that choose among them.
CAUTION = ("rule", "alpha", "alpha_by_group", "pins")
BALANCE = ("method", "weights", "gamma", "targets")


@dataclass(frozen=True)
class JobRequest:
    """One call of the engine. `arguments` are its keywords besides the options.

    `inputs` are the page's controls as they stood, which come back when the job is reopened. An `aside`
    only serves a comparison: it is not the page's result, and is neither saved nor reported.
    """

    kind: Kind
    options: Options
    arguments: Mapping[str, Any] = field(default_factory=dict)
    inputs: Mapping[str, Any] = field(default_factory=dict)
    aside: bool = False

    @property
    def study(self) -> tuple[Kind, str | None]:
        """Each kind of sweep is a study of its own, whose result no other replaces."""
        return self.kind, self.arguments.get("kind")

    def has_arguments(self, arguments: Mapping[str, Any]) -> bool:
        # Compared as stored, where a tuple and a list are alike.
        return unpack(pack(arguments), dict) == self.arguments


@dataclass(frozen=True, eq=False)
class JobResult:
    """What a job has found, or why it found nothing. `extremes` are the best plans for each goal alone."""

    result: Result | None = None
    extremes: tuple[Plan, ...] = ()
    diagnosis: Diagnosis | None = None
    problems: tuple[Problem, ...] = ()
    failure: str = ""


@dataclass(frozen=True)
class Job:
    """A request on a stored case. `revision` counts its outcomes, which are large and so are read apart.

    A job is running from when it is asked for. `waiting` is its place in the queue, or 0 once it is at work.
    """

    id: int
    case_key: str
    title: str
    request: JobRequest
    state: State
    share: float
    activity: str
    revision: int
    started: float
    waiting: int = 0

    @property
    def running(self) -> bool:
        return self.state == "running"

    def ran_with(self, case_key: str, options: Options, names: Iterable[str]) -> bool:
        """Whether it had this case, and the same value for each of the options named."""
        own = self.request.options
        return case_key == self.case_key and all(
            getattr(own, name) == getattr(options, name) for name in names
        )


@dataclass(frozen=True)
class SavedRun:
    """A named case with its settings and the jobs that they produced. `access` decides who sees it."""

    id: int
    name: str
    saved: float
    version: str
    model: str
    title: str
    case_key: str
    options: Options
    objectives: Mapping[str, float]
    jobs: tuple[Job, ...]
    owner: str | None = None
    shared: bool = False


@dataclass(frozen=True)
class WorkspaceContents:
    """What one workspace holds.

    `original_key` is the case as it was opened, and `since` the last job before that. `plan_job` is the one
    that the plan on show comes from. `draft` holds edited sheets that do not pass their checks yet. `inputs`
    are the values of the pages' own controls.
    """

    case_key: str | None = None
    original_key: str | None = None
    since: int = 0
    plan_job: int | None = None
    options: Options = field(default_factory=Options)
    draft: Mapping[str, list[list[Any]]] = field(default_factory=dict)
    draft_problems: tuple[Problem, ...] = ()
    inputs: Mapping[str, Any] = field(default_factory=dict)
