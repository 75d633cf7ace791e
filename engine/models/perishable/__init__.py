"""How much of a perishable product to ship each period, on which vehicles, over which route."""

from functools import partial

from engine.case.case import Case
from engine.case.schema import MONEY
from engine.fuzzy.defuzzify import Caution
from engine.fuzzy.numbers import is_estimate
from engine.models.common.emissions import with_emission_unit
from engine.models.model import Model, Objective
from engine.models.perishable.audit import Audit
from engine.models.perishable.figures import size
from engine.models.perishable.formulation import formulate
from engine.models.perishable.generate import generate
from engine.models.perishable.sheets import BOOK
from engine.models.perishable.stress import STRESS
from engine.models.perishable.summary import summary
from engine.models.perishable.tables import candidates, choices_made

OBJECTIVES = (
    Objective(
        "profit",
        "Profit",
        "Sales less all costs of buying, moving, holding and falling short.",
        True,
        MONEY,
    ),
    Objective("emissions", "Emissions", "From vehicles and from disposing of spoiled goods."),
    Objective("workforce_change", "Workforce change", "Workers and crew hired or let go.", unit="people"),
)


def groups(case: Case) -> dict[str, str]:
    return {"demand": "Demand", "decay": "Spoilage", "backorder": "Backorders", "cover": "Safety stock"}


def advice(case: Case, caution: Caution) -> list[str]:
    sentences = []
    if case.number("min_cover") == 0:
        sentences.append(
            "With no minimum cover, caution adds no safety stock and the rule has no effect: "
            "full caution plans for average demand. Set a cover of 1 to stock for the cautious demand."
        )
    banded = (
        (case[sheet.name][name], number.group)
        for sheet in BOOK.by_name.values()
        for name, number in sheet.numbers.items()
        if number.read == "band"
    )
    if any(is_estimate(corners) and caution.level(group) < 1 for corners, group in banded):
        sentences.append(
            "Below full caution the plan may assume the demand and spoilage that suit it, "
            "which flatters the profit."
        )
    return sentences


MODEL = Model(
    book=BOOK,
    family="Perishable inventory and transport",
    description="How much of a perishable product to ship each period, on which vehicles and by which route.",
    sample="fresh-produce.xlsx",
    default_rule="jimenez",
    objectives=OBJECTIVES,
    objectives_of=partial(with_emission_unit, OBJECTIVES, "emissions"),
    groups=groups,
    advice=advice,
    size=size,
    formulate=formulate,
    auditor=Audit,
    choices_made=choices_made,
    summary=summary,
    stress=STRESS,
    generate=generate,
    delivers_nothing=lambda tables: not tables["shipments"]["shipped"].any(),
    candidates=candidates,
    limits={
        "Vehicles.fleet": 1,
        "Vehicles.capacity": 1,
        "Settings.min_cover": -1,
        "Settings.min_service": -1,
    },
    caution_settings=("min_cover",),
)
