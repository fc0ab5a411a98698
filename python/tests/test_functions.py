"""A Python function as a solver."""

import functools
import json
import threading
import traceback

import numpy as np
import pytest

import shoal

HUMP = {
    "grid": {"x": [0, 10], "cells": 64},
    "initial": {"depth": 1 + 0.1 * np.exp(-(np.linspace(-5, 5, 64) ** 2))},
    "end_time": 0.5,
}


def idle(task):
    return {"h": task.h, "u": task.u, "v": task.v}


def endless(task):
    while True:
        pass


def test_the_suite_passes_a_sound_solver_and_fails_an_idle_one(rusanov):
    cases = ["riemann", "ritter", HUMP]
    result = shoal.suite(rusanov, cases=cases, order=1, quick=True)
    assert result.passed
    assert list(result.tables["scorecard"]["verdict"]) == ["pass", "skipped: needs dry", "pass"]
    assert not shoal.suite(idle, cases="riemann", order=1, quick=True).passed


def test_a_function_gets_the_task_that_a_program_gets(tmp_path):
    case = {
        "grid": {"x": [0, 3], "y": [0, 1], "cells": [6, 4]},
        "bed": "x / 10",
        "solid": "x > 2.5 && y > 0.5",
        "initial": {"level": 1, "u": "y", "v": "x * y"},
        "friction": {"manning": 0.02},
        "boundaries": {"west": {"discharge": 0.1}, "north": "open"},
        "end_time": 0.01,
    }
    tasks = []
    shoal.compare(case, solver=["true", tasks.append], cells=[(6, 4)], repeats=1, out=tmp_path)
    task, folder = tasks[0], tmp_path / "runs/solver-1/case/6x4"
    for key, value in json.loads((folder / "task.json").read_text()).items():
        if key != "format":
            own = getattr(task, key)
            assert (sorted(own) if isinstance(value, list) else own) == (
                sorted(value) if isinstance(value, list) else value
            )

    def columns(name):
        return np.loadtxt(folder / name, delimiter=",", skiprows=1).T

    arrays = (*np.meshgrid(task.x, task.y), task.z, task.h, task.u, task.v)
    np.testing.assert_array_equal([a[~task.solid] for a in arrays], columns("initial.csv"))
    np.testing.assert_array_equal(task.u_face, columns("initial.u_face.csv")[2].reshape(4, 7))
    np.testing.assert_array_equal(task.v_face, columns("initial.v_face.csv")[2].reshape(5, 6))


def test_an_exception_fails_its_own_case_and_keeps_its_traceback(rusanov):
    def fragile(task):
        return 1 / 0 if task.case == "case" else rusanov(task)

    result = shoal.suite(fragile, cases=[HUMP, "riemann"], order=1, quick=True)
    verdicts = list(result.tables["scorecard"]["verdict"])
    assert verdicts == ["FAIL: raised ZeroDivisionError", "pass"]
    (error,) = result.exceptions
    assert traceback.extract_tb(error.__traceback__)[-1].name == "fragile"
    assert any("1 / 0" in check.get("reason", "") for check in result.report["checks"])


@pytest.mark.parametrize(
    ("solver", "cause"),
    [
        (lambda task: None, "returned None"),
        (lambda task: {"h": task.h.T}, "transposed"),
        (lambda task: {"h": task.h[:, 1:]}, "but the task needs [ny, nx] = [4, 8]"),
        (lambda task: {"h": task.h * np.nan}, "NaN"),
        (lambda task: {"d": task.h}, "found no depth"),
        (lambda task: "done", "must be real numbers"),
        (lambda task: exit(77), "SystemExit"),
    ],
)
def test_a_bad_answer_fails_with_its_cause(solver, cause):
    result = shoal.converge("vortex", solver=solver, cells=[(8, 4), (16, 8)])
    assert not result.passed
    assert cause in json.dumps(result.report)


def test_a_function_that_never_returns_times_out():
    result = shoal.suite(endless, cases="riemann", quick=True, timeout=0.05)
    assert result.tables["scorecard"]["verdict"][0] == "FAIL: timed out after 0.05 s"
    assert traceback.extract_tb(result.exceptions[0].__traceback__)[-1].name == "endless"


def test_the_end_of_a_search_is_no_fault_of_the_function():
    result = shoal.explore(solver=endless, minutes=0.002, threads=2)
    assert not result.exceptions and not result.findings


def test_converge_finds_first_order_though_water_leaves(rusanov):
    result = shoal.converge("riemann", solver=rusanov, cells=[100, 200])
    assert result.passed
    assert 0.5 < result.to_dataframe()["order_h"][1] < 1.1  # of any monotone scheme, at a shock
    draining = HUMP | {"boundaries": {"east": "open"}, "end_time": 2}
    assert shoal.converge(draining, solver=rusanov).passed
    assert not shoal.converge("riemann", solver=idle, cells=[25, 50]).passed
    with pytest.raises(ValueError, match="^cfl is for our own schemes, and cannot go with solver"):
        shoal.converge("riemann", solver=rusanov, cfl=0.5)


def test_regress_sees_a_function_get_worse(rusanov, tmp_path):
    def worse(task):
        task.gravity *= 1.2
        return rusanov(task)

    regress = functools.partial(shoal.regress, ["riemann", HUMP], baseline=tmp_path / "b.json")
    assert regress(solver=rusanov, accept="First results").passed
    assert regress(solver=rusanov).passed
    assert not regress(solver=worse).passed


def test_compare_and_dispersion_take_functions_which_may_call_shoal(rusanov):
    solvers = [lambda task: shoal.exact(task.case, cells=task.cells), lambda task: rusanov(task)]
    result = shoal.compare("riemann", scheme="robust", solver=solvers, cells=40, repeats=1)
    errors = result.to_dataframe().set_index("label")["error_h"]
    assert errors["<lambda>"] == 0 < errors["robust"] < errors["<lambda>-2"]
    waves = shoal.dispersion(solver=rusanov, wavelengths=[16], waves_only=True)
    assert waves.passed and "solve" in repr(waves)


def test_explore_calls_a_function_from_its_threads_and_its_findings_are_cases():
    threads = set()

    def leaky(task):
        threads.add(threading.get_ident())
        return idle(task) | {"h": -task.h}

    result = shoal.explore(solver=leaky, count=3, threads=3)
    assert not result.passed
    assert threads and threading.get_ident() not in threads
    name = next(iter(result.findings))
    again = f"shoal.explore(result.findings['{name}'], solver=leaky)"
    assert again in repr(result)
    assert not eval(again).passed
