from dataclasses import replace

import pytest

from engine import Options, load_case, pareto
from engine.core.locations import sample_path
from engine.methods import nsga2
from engine.models.registry import MODELS
from engine.planning import crisp_case
from engine.solver import program
from tests.support.judge import REFERENCES, check_front, exact, reference_of
from tests.support.sheets import as_sheets

OPTIONS = exact(rule="jimenez", alpha=0.8)


@pytest.fixture
def briefly(monkeypatch):
    monkeypatch.setattr(nsga2, "breeding_for", lambda _: nsga2.Breeding(population=12, generations=2))


@pytest.mark.parametrize("name", REFERENCES)
def test_evolved_points_can_be_had_and_are_never_called_proved(briefly, name):
    case = MODELS[name].generate(1, 2)
    front = pareto(case, OPTIONS, method="nsga2")
    check_front(reference_of(as_sheets(case), OPTIONS), front)
    assert front.status == "feasible"


@pytest.mark.parametrize("size", ["LARGE", "HUGE"])
def test_so_can_those_of_large_cases(briefly, monkeypatch, size):
    for name in {"LARGE", size}:
        monkeypatch.setattr(program, name, 0)
    monkeypatch.setattr(crisp_case, "_recent", crisp_case.OrderedDict())
    case = MODELS["recycling-network"].generate(6, 3)
    front = pareto(case, OPTIONS, method="nsga2")
    check_front(reference_of(as_sheets(case), OPTIONS), front)
    assert len(front.points) > len(front.payoff.rows)


def test_a_seed_repeats_with_any_number_of_workers(briefly):
    case = MODELS["recycling-network"].generate(8, 1)
    one, two, other = (
        [point.objectives for point in pareto(case, replace(OPTIONS, **changed), method="nsga2").points]
        for changed in ({}, {"workers": 3}, {"seed": 1})
    )
    assert one == two != other


def test_it_comes_close_to_the_exact_front():
    case = load_case(sample_path(MODELS["repair-network"].sample))
    grid, evolved = (pareto(case, Options(), method=method) for method in ("augmecon", "nsga2"))
    assert evolved.payoff == grid.payoff
    assert evolved.metrics["hypervolume"] >= 0.97 * grid.metrics["hypervolume"]
    assert len(evolved.points) <= nsga2.MOST_POINTS
