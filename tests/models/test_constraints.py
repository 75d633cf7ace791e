"""Leaves each block of constraints out in turn, to show that it is needed and that the audit notices."""

from itertools import islice

import numpy as np
import pytest
from pytest import approx

from engine.core.errors import AuditFailed
from engine.methods.lexicographic import Ranking, rank
from engine.methods.payoff import Infeasible
from engine.models.common.formulation import Formulation
from engine.planning.choices import choose
from engine.planning.crisp_case import CrispCase
from engine.solver.clock import Clock
from tests.support.judge import PAPERS, random_problem


def only_tightens(block):
    return block.startswith("implied_by_")


def built(case, options, leave_out):
    """The crisp case without some blocks, or None if it plainly has no plan; and all its blocks."""
    blocks, require = set(), Formulation.require

    def selective(form, name, *rest, **more):
        blocks.add(name)
        return None if leave_out(name) else require(form, name, *rest, **more)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Formulation, "require", selective)
        try:
            return CrispCase(case, choose(case, options).caution), blocks
        except Infeasible:
            return None, blocks


def optima(crisp):
    """The least value of each objective, and a plan that has it."""
    if crisp is None:
        return []
    count = len(crisp.model.objectives)
    plans = (rank(crisp.program, Ranking([h], np.full(count, np.inf), 0), Clock()).x for h in range(count))
    return [(crisp.program.values(x)[h], x) for h, x in enumerate(plans) if x is not None]


def problems(name):
    return (random_problem(name, seed)[1:] for seed in range(150))


@pytest.mark.parametrize("name", PAPERS)
def test_every_constraint_binds_in_some_case_and_the_audit_catches_its_loss(name):
    blocks = set().union(*(built(*problem, only_tightens)[1] for problem in islice(problems(name), 25)))
    unproved = {block for block in blocks if not only_tightens(block)}
    assert len(unproved) >= 6
    for case, options in problems(name):
        crisp, present = built(case, options, only_tightens)
        best = [value for value, _ in optima(crisp)] or [np.inf] * 3
        for block in sorted(unproved & present):
            loose, _ = built(case, options, lambda other, block=block: other == block or only_tightens(other))
            for (value, x), proper in zip(optima(loose), best, strict=False):
                if value < proper - 1e-3 * max(1, abs(value)):
                    with pytest.raises(AuditFailed):
                        loose.plan(x)
                    unproved.discard(block)
        if not unproved:
            break
    assert not unproved


@pytest.mark.parametrize("name", PAPERS)
def test_blocks_that_only_tighten_change_no_optimum(name):
    for case, options in islice(problems(name), 12):
        tight, plain = (optima(built(case, options, skip)[0]) for skip in (lambda _: False, only_tightens))
        assert [value for value, _ in tight] == approx([value for value, _ in plain], rel=1e-6, abs=1e-6)
