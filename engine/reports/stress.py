"""A stress test: how the plan fared, what failed, and the price of caution."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise, starmap

from engine import wording
from engine.analysis.effects import moved, relative
from engine.analysis.parameters import has_estimates
from engine.analysis.results import Stress, Trial
from engine.analysis.verdicts import bad_end
from engine.exhibits import (
    BAD,
    GOOD,
    INK,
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
    Points,
    Scatter,
    Section,
    Series,
    Table,
    Text,
)
from engine.reports.goals import Goal, goals_of
from engine.reports.plan import plan_sections
from engine.reports.settings import settings_section
from engine.reports.sweep_tables import OUTCOMES
from engine.workbook.case import Case

MOST_FAILURES = 10
CAUTION = Axis("Caution (α)")


def stress_sections(case: Case, stress: Stress) -> list[Section]:
    """The keys are `verdict`, `outcomes`, `failures`, `caution` (if any), `assumptions` and `settings`."""
    goals, solution = goals_of(case), stress.solution
    sections = [
        Section("verdict", "Stress test", _verdict(stress, goals[0])),
        Section("outcomes", "Range of outcomes", _outcomes(stress.trial, goals)),
        Section("failures", "What fails", _failures(stress.trial)),
    ]
    if stress.levels and has_estimates(case):
        sections.append(Section("caution", "The price of caution", _caution(stress, goals)))
    seed = Text(f"The outcomes come from seed {stress.choices.seed}, and are the same for every plan.", True)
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
    story, *_, tables = plan_sections(case, stress.solution.plan, stress.choices, stress.solution.payoff)
    return [
        *test,
        replace(story, key="point-plan", title="The plan that was tested"),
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
            wording.shown(trial.percentiles[lead.name][bad_end(lead.maximise)], lead.format),
            lead.unit,
            note=f"The worst in twenty. Planned: {wording.shown(trial.planned[lead.name], lead.format)}.",
            colour=lead.colour,
        ),
    ]
    exhibits: list[Exhibit] = [*map(Text, stress.findings), Cards(cards)]
    if trial.draws < stress.draws:
        exhibits.append(
            Notice(f"Only {trial.draws:,} of the {stress.draws:,} outcomes were tried.", "warning")
        )
    if "feasible" in (stress.solution.plan.status, *(level.status for level in stress.levels)):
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
    if moved(trial.share_met.min(), trial.share_met.max()):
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


def _caution(stress: Stress, goals: Sequence[Goal]) -> list[Exhibit]:
    lead, levels = goals[0], stress.levels
    alphas = [level.alpha for level in levels]

    def each(figure: Callable[[Trial], float]) -> list[float]:
        return [figure(level.trial) if level.trial else math.nan for level in levels]

    def average(goal: Goal) -> list[float]:
        return each(lambda trial: trial.means[goal.name])

    chance, planned = each(lambda t: t.chance_demand_met), each(lambda t: t.planned[lead.name])
    bad = each(lambda trial: trial.percentiles[lead.name][bad_end(lead.maximise)])
    names = {"recommended": stress.recommended_alpha, "yours": stress.choices.alpha}
    notes = [wording.capitalised(", ".join(name for name in names if names[name] == a)) for a in alphas]
    marked = [(place, note) for place, note in enumerate(notes) if note]
    wanted = stress.wanted_chance or 0
    buys = Scatter(
        "What caution buys",
        [Points("Chance", alphas, chance, style="both", colour=GOOD, highlights=marked)],
        CAUTION,
        Axis("Chance of meeting all demand", "share"),
        y_marks=[Mark(wanted, f"Wanted: {wording.share(wanted)}")],
    )
    costs = Scatter(
        "What caution costs",
        [
            Points("Average outcome", alphas, average(lead), style="both", colour=lead.colour),
            Points("Bad outcome", alphas, bad, style="dashed", colour=BAD),
            Points("As planned", alphas, planned, style="dashed", colour=INK),
        ],
        CAUTION,
        lead.axis,
    )
    means = [level.trial.means[lead.name] if level.trial else None for level in levels]
    remarks = [
        note if level.trial else OUTCOMES[level.status] for level, note in zip(levels, notes, strict=True)
    ]
    columns = [
        Column("Caution (α)", alphas, "number"),
        Column("Chance of meeting all demand", chance, "share"),
        Column(
            "Change in the chance",
            [math.nan, *(after - before for before, after in pairwise(chance))],
            "change",
        ),
        Column("Demand met on average", each(lambda trial: trial.mean_share_met), "share"),
        replace(lead.column(planned), heading=f"Planned {lead.words}"),
        replace(lead.column(average(lead)), heading=f"Average {lead.words}"),
        Column(f"Change in average {lead.words}", [None, *starmap(relative, pairwise(means))], "change"),
        *(replace(goal.column(average(goal)), heading=f"Average {goal.words}") for goal in goals[1:]),
        Column("Note", remarks),
    ]
    caption = (
        "A new plan is made at each level and tried in the same outcomes. Changes are from the level before, "
        "those of the chance in percentage points."
    )
    return [buys, costs, Table("Price of caution", columns, caption=caption)]
