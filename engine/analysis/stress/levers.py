"""The cheapest way to a wanted chance, where a setting of the model adds safety as well as α."""

from collections.abc import Callable, Iterable, Iterator

from engine.analysis.results import Level
from engine.analysis.sweep_effects import relative
from engine.case.case import Case
from engine.case.schema import SETTINGS
from engine.core.results import Values
from engine.models.registry import model_of
from engine.planning.scores import signs

# A lever is a multiple of demand, set in twentieths. These are tried until one is enough.
PER_UNIT = 20
RUNGS = (20, 25, 30, 40, 60, 100)
# A more cautious level is recommended only if it is cheaper by more than this share.
SLIGHT = 0.005


def with_settings(case: Case, settings: Values) -> Case:
    """The case with those of the settings that are the workbook's. α is an option, and left to the caller."""
    for name, value in settings.items():
        if name != "alpha":
            case = case.with_entry(SETTINGS, name, 0, [value] * 4)
    return case


def reaches(level: Level, chance: float) -> bool:
    return level.trial is not None and level.trial.chance_demand_met >= chance


def search_lever(tried: Callable[[float], Level], chance: float) -> Iterator[Level]:
    """Climbs until the chance is reached or no plan is left, then halves the last stretch."""
    too_low, enough = 0, None
    rungs = iter(RUNGS)
    while enough is None or enough - too_low > 1:
        if (step := next(rungs, None) if enough is None else (too_low + enough) // 2) is None:
            return
        yield (level := tried(step / PER_UNIT))
        if reaches(level, chance) or level.status == "infeasible":
            enough = step
        elif level.trial:
            too_low = step
        else:
            return


def cheapest(case: Case, levels: Iterable[Level], chance: float) -> Level | None:
    """By the first goal in the average outcome. Levels come boldest first, which wins a near tie."""
    name, sign = next(iter(signs(model_of(case)).items()))
    best = None
    for level in (level for level in levels if reaches(level, chance)):
        assert level.trial
        if best is None or (
            best.trial and sign * (relative(best.trial.means[name], level.trial.means[name]) or 0) < -SLIGHT
        ):
            best = level
    return best
