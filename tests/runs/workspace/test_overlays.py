from io import BytesIO

from openpyxl import load_workbook

from engine.reports import report_bytes
from engine.runs.workspace.fronts import recommending_job, with_plan_of
from engine.runs.workspace.job_results import results_of
from engine.runs.workspace.overlays import LEFT_OUT

QUICK = {"method": "augmecon", "grid": 2}


def cautions(store, jobs, options):
    return [front.choices.alpha for front in results_of(store, jobs, options)]


def test_compared_fronts_are_saved_and_reported_behind_the_one_on_show(workspace, ended):
    store = workspace.store
    for alpha in (0.3, 0.8):
        workspace.set_options(alpha=alpha)
        ended(workspace.start("pareto", **QUICK))
    assert cautions(store, workspace.current_jobs(), workspace.options) == [0.8], "nothing was compared yet"
    workspace.start_aside("pareto", {"alpha": 0.5}, **QUICK)
    aside = ended(workspace.jobs()[0])
    saved = workspace.save("Three fronts")
    [run] = [run for run in store.saved_runs() if run.id == saved]
    assert cautions(store, run.jobs, run.options) == [0.8, 0.3, 0.5]

    report = load_workbook(
        BytesIO(report_bytes(".xlsx", workspace.case, *results_of(store, run.jobs, run.options)))
    )
    compared = [row[0] for row in report["How the fronts compare"].values]
    assert compared == ["Front", "Caution 0.8, exact", "Caution 0.3, exact", "Caution 0.5, exact"]
    assert {"Front", "Front (2)", "Front (3)"} < set(report.sheetnames)

    workspace.set_input(LEFT_OUT, [aside.id])
    assert cautions(store, workspace.current_jobs(), workspace.options) == [0.8, 0.3]
    workspace.reopen(run)
    assert cautions(store, workspace.current_jobs(), workspace.options) == [0.8, 0.3, 0.5]


def test_under_new_weights_the_front_recommends_the_plan_page_s_plan(workspace, ended):
    job = ended(workspace.start("pareto", **QUICK))
    assert recommending_job(workspace, job) is None
    workspace.set_options(weights={"cost": 8, "impact": 1, "social": 1}, gamma=0.1)
    solving = ended(recommending_job(workspace, job))
    assert solving.id == workspace.plan_job().id
    front = with_plan_of(workspace, solving, workspace.result(job))
    assert len(front.points) > len(workspace.result(job).points)
    assert front.points[front.recommended].objectives == workspace.result(solving).plan.objectives
