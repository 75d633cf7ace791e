"""A sweep: its finding, the charts and figures that suit its kind, and the decisions that hold."""

from collections.abc import Iterator, Sequence

from engine.analysis import phrases
from engine.analysis.results import ABOUT_THE_PLAN, Sweep
from engine.analysis.sweep_effects import planned, switches
from engine.case.case import Case
from engine.exhibits import MUTED, Axis, Bars, Column, Exhibit, Notice, Section, Series, Table, Text
from engine.models.registry import model_of
from engine.planning.pins import pin_words
from engine.reports import sweep_charts as charts
from engine.reports import sweep_tables as tables
from engine.reports.goals import Goal, goals_of
from engine.reports.settings import settings_section
from engine.reports.sweep_answers import ANSWERS, pair_tables
from engine.text import wording

TITLES = {
    "alpha": "Sensitivity to caution",
    "weights": "Sensitivity to your priorities",
    "parameter": "Sensitivity to one figure",
    "tornado": "Which figures matter most",
    "factorial": "Figures that change together",
    "pair": "When two things change together",
    "limits": "What holds the plan back",
    "outage": "If a site is lost",
    "sites": "How many sites to have",
}
MOST_NAMES = 12


def sweep_sections(case: Case, sweep: Sweep) -> list[Section]:
    """The keys are `finding`, `charts`, `fronts`, `figures`, `decisions`, `runs` and `settings`.

    Those that this sweep has nothing for are empty.
    """
    goals = goals_of(case)
    # The goal that each run was solved for leads.
    ranked = sorted(goals, key=lambda goal: goal.name != sweep.objective)
    shown: Sequence[Exhibit] = ()
    figures: Sequence[Exhibit] = ()
    if planned(sweep.steps) and (sweep.kind != "weights" or goals[1:]):
        shown, figures = _charts(case, sweep, ranked), _figures(sweep, ranked)
    return [
        Section("finding", TITLES[sweep.kind], [*map(Text, sweep.findings), *_notices(case, sweep)]),
        Section("charts", "At a glance", shown),
        Section("fronts", "Trade-offs at each level", charts.fronts(sweep, goals)),
        Section("figures", "In figures", figures),
        Section("decisions", "Stable decisions", list(_decisions(sweep))),
        Section("runs", "Every run", [] if sweep.kind in ABOUT_THE_PLAN else [tables.runs(sweep, goals)]),
        _settings(case, sweep, ranked[0]),
    ]


def _charts(case: Case, sweep: Sweep, goals: Sequence[Goal]) -> Sequence[Exhibit]:
    if sweep.kind in ANSWERS:
        return list(ANSWERS[sweep.kind](case, sweep, goals))
    if sweep.kind == "weights":
        return [*charts.winners_map(sweep, goals), *charts.trades(sweep, goals)]
    if sweep.kind in ("alpha", "parameter"):
        return charts.curves(sweep, goals)
    return [*charts.tornadoes(sweep, goals), *charts.pairs(sweep, goals[0])]


def _figures(sweep: Sweep, goals: Sequence[Goal]) -> list[Table]:
    if sweep.kind in ANSWERS:
        return list(pair_tables(sweep, goals)) if sweep.kind == "pair" else []
    if sweep.kind == "weights":
        return tables.plans(sweep, goals)
    if sweep.kind in ("alpha", "parameter"):
        return tables.extremes(sweep, goals)
    return [tables.effects(sweep, goals), *tables.interactions(sweep, goals)]


def _notices(case: Case, sweep: Sweep) -> Iterator[Notice]:
    for status, words in (
        ("unfinished", "not finished"),
        ("feasible", "not proved the best in the time allowed"),
        ("invalid", "left out, as the figures would make no sense"),
        ("failed", "withheld, as the solver failed"),
    ):
        if count := sum(step.status == status for step in sweep.steps):
            verb = "is" if count == 1 else "are"
            yield Notice(f"{count:,} of the {len(sweep.steps):,} runs {verb} {words}.", "warning")
    if sweep.kind in ABOUT_THE_PLAN and sweep.reference and sweep.reference.status != "optimal":
        gap = sweep.reference.gap
        room = f", and could be up to {wording.share(gap)} better" if gap else ""
        text = f"The plan that the runs are compared with is not proved the best{room}."
        yield Notice(f"{text} A small difference may come from the search alone.", "warning")
    if sweep.choices.pins:
        yield Notice(f"Every run has {pin_words(case, sweep.choices.pins)}.")


def _decisions(sweep: Sweep) -> Iterator[Exhibit]:
    if not sweep.decisions:
        return
    kinds = list(dict.fromkeys(one.kind for one in sweep.decisions))

    def names(kind: str, verdict: str) -> str:
        own = (one.name for one in sweep.decisions if (one.kind, one.verdict) == (kind, verdict))
        return wording.listing(own, MOST_NAMES) or wording.MISSING

    yield Table(
        "What holds in every run",
        [
            Column("Kind", [wording.capitalised(kind) for kind in kinds]),
            *(
                Column(f"{verdict.capitalize()} chosen", [names(kind, verdict) for kind in kinds])
                for verdict in ("always", "sometimes", "never")
            ),
        ],
        caption=(
            f"Over the {wording.count(len(planned(sweep.steps)), 'run')} with a plan. What is always or "
            "never chosen does not depend on what this study changes."
        ),
    )
    # With their number forced, sites come and go by design and not for any doubt.
    if sweep.kind != "sites" and (unsure := [one for one in sweep.decisions if one.verdict == "sometimes"]):
        unsure.sort(key=lambda one: -one.share)
        yield Bars(
            "The choices that are in doubt",
            [phrases.decision(one) for one in unsure],
            [
                Series("Chosen", [one.share for one in unsure]),
                Series("Not chosen", [1 - one.share for one in unsure], MUTED),
            ],
            Axis("Share of the runs with a plan", "share"),
            "stacked",
            horizontal=True,
        )
    if changes := switches(sweep):
        columns = [
            Column("From", [phrases.place(sweep, one.before) for one in changes]),
            Column("To", [phrases.place(sweep, one.after) for one in changes]),
            Column(
                "Takes up", [wording.listing(one.added, MOST_NAMES) or wording.MISSING for one in changes]
            ),
            Column(
                "Gives up", [wording.listing(one.dropped, MOST_NAMES) or wording.MISSING for one in changes]
            ),
        ]
        yield Table("Where the choices change", columns)
    columns = [
        Column("Kind", [wording.capitalised(one.kind) for one in sweep.decisions]),
        Column("Name", [one.name for one in sweep.decisions]),
        Column("Chosen", [one.verdict for one in sweep.decisions]),
        Column("Share of runs", [one.share for one in sweep.decisions], "share"),
    ]
    yield Table(f"Decisions ({tables.SUBJECTS[sweep.kind]})", columns, detail=True)


def _settings(case: Case, sweep: Sweep, lead: Goal) -> Section:
    gap_of = f"the demand met and {goals_of(case)[0].words}" if sweep.kind == "outage" else ""
    section = settings_section(
        case, sweep.choices, planned(sweep.steps), sweep.seconds, weighed=not sweep.objective, gap_of=gap_of
    )
    moving = wording.listing((wording.in_sentence(one.label) for one in sweep.varied), 8)
    aim = (
        "Each run balances the goals afresh, against what is possible in that run, so a goal can move "
        "because the balance has shifted. To see one goal's own response, plan for that goal alone."
    )
    if sweep.kind in ABOUT_THE_PLAN:
        aim = "Each run weighs the goals on the same scale as your plan."
    if sweep.objective or len(goals_of(case)) == 1:
        aim = f"Each run is the best plan for {lead.words}{' alone' * bool(sweep.objective)}."
    text = f"The study changes {moving or 'one limit at a time'}. All else is as below. "
    text += "" if sweep.kind == "weights" else aim
    if sweep.kind == "outage" and (outages := model_of(case).outages):
        text = (
            f"The design is that of the plan for the settings below. {outages.assumptions} "
            f"Each run meets the most demand that it can, then does the best for {goals_of(case)[0].words}."
        )
    return Section(section.key, section.title, [Text(text.strip()), *section.exhibits])
