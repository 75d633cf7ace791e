"""How a network's sites, sizes and single sources fare when its estimates turn out otherwise."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Floats
from engine.core.errors import SolverFailed
from engine.core.indexing import rows_of
from engine.core.results import Solution
from engine.core.tolerance import allowance
from engine.fuzzy.numbers import is_estimate
from engine.models.common.formulation import Formulation
from engine.models.common.outages import UNCOLLECTED, UNMET
from engine.models.common.sampling import Draws, Outcomes, StressTest
from engine.models.common.summaries import FULL
from engine.models.network.figures import Figures
from engine.models.network.formulation import Network
from engine.models.network.formulation.objectives import MISSED
from engine.models.network.goals import objectives_of
from engine.models.network.structure import Structure, structure_of
from engine.models.network.structure.fixed_design import Terms, design_of
from engine.models.network.tables.clean_decisions import Settled
from engine.solver.clock import Clock
from engine.solver.compile import compile_draft
from engine.solver.program import Program, Subproblem
from engine.solver.search import Search, minimise
from engine.text.wording import isolated

_SHORTFALLS = (UNMET, UNCOLLECTED, MISSED)
# The spread of the outcomes dwarfs this, and proving less would take most of the time.
_GAP = 5e-3
# The weight of a goal that only breaks ties.
_TIES = 1e-3
_ALARMS = {
    UNCOLLECTED: "some returns cannot be collected",
    MISSED: "a safety stock, a minimum volume or a rule's at least is missed",
}


def simulate(case: Case, solution: Solution, draws: Draws, clock: Clock) -> Outcomes:
    net, goals = structure_of(case), objectives_of(case)
    terms, weights = _commitments(case, net, solution), _weights(solution)
    signs = {
        **dict.fromkeys(_SHORTFALLS, 1.0),
        **{goal.name: -1.0 if goal.maximise else 1.0 for goal in goals},
    }
    scenarios = draws.pick(net.probability)
    values, met = np.zeros((draws.count, len(signs))), np.ones(draws.count)
    failed: dict[str, list[int]] = {}
    done = 0
    for drawn, scenario in zip(_outcomes(case, draws), scenarios.tolist(), strict=True):
        figures = Figures(drawn, solution.choices.caution, net, scenario)
        form = Formulation()
        network = Network(figures, terms, form)
        compiled = compile_draft(form.draft, signs)
        if compiled is None or (x := _least_short(compiled.program, weights, clock)) is None:
            if clock.expired:
                break
            raise SolverFailed(
                "The solver could not plan one outcome. Look for figures of very different sizes."
            )
        values[done] = compiled.program.values(x) * list(signs.values())
        plan = Settled(network, compiled.decisions(x))
        if (plan.short > allowance(figures.demand)).any():
            met[done] = 1 - plan.short.sum() / figures.demand.sum()
            for name in _in_the_way(plan):
                failed.setdefault(name, []).append(done)
        done += 1
    outcomes, each = dict(zip(signs, values.T, strict=True)), np.arange(draws.count)
    return Outcomes(
        {goal.name: outcomes[goal.name] for goal in goals},
        met == 1,
        met,
        {name: np.isin(each, own) for name, own in failed.items()},
        {words: outcomes[name] > 1e-6 for name, words in _ALARMS.items()},
        done,
    )


def _commitments(case: Case, net: Structure, solution: Solution) -> Terms:
    """The design, and for each single-sourced customer that the plan serves, its site."""
    terms, lanes, places = design_of(case, net, solution.plan.columns), net.lanes, net.places
    source = np.full(len(places), -1)
    for origin, end, leg in rows_of(solution.plan.columns["flows"], "from", "to", "leg"):
        if leg == ("return" if net.collects_only else "delivery"):
            site, customer = (end, origin) if net.collects_only else (origin, end)
            source[places.customer_index[customer]] = places.site_index[site]
    site, customer = (lanes.end, lanes.origin) if net.collects_only else (lanes.origin, lanes.end)
    is_fixed = net.single_sourced[customer] & (source[customer] >= 0)
    assert terms.lanes is not None
    return replace(terms, lanes=terms.lanes & (~is_fixed | (site == source[customer])))


def _weights(solution: Solution) -> Floats:
    """The plan's own weights, each over its goal's range."""
    payoff, weights = solution.payoff, []
    for name, planned in solution.plan.objectives.items():
        share = solution.choices.weights[name] if solution.objective is None else name == solution.objective
        span = abs(payoff.best[name] - payoff.worst[name]) if payoff else 0.0
        size = span if span > 1e-6 * abs(planned) else abs(planned)
        weights.append(max(share, _TIES) / (size or 1.0))
    return np.array([0.0] * len(_SHORTFALLS) + weights)


def _outcomes(case: Case, draws: Draws) -> Iterator[Case]:
    """The case of each draw, with a plain figure for every estimate."""
    drawn = {
        (sheet, column): draws(sheet, column, missing=np.nan)
        for sheet, table in case.tables.items()
        for column, corners in table.numbers.items()
        if is_estimate(corners)
    }
    for draw in range(draws.count):
        outcome = case
        for (sheet, column), values in drawn.items():
            outcome = outcome.with_numbers(sheet, column, np.repeat(values[draw, :, None], 4, axis=1))
        yield outcome


def _least_short(program: Program, weights: Floats, clock: Clock) -> Floats | None:
    """Each shortfall in turn as small as can be, and then the goals. Most draws leave nothing short."""
    each, limits = np.eye(len(weights)), np.full(len(weights), np.inf)

    def best(wish: Floats, within: Floats, gap: float) -> Floats | None:
        return minimise(program, Search(Subproblem(wish, within, gap)), clock).x

    if (x := best(weights, np.where(weights > 0, np.inf, 0.0), _GAP)) is not None:
        return x
    for place in range(len(_SHORTFALLS)):
        if program.costs[place].any():
            x = found if (found := best(each[place], limits.copy(), 1e-6)) is not None else x
            if x is None:
                return None
            limits[place] = max(program.values(x)[place], 0.0) * (1 + 1e-7)
    return found if (found := best(weights, limits, _GAP)) is not None else x


def _in_the_way(plan: Settled) -> Iterator[str]:
    """The limits that were reached in an outcome that left demand unmet."""
    figures, net = plan.figures, plan.net
    room = figures.room(plan.taken)
    working = figures.working.clip(min=1e-300)
    reached = {
        "Outage at": (figures.working < 1).any(axis=(1, 2)),
        "Capacity of": ((plan.handled >= FULL * room[:, None, None] * working) & (plan.handled > 0)).any(
            axis=(1, 2)
        ),
        "Supply at": ((plan.bought >= FULL * figures.supply[..., None]) & (plan.bought > 0)).any(
            axis=(1, 2, 3)
        ),
        "Production at": ((plan.runs >= FULL * figures.runs[..., None]) & (plan.runs > 0)).any(
            axis=(1, 2, 3)
        ),
    }
    for words, sites in reached.items():
        yield from (
            f"{words} {isolated(net.places.sites[site])}" for site in np.flatnonzero(sites & plan.open)
        )
    if not any((sites & plan.open).any() for sites in reached.values()):
        short = np.flatnonzero((plan.short > allowance(figures.demand)).any(axis=(1, 2, 3)))
        yield from (f"Lanes to {isolated(net.places.customers[customer])}" for customer in short)


def assumptions(solution: Solution) -> tuple[str, ...]:
    scenario = ("Each outcome falls in one scenario, by their probabilities.",)
    return (
        "The open sites, their sizes and each single-sourced customer's site are fixed.",
        "The rest is planned again for each outcome: the least unmet demand first, then the goals as they "
        "were weighed. So demand is met where it can be, even if the plan chose to leave it short.",
        *(scenario if "scenarios" in solution.plan.columns else ()),
        "Unmet demand costs only its shortage cost, if any. Safety stocks, minimum volumes and the rules' "
        "lower bounds give way before demand does.",
    )


STRESS = StressTest(simulate, assumptions)
