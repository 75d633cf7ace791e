"""Browsers in other languages: numbers are read as a workbook's are, and sliders run with their labels."""

from playwright.sync_api import expect

import engine


def opened(new_planner, server, locale):
    planner = new_planner(server, locale=locale)
    planner.visit()
    planner.open_sample("perishable")
    return planner


def test_a_paste_from_a_german_excel_keeps_its_decimal_commas(new_planner, server):
    planner = opened(new_planner, server, "de-DE")
    planner.paste_in_grid(row=0, column=1, text="7000,50\t8.000,25\t9.000\r\n10,5\t11\t1.234.567\r\n")
    planner.sees("2 changes since it was opened")
    demand = engine.load_case(planner.download("Download"))["Demand"]["demand"]
    assert demand[:2].tolist() == [[7000.5, 8000.25, 8000.25, 9000], [10.5, 11, 11, 1234567]]

    planner.type_in_grid(row=2, column=2, text="plenty")
    planner.sees("is not a number")

    planner.go("Trade-offs")
    planner.expand("Limits on the goals")
    planner.fill("Emissions at most", "12,5")
    planner.sees("Limited to emissions at most 12.5")


def test_a_persian_browser_has_sliders_that_run_with_their_labels_and_takes_its_digits(new_planner, server):
    planner = opened(new_planner, server, "fa-IR")
    page = planner.page
    planner.type_in_grid(row=0, column=2, text="۱۳۵۰۰٫۵")
    planner.sees("1 change since it was opened")
    assert engine.load_case(planner.download("Download"))["Demand"].crisp("demand")[0] == 13500.5

    # By its own address, where the sliders come with the first drawing.
    planner.visit("trade_offs")
    planner.expand("Advanced")
    planner.fill("Near enough", "۲٫۵")
    expect(page.get_by_role("textbox", name="Near enough").first).to_have_value("2.5")
    bold, cautious = (page.locator(".ac-ends span").nth(end).bounding_box()["x"] for end in (0, 1))
    assert bold < cautious
    for label, key, most in (("How cautious", "alpha", 1), ("Emissions", "weight-emissions", 100)):
        thumb = planner.slider(label)
        thumb.scroll_into_view_if_needed()
        for place in (0.2, 0.9):
            box = page.locator(f"[class*=st-key-{key}-] [data-testid=stSlider]").bounding_box()
            x = box["x"] + place * box["width"]
            before = thumb.input_value()
            page.mouse.click(x, thumb.bounding_box()["y"])
            expect(thumb).not_to_have_value(before)
            planner.settle()
            assert abs(float(thumb.input_value()) / most - place) < 0.05
            assert abs(thumb.bounding_box()["x"] - x) < 20
