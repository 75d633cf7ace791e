"""How a plan differs from today's network."""

from collections.abc import Iterator

import numpy as np

from engine.case.case import Case
from engine.core.indexing import rows_of
from engine.core.results import Plan
from engine.exhibits import Column, Notice, Summary, Table
from engine.models.network.summary.tables import rule_figure
from engine.text import wording


def against_today(case: Case, plan: Plan, today: Plan) -> Summary:
    """The sites opened and closed, the customers who move, and what today breaks."""
    sites, before = plan.columns["sites"], today.columns["sites"]["open"]
    changes = [
        f"{verb} {wording.listing(sites['site'][own])}"
        for verb, own in (("opens", sites["open"] & ~before), ("closes", before & ~sites["open"]))
        if own.any()
    ]
    sentences = [f"It {', and '.join(changes) or 'keeps the same sites'}."]

    customers, now, then = (
        plan.columns["customers"]["customer"],
        *(one.columns["customers"]["served_from"] for one in (plan, today)),
    )
    moved = np.array(
        [set(a.split(", ")) != set(b.split(", ")) for a, b in zip(now, then, strict=True)], dtype=bool
    )
    tables = []
    if moved.any():
        verb = "is" if moved.sum() == 1 else "are"
        sentences.append(
            f"{moved.sum():,} of {wording.count(len(moved), 'customer')} {verb} served from elsewhere."
        )
        columns = [
            Column("Customer", customers[moved]),
            Column("Today", then[moved]),
            Column("In this plan", now[moved]),
        ]
        tables.append(Table("Customers who move", columns))
    broken = list(_broken(case, today))
    notices = [Notice(f"Today's network breaks {wording.listing(broken)}.")] if broken else []
    return Summary(sentences, notices, [], tables)


def _broken(case: Case, today: Plan) -> Iterator[str]:
    if rules := today.columns.get("rules"):
        for name, measure, value, kept in rows_of(rules, "rule", "measure", "value", "kept"):
            if not kept:
                yield f'the rule "{wording.isolated(name)}" (it has {rule_figure(case, measure, value)})'
    customers = today.columns["customers"]
    demand = customers["demand"].sum() if "demand" in customers else 0
    if demand and (service := customers["delivered"].sum() / demand) < case.number("min_service") - 1e-6:
        yield f"the least service (it has {wording.share(service)})"
