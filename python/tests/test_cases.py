"""Cases as dicts, with arrays for their fields."""

import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import shoal

BED = np.arange(15.0).reshape(3, 5)  # no two cells alike, so any turn or flip shows
LABELLED = xr.DataArray(BED, {"y": [0.5, 1.5, 2.5], "x": np.arange(5) + 0.5}, ("y", "x"))


def lake(bed=BED, **keys):
    grid = {"x": [0, 5], "y": [0, 3], "cells": [5, 3]}
    return {"grid": grid, "bed": bed, "initial": {"level": 20}, "end_time": 0.5} | keys


@pytest.mark.parametrize(
    "bed",
    [
        BED,
        BED.tolist(),
        np.asfortranarray(BED),
        BED[::-1, ::-1].copy()[::-1, ::-1],
        np.repeat(BED, 2, axis=1)[:, ::2],
        *(BED.astype(kind) for kind in ("u1", "i8", "f2", "f4", ">f8", "g", object)),
        np.ma.masked_less(BED, -1),
        pd.DataFrame(BED),
        xr.DataArray(BED),
        LABELLED.transpose("x", "y").assign_attrs(units="metres"),
        LABELLED.isel(y=slice(None, None, -1)).expand_dims("band"),
    ],
)
def test_an_array_of_any_kind_gives_the_same_lake_at_rest(bed):
    result = shoal.run(lake(bed))
    assert result.passed
    assert result.fields["z"].dims == ("y", "x")
    np.testing.assert_array_equal(result.fields["z"], BED)
    np.testing.assert_allclose(result.fields["h"], 20 - BED, rtol=1e-14)  # round-off


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (lake(BED.T), r"bed: has the shape \[5, 3\].*transposed"),
        (lake(BED[:, :4]), r"bed: has the shape \[3, 4\].*\[3, 5\]"),
        (lake(BED[None]), r"bed: has the shape \[1, 3, 5\]"),
        (lake(np.empty((0, 5))), r"bed: has the shape \[0, 5\]"),
        (lake(np.where(BED == 7, np.nan, BED)), r"bed: must be finite, but \[1\]\[2\] is nan"),
        (lake(np.ma.masked_equal(BED, 7)), r"bed: is masked at \[1\]\[2\]"),
        (lake(list(np.ma.masked_equal(BED, 7))), r"bed: is masked at \[1\]\[2\]"),
        (
            lake(LABELLED.assign_coords(x=LABELLED.x + 1)),
            "bed: has x = 1.5 for the cell from 0 to 1",
        ),
        (lake(LABELLED.assign_attrs(units="mm")), "bed: has the units 'mm'"),
        (lake(end_time=np.timedelta64(1, "ns")), "end_time: must be a number"),
        (lake(BED + 0j), "bed: must be real numbers.*complex"),
        (lake([[1, 2], [3]]), "bed: must be real numbers, in rows of one length"),
        (lake(LABELLED.rename(x="lon", y="lat")), "bed: has the dimensions.*rename"),
        (lake(lambda x, y: x), "bed: cannot be a function"),
        (lake(initial={"depth": BED - 1}), "initial.depth: must not be negative"),
        (lake(end_time=np.nan), "end_time: must be finite"),
        (lake(endtime=1), "did you mean 'end_time'"),
        ("vortx", "did you mean 'vortex'"),
        (None, "a name, a path or a dict"),
    ],
)
def test_a_bad_case_raises_value_error_with_its_cause(case, cause):
    with pytest.raises(ValueError, match=cause):
        shoal.run(case)


def test_a_dict_runs_as_its_file_does(tmp_path):
    case = lake(
        grid={"x_edges": np.array([0, 1, 2, 4, 6, 9]), "y": (0, np.float32(3))},
        solid=BED == 3,
        initial={"depth": 1 + BED / 10, "u": np.int64(1)},
        friction={"manning": np.full((3, 5), 0.03)},
        gauges=[{"name": "pier", "x": np.array(3), "y": 2.5}],
        boundaries={"east": "free"},
    )
    file = tmp_path / "case.json"
    file.write_text(json.dumps(case, default=lambda value: (1 * value).tolist()))
    given, stored = shoal.run(case), shoal.run(file)
    xr.testing.assert_equal(given.fields, stored.fields)
    pd.testing.assert_frame_equal(given.gauges, stored.gauges)
    np.testing.assert_array_equal(np.isnan(given["h"]), BED == 3)
    assert given.gauges["pier.h"][0] == pytest.approx(1 + BED[2, 2] / 10)
    assert given.discharges["east"].iloc[-1] < 0


def test_a_reports_warning_is_one_of_pythons():
    with pytest.warns(UserWarning, match="Strickler") as caught:
        shoal.run(lake(friction={"manning": 30}))
    assert caught[0].filename == __file__
