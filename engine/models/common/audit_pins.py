"""Any model's audit, which also holds a plan to the case's pins."""

from engine.case.case import Case
from engine.fuzzy.defuzzify import Caution
from engine.models.common.auditing import holds
from engine.models.model import Auditor, Components, Model, Tables


def pinned_auditor(model: Model, case: Case, caution: Caution) -> Auditor:
    audit = model.auditor(case, caution)

    def with_pins(tables: Tables) -> Components:
        components, made = audit(tables), model.choices_made(case, tables)
        for (kind, name), is_in in case.pins.forced.items():
            holds(is_in or not made.get(kind, {}).get(name), f"{name} is left out")
        for kind, count in case.pins.counts.items():
            holds(sum(made[kind].values()) == count, f"exactly {count} of {kind} are open")
        return components

    return with_pins
