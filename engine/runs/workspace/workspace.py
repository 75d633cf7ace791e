"""One browser's case, settings and jobs. They are kept in the store, so a reload or a restart loses none."""

import logging
from collections.abc import Mapping
from dataclasses import replace
from threading import RLock
from typing import Any

from engine.case.case import Case
from engine.core.errors import AlphacutError, InvalidInput
from engine.core.options import Choices, Options
from engine.core.results import Diagnosis, Payoff, Plan
from engine.models.model import Model
from engine.models.registry import model_of
from engine.planning.choices import choose
from engine.runs.access import owner_of
from engine.runs.jobs.pool import Pool
from engine.runs.jobs.preview import outcomes_under, preview
from engine.runs.storage.records import (
    BALANCE,
    CAUTION,
    Job,
    JobRequest,
    Kind,
    Result,
    SavedRun,
    WorkspaceContents,
)
from engine.runs.workspace.carried_settings import carried_over
from engine.runs.workspace.editing import Rows, edited, with_draft
from engine.runs.workspace.job_results import DEPENDS_ON, leading_plan, result_under, results_of
from engine.runs.workspace.overlays import overlaid_jobs
from engine.runs.workspace.time_limits import limited


def starting_options(case: Case) -> Options:
    """Where the controls start for this case, with only the time limit left to default."""
    start = choose(case, Options())
    filled = {name: getattr(start, name) for name in (*CAUTION, *BALANCE)}
    return Options(**filled)


class Workspace:
    def __init__(self, token: str, pool: Pool) -> None:
        self.token, self.pool, self.store = token, pool, pool.store
        self._lock = RLock()
        try:
            self.contents = self.store.contents(token)
            if self.has_case:
                choose(self.case, self.options)
                self._keep()
        except AlphacutError as error:
            # Otherwise every page would fail for this browser, the one that opens another case included.
            logging.warning("A browser's unsaved work cannot be opened: %s", error)
            self.contents = WorkspaceContents()

    def _keep(self, **changes: Any) -> None:
        with self._lock:
            self.contents = replace(self.contents, **changes)
            self.store.put_contents(self.token, self.contents)

    @property
    def has_case(self) -> bool:
        return self.contents.case_key is not None

    @property
    def case_key(self) -> str:
        assert self.contents.case_key
        return self.contents.case_key

    @property
    def case(self) -> Case:
        return self.store.case(self.case_key)

    @property
    def original(self) -> Case:
        """The case as it was opened."""
        assert self.contents.original_key
        return self.store.case(self.contents.original_key)

    @property
    def model(self) -> Model:
        return model_of(self.case)

    @property
    def options(self) -> Options:
        return self.contents.options

    @property
    def choices(self) -> Choices:
        return choose(self.case, self.options)

    @property
    def edited(self) -> bool:
        return self.contents.case_key != self.contents.original_key or bool(self.contents.draft)

    def open_case(self, case: Case) -> None:
        self._clear(self.store.put_case(case), starting_options(case))

    def open_converted(self, case: Case) -> None:
        """Open the open case as rewritten for another model, with the settings that still apply."""
        self._clear(self.store.put_case(case), carried_over(self.options, self.case, case))

    def _clear(self, case_key: str, options: Options) -> None:
        jobs = self.store.jobs(self.token)
        for job in jobs:
            if job.running:
                self.pool.cancel(job.id)
        with self._lock:
            self.contents = WorkspaceContents(
                case_key, case_key, since=jobs[0].id if jobs else 0, options=options
            )
            self._keep()

    def edit_case(self, case: Case) -> None:
        """Take a changed version of the open case. The settings stay, and earlier results become stale."""
        options = carried_over(self.options, self.case, case)
        self._keep(case_key=self.store.put_case(case), options=options)

    @property
    def sheets(self) -> Mapping[str, Rows]:
        """As last edited, whether or not they passed their checks."""
        return with_draft(self.case, self.contents.draft)

    def rows(self, sheet: str) -> Rows:
        return self.sheets[sheet]

    def edit_sheet(self, sheet: str, rows: Rows) -> None:
        self.edit_sheets({sheet: rows})

    def edit_sheets(self, changed: Mapping[str, Rows]) -> None:
        """Take edited rows. Until the whole case passes its checks they wait in the draft, unused."""
        draft = {**self.contents.draft, **changed}
        try:
            case = edited(self.case, draft)
        except InvalidInput as error:
            self._keep(draft=draft, draft_problems=error.problems)
        else:
            self.edit_case(case)
            self._keep(draft={}, draft_problems=())

    def undo_edits(self) -> None:
        self.edit_case(self.original)
        self._keep(case_key=self.contents.original_key, draft={}, draft_problems=())

    def set_options(self, **changes: Any) -> None:
        """Change some settings, or raise `InvalidInput` and change none."""
        options = replace(self.options, **changes)
        choose(self.case, options)
        self._keep(options=options)

    def set_input(self, name: str, value: Any) -> None:
        self._keep(inputs={**self.contents.inputs, name: value})

    def jobs(self, kind: Kind | None = None) -> list[Job]:
        """The jobs since this case was opened, newest first."""
        own = self.store.jobs(self.token)
        return [job for job in own if job.id > self.contents.since and kind in (None, job.request.kind)]

    def is_current(self, job: Job) -> bool:
        """Whether the data and the settings now on the workspace are those that the job ran with."""
        return job.ran_with(self.case_key, self.options, DEPENDS_ON[job.request.kind])

    def result(self, job: Job) -> Result | None:
        return result_under(self.store, job, self.options)

    def start(self, kind: Kind, /, **arguments: Any) -> Job:
        own = {name: value for name, value in self.contents.inputs.items() if name.startswith(f"{kind}-")}
        request = JobRequest(kind, limited(self.options, kind), arguments, own)
        job = self.store.job(self.pool.start(self.token, self.case_key, request))
        assert job
        if kind == "solve":
            self._keep(plan_job=job.id)
        return job

    def start_aside(self, kind: Kind, changes: Mapping[str, Any], /, **arguments: Any) -> None:
        """Start a job with some options changed for it alone, whose result is only for comparing."""
        request = JobRequest(kind, replace(self.options, **changes), arguments, aside=True)
        self.pool.start(self.token, self.case_key, request)

    def plan_job(self) -> Job:
        """The job that answers the present settings: the one on show, an earlier one, or a new one."""
        with self._lock:
            jobs = self.jobs("solve")
            current = [job for job in jobs if self.is_current(job)]
            if shown := next((job for job in current if job.id == self.contents.plan_job), None):
                return shown
            earlier = next((job for job in current if job.state == "finished"), None)
            if earlier is None:
                return self.start("solve")
            for job in jobs:
                if job.running:
                    self.pool.cancel(job.id)
            self._keep(plan_job=earlier.id)
            return earlier

    def study_job(self, kind: Kind, arguments: Mapping[str, Any]) -> Job | None:
        """The job to show for a study: one that is running, else the one nearest to what is asked now."""
        jobs = [job for job in self.jobs(kind) if job.request.study == (kind, arguments.get("kind"))]
        return max(
            (job for job in jobs if not job.request.aside),
            key=lambda job: (job.running, self.is_current(job), job.request.has_arguments(arguments)),
            default=None,
        )

    def preview(self) -> tuple[Plan, Payoff] | None:
        known = outcomes_under(self.store, self.jobs(), self.case_key, self.options)
        return preview(self.model, self.choices, known)

    def current_jobs(self) -> list[Job]:
        """The newest ended job of each study that has a result for the present data and settings.

        The fronts that are laid over its front come last.
        """
        newest: dict[tuple[Kind, object], Job] = {}
        for job in sorted(self.jobs(), key=lambda job: job.id != self.contents.plan_job):
            wanted = not (job.running or job.request.aside) and self.is_current(job)
            if wanted and self.store.outcome(job).result:
                newest.setdefault(job.request.study, job)
        current = sorted(newest.values(), key=lambda job: list(DEPENDS_ON).index(job.request.kind))
        return current + overlaid_jobs(self.store, self.contents, self.jobs(), current)

    def diagnosis(self) -> Diagnosis | None:
        """Why the present data and settings have no plan, if a job has found that."""
        found = (self.store.outcome(job).diagnosis for job in self.jobs() if self.is_current(job))
        return next(filter(None, found), None)

    def save(self, name: str) -> int:
        """Put the case, the settings and their results among the saved runs."""
        jobs = self.current_jobs()
        plan = leading_plan(results_of(self.store, jobs, self.options))
        objectives = plan.objectives if plan else {}
        return self.store.save_run(name, self.case_key, self.options, objectives, jobs, owner_of(self.token))

    def reopen(self, run: SavedRun) -> None:
        self._reopen(run.case_key, run.options, run.jobs)

    def reopen_job(self, job: Job) -> None:
        """Go back to the data and settings of one of this workspace's own jobs."""
        self._reopen(job.case_key, replace(job.request.options, time_limit=self.options.time_limit), (job,))
        self.store.drop_job(self.token, job.id)

    def _reopen(self, case_key: str, options: Options, jobs: tuple[Job, ...]) -> None:
        self.store.case(case_key)  # An unreadable case must fail before the workspace is cleared.
        self._clear(case_key, options)
        self.store.copy_to_workspace(self.token, jobs)
        inputs = {name: value for job in jobs for name, value in job.request.inputs.items()}
        self._keep(plan_job=next((job.id for job in self.jobs("solve")), None), inputs=inputs)
