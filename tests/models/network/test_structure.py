"""Which row applies, and how far apart places are. The formulation and the audit both rely on this."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

from engine.models.network.structure import structure_of
from engine.models.network.structure.precedence import KeyColumn, best_rows
from tests.models.network.cases import best, network
from tests.support.sheets import Dice


@pytest.mark.parametrize("seed", range(20))
def test_the_row_with_most_names_and_then_most_levels_wins(seed):
    dice, level, in_blank = Dice(seed), np.array([0, 0, 1, 1]), np.array([True, True, True, False])
    entries = [(0, 0), (1, 0), (1, 1), *((2, place) for place in range(4))]
    rows = dice.sample(list(product(entries, repeat=3)), 25)
    keys = [KeyColumn(*np.array(column).T, level, in_blank) for column in zip(*rows, strict=True)]
    found, rivals = best_rows(keys, np.ix_(*[np.arange(4)] * 3))
    for cell in product(range(4), repeat=3):
        scores = {
            at: sum((0, 1, 10)[rank] for rank, _ in row)
            for at, row in enumerate(rows)
            if all(
                (in_blank[one], level[one] == code, one == code)[rank]
                for (rank, code), one in zip(row, cell, strict=True)
            )
        }
        winners = {at for at, score in scores.items() if score == max(scores.values())}
        assert found[cell] in (winners or {-1})
        assert rivals[cell] in (winners - {found[cell]} or {-1})


def lanes_of(**changes):
    net = structure_of(network(**changes))
    lanes, names = net.lanes, net.places.names
    keys = zip(lanes.origin, lanes.end, lanes.product, lanes.mode, strict=True)
    return {
        " ".join([names[a], names[b], net.products[item], net.modes[mode]]).strip(): (row, distance)
        for (a, b, item, mode), row, distance in zip(keys, lanes.row, lanes.distance, strict=True)
    }


def test_a_lane_carries_only_what_its_customer_demands_or_returns():
    lanes = lanes_of(
        Sites="site \n A",
        Demand="customer|product|demand \n X|Oil|1 \n Y|Gas|1",
        Returns="customer|product|returned_as|rate \n X|Oil|Can|1",
        Modes="mode \n van \n rail",
        Lanes="from|to|mode|cost \n |||1 \n customer|site|van|1",
    )
    assert {key: row for key, (row, _) in lanes.items()} == {
        **dict.fromkeys(("A X Oil van", "A X Oil rail", "A Y Gas van", "A Y Gas rail"), 0),
        "X A Can van": 1,
    }


@pytest.mark.parametrize(
    ("settings", "factor"), [({}, 6371), ({"distance_unit": "mile", "detour": 1.5}, 3958.8 * 1.5)]
)
def test_distances_are_typed_or_else_great_circles(settings, factor):
    lanes = lanes_of(
        settings=settings,
        Sites="site|latitude|longitude \n A|0|0 \n B|0|90 \n C|5|5 \n D|7|7",
        Demand="customer|demand \n A|1",
        Distances="from|to|distance \n C|A|10 \n C|D|20 \n D|C|30",
        Lanes="from|to|cost|distance \n site|site|1 \n site|customer|1 \n B|D|1|40",
    )
    expected = {
        "A A": 0,
        "A B": factor * np.pi / 2,
        "B A": factor * np.pi / 2,
        "A C": 10,
        "C D": 20,
        "D C": 30,
        "D B": 40,
    }
    assert {pair: lanes[pair][1] for pair in expected} == approx(expected)


def test_a_name_may_be_both_a_site_and_a_customer():
    case = network(
        Sites="site|capacity \n Peru|60 \n Chile",
        Demand="customer|demand \n Peru|100",
        Distances="from|to|distance \n Peru|Chile|5",
        Lanes="from|to|cost_per_km \n Peru|Peru|1 \n Chile|Peru|1",
    )
    plan = best(case)
    assert plan.objectives["cost"] == approx(200)
    assert plan.columns["flows"]["leg"].tolist() == ["delivery"] * 2


def test_sizes_overlap_size_by_size():
    sizes = "site|size|capacity|fixed_cost \n plant|S|50|1 \n plant|L|100|500 \n Near|S|70|2"
    plan = best(network(Sizes=sizes))
    assert plan.objectives["cost"] == approx(70 + 90 + 3)


def test_dates_are_planned_in_time_order():
    case = network(
        Demand="customer|period|demand \n Shop|2027-03-01|1 \n Shop|2027-01-01|1",
        Pickups="customer|period|quantity \n Shop|2027-02-01|0",
    )
    assert structure_of(case).periods == ["2027-01-01", "2027-02-01", "2027-03-01"]
