"""A stress test: how the plan fared, what failed, and the price of caution."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.analysis.results import Stress, Trial
from engine.analysis.stress.summary import bad_end
from engine.analysis.sweep_effects import moved
from engine.case.case import Case
from engine.exhibits import (
    BAD,
    MUTED,
    Axis,
    Bars,
    Card,
    Cards,
    Column,
    Exhibit,
    Histogram,
    Mark,
    Notice,
    Section,
    Series,
    Table,
    Text,
    formats,
)
from engine.reports.goals import Goal, goals_of
from engine.reports.plan import plan_sections
from engine.reports.price_of_caution import price_of_caution
from engine.reports.settings import settings_section
from engine.reports.what_if import seldom_reached
from engine.text import wording

MOST_FAILURES = 10


def stress_sections(case: Case, stress: Stress) -> list[Section]:
    """The keys are `verdict`, `outcomes`, `failures`, `caution` (if any), `assumptions` and `settings`."""
    goals, solution = goals_of(case), stress.solution
    sections = [
        Section("verdict", "Stress test", _verdict(stress, goals[0])),
        Section("outcomes", "Range of outcomes", _outcomes(stress.trial, goals)),
        Section("failures", "What fails", _failures(stress.trial)),
    ]
    if prices := price_of_caution(case, stress):
        sections.append(Section("caution", "The price of caution", prices))
    seed = Text(f"Every plan is tried in the same random outcomes (seed {stress.choices.seed}).", True)
    return [
        *sections,
        Section("assumptions", "What the test assumes", [*map(Text, stress.assumptions), seed]),
        settings_section(
            case, stress.choices, [solution.plan], stress.seconds, weighed=not solution.objective
        ),
    ]


def stress_report_sections(case: Case, stress: Stress) -> list[Section]:
    """With the plan that was tested spelled out."""
    *test, settings = stress_sections(case, stress)
    summary, *_, tables = plan_sections(
        case, stress.solution.plan, stress.choices, stress.solution.payoff, today=stress.solution.today
    )
    doubts = seldom_reached(case, stress.solution.plan, stress)
    return [
        *test,
        replace(
            summary, exhibits=[*summary.exhibits, *doubts], key="point-plan", title="The plan that was tested"
        ),
        replace(tables, key="point-tables"),
        settings,
    ]


def _verdict(stress: Stress, lead: Goal) -> list[Exhibit]:
    trial = stress.trial
    low, high = map(wording.share, trial.chance_range)
    cards = [
        Card(
            "Chance of meeting all demand",
            wording.share(trial.chance_demand_met),
            note=f"Allowing for sampling, {low} to {high}.",
            help="The share of outcomes in which nothing at all runs short, with its 95% interval.",
            satisfaction=trial.chance_demand_met,
        ),
        Card(
            "Demand met on average",
            wording.share(trial.mean_share_met),
            note=f"In the worst outcome, {wording.share(float(trial.share_met.min()))}.",
            satisfaction=trial.mean_share_met,
        ),
        Card(
            f"{lead.label} in a bad outcome",
            formats.shown(trial.percentiles[lead.name][bad_end(lead.maximise)], lead.format),
            lead.unit,
            note=f"The worst in twenty. Planned: {lead.amount(trial.planned[lead.name])}.",
            colour=lead.colour,
        ),
    ]
    exhibits: list[Exhibit] = [*map(Text, stress.findings), Cards(cards)]
    if trial.draws < stress.draws:
        exhibits.append(
            Notice(f"Only {trial.draws:,} of the {stress.draws:,} outcomes were tried.", "warning")
        )
    if "feasible" in (
        stress.solution.plan.status,
        *(level.status for level in (*stress.levels, *stress.lever_levels)),
    ):
        text = "Every plan tested keeps every rule, but not all were proved the best in the time allowed."
        exhibits.append(Notice(text, "warning"))
    return exhibits


def _outcomes(trial: Trial, goals: Sequence[Goal]) -> list[Exhibit]:
    charts: list[Exhibit] = [
        Histogram(
            goal.label,
            [Series(goal.label, values, goal.colour)],
            goal.axis,
            [Mark(trial.planned[goal.name], "Planned")],
            caption=f"{'Higher' if goal.maximise else 'Lower'} is better.",
        )
        for goal in goals
        if moved((values := trial.outcomes[goal.name]).min(), values.max())
    ]
    # A goal of service may be this very figure.
    is_drawn = any(np.allclose(values, trial.share_met) for values in trial.outcomes.values())
    if moved(trial.share_met.min(), trial.share_met.max()) and not is_drawn:
        met, axis = Series("Demand met", trial.share_met, MUTED), Axis("Share of demand met", "share")
        charts.append(Histogram("Demand met", [met], axis, caption="Higher is better."))

    def figures(goal: Goal) -> list[float]:
        ranks, calm = trial.percentiles[goal.name], trial.without_surprises
        return [
            trial.planned[goal.name],
            calm[goal.name] if calm else math.nan,
            trial.means[goal.name],
            *(ranks[rank] for rank in ("p5", "p50", "p95")),
        ]

    rows = [
        "As planned",
        "If every figure is as expected",
        "Average outcome",
        "Low: one in twenty is below (5th percentile)",
        "Middle: half are below (50th percentile)",
        "High: one in twenty is above (95th percentile)",
    ]
    worse = (f"{goal.words} in {wording.share(trial.chance_worse[goal.name])}" for goal in goals)
    table = Table(
        "Planned against what may happen",
        [Column("Figure", rows), *(goal.column(figures(goal)) for goal in goals)],
        caption=f"Worse than planned: {wording.listing(worse)} of outcomes.",
    )
    return [*charts, table]


def _failures(trial: Trial) -> list[Exhibit]:
    if not trial.failures:
        return [Text("Nothing runs short and no limit is broken in any outcome.")]
    names, chances = [one.limit for one in trial.failures], [one.chance for one in trial.failures]
    chart = Bars(
        "What fails most often",
        names[:MOST_FAILURES],
        [Series("Fails in", chances[:MOST_FAILURES], BAD)],
        Axis("Share of outcomes", "share"),
        horizontal=True,
        caption="A demand fails if it is not met in full, and a limit if it is broken or causes a shortage.",
    )
    columns = [
        Column("Demand or limit", names),
        Column("Share of outcomes in which it fails", chances, "share"),
    ]
    return [chart, Table("Failures", columns, detail=True)]
