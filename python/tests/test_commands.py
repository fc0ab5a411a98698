"""The functions, their keywords and their results."""

import inspect
import json
import pickle
import re
import subprocess

import numpy as np
import pytest
import xarray as xr

import shoal


def test_every_command_that_studies_a_solver_is_a_function_with_its_flags_as_keywords(program):
    def entries(*words):
        text = subprocess.check_output([program, *words, "--help"], text=True)
        return re.findall(r"^  ([a-z-]+) ", text, re.MULTILINE)

    commands = set(entries()) - {"cases", "report"}
    assert len(commands) == 11
    for command in commands:
        function = getattr(shoal, command)
        keywords = {flag[2:].replace("-", "_") for flag in entries(command) if flag[0] == "-"}
        assert "out" in keywords
        assert keywords <= set(inspect.signature(function).parameters)
        assert all(f"\n{keyword} : " in function.__doc__ for keyword in keywords)


def test_a_run_gives_the_bits_and_the_files_of_the_program(program, tmp_path):
    flags = "--cells 12x8 --scheme second-order --cfl 0.30000000000000004 --end-time 0.1"
    subprocess.run([program, "run", "vortex", *flags.split(), "--out", tmp_path / "a"], check=True)
    options = {"scheme": "second-order", "cfl": 0.1 + 0.2, "end_time": np.float64(0.1)}
    result = shoal.run("vortex", cells=np.array([12, 8]), out=tmp_path / "b", **options)

    stored = xr.load_dataset(tmp_path / "a/fields.nc", engine="scipy", decode_timedelta=False)
    shoal.run("vortex", cells=4, out=tmp_path / "b")  # which must not change the first result
    assert result["h"].shape == (8, 12)
    for name in ("h", "u", "v", "u_face", "v_face"):
        np.testing.assert_array_equal(result[name], stored[name][-1])
    theirs = json.loads((tmp_path / "a/report.json").read_text())["runs"][0]
    assert result.report["runs"][0] | {"seconds": 0} == theirs | {"seconds": 0}
    assert {p.name for p in (tmp_path / "a").rglob("*")} == {
        p.name for p in (tmp_path / "b").rglob("*")
    }
    with pytest.raises(ValueError, match="no fields"):
        shoal.converge("riemann", cells=[8, 16], out=tmp_path / "b").fields


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"cels": 8}, "unknown keyword 'cels'; did you mean 'cells'"),
        ({"scheme": "second_order"}, "did you mean 'second-order'"),
        ({"scheme": ["robust"]}, "scheme takes one value"),
        ({"cells": 8.5}, "^cells takes N"),
        ({"cells": True}, "^cells takes a number"),
        ({"end_time": -1}, "^end_time takes a finite number"),
        ({"dt": float("nan")}, "^dt takes a finite number"),
        ({"dt": 0.1, "cfl": 0.5}, "^dt fixes the time step and cfl adapts it"),
        ({"zeta_plus": 1}, '^zeta_plus needs limiter="van-leer"'),
        ({"animate": "no"}, "True or False"),
        ({"resume": True}, "resume needs out"),
    ],
)
def test_a_bad_keyword_raises_value_error_in_pythons_words(options, cause):
    with pytest.raises(ValueError, match=cause):
        shoal.run("vortex", **options)


def test_a_breakdown_does_not_raise_but_fails():
    result = shoal.run("riemann", scheme="second-order", dt=0.01)
    assert result.passed is False
    assert not result
    assert "FAIL" in repr(result)
    assert "fail" in set(result.checks["verdict"])


def test_fields_can_be_saved_and_read_again(tmp_path):
    fields = shoal.run("riemann", cells=8).fields
    fields.to_netcdf(tmp_path / "again.nc")
    assert fields.equals(xr.load_dataset(tmp_path / "again.nc"))


def test_snapshots_give_the_fields_a_dimension_of_time():
    result = shoal.run("riemann", cells=20.0, every=0.05, monitor=np.True_, dt=None)
    assert result["h"].dims == ("time", "y", "x")
    assert list(result.fields["time"]) == [0, 0.05, 0.1]
    xr.testing.assert_equal(pickle.loads(pickle.dumps(result)).fields, result.fields)


def test_compare_has_a_row_for_each_combination_and_mesh():
    limiters = ["paper", "max(0, min(1, 2*r))"]
    result = shoal.compare("riemann", limiter=limiters, cells=(n for n in (20, 40)), repeats=1)
    rows = result.to_dataframe()
    assert list(rows["nx"]) == [20, 40, 20, 40]
    assert rows["label"].nunique() == 2
    coarse, fine = rows["error_h"][:2]
    assert rows["order_h"][1] == pytest.approx(np.log2(coarse / fine))


def test_a_notebook_gets_the_tables_and_the_figures():
    result = shoal.converge("vortex", cells=[(8, 4), "16x8"])
    table = next(iter(result.tables.values()))
    assert table.select_dtypes(float).isin(list(result.to_dataframe()["error_h"])).any(axis=None)
    page = result._repr_html_()
    assert "<table>" in page and "16x8" in page
    assert page.count('src="data:image/png') == len(result.figures) > 0
    assert "body {" not in page  # that would restyle the notebook
    assert next(iter(result.figures.values()))._repr_png_().startswith(b"\x89PNG")


def test_the_studies_of_our_own_schemes_pass():
    assert shoal.regress("riemann", scheme="robust").passed
    assert shoal.explore(seed=11, count=2).passed
    assert shoal.verify(scheme="first-order", limiter="upwind", quick=True).passed
    waves = shoal.dispersion(scheme="second-order", wavelengths=[8, 16], waves_only=True)
    assert waves.passed and waves.tables
