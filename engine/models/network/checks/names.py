"""Checks of places, levels, products, periods and scenarios."""

from collections.abc import Iterator

import numpy as np

from engine.case.case import Case
from engine.core.errors import Problem
from engine.models.network.structure.axes import Axes
from engine.models.network.structure.places import Places
from engine.text.wording import listing, number
from engine.workbook.values.spelling import name_key, quoted, suggestion

_OF_SITES = ("Sizes", "Supply", "Production", "Outlets", "Outages")


def check_names(case: Case) -> Iterator[Problem]:
    axes = Axes(case)
    yield from _places_named_like_levels(case, axes.places)
    yield from _levels_of_the_wrong_kind(case, axes.places)
    yield from _unlisted_periods(case)
    yield from _unnamed_products(case, axes.products)
    for table in (case["Sites"], case["Customers"]):
        for one, other in (("latitude", "longitude"), ("longitude", "latitude")):
            for row in np.flatnonzero(np.isnan(table.crisp(other)) & ~np.isnan(table.crisp(one))).tolist():
                yield table.problem(one, row, f"This {one} has no {other}. Give both, or neither.")
    scenarios = case["Scenarios"]
    if len(scenarios) and abs((total := scenarios.crisp("probability").sum()) - 1) > 1e-5:
        message = (
            f"The probabilities add up to {number(total, 5).rstrip('0').rstrip('.')}. Make them add up to 1."
        )
        yield scenarios.problem("probability", 0, message)


def _places_named_like_levels(case: Case, places: Places) -> Iterator[Problem]:
    """A site called Landfill may be the only one of the level landfill: both spellings then mean it."""
    levels = {name_key(level): level for level in dict.fromkeys(places.levels)}
    for place, name in enumerate(places.names):
        level = levels.get(name_key(name))
        if level and (level == name or places.levels[place] != level or places.levels.count(level) > 1):
            sheets, key = (
                (["Sites"], "site")
                if places.is_site[place]
                else (["Customers", "Demand", "Pickups"], "customer")
            )
            table = next(case[sheet] for sheet in sheets if name in case[sheet].text[key])
            message = (
                f"{quoted(name)} names both a {key} and a level, so a row that uses it could mean either. "
                "Rename one of them."
            )
            yield table.problem(key, table.text[key].index(name), message)


def _levels_of_the_wrong_kind(case: Case, places: Places) -> Iterator[Problem]:
    sites = len(places.sites)
    for sheets, key, names, levels in (
        (_OF_SITES, "site", places.sites, places.levels[:sites]),
        (("Returns",), "customer", places.customers, places.levels[sites:]),
    ):
        known = {"", *names, *levels}
        for table in map(case.__getitem__, sheets):
            for row, name in enumerate(table.text[key]):
                if name not in known:
                    message = (
                        f"No {key} has the level {quoted(name)}. Use one of: "
                        f"{listing(dict.fromkeys(levels), 12, 'or')}."
                    )
                    yield table.problem(key, row, message)


def _unlisted_periods(case: Case) -> Iterator[Problem]:
    if listed := case["Periods"].text["period"]:
        for table in (case["Demand"], case["Pickups"]):
            for name in sorted(set(table.text["period"]) - {"", *listed}):
                advice = f"{suggestion(name, listed)} Correct it, or add it to Periods.".strip()
                message = f"There is no period named {quoted(name)}. {advice}"
                yield table.problem("period", table.text["period"].index(name), message)


def _unnamed_products(case: Case, products: list[str]) -> Iterator[Problem]:
    if len(products) > 1:
        for sheet, key in (("Demand", "product"), ("Pickups", "product"), ("Returns", "returned_as")):
            if "" in (names := case[sheet].text[key]):
                more = f" So is it in {names.count('') - 1:,} more rows." if names.count("") > 1 else ""
                message = f"{key} is blank, and the case has several: {listing(products)}. Name one.{more}"
                column = key if case[sheet].place(key, 0)[1] else "customer"
                yield case[sheet].problem(column, names.index(""), message)
    # Otherwise the one name would be taken for what is delivered as well.
    elif (
        products != [""]
        and not any(case["Demand"].text["product"])
        and any(case["Returns"].text["returned_as"])
    ):
        message = (
            "What comes back has a name, and what is delivered has none. Add a product column to Demand."
        )
        yield case["Returns"].problem(
            "returned_as", case["Returns"].text["returned_as"].index(products[0]), message
        )
