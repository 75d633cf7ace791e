"""What the Trade-offs page needs: fronts as sections, and the solved plan to put on them."""

from engine.analysis.sweeps.site_counts import levels_of
from engine.case.case import Case
from engine.core.results import Front, Solution
from engine.planning.recommending import with_solved_plan
from engine.reports.front import METHODS, front_sections, nothing_to_trade, point_sections
from engine.reports.front_charts import plan_name
from engine.reports.overlay import SEARCHES, front_names, overlay_sections
from engine.runs.storage.records import Job
from engine.runs.workspace.job_results import DEPENDS_ON
from engine.runs.workspace.workspace import Workspace

__all__ = [
    "METHODS",
    "SEARCHES",
    "Front",
    "countable_levels",
    "front_names",
    "front_sections",
    "nothing_to_trade",
    "overlay_sections",
    "plan_name",
    "point_sections",
    "recommending_job",
    "with_plan_of",
]


def countable_levels(case: Case) -> list[str]:
    """The levels that can have more sites open or fewer."""
    return [level for level, counts in levels_of(case).items() if len(counts) > 1]


def recommending_job(workspace: Workspace, front_job: Job) -> Job | None:
    """The Plan page's job for the present weights. It is started if the front was found under others."""
    if front_job.running or not workspace.is_current(front_job):
        return None
    same_weights = front_job.ran_with(workspace.case_key, workspace.options, DEPENDS_ON["solve"])
    if same_weights and not any(map(workspace.is_current, workspace.jobs("solve"))):
        return None
    return workspace.plan_job()


def with_plan_of(workspace: Workspace, job: Job | None, front: Front) -> Front:
    solution = workspace.result(job) if job and not job.running else None
    return with_solved_plan(workspace.case, front, solution) if isinstance(solution, Solution) else front
