"""What the summaries of the network models share."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from engine.case.case import Case
from engine.case.schema import QUANTITY
from engine.core.arrays import Columns, Floats
from engine.core.results import Plan
from engine.exhibits import Axis, Bars, Chart, Lane, Map, Notice, Place, Series, Table
from engine.models.common.summaries import FULL, labelled_table, totals
from engine.text import wording


def chosen(sites: Columns, kind: str, noun: str = "", names: Sequence[str] | None = None) -> str:
    """2 of 5 plants (A and B), from a table with the columns `site`, `kind` and `open`."""
    own = sites["kind"] == kind
    picked = np.asarray(sites["site"] if names is None else names, dtype=object)[own & sites["open"]]
    noun, candidates = noun or kind, int(own.sum())
    if not len(picked):
        return f"no {noun}"
    if len(picked) == candidates > 2:
        return f"all {candidates:,} {noun}s"
    how_many = f"{len(picked):,} of {candidates:,} {noun}s" if candidates > 1 else f"1 {noun}"
    left_out = sites["site"][own & ~sites["open"]]
    if len(picked) <= 2 or len(picked) <= min(4, len(left_out)):
        return f"{how_many} ({wording.listing(picked)})"
    return f"{how_many} (all but {wording.listing(left_out)})" if len(left_out) <= 3 else how_many


def site_map(case: Case, kinds: Mapping[str, str], flows: Columns, used: Iterable[str]) -> list[Chart]:
    """The map, if the case has locations. `kinds` lists the sites in the order of the chain."""
    sheet = case["Locations"]
    if not len(sheet):
        return []
    active = {*used, *flows["from"], *flows["to"]}
    longitude, latitude = sheet.crisp("longitude"), sheet.crisp("latitude")
    places = {
        site: Place(site, kind, float(longitude[row]), float(latitude[row]), site in active)
        for site, kind in kinds.items()
        if (row := sheet.find(site)) >= 0
    }
    carried = totals(zip(flows["from"], flows["to"], strict=True), flows["quantity"])
    lanes = [
        Lane(places[a], places[b], total) for (a, b), total in carried.items() if a in places and b in places
    ]
    caption = "A thicker line carries more, and has the colour of the site that it leaves."
    if missing := len(active - places.keys()):
        caption += f" Not drawn, for lack of a location: {wording.count(missing, 'site')} in use."
    return [Map("Where the sites are", list(places.values()), lanes, case.unit_of(QUANTITY), caption=caption)]


def use_of_capacity(sites: Columns, used: Floats, caption: str = "") -> list[Chart]:
    """The share `used` at each open site that has a capacity, the fullest first."""
    order = sorted(np.flatnonzero(sites["open"] & np.isfinite(used)), key=lambda row: -used[row])
    if not order:
        return []
    names, values = sites["site"][order].tolist(), used[order]
    axis = Axis("Share of the capacity counted on", "share")
    if len(order) > 25:
        # Too many to name, and the fullest alone would all look alike.
        names, axis = ["Full", "Over 75% full", "50 to 75%", "25 to 50%", "Under 25%"], Axis("Open sites")
        values = np.histogram(values, [-np.inf, 0.25, 0.5, 0.75, FULL, np.inf])[0][::-1].astype(float)
    return [
        Bars("How full the sites are", names, [Series("", values)], axis, horizontal=True, caption=caption)
    ]


def tables(
    case: Case, plan: Plan, titles: Mapping[str, str], labels: Mapping[str, tuple[str, str]]
) -> list[Table]:
    """The plan's tables, with the open sites ahead of the closed."""
    sites = plan.columns["sites"]
    order = np.argsort(~sites["open"], kind="stable")
    columns = {**plan.columns, "sites": {name: column[order] for name, column in sites.items()}}
    return [labelled_table(case, title, columns[name], labels) for name, title in titles.items()]


def full_sites(sites: Columns, used: Floats) -> list[Notice]:
    full = sites["site"][sites["open"] & (used >= FULL)]
    return [Notice(f"No capacity to spare at {wording.listing(full)}.")] if len(full) else []
