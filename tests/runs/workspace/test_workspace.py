import pytest

import engine
from engine.core.errors import InvalidInput
from engine.core.locations import sample_path
from engine.runs.workspace.editing import with_setting
from engine.runs.workspace.workspace import Workspace

CHEAP = {"cost": 1.0, "impact": 0.0, "social": 0.0}


def with_cell(rows, row, column, value):
    rows = [list(line) for line in rows]
    rows[row][rows[0].index(column)] = value
    return rows


def test_a_workspace_is_found_again_as_it_was_left(workspace):
    workspace.set_options(alpha=0.9, caps={"cost": 5e5})
    workspace.set_input("sheet", "Lanes")
    assert Workspace(workspace.token, workspace.pool).contents == workspace.contents
    assert not Workspace("stranger", workspace.pool).has_case


def test_a_workspace_that_cannot_be_read_starts_empty(workspace):
    workspace.store.database.write("UPDATE workspaces SET contents = '{' WHERE token = ?", workspace.token)
    assert not Workspace(workspace.token, workspace.pool).has_case


def test_a_bad_setting_changes_nothing(workspace):
    before = workspace.options
    with pytest.raises(InvalidInput):
        workspace.set_options(alpha=2.0)
    assert workspace.options == before


def test_settings_that_were_solved_before_are_not_solved_again(workspace, ended):
    first, alpha = ended(workspace.plan_job()), workspace.options.alpha
    workspace.set_options(alpha=0.6)
    assert not workspace.is_current(first)
    assert workspace.plan_job().id != first.id
    workspace.set_options(alpha=alpha)
    assert workspace.plan_job() == first


def test_quick_changes_end_on_the_last_settings(workspace, ended):
    for alpha in (0.6, 0.7, 0.9, 0.6):
        workspace.set_options(alpha=alpha)
        job = workspace.plan_job()
    job = ended(job)
    assert (job.state, workspace.result(job).choices.alpha) == ("finished", 0.6)


def test_the_preview_is_the_best_known_plan_for_the_new_weights(workspace, ended):
    assert workspace.preview() is None
    solution = workspace.result(ended(workspace.plan_job()))
    workspace.set_options(method="weighted", weights=CHEAP)
    plan, _ = workspace.preview()
    assert plan.objectives["cost"] == pytest.approx(solution.payoff.best["cost"])
    assert plan.objectives["cost"] < solution.plan.objectives["cost"]
    assert (plan.status, plan.gap) == ("feasible", None)


@pytest.mark.parametrize("change", [{"alpha": 0.6}, {"rule": "possibility"}, {"caps": {"cost": 1.0}}])
def test_no_plan_is_previewed_where_it_might_not_hold(workspace, ended, change):
    ended(workspace.plan_job())
    workspace.set_options(**change)
    assert workspace.preview() is None


def test_new_weights_move_a_fronts_recommendation_and_leave_it_current(workspace, ended):
    job = ended(workspace.start("pareto", grid=3))
    before = workspace.result(job).recommended
    workspace.set_options(method="weighted", weights=CHEAP)
    assert workspace.is_current(job)
    assert (before > 0, workspace.result(job).recommended) == (True, 0)


def test_an_edit_makes_results_stale_and_undoing_it_makes_them_current(workspace, ended):
    job = ended(workspace.plan_job())
    workspace.edit_sheet("Customers", with_cell(workspace.rows("Customers"), 1, "demand", [1, 2, 4]))
    assert workspace.case["Customers"]["demand"][0].tolist() == [1, 2, 2, 4]
    assert (workspace.is_current(job), workspace.preview(), workspace.current_jobs()) == (False, None, [])
    workspace.undo_edits()
    assert (workspace.edited, workspace.current_jobs()) == (False, [job])


@pytest.mark.parametrize("bad", [[3, 9, 4], [1, 2, None], -5, None])
def test_a_bad_edit_waits_unused_and_is_placed_by_name(workspace, bad):
    key, rows = workspace.case_key, workspace.rows("Customers")
    workspace.edit_sheet("Customers", with_cell(rows, 2, "demand", bad))
    [problem] = workspace.contents.draft_problems
    assert (workspace.case_key, problem.sheet, problem.cell) == (key, "Customers", f"{rows[2][0]}: Demand")

    workspace.edit_sheet("Settings", with_setting(workspace.rows("Settings"), "title", "Later"))
    workspace.edit_sheet("Customers", with_cell(workspace.rows("Customers"), 2, "demand", 7))
    assert (
        workspace.contents.draft,
        workspace.case.title,
        workspace.case["Customers"].crisp("demand")[1],
    ) == ({}, "Later", 7)


def test_settings_left_unfinished_in_an_earlier_release_gain_those_added_since(workspace):
    workspace.open_case(engine.load_case(sample_path("fresh-produce.xlsx")))
    today = workspace.rows("Settings")
    earlier = [row for row in today if row[0] not in ("emission_unit", "min_service")]
    workspace.edit_sheet("Settings", with_setting(earlier, "units_per_worker", -5))
    assert dict(workspace.rows("Settings")) == dict(today) | {"units_per_worker": -5}

    mended = with_setting(workspace.rows("Settings"), "units_per_worker", 5)
    workspace.edit_sheet("Settings", with_setting(mended, "min_service", 0.9))
    assert (workspace.contents.draft, workspace.case.number("min_service")) == ({}, 0.9)


def test_edited_rows_still_point_at_the_planners_own_cells(workspace):
    before, (headings, _, *rest) = workspace.case["Lanes"], workspace.rows("Lanes")
    workspace.edit_sheet("Lanes", [headings, *rest])
    assert workspace.case["Lanes"].place("cost", 0) == before.place("cost", 1)
    workspace.edit_sheet("Lanes", [headings, *rest, _])
    assert workspace.case["Lanes"].place("cost", len(rest)) == ("Lanes", None)


def test_a_saved_run_reopens_on_another_workspace_without_solving(workspace, ended):
    workspace.set_options(alpha=0.65)
    solution = workspace.result(ended(workspace.plan_job()))
    ended(workspace.start("pareto", grid=2))
    workspace.save("Autumn")

    other = Workspace("colleague", workspace.pool)
    run = other.store.saved_runs()[0]
    other.reopen(run)
    assert (run.name, run.objectives, other.options) == (
        "Autumn",
        solution.plan.objectives,
        workspace.options,
    )
    assert other.result(other.plan_job()).seconds == solution.seconds
    assert [job.request.kind for job in other.current_jobs()] == ["solve", "pareto"]


def test_sweeps_and_a_stress_test_are_saved_and_come_back_as_the_engine_gave_them(workspace, ended):
    studies = [{"kind": "alpha", "values": [0.5, 1.0]}, {"kind": "weights", "grid": 2}]
    workspace.set_input("stress-draws", 50)
    for arguments in studies:
        ended(workspace.start("sweep", **arguments))
    ended(workspace.start("stress", draws=50))
    workspace.save("Studies")

    other = Workspace("colleague", workspace.pool)
    other.reopen(other.store.saved_runs()[0])
    for arguments in studies:
        kept = other.result(other.study_job("sweep", arguments))
        direct = engine.sweep(workspace.case, options=workspace.options, **arguments)
        assert [step.settings for step in kept.steps] == [step.settings for step in direct.steps]
        assert kept.steps[0].objectives == pytest.approx(direct.steps[0].objectives, rel=1e-3)
    kept = other.result(other.study_job("stress", {"draws": 50}))
    direct = engine.stress(workspace.case, workspace.options, draws=50)
    assert kept.trial.outcomes["cost"] == pytest.approx(direct.trial.outcomes["cost"], rel=1e-3)
    assert other.contents.inputs == {"stress-draws": 50}


def test_a_front_for_comparing_changes_neither_the_settings_nor_the_result_on_show(workspace, ended):
    shown, before = ended(workspace.start("pareto", grid=2)), workspace.options
    for alpha in (0.5, before.alpha):
        workspace.start_aside("pareto", {"alpha": alpha}, grid=2)
        assert workspace.study_job("pareto", {"grid": 2}) == shown
        assert workspace.result(ended(workspace.jobs()[0])).choices.alpha == alpha
    first, *overlaid = workspace.current_jobs()
    assert (workspace.options, first) == (before, shown)
    assert [job.request.aside for job in overlaid] == [True, True]


def test_a_stale_result_is_not_saved(workspace, ended):
    ended(workspace.start("pareto", grid=2))
    workspace.set_options(alpha=0.66)
    ended(workspace.plan_job())
    workspace.save("Only the plan")
    assert [job.request.kind for job in workspace.store.saved_runs()[0].jobs] == ["solve"]
