"""The network workbook."""

from engine.case.case import Book
from engine.case.schema import LEVEL
from engine.models.network.checks import check
from engine.models.network.sheets import goals_and_rules, goods, sites_and_lanes

BOOK = Book(
    "network",
    "Your own network",
    goals_and_rules.SETTINGS,
    (
        sites_and_lanes.SITES,
        sites_and_lanes.SIZES,
        sites_and_lanes.CUSTOMERS,
        goods.PRODUCTS,
        goods.PERIODS,
        goods.DEMAND,
        goods.PICKUPS,
        goods.SUPPLY,
        goods.DISCOUNTS,
        goods.RECIPES,
        goods.PRODUCTION,
        goods.RETURNS,
        goods.OUTLETS,
        goods.STOCK,
        sites_and_lanes.LANES,
        sites_and_lanes.MODES,
        sites_and_lanes.DISTANCES,
        goals_and_rules.SCENARIOS,
        goals_and_rules.OUTAGES,
        goals_and_rules.GOALS,
        goals_and_rules.RULES,
        sites_and_lanes.TODAY,
    ),
    check,
    given_names={LEVEL: ("customer",)},
    built_in_goals=("service", "distance", "bad_case_cost"),
)
