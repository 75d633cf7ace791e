"""Several fronts of one case, drawn together and compared."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from engine.case.case import Case
from engine.core.results import Front, Solution
from engine.exhibits import Column, Section, Table, Text
from engine.fuzzy.defuzzify import RULES
from engine.planning.recommending import with_solved_plan
from engine.reports.front import MEASURES, METHODS, front_report_sections, plans_table
from engine.reports.front_charts import goal_pairs, pair_chart, plans_as_points
from engine.reports.goals import goals_of
from engine.text import wording

SEARCHES = {"auto": "automatic", "augmecon": "exact", "nsga2": "evolved"}


def front_names(fronts: Sequence[Front]) -> list[str]:
    """A name of its own for each, as in "Caution 0.8, exact"."""
    names, seen = [], Counter[str]()
    rules_differ = len({front.choices.rule for front in fronts}) > 1
    for front in fronts:
        choices = front.choices
        parts = [f"Caution {choices.alpha:g}", SEARCHES[front.method]]
        parts += [RULES[choices.rule].partition(":")[0].lower()] * rules_differ
        parts += ["some set apart"] * bool(choices.alpha_by_group) + ["with limits"] * bool(choices.caps)
        parts += ["with pins"] * bool(choices.pins)
        name = ", ".join(parts + ["not proved"] * (front.status != "optimal" and front.method != "nsga2"))
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return names


def overlay_sections(case: Case, fronts: Mapping[str, Front]) -> list[Section]:
    """Fronts by the names to show for them. The keys are `pairs` and `measures`."""
    goals, every = goals_of(case), list(fronts.values())
    # The fullest goes underneath, where it hides no other.
    layered = sorted(fronts, key=lambda name: -len(fronts[name].points))
    pairs = [
        pair_chart(
            x,
            y,
            [
                replace(plans_as_points(name, fronts[name], (x, y), goals), hollow=place > 0)
                for place, name in enumerate(layered)
            ],
        )
        for x, y in goal_pairs(goals)
    ]
    columns = [
        Column("Front", list(fronts)),
        Column("Method", [METHODS[front.method] for front in every]),
        Column("Caution (α)", [front.choices.alpha for front in every], "number"),
        Column("Plans", [len(front.points) for front in every], "number"),
        *(
            Column(name, [front.metrics.get(key) for front in every], "number")
            for key, (name, _) in MEASURES.items()
        ),
        Column("Time", [front.seconds for front in every], "number", "s"),
    ]
    notes = [
        Text(f"{name}: {wording.in_sentence(meaning)}", quiet=True) for name, meaning in MEASURES.values()
    ]
    if any(front.choices.caution != every[0].choices.caution for front in every):
        text = (
            "Each front is measured on its own range of outcomes, "
            "so only those with the same caution compare directly."
        )
        notes.append(Text(text, quiet=True))
    return [
        Section("pairs", "The fronts together", pairs),
        Section("measures", "How the fronts compare", [Table("", columns), *notes]),
    ]


def fronts_parts(case: Case, fronts: Sequence[Front], solutions: Sequence[Solution]) -> list[list[Section]]:
    """A report's first front in full, with the report's plan on it; then the others, laid over it."""
    first, *others = fronts
    for solution in solutions:
        first = with_solved_plan(case, first, solution)
    told = front_report_sections(case, first)
    if not others:
        return [told]
    names, goals = front_names([first, *others]), goals_of(case)
    tables = [
        Section("points", f"Every plan found: {wording.in_sentence(name)}", [plans_table(front, goals)])
        for name, front in zip(names[1:], others, strict=True)
    ]
    return [told, [*overlay_sections(case, dict(zip(names, [first, *others], strict=True))), *tables]]
