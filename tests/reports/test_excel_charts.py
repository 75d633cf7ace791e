import re
import zipfile
from io import BytesIO
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook

from engine import exhibits as ex
from engine.reports import excel, report_bytes
from tests.reports.gallery import AWKWARD, UNPRINTABLE, every_chart


def charts_in(content):
    """Each chart as its series, and each series as what stands in the cells that it points to."""
    workbook, charts = load_workbook(BytesIO(content)), []
    with zipfile.ZipFile(BytesIO(content)) as package:
        names = [name for name in package.namelist() if re.fullmatch(r"xl/charts/chart\d+.xml", name)]
        for name in names:
            charts.append([])
            for series in ElementTree.fromstring(package.read(name)).findall(".//{*}ser"):
                addresses = (formula.text.rsplit("!") for formula in series.findall(".//{*}f"))
                charts[-1].append(
                    [
                        [cell.value for (cell,) in workbook[sheet.strip("'")][cells]]
                        for sheet, cells in addresses
                    ]
                )
    return charts


def written(case, charts):
    return excel.write(case, [[ex.Section("charts", "Charts", charts)]])


def test_a_front_is_drawn_from_cells_that_hold_its_plans(drinks_front):
    case, front = drinks_front
    plans, recommended = charts_in(report_bytes(".xlsx", case, front))[0]
    cost, impact = ([plan.objectives[goal] for plan in front.points] for goal in ("cost", "impact"))
    assert plans == [["Plans"], cost, impact]
    assert recommended == [["Recommended"], [cost[front.recommended]], [impact[front.recommended]]]


def test_bars_a_waterfall_and_a_histogram_point_to_their_own_figures(load):
    charts = [
        ex.Bars("", ["x", "=y"], [ex.Series("a", [1, 2]), ex.Series("most", [3, 4], marker=True)], ex.Axis()),
        ex.Waterfall("", ["sales", "costs"], [10, -3], "Profit", ex.Axis("EUR")),
        ex.Histogram("", [ex.Series("a", [1.0, 1.0, 1.0, 9.0])], ex.Axis()),
    ]
    bars, [waterfall], [(_, _, shares)] = charts_in(written(load("cars"), charts))
    assert bars == [[["a"], ["x", "=y"], [1, 2]], [["most"], ["x", "=y"], [3, 4]]]
    assert waterfall == [["EUR"], ["sales", "costs", "Profit"], [10, -3, 7]]
    assert [share for share in shares if share] == [0.75, 0.25]


@pytest.mark.parametrize("names", [AWKWARD, UNPRINTABLE])
def test_any_name_leaves_the_workbook_sound(load, names):
    content = written(load("cars"), every_chart(names))
    assert len(charts_in(content)) == 6
    workbook = load_workbook(BytesIO(content))
    assert not [cell for sheet in workbook for row in sheet for cell in row if cell.data_type == "f"]
    assert len(workbook["Charts"].conditional_formatting) == 1


def test_a_report_without_charts_has_no_sheet_for_them(load):
    assert "Charts" not in load_workbook(BytesIO(written(load("cars"), [ex.Text("Nothing")]))).sheetnames
