"""What if a site is lost: each one in turn, with the design kept and the rest planned again."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.analysis import phrases
from engine.analysis.results import Step, Sweep
from engine.analysis.sweep_effects import moved, planned
from engine.analysis.sweep_steps import NO_PLAN, Solved, ending, marked
from engine.analysis.sweeps.designs import Setup, StartingPlan, SweepDesign, SweepRequest
from engine.case.case import Case
from engine.core.errors import AlphacutError, AuditFailed, InvalidInput
from engine.core.results import Values
from engine.methods.lexicographic import Ranking, rank
from engine.methods.payoff import Infeasible, no_plan_in_time
from engine.models.common.auditing import allowance
from engine.models.common.formulation import Formulation
from engine.models.common.outages import DEMANDED, UNCOLLECTED, UNMET
from engine.models.common.pinning import leave_out
from engine.models.registry import model_of
from engine.planning.crisp_case import building
from engine.planning.pins import candidates_by_label, checked_pins
from engine.planning.run import PLAN_SECONDS, Run
from engine.planning.scores import signs
from engine.solver.clock import Clock
from engine.solver.compile import compile_draft
from engine.solver.program import relative_gap
from engine.text import wording


def check_outage(case: Case, request: SweepRequest) -> None:
    if model_of(case).outages is None:
        raise InvalidInput(
            "This model has no sites or suppliers to lose. To do without a route or a vehicle, "
            "leave it out of the plan (solve --close NAME)."
        )
    if request.values:
        raise InvalidInput("An outage sweep takes no values: each site is lost whole.")


def outage_design(start: StartingPlan, request: SweepRequest, run: Run) -> SweepDesign:
    case, choices = start.case, start.solution.choices
    kinds, chosen = model_of(case).candidates(case).sites, start.step.chosen
    used = [(kind, name) for kind in kinds for name in chosen.get(kind, ())]
    if request.vary:
        named = checked_pins(case, {name: True for name in request.vary if name not in kinds})
        wanted = [candidates_by_label(case)[label] for label in named]
        for _, name in (one for one in wanted if one not in used):
            raise InvalidInput(f"{name} is not one of the plan's sites or suppliers, so it cannot be lost.")
        used = [one for one in used if one in wanted or one[0] in request.vary]
    run.watch.progress(0.0, "Planning again with nothing lost")
    whole = _replanned(start, None, run.clock.share(0.4))
    setups = (Setup({}, choices, blank=Step({}, "unfinished", subject=name)) for _, name in used)
    return SweepDesign("outage", (), tuple(setups), measured_from=whole, ranked_by=("unmet", "extra_cost"))


def solve_without(start: StartingPlan, setup: Setup, clock: Clock) -> Solved:
    """`start.step` is the design planned again with nothing lost."""
    assert setup.blank and start.step.objectives
    try:
        step = _replanned(start, setup.blank.subject, clock)
    except (*NO_PLAN, AlphacutError) as error:
        return marked({}, error), {}
    assert step.objectives
    name, sign = next(iter(signs(model_of(start.case)).items()))
    extra = sign * moved(start.step.objectives[name], step.objectives[name]) + 0.0
    return replace(step, figures={**step.figures, "extra_cost": extra}), {}


def _replanned(start: StartingPlan, lost: str | None, clock: Clock) -> Step:
    """The least demand unmet, then the fewest returns left, then the best for each goal in its order."""
    case, choices, model = start.case, start.solution.choices, model_of(start.case)
    assert model.outages
    order = {UNMET: 1.0, UNCOLLECTED: 1.0, **signs(model)}
    outage = (case, choices.caution, start.solution.plan.columns, lost)
    with building():
        form = Formulation()
        tabulate = model.outages.formulate(*outage, form)
        leave_out(case, form)
        compiled = compile_draft(form.draft, order)
    if compiled is None:
        raise Infeasible
    program = compiled.program
    first = list(order).index(model.objective_names[0])
    stages = [place for place, costs in enumerate(program.costs) if costs.any() or place == first]
    ranking = Ranking(stages, np.full(len(order), np.inf), choices.gap)
    ranked = rank(program, ranking, ending(Run(clock), choices, PLAN_SECONDS).ending_for(program).clock)
    if ranked.x is None:
        raise Infeasible if ranked.is_infeasible else no_plan_in_time()

    components = model.outages.auditor(*outage)(tabulate(compiled.decisions(ranked.x)))
    values = {name: math.fsum(parts.values()) for name, parts in components.items()}
    for (name, sign), claimed in zip(order.items(), program.values(ranked.x), strict=True):
        size = values[DEMANDED] if name in (UNMET, UNCOLLECTED) else sum(map(abs, components[name].values()))
        if not sign * values[name] <= claimed + allowance(size):
            raise AuditFailed("The solver's plan is worse than the solver took it to be, and is withheld.")
    gap = max(
        relative_gap(
            program.values(ranked.x)[place], stage.bound, values[DEMANDED] if place < first else None
        )
        for place, stage in zip(stages[: stages.index(first) + 1], ranked.stages, strict=False)
    )
    return Step(
        {},
        "optimal" if ranked.proven else "feasible",
        {name: values[name] for name in model.objective_names},
        float(gap) if math.isfinite(gap) else None,
        figures=_shortfalls(values),
    )


def _shortfalls(values: Values) -> dict[str, float]:
    # Rounded to the audit's precision, so that equal shortfalls are ranked by their cost.
    digits = 6 - math.ceil(math.log10(values[DEMANDED] or 1))
    unmet, uncollected = (max(round(values[name], digits), 0.0) + 0.0 for name in (UNMET, UNCOLLECTED))
    share = min(unmet / values[DEMANDED], 1.0) if unmet else 0.0
    return {"unmet": unmet, "share_unmet": share, "uncollected": uncollected}


def outage_findings(case: Case, sweep: Sweep) -> Iterator[str]:
    steps, lead = planned(sweep.steps), model_of(case).objectives[0]
    if not steps:
        yield "No loss has been worked out." if sweep.steps else "The plan uses no site that could be lost."
        return
    assert sweep.reference and sweep.reference.objectives
    before, already, unit = (
        sweep.reference.objectives[lead.name],
        sweep.reference.figures,
        case.unit_of("{unit}"),
    )

    def cost(step: Step) -> str:
        extra = step.figures["extra_cost"]
        return phrases.shift(case, lead, before, -extra if lead.maximise else extra)

    def worse(step: Step, figure: str) -> bool:
        return step.figures[figure] > already[figure]

    short = [step for step in steps if worse(step, "unmet")]
    covered = [step for step in steps if not (worse(step, "unmet") or worse(step, "uncollected"))]
    if short:
        top = short[0].figures
        worst = [step.subject for step in short if step.figures["unmet"] == top["unmet"]]
        yield (
            f"The worst loss is {wording.listing(worst, 4, 'or')}: {wording.share(top['share_unmet'])} of "
            f"demand ({wording.amount(top['unmet'], unit)}) could not be met."
        )
        if rest := [step.subject for step in short[len(worst) :]]:
            yield f"Losing {wording.listing(rest, 4, 'or')} also leaves demand unmet."
    elif len(steps) == len(sweep.steps):
        yield "Whichever one of these is lost, the others can deliver as much as before."
    if covered and (dearest := covered[0]).figures["extra_cost"] > 0:
        opening = "Of the losses that the others can cover, the" if covered != steps else "The"
        yield f"{opening} dearest is {wording.isolated(dearest.subject)}, which {cost(dearest)}."
    if left := [step.subject for step in steps if worse(step, "uncollected")]:
        yield f"Without {wording.listing(left, 4, 'or')}, some returns cannot be collected."
    if already["unmet"]:
        share = wording.share(already["share_unmet"])
        yield f"Even with nothing lost, this design cannot meet {share} of demand."
