"""However tables are damaged and questions answered, an import ends in a case, a question or a refusal."""

import random

import pytest

from engine import InvalidInput
from engine.case.rows import case_to_rows
from engine.importing import edits, reuse, summary
from engine.importing.finding.sources import find_tables
from engine.importing.mapping import Feed, Mapping
from engine.importing.mapping_file import read_mapping, write_mapping
from engine.importing.run import read_sources
from tests.support.own_tables import csv_files, demand_rows, lane_rows, matrix, site_rows, turned, with_column

WORDS = (
    "Total|Demand|Low|High|Date|Product|Type|Status|Cost per "
    "km|Distance|Quantity|Supplier|From|To|Period|Size"
)
WORDS += "|Jan|2025-01-05|Returns|Currency|Scenario|Mode|Stock|CO2|Price"
WORDS += "|Capacity|Customer|Avon|-|#REF!|1.250|Latitude"
ODD = [None, None, 0, -3, 1e12, *WORDS.split("|")]
HISTORY = [
    ["Date", "Supplier", "Quantity", "Price"],
    *([f"2025-{m:02}-{m + 9}", s, m, 2] for m in range(1, 9) for s in "AB"),
]


def damaged(chance):
    tables = {"a": site_rows(), "b": demand_rows(), "c": chance.choice([lane_rows, matrix])(), "d": HISTORY}
    tables = {
        name: [list(row) for row in rows]
        for name, rows in tables.items()
        if chance.random() < (0.3 if name == "d" else 0.85)
    }
    for name in chance.choices(list(tables), k=chance.randint(1, 4)) if tables else ():
        rows = tables[name]
        row = chance.choice([rows[0], chance.choice(rows)])
        match chance.randrange(7):
            case 0 | 1 | 2:
                row[chance.randrange(len(row))] = chance.choice(ODD)
            case 3:
                tables[name] = turned(rows)
            case 4:
                rows.insert(chance.randrange(len(rows)), chance.choice([list(row), [None] * len(row)]))
            case _:
                values = chance.sample(ODD, 2) if chance.random() < 0.5 else [1, 2, 7.5]
                tables[name] = with_column(rows, chance.choice(ODD), chance.choices(values, k=len(rows) - 1))
    return csv_files(tables)


def check(seed):
    chance, mapping = random.Random(seed), Mapping()
    try:
        sources = find_tables(damaged(chance))
    except InvalidInput:
        return
    for _ in range(12):
        reading = read_sources(sources, mapping)
        assert reading.case or reading.open_questions or any(p.severity == "error" for p in reading.problems)
        assert summary.sentences(reading) and list(summary.feed_lines(reading))
        kept = read_mapping(reading.mapping_text())
        if reading.case:
            again = read_sources(sources, kept)
            assert again.case, (again.open_questions, again.problems)
            assert case_to_rows(again.case) == case_to_rows(reading.case)
        if not reading.open_questions:
            return
        for question in reading.open_questions:
            free = "Leeds, England" if question.kind == "text" else "2"
            mapping.answers[question.key] = chance.choice(question.choices or [free])


@pytest.mark.parametrize("first", range(0, 100, 25))
def test_never_fails_and_its_mapping_gives_the_same_case_again(first):
    for seed in range(first, first + 25):
        check(seed)


def edit_by_hand(chance, mapping, reading):
    """One of the changes that the page offers, stored and read back as the page does."""
    table = reading.tables[chance.choice(list(reading.tables))]
    if table.name not in mapping.tables:
        mapping.tables[table.name] = reuse.headings_of(table)
        mapping.feeds += [feed for feed in reading.feeds if feed.table == table.name]
    own, heading = (
        [feed for feed in mapping.feeds if feed.table == table.name],
        chance.choice(list(table.columns)),
    )
    if not own or (move := chance.random()) < 0.25:
        mapping.feeds.append(Feed(table.name, chance.choice(list(reading.book.by_name))))
    elif move < 0.35:
        mapping.feeds.remove(chance.choice(own))
    elif move < 0.45:
        chance.choice(own).date = heading
    else:
        feed = chance.choice(own)
        edits.set_use(feed, heading, chance.choice(["", *edits.uses(feed, reading.book.by_name[feed.sheet])]))
    return read_mapping(write_mapping(mapping))


def check_edits(seed):
    chance, mapping = random.Random(seed), Mapping()
    tables = {"a": site_rows(), "b": demand_rows(), "c": chance.choice([lane_rows, matrix])()}
    sources = find_tables(csv_files(tables | ({"d": HISTORY} if chance.random() < 0.2 else {})))
    for _ in range(5):
        reading = read_sources(sources, mapping)
        assert reading.case or reading.open_questions or any(p.severity == "error" for p in reading.problems)
        assert summary.sentences(reading) and list(summary.feed_lines(reading))
        assert all(summary.result_preview(rows).caption for rows in reading.rows)
        for question in reading.open_questions:
            mapping.answers[question.key] = chance.choice(question.choices or ["2"])
        mapping = edit_by_hand(chance, mapping, reading)


def test_no_edit_by_hand_leads_to_a_dead_end():
    for seed in range(60):
        check_edits(seed)
