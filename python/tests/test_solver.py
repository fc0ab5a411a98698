"""Stepping a Solver."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import shoal


def test_stepping_ends_on_the_bits_of_a_run():
    options = {"cells": (40, 20), "end_time": 1}
    solver, result = (
        shoal.Solver("partial-dam-break", **options),
        shoal.run("partial-dam-break", **options),
    )
    volume = solver.totals["volume"]
    while solver.step():
        assert solver.last_dt > 0
    assert (solver.time, solver.steps) == (1, result.report["runs"][0]["steps"])
    assert solver.totals["volume"] == pytest.approx(volume, rel=1e-14)  # round-off
    for name in ("x", "y", "z", "h", "u", "v", "u_face", "v_face"):
        np.testing.assert_array_equal(solver.fields[name], result[name])
    row = solver.row(-3)
    np.testing.assert_array_equal(row.h, result["h"][17].fillna(0))
    np.testing.assert_array_equal(row.v_north, result["v_face"][18])
    np.testing.assert_array_equal(row.solid, np.isnan(result["h"][17]))


def test_arrays_keep_their_values_when_the_solver_steps_on_and_goes():
    solver = shoal.Solver("riemann", cells=4)
    h, row = solver.h, solver.row(0)
    solver.advance_to(0.1)
    assert solver.h[0, 2] > 0.2
    del solver
    assert h.tolist() == [row.h.tolist()] == [[1, 1, 0.2, 0.2]]
    with pytest.raises(ValueError, match="read-only"):
        h[0, 0] = 2


def test_a_solver_refuses_what_it_cannot_do():
    solver = shoal.Solver("riemann", scheme="second-order", dt=0.01)
    with pytest.raises(IndexError, match="no row 1"):
        solver.row(1)
    with pytest.raises(ValueError, match="finite"):
        solver.advance_to(np.nan)
    with pytest.raises(ValueError, match="go back"):
        solver.advance_to(-1)
    with pytest.raises(shoal.Breakdown, match="step"):
        solver.advance_to(0.1)
    assert np.isfinite(solver.h).all()


@pytest.mark.filterwarnings("ignore:the manufactured source")
def test_solvers_and_runs_on_several_threads_give_the_same_bits():
    case, options = "manufactured-periodic", {"cells": 8, "end_time": 0.2, "threads": 1}
    expected = shoal.run(case, **options)["h"]
    solvers = [shoal.Solver(case, **options) for _ in range(3)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda solver: solver.advance_to(0.2), solvers * 2))
        runs = list(pool.map(lambda _: shoal.run(case, **options), range(8)))
    for h in [solver.h for solver in solvers] + [run["h"] for run in runs]:
        np.testing.assert_array_equal(h, expected)
