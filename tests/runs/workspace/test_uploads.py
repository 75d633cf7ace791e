from concurrent.futures import CancelledError
from io import BytesIO
from threading import Event

import openpyxl
import pytest

from engine.core.errors import InvalidInput
from engine.core.options import Watch
from engine.runs.workspace.background import Task
from engine.runs.workspace.uploads import LacksCoordinates, read_upload

SHEETS = {
    "Sites": "site,fixed_cost\nNorth,100",
    "Demand": "customer,demand\nLeeds,10",
    "Lanes": "from,to,cost\nNorth,Leeds,1",
}


def csv_files(sheets):
    return {f"{name}.csv": text.encode() for name, text in sheets.items()}


def workbook(sheets):
    book, stream = openpyxl.Workbook(write_only=True), BytesIO()
    for name, text in sheets.items():
        page = book.create_sheet(name)
        for line in text.splitlines():
            page.append(line.split(","))
    book.save(stream)
    return stream.getvalue()


def test_a_template_opens_from_one_workbook_or_from_several_csv_files():
    assert read_upload({"Spring.xlsx": workbook(SHEETS)}, Watch()).title == "Spring"
    assert read_upload(csv_files(SHEETS), Watch())["Demand"].crisp("demand").tolist() == [10]


@pytest.mark.parametrize(
    "files",
    [
        csv_files({"Sites": SHEETS["Sites"]}),
        csv_files({"stores": "a,b\n1,2", "freight": "a,b\n1,2"}),
        csv_files(SHEETS | {"Demand": "shop,pallets\nLeeds,10"}),
        {"a.xlsx": workbook(SHEETS), "b.csv": b"a,b\n1,2"},
        {"a.xlsx": workbook({"Sheet1": "a,b\n1,2"})},
    ],
)
def test_other_files_are_left_to_be_imported(files):
    assert read_upload(files, Watch()) is None


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (csv_files(SHEETS | {"Demand": "customer,demand\nLeeds,many"}), "not a number"),
        ({"a.xlsx": b"PK damaged"}, "damaged"),
    ],
)
def test_a_faulty_template_and_a_damaged_file_are_refused(files, message):
    with pytest.raises(InvalidInput, match=message):
        read_upload(files, Watch())


def test_a_template_that_lacks_only_coordinates_opens_whole_once_it_has_them():
    sheets = {"Lanes": "from,to,cost_per_km,co2\nNorth,Leeds,1,2", "Goals": "goal\nco2"}
    sheets["Demand"] = "customer,demand\nLeeds,1.500"
    with pytest.raises(LacksCoordinates) as caught:
        read_upload({"Spring.xlsx": workbook(SHEETS | sheets)}, Watch())
    lack = caught.value
    assert lack.names == ["North", "Leeds"]
    with pytest.raises(InvalidInput, match="Leeds"):
        lack.case_with({"North": (55.0, -1.5)})
    case = lack.case_with({"North": (55.0, -1.5), "Leeds": (53.8, -1.5)})
    assert (case.title, case["Lanes"].crisp("co2")[0], case["Lanes"].place("co2", 0)) == (
        "Spring",
        2,
        ("Lanes", "D2"),
    )
    assert [warning.cell for warning in case.warnings] == ["B2"]


def test_reading_tells_its_progress():
    told = []
    read_upload(csv_files(SHEETS), Watch(lambda share, text: told.append((share, text))))
    assert [share for share, _ in told] == sorted(share for share, _ in told)
    assert "Reading Demand" in dict(map(reversed, told))


def test_a_cancelled_reading_ends_at_its_next_step():
    go = Event()
    task = Task(lambda watch: go.wait() and read_upload(csv_files(SHEETS), watch))
    task.cancel()
    go.set()
    with pytest.raises(CancelledError):
        task.result()
