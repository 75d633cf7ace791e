import pytest

from tests.workbook.support import NETWORK, PURCHASES, figures, network, places, purchases

HEADINGS, *ROWS = PURCHASES["Demand"]
WIDE = ["customer", "product", "Jan", "Feb", "Mar"]


def same_demand(case):
    return figures(case)["Demand"] == figures(purchases())["Demand"]


@pytest.mark.parametrize(
    "word", ["Total", "Summe", "Gesamt", "Total général", "جمع کل", "Итого", "Total 2027", "合计"]
)
@pytest.mark.parametrize("key", ["period", "product", "customer"])
def test_a_total_in_any_key_and_language_is_skipped(word, key):
    totals = {
        "period": [["Town", "Oil", word, 30], ["Town", "Wax", word, 70]],
        "product": [["Town", word, 1, 40], ["Town", word, 2, 60]],
        "customer": [[word, *row[1:]] for row in ROWS],
    }[key]
    for rows in ([*totals, *ROWS], [*ROWS[:2], totals[0], *ROWS[2:], *totals[1:]]):
        case = purchases(Demand=[HEADINGS, *rows])
        assert same_demand(case)
        assert len(case.warnings) == 1


def test_subtotals_of_estimates_and_of_decimal_commas_are_skipped():
    rows = [["Ash", "1.000,5"], ["Birch", "2.000,25"], ["North total", "3.000,75"], ["Cedar", "7,5"]]
    assert network(Customers=[["customer", "demand"], *rows])["Customers"].text["customer"] == [
        "Ash",
        "Birch",
        "Cedar",
    ]
    rows = [["Summe", (27, 30, 33)], ["Ash", (9, 10, 11)], ["Birch", (18, 20, 22)]]
    assert len(network(Customers=[["customer", "demand"], *rows])["Customers"]) == 2


@pytest.mark.parametrize("demand", [5, 30, 31])
@pytest.mark.parametrize("matrix", [False, True])
def test_a_customer_called_total_stays(demand, matrix):
    lanes = [*NETWORK["Lanes"], ["North", "Total", 7]]
    if matrix and demand == 5:
        lanes = [["from", "Ash", "Birch", "Total"], ["North", 1, 2, 7]]
    case = network(Customers=[*NETWORK["Customers"], ["Total", demand]], Lanes=lanes)
    assert case["Customers"].text["customer"][-1] == case["Lanes"].text["to"][-1] == "Total"


def test_a_total_that_is_out_of_date_is_still_skipped():
    assert len(network(Customers=[*NETWORK["Customers"], ["Total", 28]])["Customers"]) == 2
    case = purchases(Demand=[HEADINGS, *ROWS, ["Town", "Oil", "Total", 25]])
    assert same_demand(case)
    assert "not the sum" in case.warnings[0].message


def test_a_sum_under_another_name_is_kept_with_a_warning():
    case = purchases(Demand=[[*WIDE, "Q1", "Apr"], ["Town", "Oil", 10, 20, 35, 65, 8]])
    assert places([one for one in case.warnings if "equals the sum" in one.message]) == ["Demand!F1"]
    assert len(case["Demand"]) == 5


def test_ten_twenty_thirty_is_no_sum():
    assert purchases(Demand=[WIDE, ["Town", "Oil", 10, 20, 30]]).warnings == ()
