"""A planner's own network of three depots and four French cities, with up to five goals."""

from engine.models.registry import BOOKS
from engine.workbook.reader import case_from_rows
from tests.support.sheets import table

GOALS = ("cost", "co2", "jobs", "distance", "bad_case_cost")
# Latitude, longitude, fixed cost, capacity and jobs.
DEPOTS = {
    "Calais": (50.95, 1.86, 300, 80, 4),
    "Dijon": (47.32, 5.04, 900, 110, 9),
    "Nice": (43.7, 7.27, 500, 70, 2),
}
# Latitude, longitude and likely demand.
CITIES = {
    "Paris": (48.86, 2.35, 40),
    "Lille": (50.63, 3.06, 20),
    "Lyon": (45.76, 4.84, 30),
    "Brest": (48.39, -4.49, 10),
}


def three_depots(goals=1, **sheets):
    sites = table(
        "site level latitude longitude fixed_cost capacity fixed_jobs",
        *((name, "depot", *figures) for name, figures in DEPOTS.items()),
    )
    lane = {"from": "depot", "to": "customer", "cost_per_km": (0.08, 0.1, 0.16), "co2_per_km": 0.3}
    unused = {"fixed_jobs"} if goals < 3 else set()
    sheets = {
        "Settings": {"model": "network"},
        "Sites": [{key: cell for key, cell in row.items() if key not in unused} for row in sites],
        "Customers": table(
            "customer latitude longitude", *((name, *own[:2]) for name, own in CITIES.items())
        ),
        "Demand": table(
            "customer demand", *((name, (own[2] - 2, own[2], own[2] + 2)) for name, own in CITIES.items())
        ),
        "Lanes": [{key: cell for key, cell in lane.items() if goals > 1 or key != "co2_per_km"}],
        "Goals": [{"goal": name, "sense": "max" if name == "jobs" else "min"} for name in GOALS[1:goals]],
        **sheets,
    }
    rows = {"Settings": [["setting", "value"], *map(list, sheets.pop("Settings").items())]}
    for name, entries in sheets.items():
        # The columns of a planner's own goals are not declared, so the headings come from the rows.
        if headings := list(dict.fromkeys(heading for entry in entries for heading in entry)):
            rows[name] = [headings, *([entry.get(heading) for heading in headings] for entry in entries)]
    return case_from_rows(BOOKS["network"], rows)
