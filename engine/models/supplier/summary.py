"""A supplier-selection plan in the planner's words."""

from collections.abc import Iterator

import numpy as np

from engine.case.case import Case
from engine.case.schema import MONEY, QUANTITY, SHARE
from engine.core.arrays import Columns
from engine.core.results import Plan
from engine.exhibits import Axis, Bars, Chart, Flow, Node, Notice, Sankey, Series, Summary
from engine.fuzzy.defuzzify import Caution
from engine.models.common import summaries
from engine.models.common.tables import share_of
from engine.text import wording

LABELS = {
    "quantity": ("Quantity", QUANTITY),
    "discount": ("Discount", SHARE),
    "purchase": ("Purchase", MONEY),
    "transport": ("Transport", MONEY),
    "ordering": ("Ordering", MONEY),
    "bill": ("Total bill", MONEY),
    "at_minimum": ("At the minimum", ""),
    "expected_spend": ("Expected spend", MONEY),
    "cautious_spend": ("Spend at cautious prices", MONEY),
    "budget": ("Budget counted on", MONEY),
    "capacity": ("Capacity counted on", QUANTITY),
    "utilisation": ("Capacity used", SHARE),
}
TITLES = {"orders": "Orders", "spend": "Spend against budget", "supplier_use": "Use of suppliers"}


def summary(case: Case, caution: Caution, plan: Plan) -> Summary:
    orders = plan.columns["orders"]
    bought = summaries.totals(orders["supplier"], orders["quantity"])
    sentences = ["Order nothing: there is no demand to meet."]
    if bought:
        sentences = [
            f"Buy {summaries.quantity(case, sum(bought.values()))} in "
            f"{wording.count(len(orders['quantity']), 'order')} "
            f"from {summaries.shares(bought)}."
        ]
        if unused := [name for name in case["Suppliers"].text["supplier"] if name not in bought]:
            sentences.append(f"Order nothing from {wording.listing(unused, 4, 'or')}.")
    sentences.append(summaries.cost_sentence(case, plan.components["cost"]))
    spend, use = plan.columns["spend"], plan.columns["supplier_use"]
    shown = {
        "orders": orders,
        "spend": {**spend, "budget": summaries.without_vast(spend["budget"], spend["cautious_spend"])},
        "supplier_use": {**use, **summaries.limit_and_use(use, "capacity", "quantity")},
    }
    tables = [summaries.labelled_table(case, title, shown[name], LABELS) for name, title in TITLES.items()]
    charts = list(_charts(case, *shown.values())) if bought else []
    return Summary(sentences, list(_notices(case, caution, plan)), charts, tables)


def _notices(case: Case, caution: Caution, plan: Plan) -> Iterator[Notice]:
    orders, spend, use = (plan.columns[name] for name in TITLES)
    if token := int(orders["at_minimum"].sum()):
        suppliers = wording.listing(dict.fromkeys(orders["supplier"][orders["at_minimum"]]))
        text = f"{wording.count(token, 'order is', 'orders are')} at the bare minimum, with {suppliers}."
        if case.word("score_per") == "order":
            text += " Employment counts per order, however small, so check that these are worth placing."
        yield Notice(text, "warning")
    needed = float(caution.high(case["Demand"]["demand"], "demand").sum())
    if (surplus := float(orders["quantity"].sum()) - needed) > 1e-4 * needed:
        yield Notice(
            f"The plan buys {summaries.quantity(case, surplus)} more than the demand planned for, "
            "to reach a minimum order, a discount or the employment floor."
        )
    spent = spend["cautious_spend"] >= summaries.FULL * spend["budget"]
    if spent.any():
        accounts = map(_account, spend["customer"][spent], spend["period"][spent])
        yield Notice(f"At cautious prices the whole budget is spent for {wording.listing(accounts, 4)}.")
    if full := dict.fromkeys(use["supplier"][use["utilisation"] >= summaries.FULL]):
        yield Notice(f"No capacity to spare at {wording.listing(full)}, for at least one product and period.")


def _account(customer: str, period: str) -> str:
    return f"{wording.isolated(customer)} in {summaries.period_name(period)}"


def _charts(case: Case, orders: Columns, spend: Columns, use: Columns) -> Iterator[Chart]:
    trades = zip(orders["supplier"], orders["customer"], orders["quantity"], strict=True)
    flows = [Flow(Node(supplier, 0), Node(customer, 1), amount) for supplier, customer, amount in trades]
    unit = case.unit_of(QUANTITY)
    caption = f"All products and periods together, in {wording.isolated(unit)}."
    yield Sankey("Who supplies whom", ("Suppliers", "Customers"), flows, unit, caption=caption)

    # One row for each demand while they fit on a page; beyond that, periods and then products are summed.
    for depth in (3, 2, 1):
        keys = zip(
            orders["customer"], orders["product"], map(summaries.period_name, orders["period"]), strict=True
        )
        demands = [", ".join(map(wording.isolated, key[:depth])) for key in keys]
        if len(set(demands)) <= 30:
            break
    cells = summaries.totals(zip(demands, orders["supplier"], strict=True), orders["quantity"])
    used = set(orders["supplier"])
    suppliers = [name for name in case["Suppliers"].text["supplier"] if name in used]
    yield summaries.heat_map(
        "How each demand is shared",
        list(dict.fromkeys(demands)),
        suppliers,
        cells,
        summaries.axis(case, "Ordered"),
        caption={3: "", 2: "All periods together.", 1: "All products and periods together."}[depth],
    )

    if np.isfinite(spend["budget"]).any():
        order = np.argsort(-share_of(spend["cautious_spend"], spend["budget"]), kind="stable")
        yield Bars(
            "Spend against budget",
            list(map(_account, spend["customer"][order], spend["period"][order])),
            [
                Series("Spend at cautious prices", spend["cautious_spend"][order]),
                Series("Budget counted on", spend["budget"][order], marker=True),
            ],
            summaries.axis(case, "Spend", MONEY),
            "stacked",
            horizontal=True,
            caption="The tightest budgets come first.",
        )

    limited = np.isfinite(use["capacity"])
    use = {name: column[limited] for name, column in use.items()}
    capacity = summaries.totals(use["supplier"], use["capacity"])
    bought = {
        name: amount for name, amount in summaries.totals(use["supplier"], use["quantity"]).items() if amount
    }
    if not bought:
        return
    peak = [use["utilisation"][use["supplier"] == name].max() for name in bought]
    overall = [amount / capacity[name] if capacity[name] else 0 for name, amount in bought.items()]
    series = [Series("Overall", overall), Series("Busiest product and period", peak)]
    yield Bars(
        "How full the suppliers are",
        list(bought),
        series,
        Axis("Share of the capacity counted on", "share"),
        horizontal=True,
    )
