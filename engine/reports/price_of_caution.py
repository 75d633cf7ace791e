"""What more safety buys and costs: by α, and by the model's own lever."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise, starmap

from engine.analysis.phrases import column_words
from engine.analysis.results import Stress, Trial
from engine.analysis.stress.summary import bad_end
from engine.analysis.sweep_effects import relative
from engine.analysis.sweeps.parameters import has_estimates
from engine.case.case import Case
from engine.exhibits import (
    BAD,
    GOOD,
    INK,
    Axis,
    Column,
    Exhibit,
    Mark,
    Points,
    Scatter,
    Table,
)
from engine.reports.goals import Goal, goals_of
from engine.reports.sweep_tables import OUTCOMES
from engine.text import wording

CAUTION = Axis("Caution (α)")


def price_of_caution(case: Case, stress: Stress) -> list[Exhibit]:
    goals = goals_of(case)
    tried = any(level.trial for level in stress.levels)
    by_alpha = _caution(stress, goals) if tried and has_estimates(case) else []
    return [*_lever(stress, goals), *by_alpha]


def _lever(stress: Stress, goals: Sequence[Goal]) -> list[Exhibit]:
    if not (levels := stress.lever_levels):
        return []
    [lever] = levels[0].changed
    trials = [level.trial for level in levels]
    notes = [
        "Recommended" if level is stress.recommended else "" if level.trial else OUTCOMES[level.status]
        for level in levels
    ]
    columns = [
        Column(
            wording.capitalised(column_words(lever)), [level.changed[lever] for level in levels], "number"
        ),
        Column("Chance of meeting all demand", [one and one.chance_demand_met for one in trials], "share"),
        *(
            replace(
                goal.column([one.means[goal.name] if one else math.nan for one in trials]),
                heading=f"Average {goal.words}",
            )
            for goal in goals
        ),
        Column("Note", notes),
    ]
    caption = "A new plan is made at each value, with your caution, and tried in the same outcomes."
    return [Table(f"What the {column_words(lever)} buys", columns, caption=caption)]


def _caution(stress: Stress, goals: Sequence[Goal]) -> list[Exhibit]:
    lead, levels = goals[0], stress.levels
    alphas = [level.alpha for level in levels]

    def each(figure: Callable[[Trial], float]) -> list[float]:
        return [figure(level.trial) if level.trial else math.nan for level in levels]

    def average(goal: Goal) -> list[float]:
        return each(lambda trial: trial.means[goal.name])

    chance, planned = each(lambda t: t.chance_demand_met), each(lambda t: t.planned[lead.name])
    bad = each(lambda trial: trial.percentiles[lead.name][bad_end(lead.maximise)])
    best = stress.recommended
    names = {"recommended": best.alpha if best and not best.changed else None, "yours": stress.choices.alpha}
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
    # One level alone draws no curve.
    curves = [buys, costs] if sum(bool(level.trial) for level in levels) > 1 else []
    return [*curves, Table("Price of caution", columns, caption=caption)]
