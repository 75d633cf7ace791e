"""A network small enough to try every design, each by a linear program written here."""

from functools import cache
from itertools import chain, combinations

import numpy as np
from scipy.optimize import linprog

from tests.support.sheets import as_case, table

# Fixed cost, capacity and jobs.
PLANTS = {
    "Ahvaz": (300, 60, 10),
    "Lyon": (420, 90, 35),
    "Porto": (150, 40, 4),
    "Tabriz": (700, 110, 22),
    "Yazd": (260, 50, 17),
}
DEMAND = {"North": 45, "South": 60, "West": 35}
COST = np.array([[2, 6, 7], [5, 2, 4], [8, 3, 1], [3, 4, 3], [6, 7, 2]], dtype=float)
IMPACT = np.array([[7, 3, 5], [4, 8, 6], [2, 6, 9], [1, 1, 2], [3, 2, 8]], dtype=float)
GOALS = ("cost", "impact", "social")
SIGNS = np.array([1, 1, -1])


def five_plants(**statuses):
    lanes = (
        (plant, customer, COST[p, c], IMPACT[p, c])
        for p, plant in enumerate(PLANTS)
        for c, customer in enumerate(DEMAND)
    )
    plants = ((name, *figures, statuses.get(name, "candidate")) for name, figures in PLANTS.items())
    return as_case(
        {
            "Settings": {"model": "recycling-network"},
            "Plants": table("plant fixed_cost capacity jobs status", *plants),
            "Customers": table("customer demand", *DEMAND.items()),
            "Lanes": table("from to cost impact", *lanes),
        }
    )


@cache
def designs():
    return list(chain.from_iterable(combinations(PLANTS, count) for count in range(1, 6)))


def goals_of(design):
    """Each goal, to be minimised, as rates on the flows and a constant."""
    fixed, _, jobs = np.sum([PLANTS[name] for name in design], axis=0)
    return np.array([COST.ravel(), IMPACT.ravel(), np.zeros(COST.size)]), np.array([fixed, 0, -jobs])


def least(design, weights, reference=None, width=None, on_miss=0.0, limits=None, capacity=None):
    """Minimises weights·goals + on_miss·t with (goals - reference) / width ≤ t: that value, and the goals."""
    rates, constant = goals_of(design)
    room = [(capacity or {}).get(name, PLANTS[name][1]) * (name in design) for name in PLANTS]
    rows, most = [np.pad(np.kron(np.eye(5), np.ones(3)), ((0, 0), (0, 1)))], [room]
    if on_miss:
        rows.append(np.column_stack([rates, -width]))
        most.append(reference - constant)
    if limits is not None:
        rows.append(np.pad(rates, ((0, 0), (0, 1))))
        most.append(limits - constant + 1e-7)
    served = np.pad(np.tile(np.eye(3), 5), ((0, 0), (0, 1)))
    bounds = [(0, None)] * COST.size + [(None, None) if on_miss else (0, 0)]
    costs = np.append(weights @ rates, on_miss)
    found = linprog(costs, np.vstack(rows), np.concatenate(most), served, list(DEMAND.values()), bounds)
    if not found.success:
        return np.inf, None
    return found.fun + weights @ constant, SIGNS * (rates @ found.x[:-1] + constant)


def best_of(among, *arguments, **keywords):
    return min((least(design, *arguments, **keywords) for design in among), key=lambda found: found[0])


def scale_of(payoff):
    """The worst values, to be minimised, and the ranges."""
    best, worst = (SIGNS * [ends[name] for name in GOALS] for ends in (payoff.best, payoff.worst))
    return worst, worst - best


def best_score(among, payoff, gamma=0.4, **keywords):
    """Torabi-Hassini's score with equal weights."""
    worst, width = scale_of(payoff)
    weights = (1 - gamma) / 3 / width
    return weights @ worst - best_of(among, weights, worst, width, gamma, worst, **keywords)[0]
