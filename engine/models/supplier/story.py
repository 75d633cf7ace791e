"""A supplier-selection plan in the planner's words."""

from collections.abc import Iterator

import numpy as np

from engine import wording
from engine.exhibits import Axis, Bars, Chart, Flow, Node, Notice, Sankey, Series, Story
from engine.fuzzy.rules import Caution
from engine.models import telling as tell
from engine.models.tabulating import share_of
from engine.results import Plan
from engine.workbook.case import Case
from engine.workbook.declare import MONEY, QUANTITY, SHARE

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


def story(case: Case, caution: Caution, plan: Plan) -> Story:
    orders = plan.columns["orders"]
    bought = tell.totals(orders["supplier"], orders["quantity"])
    sentences = ["Order nothing: there is no demand to meet."]
    if bought:
        sentences = [
            f"Buy {tell.quantity(case, sum(bought.values()))} in "
            f"{wording.count(len(orders['quantity']), 'order')} "
            f"from {tell.shares(bought)}."
        ]
        if unused := [name for name in case["Suppliers"].text["supplier"] if name not in bought]:
            sentences.append(f"Order nothing from {wording.listing(unused, 4, 'or')}.")
    sentences.append(tell.cost_sentence(case, plan.components["cost"]))
    tables = [tell.labelled_table(case, title, plan.columns[name], LABELS) for name, title in TITLES.items()]
    return Story(
        sentences, list(_notices(case, caution, plan)), list(_charts(case, plan)) if bought else [], tables
    )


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
            f"The plan buys {tell.quantity(case, surplus)} more than the demand planned for, "
            "to reach a minimum order, a discount or the employment floor."
        )
    spent = spend["cautious_spend"] >= tell.FULL * spend["budget"]
    if spent.any():
        accounts = map(_account, spend["customer"][spent], spend["period"][spent])
        yield Notice(f"At cautious prices the whole budget is spent for {wording.listing(accounts, 4)}.")
    if full := dict.fromkeys(use["supplier"][use["utilisation"] >= tell.FULL]):
        yield Notice(f"No capacity to spare at {wording.listing(full)}, for at least one product and period.")


def _account(customer: str, period: str) -> str:
    return f"{wording.isolated(customer)} in {tell.period_name(period)}"


def _charts(case: Case, plan: Plan) -> Iterator[Chart]:
    orders, spend, use = (plan.columns[name] for name in TITLES)
    trades = zip(orders["supplier"], orders["customer"], orders["quantity"], strict=True)
    flows = [Flow(Node(supplier, 0), Node(customer, 1), amount) for supplier, customer, amount in trades]
    unit = case.unit_of(QUANTITY)
    caption = f"All products and periods together, in {wording.isolated(unit)}."
    yield Sankey("Who supplies whom", ("Suppliers", "Customers"), flows, unit, caption=caption)

    # One row for each demand while they fit on a page; beyond that, periods and then products are summed.
    for depth in (3, 2, 1):
        keys = zip(
            orders["customer"], orders["product"], map(tell.period_name, orders["period"]), strict=True
        )
        demands = [", ".join(map(wording.isolated, key[:depth])) for key in keys]
        if len(set(demands)) <= 30:
            break
    cells = tell.totals(zip(demands, orders["supplier"], strict=True), orders["quantity"])
    used = set(orders["supplier"])
    suppliers = [name for name in case["Suppliers"].text["supplier"] if name in used]
    yield tell.heat_map(
        "How each demand is shared",
        list(dict.fromkeys(demands)),
        suppliers,
        cells,
        tell.axis(case, "Ordered"),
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
            tell.axis(case, "Spend", MONEY),
            "stacked",
            horizontal=True,
            caption="The tightest budgets come first.",
        )

    capacity = tell.totals(use["supplier"], use["capacity"])
    bought = tell.totals(orders["supplier"], orders["quantity"])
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
