"""Checks of the lanes, their distances and modes, and of rows that tie."""

from collections.abc import Iterator

import numpy as np

from engine.case.case import Case
from engine.case.goal_columns import listed_goals
from engine.case.table import InputTable
from engine.core.arrays import Flags
from engine.core.errors import Problem
from engine.models.network.goals import DISTANCE
from engine.models.network.structure import Structure
from engine.models.network.structure.distances import typed_distances
from engine.models.network.structure.precedence import NAME
from engine.text.wording import count, isolated, listing, number

_MOST_LISTED = 20

# The dashboard knows this problem by these words, and offers to look the towns up.
GIVE_COORDINATES = "Give a latitude and longitude"


def first_key(table: InputTable, row: int) -> str:
    """The first key of this row that has a cell in the planner's file."""
    columns = list(table.sheet.columns)
    return next((column for column in columns if table.place(column, row)[1]), columns[0])


def check_ties(case: Case, net: Structure) -> Iterator[Problem]:
    for tie in net.ties:
        table, (earlier, later) = case[tie.sheet], tie.rows
        key = first_key(table, later)
        message = (
            f"This row and that of {table.place(key, earlier)[1]} both apply to "
            f"{', '.join(map(isolated, tie.names))}, and neither is more specific. Put a name in place of a "
            "level or blank in one of them, or add a "
            "row for exactly these names."
        )
        yield table.problem(key, later, message)


def check_lanes(case: Case, net: Structure) -> Iterator[Problem]:
    table, lanes = case["Lanes"], net.lanes
    starts, ends = lanes.keys[:2]
    for row in np.flatnonzero(~lanes.opens_a_pair).tolist():
        key = first_key(table, row)
        if not (net.places.is_site & (starts.covered(row) | ends.covered(row))).any():
            yield table.problem(key, row, "No lane can join two customers. Start or end it at a site.")
        elif starts.rank[row] == ends.rank[row] == NAME:
            yield table.problem(key, row, "No lane can join a place to itself. Correct or delete this row.")
        else:
            yield table.problem(key, row, "This row joins no two places, so it opens no lane.", "warning")
    for row in np.unique(lanes.row[lanes.lead_time >= len(net.periods)])[:_MOST_LISTED].tolist():
        message = (
            f"The plan has {count(len(net.periods), 'period')}, so nothing sent this way could arrive in "
            "time."
        )
        yield table.problem("lead_time", row, message, "warning")
    yield from _free_lanes(case, net)
    yield from _distances_at_odds(case, net)
    yield from _unknown_distances(case, net)
    yield from _trips_without_vehicles(case["Modes"])
    yield from _today_without_lanes(case, net)


def _filled(table: InputTable, ending: str = "", starting: str = "") -> Flags:
    """The rows in which a cost or a twin of such a name is not 0, and then one for row -1."""
    columns = (name for name, column in table.sheet.numbers.items() if column.twinned or column.goal)
    own = [name for name in columns if name.endswith(ending) and name.startswith(starting)]
    return np.append(np.any([np.nan_to_num(table[name]).any(axis=1) for name in own], axis=0), False)


def _free_lanes(case: Case, net: Structure) -> Iterator[Problem]:
    table, lanes, modes = case["Lanes"], net.lanes, case["Modes"]
    is_blank = np.isnan(table.crisp("cost")) & np.isnan(table.crisp("cost_per_km"))
    costs = ("cost_per_km", "trip_cost", "trip_cost_per_km")
    by_mode = np.append(np.any([modes[cost].any(axis=1) for cost in costs], axis=0), False)
    if np.nan_to_num(table["cost"]).any() or np.nan_to_num(table["cost_per_km"]).any():
        for row in np.unique(lanes.row[is_blank[lanes.row] & ~by_mode[lanes.mode]])[:_MOST_LISTED].tolist():
            message = (
                "This row leaves every cost blank, so its lanes are free: a row takes nothing from a more "
                "general one. Give it a cost, or type 0 if that is meant."
            )
            yield table.problem(
                "cost" if table.place("cost", row)[1] else "cost_per_km", row, message, "warning"
            )


def _distances_at_odds(case: Case, net: Structure) -> Iterator[Problem]:
    known: dict[int, tuple[InputTable, int]] = {}
    for table in (case["Distances"], case["Lanes"]):
        rows, pairs = typed_distances(case, net.places, table.sheet.name)
        for row, pair in zip(rows.tolist(), pairs.tolist(), strict=True):
            other, first = known.setdefault(pair, (table, row))
            if (given := other.crisp("distance")[first]) != table.crisp("distance")[row]:
                where = "!".join(filter(None, other.place("distance", first)))
                message = (
                    f"This pair is already {number(given)} apart in {where}. A pair has one distance: keep "
                    "one."
                )
                yield table.problem("distance", row, message)


def _unknown_distances(case: Case, net: Structure) -> Iterator[Problem]:
    lanes, places, modes = net.lanes, net.places, case["Modes"]
    serves = ~places.is_site[lanes.origin if net.collects_only else lanes.end]
    reasons = {
        "a cost or goal is counted per km": _filled(case["Lanes"], "_per_km")[lanes.row]
        | _filled(modes, "_per_km")[lanes.mode],
        "its mode has a max_distance": np.append(modes.crisp("max_distance") < 1e9, False)[lanes.mode],
        "distance is a goal": serves & (DISTANCE.name in listed_goals(case)),
    }
    ends = (lanes.end, lanes.origin) if net.collects_only else (lanes.origin, lanes.end)
    for rule in net.rules:
        if rule.measure == "within":
            reasons[f'the rule "{rule.name}" counts it'] = (
                rule.covers[0][ends[0]] & rule.covers[1][ends[1]] & rule.covers[2][lanes.product]
            )
    unknown = np.flatnonzero(np.isnan(lanes.distance) & np.any(list(reasons.values()), axis=0))
    for row in np.unique(lanes.row[unknown])[:_MOST_LISTED].tolist():
        own = unknown[lanes.row[unknown] == row]
        pair = [isolated(places.names[ends[own[0]]]) for ends in (lanes.origin, lanes.end)]
        others = len(np.unique(lanes.pair[own])) - 1
        unplaced = np.unique(np.append(lanes.origin[own], lanes.end[own]))
        unplaced = unplaced[np.isnan(places.latitude[unplaced])]
        message = (
            f"The distance from {pair[0]} to {pair[1]} is not known"
            f"{', nor that of ' + count(others, 'more pair') if others else ''}, and it is needed because "
            f"{next(reason for reason, needs in reasons.items() if needs[own[0]])}. {GIVE_COORDINATES} "
            f"for {listing((places.names[place] for place in unplaced), 4)}, or add the distance to "
            "Distances."
        )
        yield case["Lanes"].problem(first_key(case["Lanes"], row), row, message)


def _trips_without_vehicles(modes: InputTable) -> Iterator[Problem]:
    for row in np.flatnonzero(
        _filled(modes, starting="trip_")[:-1] & np.isnan(modes.crisp("vehicle_capacity"))
    ):
        message = (
            "This mode has figures per trip and no vehicle_capacity, so no trips are counted. Give it one."
        )
        yield modes.problem("mode", int(row), message, "warning")


def _today_without_lanes(case: Case, net: Structure) -> Iterator[Problem]:
    (origin, end), lanes, size = net.today, net.lanes, len(net.places)
    for row in np.flatnonzero(~np.isin(origin * size + end, lanes.origin * size + lanes.end)).tolist():
        message = "No lane joins this pair, so today's network cannot use it. Add it to Lanes."
        yield case["Today"].problem("from", row, message, "warning")
