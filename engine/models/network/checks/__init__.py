"""What can be wrong with a network case, beyond what its declarations say."""

from collections.abc import Iterator

from engine.case.case import Case
from engine.core.errors import InvalidInput, Problem
from engine.fuzzy.defuzzify import Caution
from engine.models.network.checks.goals import check_bounded, check_goals
from engine.models.network.checks.goods import check_goods
from engine.models.network.checks.lanes import check_lanes, check_ties
from engine.models.network.checks.names import check_names
from engine.models.network.checks.rules import check_rule_reach, check_rules
from engine.models.network.figures import Figures
from engine.models.network.structure import structure_of


def check(case: Case) -> Iterator[Problem]:
    """Rows can be spelled out only once their names are sound, and a goal followed only once all else is."""
    naming = list(check_names(case))
    found = [*naming, *check_goals(case), *check_rules(case)]
    if not _failed(naming):
        try:
            net = structure_of(case)
        except InvalidInput as too_large:
            found += too_large.problems
        else:
            found += [*check_ties(case, net), *check_lanes(case, net), *check_goods(case, net)]
            if not _failed(found):
                found += [
                    *check_rule_reach(case, net),
                    *check_bounded(Figures(case, Caution("jimenez", 0.5))),
                ]
    yield from found


def _failed(problems: list[Problem]) -> bool:
    return any(problem.severity == "error" for problem in problems)
