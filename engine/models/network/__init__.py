"""The planner's own supply chain: any levels, products, recipes, returns, goals and business rules."""

from dataclasses import replace
from functools import partial

from engine.case.case import Case
from engine.core.errors import InvalidInput
from engine.fuzzy.defuzzify import Caution
from engine.fuzzy.numbers import is_estimate
from engine.models.common.formulation import Formulation
from engine.models.model import Model, Tabulate
from engine.models.network.audit import Audit
from engine.models.network.candidates import candidates, choices_made
from engine.models.network.checks.goals import check_bounded
from engine.models.network.figures import Figures, size
from engine.models.network.formulation import Network
from engine.models.network.generate import generate
from engine.models.network.goals import BAD_CASE, COST, objectives_of
from engine.models.network.infeasibility import shares_reached
from engine.models.network.outage import OUTAGES
from engine.models.network.sheets import BOOK
from engine.models.network.stress import STRESS
from engine.models.network.structure.fixed_design import terms_of
from engine.models.network.summary import summary
from engine.models.network.summary.notices import delivers_nothing
from engine.models.network.summary.today import against_today
from engine.models.network.tables import tabulate

_GROUPS = {
    "demand": "Demand",
    "supply": "Supply",
    "capacity": "Capacities",
    "returns": "Returns",
    "loss": "Losses on the way",
    "decay": "Decay in stock",
    "cost": "Prices in the bad case",
}


def groups(case: Case) -> dict[str, str]:
    """Those that the case has estimates for."""
    counts_prices = BAD_CASE in objectives_of(case)
    found = {
        "cost" if counts_prices and (column.twinned or name == "price") else column.group
        for table in case.tables.values()
        for name, column in table.sheet.numbers.items()
        if is_estimate(table[name])
    }
    return {name: label for name, label in _GROUPS.items() if name in found}


def formulate(case: Case, caution: Caution, form: Formulation, only_rules_give: bool = False) -> Tabulate:
    figures = Figures(case, caution)
    # A sweep or α can turn a loss on scrap into a gain, and the bounds would then pass for an optimum.
    if unbounded := list(check_bounded(figures)):
        raise InvalidInput(unbounded)
    terms = replace(terms_of(case, figures.net), only_rules_give=only_rules_give)
    return partial(tabulate, Network(figures, terms, form))


MODEL = Model(
    book=BOOK,
    family="Your own network",
    description="Your own sites, products, lanes, goals and rules: what to open, buy, make, keep and ship.",
    sample="depots.xlsx",
    default_rule="jimenez",
    objectives=(COST,),
    objectives_of=objectives_of,
    groups=groups,
    advice=lambda case, caution: [],
    size=size,
    formulate=formulate,
    auditor=Audit,
    choices_made=choices_made,
    summary=summary,
    stress=STRESS,
    generate=generate,
    candidates=candidates,
    limits={
        **dict.fromkeys(
            (f"{sheet}.capacity" for sheet in ("Sites", "Sizes", "Supply", "Production", "Outlets", "Lanes")),
            1,
        ),
        **dict.fromkeys(
            ("Sites.storage", "Modes.max_distance", "Modes.vehicle_capacity", "Rules.at_most"), 1
        ),
        **dict.fromkeys(("Sites.min_volume", "Supply.min_order", "Lanes.min_flow", "Stock.safety"), -1),
        **dict.fromkeys(("Rules.at_least", "Settings.min_service"), -1),
    },
    outages=OUTAGES,
    against_today=against_today,
    delivers_nothing=delivers_nothing,
    formulate_rules=partial(formulate, only_rules_give=True),
    reached=shares_reached,
)
