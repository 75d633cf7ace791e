"""One front by pyaugmecon on Alphacut's own formulation. `fronts.py` runs it in the peer's environment."""

import json
import multiprocessing
import sys
from pathlib import Path


def main(workbook, gap, grid, workers, output):
    import pyomo.environ as pyo
    from pyaugmecon import PyAugmecon

    from engine.core.options import Options
    from engine.models.common.formulation import Formulation
    from engine.models.registry import BOOKS, model_of
    from engine.planning.choices import choose
    from engine.workbook.reader import read_case

    case = read_case(workbook, BOOKS)
    model, form = model_of(case), Formulation()
    model.formulate(case, choose(case, Options()).caution, form)
    built = form.draft.model
    built.obj_list = pyo.ObjectiveList()
    for objective in model.objectives:
        sense = pyo.maximize if objective.maximise else pyo.minimize
        built.obj_list.add(expr=form.draft.objectives[objective.name], sense=sense).deactivate()
    config = {
        "mode": "sampled",
        "sample_points": int(grid),
        "nadir_strategy": "payoff",
        "nadir_undercut": 1,
        "workers": int(workers),
        "solver_options": {"mip_rel_gap": float(gap)},
        "write_csv": False,
        "progress_bar": False,
        "log_to_console": False,
    }
    result = PyAugmecon(built, config).solve()
    points = [{"objectives": dict(zip(model.objective_names, point, strict=True))} for point in result.points]
    Path(output).write_text(json.dumps({"points": points, "solves": result.models_solved}))


if __name__ == "__main__":
    multiprocessing.set_start_method("spawn", force=True)
    main(*sys.argv[1:])
