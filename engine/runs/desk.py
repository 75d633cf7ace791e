"""One browser's case, settings and jobs. They are kept in the store, so a reload or a restart loses none."""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import replace
from threading import RLock
from typing import Any

from engine.analysis.results import Stress
from engine.errors import AlphacutError, InvalidInput
from engine.models.model import Model
from engine.models.registry import model_of
from engine.options import Choices, Options
from engine.planning.choices import choose
from engine.results import Diagnosis, Front, Payoff, Plan, Solution
from engine.runs.editing import Rows, edited, rows_of
from engine.runs.pool import Pool
from engine.runs.preview import outcomes_under, preview, reweighted
from engine.runs.records import BALANCE, CAUTION, Job, Kind, Papers, Request, Result, SavedRun
from engine.runs.store import Store
from engine.workbook.case import Case

TIME_LIMIT_SECONDS = 120.0

# The options on which each kind of result depends. A front's weights only pick its recommended point.
DEPENDS_ON: Mapping[Kind, tuple[str, ...]] = {
    "solve": (*CAUTION, *BALANCE, "caps", "gap"),
    "pareto": (*CAUTION, "caps", "gap"),
    "sweep": (*CAUTION, *BALANCE, "caps", "gap"),
    "stress": (*CAUTION, *BALANCE, "caps", "gap"),
}


def starting_options(case: Case) -> Options:
    """Where the controls start for this case, with nothing left to default."""
    start = choose(case, Options())
    filled = {name: getattr(start, name) for name in (*CAUTION, *BALANCE)}
    return Options(**filled, time_limit=TIME_LIMIT_SECONDS)


def result_under(store: Store, job: Job, options: Options) -> Result | None:
    """A job's result as it is shown beside these options."""
    result = store.outcome(job).result
    if isinstance(result, Front):
        case = store.case(job.case_key)
        balanced = replace(job.request.options, **{name: getattr(options, name) for name in BALANCE})
        return reweighted(model_of(case), choose(case, balanced), result)
    return result


def results_of(store: Store, jobs: Iterable[Job], options: Options) -> list[Result]:
    return [result for job in jobs if (result := result_under(store, job, options))]


class Desk:
    def __init__(self, token: str, pool: Pool) -> None:
        self.token, self.pool, self.store = token, pool, pool.store
        self._lock = RLock()
        try:
            self.papers = self.store.papers(token)
            if self.has_case:
                choose(self.case, self.options)
                self._keep()
        except AlphacutError as error:
            # Otherwise every page would fail for this browser, the one that opens another case included.
            logging.warning("A browser's unsaved work cannot be opened: %s", error)
            self.papers = Papers()

    def _keep(self, **changes: Any) -> None:
        with self._lock:
            self.papers = replace(self.papers, **changes)
            self.store.put_papers(self.token, self.papers)

    @property
    def has_case(self) -> bool:
        return self.papers.case_key is not None

    @property
    def case_key(self) -> str:
        assert self.papers.case_key
        return self.papers.case_key

    @property
    def case(self) -> Case:
        return self.store.case(self.case_key)

    @property
    def original(self) -> Case:
        """The case as it was opened."""
        assert self.papers.original_key
        return self.store.case(self.papers.original_key)

    @property
    def model(self) -> Model:
        return model_of(self.case)

    @property
    def options(self) -> Options:
        return self.papers.options

    @property
    def choices(self) -> Choices:
        return choose(self.case, self.options)

    @property
    def edited(self) -> bool:
        return self.papers.case_key != self.papers.original_key or bool(self.papers.draft)

    def open_case(self, case: Case) -> None:
        self._clear(self.store.put_case(case), starting_options(case))

    def _clear(self, case_key: str, options: Options) -> None:
        jobs = self.store.jobs(self.token)
        for job in jobs:
            if job.running:
                self.pool.cancel(job.id)
        with self._lock:
            self.papers = Papers(case_key, case_key, since=jobs[0].id if jobs else 0, options=options)
            self._keep()

    def edit_case(self, case: Case) -> None:
        """Take a changed version of the open case. The settings stay, and earlier results become stale."""
        groups = model_of(case).groups(case)
        own = {group: alpha for group, alpha in self.options.alpha_by_group.items() if group in groups}
        self._keep(case_key=self.store.put_case(case), options=replace(self.options, alpha_by_group=own))

    def rows(self, sheet: str) -> Rows:
        """A sheet as last edited, whether or not it passed its checks."""
        return self.papers.draft.get(sheet) or rows_of(self.case)[sheet]

    def edit_sheet(self, sheet: str, rows: Rows) -> None:
        """Take edited rows. Until the whole case passes its checks they wait in the draft, unused."""
        draft = {**self.papers.draft, sheet: rows}
        try:
            case = edited(self.case, draft)
        except InvalidInput as error:
            self._keep(draft=draft, draft_problems=error.problems)
        else:
            self.edit_case(case)
            self._keep(draft={}, draft_problems=())

    def undo_edits(self) -> None:
        self.edit_case(self.original)
        self._keep(case_key=self.papers.original_key, draft={}, draft_problems=())

    def set_options(self, **changes: Any) -> None:
        """Change some settings, or raise `InvalidInput` and change none."""
        options = replace(self.options, **changes)
        choose(self.case, options)
        self._keep(options=options)

    def set_input(self, name: str, value: Any) -> None:
        self._keep(inputs={**self.papers.inputs, name: value})

    def jobs(self, kind: Kind | None = None) -> list[Job]:
        """The jobs since this case was opened, newest first."""
        own = self.store.jobs(self.token)
        return [job for job in own if job.id > self.papers.since and kind in (None, job.request.kind)]

    def is_current(self, job: Job) -> bool:
        """Whether the data and the settings now on the desk are those that the job ran with."""
        return job.ran_with(self.case_key, self.options, DEPENDS_ON[job.request.kind])

    def result(self, job: Job) -> Result | None:
        return result_under(self.store, job, self.options)

    def start(self, kind: Kind, /, **arguments: Any) -> Job:
        own = {name: value for name, value in self.papers.inputs.items() if name.startswith(f"{kind}-")}
        request = Request(kind, self.options, arguments, own)
        job = self.store.job(self.pool.start(self.token, self.case_key, request))
        assert job
        if kind == "solve":
            self._keep(plan_job=job.id)
        return job

    def start_aside(self, kind: Kind, changes: Mapping[str, Any], /, **arguments: Any) -> None:
        """Start a job with some options changed for it alone, whose result is only for comparing."""
        request = Request(kind, replace(self.options, **changes), arguments, aside=True)
        self.pool.start(self.token, self.case_key, request)

    def plan_job(self) -> Job:
        """The job that answers the present settings: the one on show, an earlier one, or a new one."""
        with self._lock:
            jobs = self.jobs("solve")
            current = [job for job in jobs if self.is_current(job)]
            if shown := next((job for job in current if job.id == self.papers.plan_job), None):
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
        """The newest ended job of each study that has a result for the present data and settings."""
        newest: dict[tuple[Kind, object], Job] = {}
        for job in sorted(self.jobs(), key=lambda job: job.id != self.papers.plan_job):
            wanted = not (job.running or job.request.aside) and self.is_current(job)
            if wanted and self.store.outcome(job).result:
                newest.setdefault(job.request.study, job)
        return sorted(newest.values(), key=lambda job: list(DEPENDS_ON).index(job.request.kind))

    def diagnosis(self) -> Diagnosis | None:
        """Why the present data and settings have no plan, if a job has found that."""
        found = (self.store.outcome(job).diagnosis for job in self.jobs() if self.is_current(job))
        return next(filter(None, found), None)

    def save(self, name: str) -> int:
        """Put the case, the settings and their results among the saved runs, which everyone sees."""
        jobs = self.current_jobs()
        plan = leading_plan(results_of(self.store, jobs, self.options))
        return self.store.save_run(name, self.case_key, self.options, plan.objectives if plan else {}, jobs)

    def reopen(self, run: SavedRun) -> None:
        self._reopen(run.case_key, run.options, run.jobs)

    def reopen_job(self, job: Job) -> None:
        """Go back to the data and settings of one of this desk's own jobs."""
        self._reopen(job.case_key, job.request.options, (job,))
        self.store.drop_job(self.token, job.id)

    def _reopen(self, case_key: str, options: Options, jobs: tuple[Job, ...]) -> None:
        self.store.case(case_key)  # An unreadable case must fail before the desk is cleared.
        self._clear(case_key, options)
        self.store.copy_to_desk(self.token, jobs)
        inputs = {name: value for job in jobs for name, value in job.request.inputs.items()}
        self._keep(plan_job=next((job.id for job in self.jobs("solve")), None), inputs=inputs)


def leading_plan(results: list[Result]) -> Plan | None:
    """The plan that stands for a run: the solved one, else the tested one, else a front's recommended."""
    plans = [result.plan for result in results if isinstance(result, Solution)]
    plans += [result.solution.plan for result in results if isinstance(result, Stress)]
    plans += [result.points[result.recommended] for result in results if isinstance(result, Front)]
    return plans[0] if plans else None
