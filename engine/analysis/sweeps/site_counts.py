"""How many sites to have: the best plan for each number of open sites of one level."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine.analysis import phrases
from engine.analysis.results import OPEN, Step, Sweep, Varied
from engine.analysis.sweep_effects import planned, value
from engine.analysis.sweep_steps import NO_PLAN, Solved, marked, step_of
from engine.analysis.sweeps.binding_limits import deciding_goal
from engine.analysis.sweeps.designs import Setup, StartingPlan, SweepDesign, SweepRequest, check_known
from engine.case.case import Case
from engine.case.schema import STATUS
from engine.core.errors import InvalidInput
from engine.models.registry import model_of
from engine.planning.pins import status_cells
from engine.planning.requested_plan import plan_on_scale
from engine.planning.run import Run
from engine.planning.scores import score_of, signs
from engine.solver.clock import Clock
from engine.text import wording

# With more numbers than this to try, only so many on each side of the plan's own are.
MOST_COUNTS, EACH_SIDE = 25, 6


def levels_of(case: Case) -> dict[str, range]:
    """The levels whose sites open and close, and how many can be open. That with most choice comes first."""
    found, candidates = {}, model_of(case).candidates(case)
    for level, names in candidates.sites.items():
        statuses = [
            {case[sheet].text[STATUS.name][row] for sheet, row in status_cells(case, name)} for name in names
        ]
        if names and all(statuses) and level not in candidates.never_opened:
            least, most = sum("open" in own for own in statuses), sum(own != {"closed"} for own in statuses)
            found[level] = range(min(max(least, 1), most), most + 1)
    return dict(sorted(found.items(), key=lambda entry: -len(entry[1])))


def level_asked(case: Case, request: SweepRequest) -> str:
    levels = levels_of(case)
    if not levels:
        raise InvalidInput("This model has no sites that open or close, so there are none to count.")
    if request.vary[1:]:
        raise InvalidInput(f"A sites sweep counts one level. Choose from: {', '.join(levels)}.")
    if not all(count >= 0 and float(count).is_integer() for count in request.values):
        raise InvalidInput("The values of a sites sweep are numbers of sites, such as 2,3,4.")
    for typed in request.vary:
        for level in levels:
            if typed.casefold() in (level.casefold(), phrases.site_noun(level, plural=True).casefold()):
                return level
        check_known("level", typed, levels)
    return next(iter(levels))


def sites_design(start: StartingPlan, request: SweepRequest, run: Run) -> SweepDesign:
    level = level_asked(start.case, request)
    own = len(start.step.chosen[level])
    counts: Sequence[int] = levels_of(start.case)[level]
    if len(counts) > MOST_COUNTS:
        counts = [count for count in counts if abs(count - own) <= EACH_SIDE]
    counts = sorted(set(map(int, request.values)) or {*counts, own})
    setups = (
        Setup({OPEN: count}, start.solution.choices, blank=Step({OPEN: count}, "unfinished", subject=level))
        for count in counts
    )
    varied = Varied(OPEN, f"Number of {phrases.site_noun(level, plural=True)}")
    # The nearest come first, since they matter most if time runs out.
    order = sorted(range(len(counts)), key=lambda place: abs(counts[place] - own))
    own_step = replace(start.step, settings={OPEN: own}, subject=level)
    return SweepDesign("sites", (varied,), tuple(setups), measured_from=own_step, first=tuple(order))


def solve_counted(start: StartingPlan, setup: Setup, clock: Clock) -> Solved:
    assert setup.blank
    before, counts = start.solution, {setup.blank.subject: int(setup.settings[OPEN])}
    case = replace(start.case, pins=replace(start.case.pins, counts=counts))
    try:
        after = plan_on_scale(case, setup.choices, before.objective, before.payoff, Run(clock))
    except NO_PLAN as error:
        return marked(setup.settings, error), {}
    return step_of(case, setup.settings, after.plan, after.payoff)


def sites_findings(case: Case, sweep: Sweep) -> Iterator[str]:
    assert sweep.reference
    steps, model, level = planned(sweep.steps), model_of(case), sweep.reference.subject
    goal = deciding_goal(case, sweep.objective, sweep.reference)

    def sites(step: Step) -> str:
        return phrases.sites(step.settings[OPEN], level)

    def merit(step: Step) -> tuple[float, bool]:
        assert step.objectives and sweep.reference
        is_own = step.settings == sweep.reference.settings
        if goal:
            return float(f"{-signs(model)[goal] * step.objectives[goal]:.7g}"), is_own
        assert step.payoff
        return round(score_of(model, sweep.choices, step.payoff, step.objectives), 7), is_own

    if steps:
        best, lead = max(steps, key=merit), next(one for one in model.objectives if goal in (None, one.name))
        assert best.objectives
        aim = (
            phrases.words(lead)
            if goal
            else "your targets"
            if sweep.choices.targets
            else "your balance of the goals"
        )
        found = "number" if sweep.status == "optimal" else "number found so far"
        figure = phrases.amount(case, lead, best.objectives[lead.name])
        yield f"For {aim}, the best {found} is {sites(best)}, with {phrases.words(lead)} of {figure}."
        for step in steps:
            if abs(apart := step.settings[OPEN] - best.settings[OPEN]) == 1:
                change = phrases.shifts(case, model.objectives, best.objectives, step.objectives or {})
                yield f"One {'more' if apart > 0 else 'fewer'} {change}."
        if best.settings != sweep.reference.settings:
            yield f"Your plan has {wording.number(sweep.reference.settings[OPEN])}."
            if "Rules" in case.tables and case["Rules"].having("measure", "open").any():
                yield "Any rule on their number is set aside here."
        alone = min(steps, key=lambda step: signs(model)[lead.name] * (value(step, lead.name) or 0))
        if alone.objectives and not goal and alone.objectives[lead.name] != best.objectives[lead.name]:
            yield f"Of these plans, {phrases.words(lead)} is best with {sites(alone)}."
    if lacking := [
        wording.number(step.settings[OPEN]) for step in sweep.steps if step.status == "infeasible"
    ]:
        noun = phrases.site_noun(level, plural=lacking != ["1"])
        yield f"There is no plan with {wording.listing(lacking, 8, 'or')} {noun}."
