import pytest

import engine
from engine.errors import InvalidInput
from engine.runs.desk import Desk
from engine.runs.editing import with_setting

CHEAP = {"cost": 1.0, "impact": 0.0, "social": 0.0}


def with_cell(rows, row, column, value):
    rows = [list(line) for line in rows]
    rows[row][rows[0].index(column)] = value
    return rows


def test_a_desk_is_found_again_as_it_was_left(desk):
    desk.set_options(alpha=0.9, caps={"cost": 5e5})
    desk.set_input("sheet", "Lanes")
    assert Desk(desk.token, desk.pool).papers == desk.papers
    assert not Desk("stranger", desk.pool).has_case


def test_a_desk_that_cannot_be_read_starts_empty(desk):
    desk.store.database.write("UPDATE desks SET papers = '{' WHERE token = ?", desk.token)
    assert not Desk(desk.token, desk.pool).has_case


def test_a_bad_setting_changes_nothing(desk):
    before = desk.options
    with pytest.raises(InvalidInput):
        desk.set_options(alpha=2.0)
    assert desk.options == before


def test_settings_that_were_solved_before_are_not_solved_again(desk, ended):
    first, alpha = ended(desk.plan_job()), desk.options.alpha
    desk.set_options(alpha=0.6)
    assert not desk.is_current(first)
    assert desk.plan_job().id != first.id
    desk.set_options(alpha=alpha)
    assert desk.plan_job() == first


def test_quick_changes_end_on_the_last_settings(desk, ended):
    for alpha in (0.6, 0.7, 0.9, 0.6):
        desk.set_options(alpha=alpha)
        job = desk.plan_job()
    job = ended(job)
    assert (job.state, desk.result(job).choices.alpha) == ("finished", 0.6)


def test_the_preview_is_the_best_known_plan_for_the_new_weights(desk, ended):
    assert desk.preview() is None
    solution = desk.result(ended(desk.plan_job()))
    desk.set_options(method="weighted", weights=CHEAP)
    plan, _ = desk.preview()
    assert plan.objectives["cost"] == pytest.approx(solution.payoff.best["cost"])
    assert plan.objectives["cost"] < solution.plan.objectives["cost"]
    assert (plan.status, plan.gap) == ("feasible", None)


@pytest.mark.parametrize("change", [{"alpha": 0.6}, {"rule": "possibility"}, {"caps": {"cost": 1.0}}])
def test_no_plan_is_previewed_where_it_might_not_hold(desk, ended, change):
    ended(desk.plan_job())
    desk.set_options(**change)
    assert desk.preview() is None


def test_new_weights_move_a_fronts_recommendation_and_leave_it_current(desk, ended):
    job = ended(desk.start("pareto", grid=3))
    before = desk.result(job).recommended
    desk.set_options(method="weighted", weights=CHEAP)
    assert desk.is_current(job)
    assert (before > 0, desk.result(job).recommended) == (True, 0)


def test_an_edit_makes_results_stale_and_undoing_it_makes_them_current(desk, ended):
    job = ended(desk.plan_job())
    desk.edit_sheet("Customers", with_cell(desk.rows("Customers"), 1, "demand", [1, 2, 4]))
    assert desk.case["Customers"]["demand"][0].tolist() == [1, 2, 2, 4]
    assert (desk.is_current(job), desk.preview(), desk.current_jobs()) == (False, None, [])
    desk.undo_edits()
    assert (desk.edited, desk.current_jobs()) == (False, [job])


@pytest.mark.parametrize("bad", [[3, 9, 4], [1, 2, None], -5, None])
def test_a_bad_edit_waits_unused_and_is_placed_by_name(desk, bad):
    key, rows = desk.case_key, desk.rows("Customers")
    desk.edit_sheet("Customers", with_cell(rows, 2, "demand", bad))
    [problem] = desk.papers.draft_problems
    assert (desk.case_key, problem.sheet, problem.cell) == (key, "Customers", f"{rows[2][0]}: Demand")

    desk.edit_sheet("Settings", with_setting(desk.rows("Settings"), "title", "Later"))
    desk.edit_sheet("Customers", with_cell(desk.rows("Customers"), 2, "demand", 7))
    assert (desk.papers.draft, desk.case.title, desk.case["Customers"].crisp("demand")[1]) == ({}, "Later", 7)


def test_edited_rows_still_point_at_the_planners_own_cells(desk):
    before, (headings, _, *rest) = desk.case["Lanes"], desk.rows("Lanes")
    desk.edit_sheet("Lanes", [headings, *rest])
    assert desk.case["Lanes"].place("cost", 0) == before.place("cost", 1)
    desk.edit_sheet("Lanes", [headings, *rest, _])
    assert desk.case["Lanes"].place("cost", len(rest)) == ("Lanes", None)


def test_a_saved_run_reopens_on_another_desk_without_solving(desk, ended):
    desk.set_options(alpha=0.65)
    solution = desk.result(ended(desk.plan_job()))
    ended(desk.start("pareto", grid=2))
    desk.save("Autumn")

    other = Desk("colleague", desk.pool)
    run = other.store.saved_runs()[0]
    other.reopen(run)
    assert (run.name, run.objectives, other.options) == ("Autumn", solution.plan.objectives, desk.options)
    assert other.result(other.plan_job()).seconds == solution.seconds
    assert [job.request.kind for job in other.current_jobs()] == ["solve", "pareto"]


def test_sweeps_and_a_stress_test_are_saved_and_come_back_as_the_engine_gave_them(desk, ended):
    studies = [{"kind": "alpha", "values": [0.5, 1.0]}, {"kind": "weights", "grid": 2}]
    desk.set_input("stress-draws", 50)
    for arguments in studies:
        ended(desk.start("sweep", **arguments))
    ended(desk.start("stress", draws=50))
    desk.save("Studies")

    other = Desk("colleague", desk.pool)
    other.reopen(other.store.saved_runs()[0])
    for arguments in studies:
        kept = other.result(other.study_job("sweep", arguments))
        direct = engine.sweep(desk.case, options=desk.options, **arguments)
        assert [step.settings for step in kept.steps] == [step.settings for step in direct.steps]
        assert kept.steps[0].objectives == pytest.approx(direct.steps[0].objectives, rel=1e-3)
    kept = other.result(other.study_job("stress", {"draws": 50}))
    direct = engine.stress(desk.case, desk.options, draws=50)
    assert kept.trial.outcomes["cost"] == pytest.approx(direct.trial.outcomes["cost"], rel=1e-3)
    assert other.papers.inputs == {"stress-draws": 50}


def test_a_front_for_comparing_changes_neither_the_settings_nor_the_result_on_show(desk, ended):
    shown, before = ended(desk.start("pareto", grid=2)), desk.options
    for alpha in (0.5, before.alpha):
        desk.start_aside("pareto", {"alpha": alpha}, grid=2)
        assert desk.study_job("pareto", {"grid": 2}) == shown
        assert desk.result(ended(desk.jobs()[0])).choices.alpha == alpha
    assert (desk.options, desk.current_jobs()) == (before, [shown])


def test_a_stale_result_is_not_saved(desk, ended):
    ended(desk.start("pareto", grid=2))
    desk.set_options(alpha=0.66)
    ended(desk.plan_job())
    desk.save("Only the plan")
    assert [job.request.kind for job in desk.store.saved_runs()[0].jobs] == ["solve"]
