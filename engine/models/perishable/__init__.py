"""How much of a perishable product to ship each period, on which vehicles, over which route."""

from engine.fuzzy.numbers import is_estimate
from engine.fuzzy.rules import Caution
from engine.models.model import Model, Objective
from engine.models.perishable.audit import Audit
from engine.models.perishable.figures import size
from engine.models.perishable.formulation import formulate
from engine.models.perishable.generate import generate
from engine.models.perishable.sheets import BOOK
from engine.models.perishable.story import story
from engine.models.perishable.stress import STRESS
from engine.models.perishable.tables import choices_made
from engine.workbook.case import Case
from engine.workbook.declare import MONEY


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
    summary="How much of a perishable product to ship each period, on which vehicles and over which route.",
    sample="fresh-produce.xlsx",
    default_rule="jimenez",
    objectives=(
        Objective(
            "profit",
            "Profit",
            "Sales less all costs of buying, moving, holding and falling short.",
            True,
            MONEY,
        ),
        Objective("emissions", "Emissions", "From vehicles and from disposing of spoiled goods."),
        Objective("workforce_change", "Workforce change", "Workers and crew hired or let go.", unit="people"),
    ),
    groups=groups,
    advice=advice,
    size=size,
    formulate=formulate,
    auditor=Audit,
    choices_made=choices_made,
    story=story,
    stress=STRESS,
    generate=generate,
    caution_settings=("min_cover",),
)
