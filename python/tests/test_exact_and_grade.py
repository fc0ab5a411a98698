"""Exact solutions at points, and the grading of arrays."""

import numpy as np
import pytest
import xarray as xr

import shoal

G = 9.81


def test_a_dam_break_onto_dry_land_is_ritters_at_any_point():
    x, t, h0 = np.linspace(-3, 4, 29), 0.25, 2
    found = shoal.exact("riemann", x=x, time=t, left=(h0, 0, 0.7), right=0)
    c = np.clip((2 * np.sqrt(G * h0) - (x - 0.5) / t) / 3, 0, np.sqrt(G * h0))
    np.testing.assert_allclose(found["h"], c**2 / G, atol=1e-14)  # round-off
    np.testing.assert_allclose(found["u"], 2 * (np.sqrt(G * h0) - c) * (c > 0), atol=1e-14)
    np.testing.assert_allclose(found["v"], 0.7 * (c > 0), atol=1e-14)


def test_streams_that_collide_meet_the_jump_condition():
    h = shoal.exact("riemann", x=0.5, left=[1, 2], right=np.array([1, -2]))["h"].item()
    assert (h - 1) * np.sqrt(G * (h + 1) / (2 * h)) == pytest.approx(2, rel=1e-14)  # round-off


def test_points_of_any_shape_agree_with_the_mesh():
    mesh = shoal.exact("vortex", cells=(6, 4), sampling="point", time=0.3).fields
    by_name = shoal.exact("vortex", x=mesh["x"], y=mesh["y"], time=0.3)
    by_place = shoal.exact("vortex", mesh["x"].values, mesh["y"].values[:, None], time=0.3)
    assert by_name["h"].dims == ("y", "x")
    for name in "huv":
        np.testing.assert_allclose(by_name[name], mesh[name], rtol=1e-15)  # u is h u / h
        np.testing.assert_array_equal(by_place[name], by_name[name])


@pytest.mark.parametrize(
    ("case", "keywords", "cause"),
    [
        ("vortex", {"x": [1]}, "need y"),
        ("carrier-greenspan", {"x": 1e300}, "x: 1e\\+300 is outside the domain"),
        ("vortex", {"x": [1, 2], "y": [1, 2, 3]}, "do not pair up"),
        ("vortex", {"x": [np.nan], "y": [1]}, "x: must be finite"),
        ("vortex", {"x": 1, "y": 1, "cells": 8}, "cells is for a mesh"),
        ("vortex", {"left": 1, "right": 1}, "left needs the case riemann"),
        ("riemann", {"x": 1, "left": 1}, "right needs a depth"),
        ("riemann", {"x": 1, "left": -1, "right": 1}, "left needs a depth of 0 or more"),
        ("partial-dam-break", {"x": 1, "y": 1}, "no exact solution"),
    ],
)
def test_exact_refuses_what_it_cannot_give(case, keywords, cause):
    with pytest.raises(ValueError, match=cause):
        shoal.exact(case, **keywords)


def test_grading_our_own_fields_in_any_layout_gives_the_errors_of_the_run():
    run = shoal.run("vortex", cells=(12, 8), every=0.4)
    last = run.fields.isel(time=-1)
    backwards = slice(None, None, -1)
    for fields in (
        run,
        last.transpose("x", "x_face", ...),
        last.isel(y=backwards, x_face=backwards),
        last.assign(h=(100 * last["h"]).assign_attrs(units="cm")),
        {name: last[name].values.tolist() for name in ("h", "u_face", "v_face")},
    ):
        errors = shoal.grade("vortex", fields).report["runs"][0]["errors"]
        for name in "hu":  # the same sums, to round-off
            assert errors[name] == pytest.approx(run.report["runs"][0]["errors"][name], rel=1e-12)


def test_grade_finds_the_order_that_was_planted():
    def fields(n):
        return shoal.exact("riemann", cells=n)["h"].values[0] + 1 / n**2

    result = shoal.grade("riemann", map(fields, (20, 40)), expect_order=2)
    assert result.passed
    assert result.to_dataframe()["order_h"][1] == pytest.approx(2)
    assert not shoal.grade("riemann", [fields(20), fields(40)], expect_order=3).passed
    assert not shoal.grade("riemann", fields(20) * np.nan).passed


def test_a_masked_cell_is_dry_land_only_where_there_is_some():
    h = shoal.exact("ritter", cells=40)["h"].values
    assert shoal.grade("ritter", np.ma.masked_equal(h, 0), max_error=1e-15).passed
    with pytest.raises(ValueError, match="missing"):
        shoal.grade("ritter", np.ma.masked_equal(h, 1))


def test_grade_takes_files(tmp_path):
    shoal.exact("riemann", cells=10, format="csv", out=tmp_path)
    assert shoal.grade("riemann", tmp_path / "fields.csv", max_error=1e-15).passed


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        (np.ones((20, 1)), r"fields\[0\]: h: has the shape \[20, 1\].*transposed"),
        ({"h": np.ones((2, 4)), "u": np.ones((4, 2))}, "u: has the shape.*transposed"),
        ({"h": np.ones(4), "x": [0.25, 0.75]}, "h: has the shape"),
        (xr.Dataset({"h": ("x", np.ones(2)), "u": ("xu", np.ones(3))}), "u: .*rename them"),
        ({"h": np.ones(200), "time": 0.05}, "time=0.05"),
        ({"h": 1}, "no array of depths"),
        ([], "one mesh or more"),
    ],
)
def test_grade_refuses_fields_that_it_cannot_place(fields, cause):
    with pytest.raises(ValueError, match=cause):
        shoal.grade("riemann", fields)
