"""A network plan in the planner's words."""

from collections.abc import Iterator

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Columns
from engine.core.results import Plan
from engine.exhibits import Summary
from engine.fuzzy.defuzzify import Caution
from engine.models.common import summaries
from engine.models.network.figures import Figures
from engine.models.network.goals import PROFIT
from engine.models.network.structure import Structure
from engine.models.network.summary.charts import charts, expected
from engine.models.network.summary.notices import notices
from engine.models.network.summary.suppliers import offers_table
from engine.models.network.summary.tables import tables
from engine.text import wording

_MOST_KINDS, _NOTABLE = 3, 0.005
_PAID_FOR = {
    "open sites": "keeping sites open",
    "stock": "holding stock",
    "purchases": "the goods themselves",
}


def summary(case: Case, caution: Caution, plan: Plan) -> Summary:
    figures = Figures(case, caution)
    net = figures.net
    return Summary(
        [
            *_sites(case, net, plan),
            *_goods(case, net, plan),
            _customers(case, net, plan),
            *_margin(figures),
            *_trips(net, plan),
            " ".join([_money(case, plan), *_span(case, net)]),
        ],
        list(notices(case, net, plan)),
        list(charts(case, net, plan, figures.expected(figures.wanted))),
        [*([offers_table(figures, plan)] if _is_sourcing(case, net) else []), *tables(case, plan)],
    )


def _sites(case: Case, net: Structure, plan: Plan) -> Iterator[str]:
    """The levels that had a choice. A level is the planner's own word, so it is never made plural."""
    sites = plan.columns["sites"]
    sizes = sites.get("size", np.full(len(sites["site"]), ""))
    is_choice = case["Sites"].having("status", "candidate") & (case["Sites"]["fixed_cost"][:, 3] > 0)
    for level in dict.fromkeys(sites["level"][is_choice | (sizes != "") | ~sites["open"]]):
        own = sites["level"] == level
        picked, noun = own & sites["open"], "site" if level == "site" else f"{wording.isolated(level)} site"
        names = [
            wording.isolated(site) + (f" ({wording.isolated(size)})" if size else "")
            for site, size in zip(sites["site"][picked], sizes[picked], strict=True)
        ]
        if _is_sourcing(case, net) and net.supplies[own].any(axis=(1, 2)).all() and not any(sizes[own]):
            continue  # the sentence on purchases names them
        if not names:
            yield f"Open no {noun}."
        elif own.sum() == 1:
            yield f"Open {names[0]}."
        elif len(names) == own.sum() == 2:
            yield f"Open both {noun}s: {wording.listing(names)}."
        else:
            how_many = "all" if len(names) == own.sum() else f"{len(names):,} of"
            yield f"Open {how_many} {wording.count(own.sum(), noun)}: {wording.listing(names)}."


def _is_sourcing(case: Case, net: Structure) -> bool:
    """Whether there is a choice of where to buy."""
    return bool(len(case["Supply"]) and net.supplies.any(axis=(1, 2)).sum() > 1)


def _goods(case: Case, net: Structure, plan: Plan) -> Iterator[str]:
    bought, made = plan.columns["purchases"], plan.columns.get("production")
    if _is_sourcing(case, net) and len(bought["site"]):
        # A supply may be the firm's own factory, from which nothing is bought.
        yield f"Source {_by_kind(net, bought, 'product', 'quantity', 'from')}."
    if made and len(made["site"]):
        yield f"Run {_by_kind(net, made, 'recipe', 'runs', 'at')}."


def _trips(net: Structure, plan: Plan) -> Iterator[str]:
    if (trips := plan.columns.get("trips")) and len(trips["trips"]):
        by_mode = summaries.totals(trips["mode"], expected(net, trips, "trips"))
        each = (
            f"{wording.count(round(count, 1), 'trip')} by {wording.isolated(mode)}"
            for mode, count in by_mode.items()
        )
        yield f"That takes {wording.listing(each)}."


def _customers(case: Case, net: Structure, plan: Plan) -> str:
    customers, done = plan.columns["customers"], []
    for column, verb, word in (("delivered", "deliver", "to"), ("returned", "collect", "from")):
        if column in customers and (served := int((customers[column] > 0).sum())):
            amount = summaries.quantity(case, customers[column].sum())
            done.append(f"{verb} {amount} {word} {wording.count(served, 'customer')}")
    over = f" over {len(net.periods):,} periods" if len(net.periods) > 1 and done else ""
    on_average = ", on average across the scenarios" if len(net.scenarios) > 1 and done else ""
    return wording.capitalised(f"{', and '.join(done) or 'deliver nothing'}{over}{on_average}.")


def _margin(figures: Figures) -> Iterator[str]:
    """The demand that is planned for is not the total that the planner knows."""
    corners = figures.case["Demand"]["demand"]
    likely = figures.expected(np.append(corners[:, 1:3].mean(axis=1), 0.0)[figures.demand_row])
    if likely and abs(extra := figures.expected(figures.demand) / likely - 1) >= _NOTABLE:
        margin = f"{wording.share(abs(extra))} {'more' if extra > 0 else 'less'}"
        yield f"At this caution, the plan allows for {margin} demand than is likely."


def _span(case: Case, net: Structure) -> Iterator[str]:
    if span := wording.isolated(case.word("span")):
        yield f"Each period is one {span}." if len(net.periods) > 1 else f"These figures are for one {span}."


def _money(case: Case, plan: Plan) -> str:
    if PROFIT.name not in plan.objectives:
        parts = {_PAID_FOR.get(name, name): value for name, value in plan.components["cost"].items()}
        return summaries.cost_sentence(case, parts)
    profit, sales = plan.objectives[PROFIT.name], plan.components[PROFIT.name].get("sales", 0.0)
    outcome = f"{'profit' if profit >= 0 else 'loss'} is {summaries.money(case, abs(profit))}"
    return f"The expected {outcome}, on sales of {summaries.money(case, sales)}."


def _by_kind(net: Structure, table: Columns, kind: str, column: str, word: str) -> str:
    """Motor from A (60%) and B (40%); Cable from B. Past a few kinds, only the sites."""
    amounts, kinds = expected(net, table, column), table.get(kind, np.full(len(table["site"]), ""))
    if len(set(kinds)) > _MOST_KINDS:
        sites = summaries.totals(table["site"], amounts)
        return f"{wording.count(len(set(kinds)), kind)} {word} {wording.listing(sites)}"
    each = {
        name: summaries.totals(table["site"][kinds == name], amounts[kinds == name])
        for name in dict.fromkeys(kinds)
    }
    # A recipe is often named by a verb, which would garble the sentence.
    quote = '"' * (kind == "recipe")
    return "; ".join(
        f"{quote}{wording.isolated(name)}{quote} {word} {summaries.shares(own)}".strip()
        for name, own in each.items()
    )
