"""Which fronts are laid over the one on show, and so are saved and reported with it."""

from collections.abc import Iterable, Sequence

from engine.core.options import Options
from engine.core.results import Front
from engine.runs.storage.records import Job, WorkspaceContents
from engine.runs.storage.store import Store

# The input that lists the jobs whose fronts are not drawn. It is there once fronts have been compared.
LEFT_OUT = "overlay-left-out"
MOST_AT_FIRST = 4


def left_out(contents: WorkspaceContents, jobs: Sequence[int]) -> list[int]:
    """Of these jobs, oldest first, those that the planner took off the chart, or else the oldest."""
    return [job for job in jobs if job in contents.inputs.get(LEFT_OUT, jobs[:-MOST_AT_FIRST])]


def overlaid_jobs(
    store: Store, contents: WorkspaceContents, jobs: Sequence[Job], current: Sequence[Job]
) -> list[Job]:
    """Of a workspace's jobs, newest first, those whose fronts are compared with the one among `current`."""
    shown = [job.id for job in current if job.request.kind == "pareto"]
    ended = [
        job
        for job in reversed(jobs)
        if job.request.kind == "pareto" and job.case_key == contents.case_key and not job.running
    ]
    if not shown or not (LEFT_OUT in contents.inputs or any(job.request.aside for job in ended)):
        return []
    fronts = [job for job in ended if isinstance(store.outcome(job).result, Front)]
    hidden = shown + left_out(contents, [job.id for job in fronts])
    return [job for job in fronts if job.id not in hidden]


def overlaid_last(jobs: Iterable[Job], options: Options, depends_on: Sequence[str]) -> list[Job]:
    """A report tells its first front in full, and a saved run's jobs come in the order in which they ran."""
    jobs = list(jobs)
    fronts = [job for job in jobs if job.request.kind == "pareto"]
    shown = max(
        (job for job in fronts if not job.request.aside),
        key=lambda job: (job.ran_with(job.case_key, options, depends_on), job.id),
        default=None,
    )
    return sorted(jobs, key=lambda job: job.request.kind == "pareto" and job is not shown)
