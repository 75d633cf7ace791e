"""An import from start to end: propose, ask, and once nothing is open, build the case."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace

from engine.case.case import Book, Case
from engine.case.give_or_take import give_or_take
from engine.case.schema import SETTINGS
from engine.core.errors import InvalidInput, Problem
from engine.core.options import Watch
from engine.geography.gazetteer import Locality
from engine.importing import doubts, other_models, reuse, units
from engine.importing.building.history import History
from engine.importing.building.rows import Rows, feed_rows
from engine.importing.building.sheets import checked_case, joined
from engine.importing.draft import Draft
from engine.importing.finding.sources import Sources
from engine.importing.finding.tables import SourceTable
from engine.importing.mapping import Feed, Mapping
from engine.importing.mapping_file import write_mapping
from engine.importing.network import (
    costs,
    lane_ends,
    legs,
    locating,
    missing_parts,
    names,
    proposal,
    purchases,
    return_chain,
    returned_goods,
    site_feeds,
    template,
    time_spans,
)
from engine.importing.questions import Interview, Question
from engine.models.network.sheets import BOOK as NETWORK
from engine.models.registry import BOOKS
from engine.planning.crisp_case import check_size
from engine.workbook.problems import ProblemList
from engine.workbook.values.spelling import not_a_choice

Step = Callable[[Draft], None]

Rounds = Sequence[Sequence[Step]]

# A round's questions are put together. The next round builds on their answers, and so waits for them.
# The first rounds of each pair make the mapping that is kept. The others fit it to the rows at hand.
_NETWORK: tuple[Rounds, Rounds] = (
    (
        (proposal.propose, doubts.settle_habits, doubts.settle_statuses, purchases.settle_purchases),
        (
            proposal.settle_signs,
            doubts.settle_repeats,
            doubts.settle_rivals,
            time_spans.settle_interval,
            time_spans.settle_single_period,
        ),
    ),
    (
        (legs.name_levels_after_tables, legs.settle_legs),
        (missing_parts.need_demand, names.settle_names),
        (
            units.settle_scales,
            units.settle_currencies,
            units.settle_units,
            units.settle_rates_per_km,
            time_spans.settle_spans,
            missing_parts.need_sites,
            return_chain.settle_return_rates,
            return_chain.need_returns,
        ),
        (return_chain.find_return_levels,),
        (
            missing_parts.need_lanes,
            return_chain.need_return_lanes,
            lane_ends.settle_namesakes,
            lane_ends.settle_unreached,
            lane_ends.need_listed_keys,
            site_feeds.list_goals,
        ),
        (
            costs.need_transport_costs,
            time_spans.order_periods,
            time_spans.settle_stock_costs,
            costs.need_fixed_costs,
            lane_ends.settle_supply,
            returned_goods.settle_ends_of_returns,
        ),
        (locating.find_towns, units.name_unit_in_plural),
    ),
)
_TEMPLATE: tuple[Rounds, Rounds] = (((template.propose, doubts.settle_habits),), ((locating.find_towns,),))
_OTHERS: tuple[Rounds, Rounds] = (
    ((other_models.propose,), (doubts.settle_habits, doubts.settle_repeats)),
    ((units.settle_scales, units.settle_currencies, units.settle_units),),
)


@dataclass(eq=False)
class Reading:
    """How far an import has come. It has a `case` once no question is open and no problem is an error.

    `given` is the mapping that it started from. `feeds` are its feeds and those that were proposed.
    """

    book: Book
    tables: dict[str, SourceTable]
    given: Mapping
    feeds: list[Feed]
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    problems: tuple[Problem, ...] = ()
    towns: dict[str, Locality] = field(default_factory=dict)
    rows: list[Rows] = field(default_factory=list)
    case: Case | None = None

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if not question.answer]

    @property
    def histories(self) -> list[History]:
        return [history for rows in self.rows for history in rows.histories]

    def mapping_text(self) -> str:
        """With a case every table is settled. Until then, the proposals stand only as comments."""
        given = replace(self.given, model=self.book.model)
        if self.case is None:
            return write_mapping(
                given, self.questions, [feed for feed in self.feeds if feed not in given.feeds]
            )
        tables = {name: reuse.headings_of(table) for name, table in self.tables.items()}
        settled = replace(given, tables=tables, feeds=self.feeds)
        # An answer that has become part of a feed is left out, since changing it would change nothing.
        draft = _draft(self.book, self.tables, settled)
        for rounds in _rounds(draft):
            _go_through(rounds, draft)
        return write_mapping(replace(settled, answers={}), list(draft.ask.asked.values()))


def read_sources(sources: Sources, mapping: Mapping, watch: Watch | None = None) -> Reading:
    """Faults of the tables or of the mapping are in the result's `problems`."""
    watch = watch or Watch()
    tables = sources.tables(mapping.layouts)
    book = _book(mapping.model, tables)
    mapping = reuse.fitted(mapping, tables)
    draft = _draft(book, tables, mapping)
    reading = Reading(book, tables, mapping, deepcopy(mapping.feeds), notes=draft.notes)
    problems = ProblemList()
    problems.add(sources.warnings)
    try:
        reuse.check_feeds(draft.feeds, tables, book)
        watch.progress(0.8, "Working out what the tables hold")
        mapping_rounds, fitting_rounds = _rounds(draft)
        _go_through(mapping_rounds, draft)
        reading.feeds = deepcopy(draft.feeds)
        _go_through(fitting_rounds, draft)
        reading.towns = {name: town for (_, name), town in draft.towns.items()}
        if not draft.ask.open:
            watch.progress(0.9, "Making the case")
            reading.case = _build(draft, reading, sources.title, problems)
    except InvalidInput as refusal:
        problems.add(refusal.problems)
    reading.questions, reading.problems = list(draft.ask.asked.values()), problems.problems()
    return reading


def _draft(book: Book, tables: dict[str, SourceTable], mapping: Mapping) -> Draft:
    return Draft(book, tables, deepcopy(mapping.feeds), mapping.tables, Interview(mapping.answers))


def _rounds(draft: Draft) -> tuple[Rounds, Rounds]:
    return _OTHERS if draft.book is not NETWORK else _TEMPLATE if template.fits(draft) else _NETWORK


def _go_through(rounds: Rounds, draft: Draft) -> None:
    for steps in rounds:
        for step in () if draft.ask.open else steps:
            step(draft)


def _book(model: str, tables: dict[str, SourceTable]) -> Book:
    if model and model not in BOOKS:
        raise InvalidInput(not_a_choice("model", model, BOOKS))
    others = (book for book in BOOKS.values() if book is not NETWORK)
    return (
        BOOKS[model]
        if model
        else other_models.fitting_book(others, list(tables.values()), NETWORK) or NETWORK
    )


def _build(draft: Draft, reading: Reading, title: str, problems: ProblemList) -> Case:
    book = draft.book
    reading.rows = [
        feed_rows(feed, draft.sheet(feed), draft.tables.get(feed.table), draft.habits, problems)
        for feed in draft.feeds
    ]
    # Customers are listed by their demand, so what only fills theirs in must first make rows of its own.
    own = [
        replace(r, feed=replace(r.feed, fill_only=False)) if r.feed.sheet == "Customers" else r
        for r in reading.rows
    ]
    sheets = {
        name: joined(sheet, [r for r in own if r.feed.sheet == name], problems)
        for name, sheet in book.by_name.items()
    }
    if problems.failed:
        raise InvalidInput(())
    if book is NETWORK:
        locating.finish_places(sheets, draft.towns)
    case = checked_case(book, sheets)
    problems.add(case.warnings)
    for name, (lower, higher) in reading.given.give_or_take.items():
        sheet, _, column = name.partition(".")
        if sheet not in case.tables or column not in case[sheet].numbers:
            raise InvalidInput(f"The mapping widens {name}, which the case does not have.")
        case = give_or_take(case, sheet, column, lower, higher)
    check_size(case)
    return replace(
        case.with_entry(SETTINGS, "title", 0, case.word("title") or title), warnings=problems.problems()
    )
