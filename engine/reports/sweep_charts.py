"""The charts that suit each kind of sweep."""

from collections.abc import Iterator, Sequence
from itertools import combinations, groupby
from statistics import fmean
from typing import Literal

from engine.analysis import phrases
from engine.analysis.results import Step, Sweep, Varied
from engine.analysis.sweep_effects import Effect, Effects, bargain, factors_of, planned, switches, winners
from engine.exhibits import INK, MUTED, Axis, Bars, Chart, Colour, Mark, Points, Scatter, Series, Simplex
from engine.reports.front_charts import plan_name
from engine.reports.goals import Goal
from engine.reports.sweep_tables import Changes, best, chosen, plan_of_each, worst
from engine.text import wording

MOST_BARS, MOST_NAMED_PLANS = 10, 8
LOWER, HIGHER = Colour("series", 1), Colour("series", 2)


def curves(sweep: Sweep, goals: Sequence[Goal]) -> list[Chart]:
    """Each goal along the one thing that moves. Of two weights, that is the second."""
    steps, varied = sweep.steps, sweep.varied[-1]
    shift, axis = 0, Axis(varied.label, "share" if sweep.varied[1:] else "number")
    if sweep.kind == "parameter":
        shift, axis = 1, _change_in(varied)
    x = [round(step.settings[varied.name] - shift, 9) for step in steps]
    labels = plan_of_each(sweep)
    turns = [steps.index(switch.after) for switch in switches(sweep)]
    marks = []
    if sweep.reference in steps:
        marks.append(Mark(x[steps.index(sweep.reference)], "As given" if shift else "Yours"))
    for lacking, run in groupby(range(len(steps)), lambda place: steps[place].status == "infeasible"):
        first, *rest = run
        if lacking:
            ends = {first: "No plan from here", rest[-1]: "to here"} if rest else {first: "No plan"}
            marks += [Mark(x[place], words) for place, words in ends.items()]

    charts: list[Chart] = []
    for goal in goals:
        own = chosen(steps, goal)
        series = [Points("Chosen", x, own, style="both", colour=goal.colour, labels=labels)]
        if turns:
            series.append(Points("New choices", [x[t] for t in turns], [own[t] for t in turns], colour=INK))
        if sweep.kind != "weights" and not sweep.objective and goals[1:]:
            series.append(Points("Best", x, best(steps, goal), style="dashed", colour=INK))
            series.append(Points("Worst", x, worst(steps, goal), style="dashed", colour=MUTED))
        caption = f"{'Higher' if goal.maximise else 'Lower'} is better."
        charts.append(Scatter(goal.label, series, axis, goal.axis, marks, caption=caption))
    return charts


def fronts(sweep: Sweep, goals: Sequence[Goal]) -> list[Chart]:
    traced = [step for step in sweep.steps if step.front]

    def points(step: Step, x: Goal, y: Goal) -> Points:
        across, up = ([point[goal.name] for point in step.front] for goal in (x, y))
        return Points(phrases.place(sweep, step), across, up, style="points" if goals[2:] else "both")

    return [
        Scatter(
            f"{y.label} against {x.words}",
            [points(step, x, y) for step in traced],
            x.axis,
            y.axis,
            caption="Each point is a plan that no other at its level of caution beats on every goal.",
        )
        for x, y in combinations(goals, 2)
        if traced
    ]


def winners_map(sweep: Sweep, goals: Sequence[Goal]) -> list[Chart]:
    if len(sweep.varied) > 3:
        return [_weights_of_winners(sweep, goals)]
    if len(sweep.varied) < 3:
        return curves(sweep, goals)
    series = []
    for place, group in enumerate(winners(sweep)):
        x, y, z = ([step.settings[one.name] for step in group] for one in sweep.varied)
        series.append(Points(plan_name(place), x, y, z))
    first, second, third = (goal.label for goal in goals)
    caption = "Each point is a mix of weights. The nearer a corner, the more that goal counts."
    return [Simplex("Which plan wins where", series, (first, second, third), caption=caption)]


def _weights_of_winners(sweep: Sweep, goals: Sequence[Goal]) -> Chart:
    """No map can be drawn of more than three weights."""
    groups = sorted(enumerate(winners(sweep)), key=lambda group: -len(group[1]))[:MOST_BARS]
    series = [
        Series(
            goal.label, [fmean(step.settings[one.name] for step in group) for _, group in groups], goal.colour
        )
        for goal, one in zip(goals, sweep.varied, strict=True)
    ]
    names = [f"{plan_name(place)} ({wording.count(len(group), 'win')})" for place, group in groups]
    caption = "The average weights at which each plan wins, for those that win most often."
    return Bars(
        "Which plan wins where", names, series, Axis("Weight", "share"), "stacked", True, caption=caption
    )


def trades(sweep: Sweep, goals: Sequence[Goal]) -> Iterator[Chart]:
    """What each winning plan loses on the first goal, against what it gains on each other."""
    plans, first = [group[0] for group in winners(sweep)], goals[0]
    names, lost = [plan_name(place) for place in range(len(plans))], Changes(sweep, first)
    named = [(place, names[place]) for place in [bargain(sweep)] if place is not None]
    for goal in goals[1:] if len(plans) > 1 else ():
        gained = Changes(sweep, goal)
        x, y = ([changes.at(plan) for plan in plans] for changes in (lost, gained))
        series = [Points("Plans", x, y, colour=goal.colour, labels=names, highlights=named)]
        if len(plans) <= MOST_NAMED_PLANS:
            # In this order, each has the colour and shape that it has on the map.
            series = [Points(name, [x[place]], [y[place]]) for place, name in enumerate(names)]
        caption = f"Each point is a winning plan, measured from the best plan for {first.words} alone."
        title = f"{first.label} traded for {goal.words}"
        yield Scatter(title, series, lost.axis, gained.axis, caption=caption)


def tornadoes(sweep: Sweep, goals: Sequence[Goal]) -> Iterator[Chart]:
    low, high = factors_of(sweep)

    def name(effect: Effect) -> str:
        fatal = [phrases.factor(own) for own in (low, high) if _has_no_plan(sweep, effect.varied.name, own)]
        return effect.varied.label + (f": no plan at {' or '.join(fatal)}" if fatal else "")

    for goal in goals:
        changes, every = Changes(sweep, goal), Effects(sweep, goal.name).main()
        # A figure that can leave no plan at all matters, however little it moves the goal.
        fatal = [effect for effect in every if name(effect) != effect.varied.label]
        moving = [effect for effect in every if effect.size]
        effects = [effect for effect in every if effect in fatal or effect in moving[:MOST_BARS]]
        if not moving:
            continue
        series = [
            Series(f"Down {wording.share(1 - low)}", [changes.scaled(one.low) for one in effects], LOWER),
            Series(f"Up {wording.share(high - 1)}", [changes.scaled(one.high) for one in effects], HIGHER),
        ]
        caption = f"{'Right' if goal.maximise else 'Left'} is better."
        if rest := len(every) - len(effects):
            caption += f" Not drawn: {wording.count(rest, 'figure')} with less effect, or none."
        names = [name(effect) for effect in effects]
        mode: Literal["tornado", "grouped"] = "tornado" if sweep.kind == "tornado" else "grouped"
        yield Bars(f"What moves {goal.words}", names, series, changes.axis, mode, True, caption=caption)


def _has_no_plan(sweep: Sweep, name: str, factor: float) -> bool:
    return all(step.status == "infeasible" for step in sweep.steps if step.settings.get(name) == factor)


def pairs(sweep: Sweep, goal: Goal) -> Iterator[Chart]:
    """The leading goal over each two figures of a factorial sweep, with the others as given."""
    if sweep.kind != "factorial" or sweep.reference not in planned(sweep.steps):
        return
    low, high = factors_of(sweep)
    factors, changes = (low, 1.0, high), Changes(sweep, goal)
    steps = {tuple(step.settings[one.name] for one in sweep.varied): step for step in sweep.steps}

    def change(moves: dict[Varied, float]) -> float:
        return changes.at(steps[tuple(moves.get(one, 1.0) for one in sweep.varied)])

    for across, held in combinations(sweep.varied, 2):
        series = [
            Points(
                wording.capitalised(phrases.move(held, level)),
                [factor - 1 for factor in factors],
                [change({across: factor, held: level}) for factor in factors],
                style="both",
                colour=colour,
            )
            for level, colour in zip(factors, (LOWER, MUTED, HIGHER), strict=True)
        ]
        caption = "Parallel lines mean that the two effects simply add up. A run with no plan has no point."
        title = f"{across.label} together with {wording.in_sentence(held.label)}"
        yield Scatter(title, series, _change_in(across), changes.axis, caption=caption)


def _change_in(varied: Varied) -> Axis:
    return Axis(f"Change in {wording.in_sentence(varied.label)}", "change")
