"""Dated records become estimates."""

import datetime as dt
import random

import numpy as np
import pytest

from engine import InvalidInput, api
from engine.importing.building.history import whole_intervals
from tests.support.own_tables import answered, csv_files, figures, workbook

TOTALS = [80, 100, 0, 120, 90, 110]
DEPOT = {
    "depots": [["Depot", "Capacity per month"], ["A", 1000]],
    "rates": [["From", "To", "Cost"], ["A", "K", 1]],
}


def orders(write, days=(3, 14, 26)):
    shares = (0.2, 0.5, 0.3)
    return [
        [write(month, day), "K", total * share]
        for month, total in enumerate(TOTALS, 1)
        for day, share in zip(days, shares, strict=True)
        if total
    ]


def demand(rows, *answers, write=csv_files):
    case = answered(write(DEPOT | {"orders": [["Order date", "Customer", "Qty"], *rows]}), *answers).case
    return case["Demand"]["demand"][0].tolist(), [problem.message for problem in case.warnings]


@pytest.mark.parametrize(
    "write",
    [
        lambda month, day: f"2025-{month:02}-{day:02} 09:30",
        lambda month, day: f"{day}.{month}.2025",
        lambda month, day: f"{month}/{day}/25",
        lambda month, day: f"2025{month:02}{day:02}",
        lambda month, day: dt.date(2025, month, day).strftime("%d-%b-%Y"),
        lambda month, day: f"1403/{month + 6:02}/{day:02}",
        lambda month, day: f"1403/{month}/{day}".translate(str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")),
    ],
)
def test_monthly_totals_give_their_percentiles_and_an_empty_month_counts(write):
    assert demand(orders(write)[::-1]) == ([40, 95, 95, 115], [])


def test_a_workbooks_own_dates():
    assert demand(orders(lambda m, d: dt.datetime(2025, m, d, 8)), write=workbook)[0] == [40, 95, 95, 115]


def test_partial_months_at_either_end_are_left_out_and_said():
    rows = [["2024-12-29", "K", 5], *orders(lambda m, d: f"2025-{m:02}-{d:02}"), ["2025-07-02", "K", 7]]
    corners, [warning] = demand(rows)
    assert corners == [40, 95, 95, 115]
    assert "2024-12 and 2025-07" in warning


def test_one_record_a_month_is_never_partial_and_a_short_history_is_warned_of():
    rows = [[f"2025-{month:02}-15", "K", 10 * month] for month in range(1, 6)]
    corners, [warning] = demand(rows, ("past records", "Past records"), ("What span", "A month"))
    assert corners == [14, 30, 30, 46]
    assert "fewer than 6 months" in warning


def test_dates_that_read_both_ways_are_asked_about():
    rows = orders(lambda month, day: f"{day:02}/{month:02}/2025", (3, 7, 11))
    assert demand(rows, ("stands first", "The day"))[0] == [40, 95, 95, 115]


def test_a_date_that_is_none_is_named_by_its_cell():
    rows = orders(lambda month, day: f"2025-{month:02}-{day:02}")
    rows[4][0] = "2025-02-31"
    with pytest.raises(InvalidInput, match=r"orders\.csv!A6.*not a date"):
        demand(rows)


def test_evenly_spaced_dates_may_be_periods_to_plan():
    rows = [[f"2027-{month:02}-01", "K", 10 * month] for month in (3, 1, 2)]
    files = csv_files(DEPOT | {"orders": [["Date", "Customer", "Qty"], *rows]})
    case = answered(files, ("past records", "Periods to plan"), ("set-up", "0"), ("hold one unit", "1")).case
    assert list(case["Periods"].text["period"]) == ["2027-01-01", "2027-02-01", "2027-03-01"]


def purchases():
    dice, rows = random.Random(4), []
    for day in range(365):
        for supplier, price, faults, delay in (
            ("Cheap", 8, 6, 5),
            ("Sound", 11, 1, 1),
            ("Middling", 10, 3, 3),
        ):
            ordered = dt.date(2025, 1, 1) + dt.timedelta(day)
            figures = [
                dice.randint(80, 120),
                round(price + dice.random(), 2),
                dice.randint(0, faults),
                dice.randint(0, delay),
            ]
            rows.append([f"PO-{len(rows)}", ordered, supplier, *figures])
    return rows


def test_a_year_of_purchases_gives_suppliers_to_split_the_orders_among():
    rows = purchases()
    headings = ["PO number", "Date", "Vendor", "Quantity", "Unit price", "Units rejected", "Days late"]
    case = answered(csv_files({"orders": [headings, *rows]}), ("its limit", "Half as much again")).case
    months = [[row for row in rows if row[1].month == month] for month in range(1, 13)]
    cheap = [np.array([row[3:] for row in month if row[2] == "Cheap"]) for month in months]

    def corners(values):
        return pytest.approx(np.percentile(values, [10, 50, 50, 90]))

    assert case["Demand"]["demand"][0] == corners([sum(row[3] for row in month) for month in months])
    assert case["Supply"]["unit_cost"][0] == corners([own[:, 1].mean() for own in cheap])
    assert case["Supply"]["unit_defects"][0] == corners([own[:, 2].sum() / own[:, 0].sum() for own in cheap])
    assert case["Supply"]["unit_lateness"][0] == corners([own[:, 3].mean() for own in cheap])
    assert figures(case, "Supply", "capacity")["Cheap"] == 1.5 * max(own[:, 0].sum() for own in cheap)
    assert set(api.solve(case).plan.objectives) == {"cost", "defects", "lateness"}


def test_prices_come_from_amounts_and_lateness_from_two_dates():
    rows = [
        [day, supplier, part, 10, 10 * price, day + dt.timedelta(7), day + dt.timedelta(7 + late)]
        for day in (dt.date(2025, month, 10) for month in range(1, 9))
        for supplier, part, price, late in (("A", "Bolt", 2, 3), ("B", "Bolt", 3, -1), ("B", "Nut", 1, 2))
    ]
    headings = ["Order date", "Supplier", "Part", "Qty ordered", "Net value", "Promised", "Delivered"]
    case = answered(workbook({"Sheet1": [headings, *rows]}), ("its limit", "No limit")).case
    assert figures(case, "Supply", "unit_cost") == {("A", "Bolt"): 2, ("B", "Bolt"): 3, ("B", "Nut"): 1}
    assert figures(case, "Supply", "unit_lateness") == {("A", "Bolt"): 3, ("B", "Bolt"): 0, ("B", "Nut"): 2}
    assert figures(case, "Demand", "demand") == {("Our firm", "Bolt"): 20, ("Our firm", "Nut"): 10}


def test_past_deliveries_give_demand_and_lane_costs():
    rows = [
        [f"2025-{month:02}-{day}", depot, shop, 10, 10 * rate]
        for month in range(1, 8)
        for day in (10, 20)
        for depot, shop, rate in (("A", "K", 2), ("B", "K", 3), ("B", "L", 4))
    ]
    files = csv_files({"shipments": [["Ship date", "From DC", "Ship-to", "Pallets", "Freight paid"], *rows]})
    case = answered(files, ("for all of", "All of it"), ("fixed cost", "0")).case
    assert figures(case, "Demand", "demand") == {"K": 40, "L": 20}
    assert figures(case, "Lanes", "cost") == {("A", "K"): 2, ("B", "K"): 3, ("B", "L"): 4}


@pytest.mark.parametrize(("weekdays", "left_out"), [(5, []), (7, ["2025-04", "2025-08"])])
def test_quiet_days_at_the_ends_are_a_cut_only_where_no_other_day_is_quiet(weekdays, left_out):
    days = np.arange(dt.date(2025, 4, 3).toordinal(), dt.date(2025, 8, 30).toordinal())
    days = days[[dt.date.fromordinal(day).weekday() < weekdays for day in days.tolist()]]
    assert whole_intervals(days, "month", jalali=False).left_out == left_out


def test_purchases_say_their_span_and_what_their_goals_are_counted_in():
    headings = ["Order date", "Supplier", "Quantity", "Unit price", "Qty rejected", "Days late"]
    rows = [[f"2025-{month:02}-15", name, 100, 5, 2, 1] for month in range(1, 10) for name in "AB"]
    case = answered(csv_files({"orders": [headings, *rows]}), ("its limit", "No limit")).case
    assert case.word("span") == "month"
    assert case.book.goals == {"defects": "units", "lateness": "unit-days"}
