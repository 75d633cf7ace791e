"""Where else a site could go: towns at the centres of demand, as copies of a site that the case has."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.case.case import Case
from engine.case.records import records_of, rows_from, unused_name
from engine.case.rows import case_to_rows
from engine.core.arrays import Floats
from engine.core.errors import InvalidInput
from engine.fuzzy.numbers import ev
from engine.geography.gazetteer import Locality, nearest_town, on_globe
from engine.models.network.structure.distances import EARTH_RADIUS
from engine.models.network.structure.places import Places

MOST_NEW = 10
# Points this near to each other, in km, are one place.
SAME_PLACE = 15.0
TOWN_SIZES = (1_000_000, 300_000, 100_000, 20_000)
STARTS, ROUNDS = 8, 50
# The sheets whose rows for a site are figures of that site. Distances, Today, Outages and Rules are not.
COPIED = ("Sizes", "Supply", "Discounts", "Production", "Outlets", "Stock")


@dataclass(frozen=True)
class NewSite:
    """`share` is that of the demand around its centre."""

    name: str
    town: Locality
    share: float


def demand_on_the_map(case: Case, places: Places) -> Floats:
    """What each place wants or hands in, expected over the scenarios; 0 for one without coordinates."""
    scenarios = case["Scenarios"]
    chance = dict(zip(scenarios.text["scenario"], scenarios.crisp("probability"), strict=True))
    volume = dict(zip(case["Products"].text["product"], case["Products"].crisp("volume"), strict=True))
    periods = {
        *case["Periods"].text["period"],
        *case["Demand"].text["period"],
        *case["Pickups"].text["period"],
    }
    periods.discard("")
    weights = np.zeros(len(places))
    for sheet, column in (("Demand", "demand"), ("Pickups", "quantity")):
        table, amounts = case[sheet], ev(case[sheet][column])
        for customer, product in dict.fromkeys(key[:2] for key in table.keys):
            for scenario, probability in (chance or {"": 1.0}).items():
                rows = table.find_all((customer, product, period, scenario) for period in periods or [""])
                amount = amounts[rows[rows >= 0]].sum() * volume.get(product, 1.0)
                weights[places.customer_index[customer]] += probability * amount
    return np.where(np.isnan(places.latitude + places.longitude), 0.0, weights)


def can_place_sites(case: Case) -> bool:
    places = Places(case)
    return bool((~np.isnan(places.latitude + places.longitude) & ~places.is_site).any())


def propose_sites(case: Case, like: str, count: int) -> list[NewSite]:
    """Up to `count` towns, the busiest first. Demand is split more finely until enough of them are new."""
    places = Places(case)
    weights = demand_on_the_map(case, places)
    if like not in places.site_index or not 1 <= count <= MOST_NEW:
        raise InvalidInput(f"Choose a site of the case to copy, and from 1 to {MOST_NEW} new ones.")
    if not weights.any():
        raise InvalidInput("This needs the latitude and longitude of the customers.")
    points = on_globe(places.latitude, places.longitude)
    peers = points[places.is_site & (places.level == places.level[places.site_index[like]])]
    points, weights = points[weights > 0], weights[weights > 0]

    found: list[NewSite] = []
    for parts in range(min(count, len(points)), min(count + len(peers), len(points), 3 * MOST_NEW) + 1):
        taken, names, found = list(peers), [*places.names, *places.levels], []
        for centre, share in _centres(points, weights, parts):
            town = _town_at(centre)
            if not _is_near(town, np.array(taken)):
                names.append(unused_name(f"{town.name} (new)", names))
                taken.append(on_globe(town.latitude, town.longitude))
                found.append(NewSite(names[-1], town, share))
        if len(found) >= count:
            break
    return found[:count]


def _town_at(centre: Floats) -> Locality:
    """The nearest town, or else the larger one of which it is a district or a suburb."""
    north, east = np.degrees([np.arcsin(centre[2].clip(-1, 1)), np.arctan2(centre[1], centre[0])]).tolist()
    larger = (nearest_town(north, east, population=people) for people in TOWN_SIZES)
    return next((town for town in larger if _is_near(town, centre)), nearest_town(north, east))


def _is_near(town: Locality, points: Floats) -> bool:
    apart = np.linalg.norm(points - on_globe(town.latitude, town.longitude), axis=-1)
    return bool((apart * EARTH_RADIUS["km"] < SAME_PLACE).any())


def _centres(points: Floats, weights: Floats, count: int) -> list[tuple[Floats, float]]:
    """Weighted k-means on the globe, the best of a few starts: each centre with its share of demand."""
    # Sorted, so that the order of the rows cannot change the answer.
    order = np.lexsort(points.T)
    points, weights, random = points[order], weights[order] / weights.sum(), np.random.default_rng(0)

    def settled() -> tuple[float, Floats, Floats]:
        centres, apart = np.empty((0, 3)), np.ones(len(points))
        while len(centres) < count and (pull := weights * apart).sum() > 1e-14:
            centres = np.vstack([centres, points[random.choice(len(points), p=pull / pull.sum())]])
            apart = (1 - (points @ centres.T).max(axis=1)).clip(0)
        for _ in range(ROUNDS):
            nearest = (points @ centres.T).argmax(axis=1)
            sums = np.zeros_like(centres)
            np.add.at(sums, nearest, points * weights[:, None])
            length = np.linalg.norm(sums, axis=1, keepdims=True)
            before, centres = centres, np.divide(sums, length, out=centres.copy(), where=length > 0)
            if np.array_equal(before, centres):
                break
        return -float(length.sum()), centres, np.bincount(nearest, weights, len(centres)).astype(float)

    _, centres, shares = min((settled() for _ in range(STARTS)), key=lambda start: start[0])
    return [(centres[at], float(shares[at])) for at in np.argsort(-shares, kind="stable") if shares[at]]


def with_new_sites(case: Case, like: str, new: Sequence[NewSite]) -> dict[str, list[list[Any]]]:
    """The sheets that change. A new site is a candidate with no stock, which costs nothing to pass over."""
    rows = case_to_rows(case)
    sheets = {name: records_of(rows[name]) for name in ("Sites", "Lanes", *COPIED)}
    [model] = (row for row in sheets["Sites"] if row["site"] == like)
    model = {
        name: cell for name, cell in model.items() if name != "status" and not name.startswith("closing_")
    }
    ends = _ends_naming(case, like)
    for site in new:
        place = {"latitude": site.town.latitude, "longitude": site.town.longitude}
        sheets["Sites"].append({**model, "site": site.name, **place})
        for name in COPIED:
            sheets[name] += [
                {**row, "site": site.name, "initial": None} for row in sheets[name] if row["site"] == like
            ]
        for row in records_of(rows["Lanes"]):
            sheets["Lanes"] += [{**row, end: site.name, "distance": None} for end in ends if row[end] == like]
    return {name: rows_from(rows[name][0], records) for name, records in sheets.items()}


def _ends_naming(case: Case, site: str) -> tuple[str, ...]:
    """Where a customer has the site's name, a lane's `to` means the customer."""
    return ("from",) if site in Places(case).customer_index else ("from", "to")


def copying_doubts(case: Case, like: str) -> Iterator[str]:
    """Where a copy of this site would not be priced for its own place."""
    lanes = case["Lanes"]
    own = np.any([lanes.having(end, like) for end in _ends_naming(case, like)], axis=0)
    if np.nan_to_num(lanes["cost"][own]).any() or lanes.crisp("lead_time")[own].any():
        yield f"The lanes of {like} have costs or lead times of their own. Check the copies of those."
    rates = (
        case[sheet][name] for sheet in ("Lanes", "Modes") for name in case[sheet].numbers if "per_km" in name
    )
    if not any(np.nan_to_num(rate).any() for rate in rates):
        yield "No cost in this case depends on distance, so a better place will not show as a saving."
    if len(case["Distances"]) or not np.isnan(lanes.crisp("distance")).all():
        yield (
            f"Distances to the new sites are straight lines times the detour ({case.number('detour'):g}). "
            "Beside road distances that can flatter them."
        )
