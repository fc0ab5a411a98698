"""An exact solution at any points."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from shoal import _core
from shoal._arrays import ATTRIBUTES, is_labelled, numbers
from shoal._call import Call

if TYPE_CHECKING:
    import xarray as xr


def _labelled(given: dict[str, Any]) -> dict[str, xr.DataArray]:
    """DataArrays are broadcast by the names of their dimensions, and others as NumPy does it."""
    import xarray as xr

    values = {axis: numbers(at, axis) for axis, at in given.items()}
    for axis, at in values.items():
        if not np.isfinite(at).all():
            raise ValueError(f"{axis}: must be finite, but holds {at[~np.isfinite(at)][0]}")
    try:
        if all(is_labelled(given[axis]) or values[axis].ndim == 0 for axis in given):
            arrays = [xr.DataArray(at).astype(float) for at in given.values()]
            return dict(zip(given, xr.broadcast(*xr.align(*arrays, join="exact")), strict=True))
        spread = np.broadcast_arrays(*values.values())
    except ValueError:
        shapes = " and ".join(
            f"{axis} has the shape {list(at.shape)}" for axis, at in values.items()
        )
        raise ValueError(
            f"{shapes}, which do not pair up; for a grid, use numpy.meshgrid"
        ) from None
    names = {1: ["point"], 2: ["row", "column"]}.get(spread[0].ndim)
    return {axis: xr.DataArray(at, dims=names) for axis, at in zip(given, spread, strict=True)}


def exact_at(call: Call, x: Any, y: Any) -> xr.Dataset:
    import xarray as xr

    if x is None:
        raise ValueError("y needs x")
    for name in ("--cells", "--sampling", "--format", "--out", "--figures"):
        if name in call.given:
            raise ValueError(f"{name[2:]} is for a mesh, and cannot go with the points x and y")
    points = _labelled({"x": x} if y is None else {"y": y, "x": x})
    like = points["x"]
    with call.display:
        found = _core.exact_at(call, *(numbers(points.get(a, []), a).ravel() for a in "xy"))
    time = found.pop("time").item()
    variables = {k: (like.dims, v.reshape(like.shape), ATTRIBUTES[k]) for k, v in found.items()}
    own = {a: (at.dims, at.values, ATTRIBUTES[a]) for a, at in points.items() if a not in at.dims}
    fields = xr.Dataset(variables, {name: like[name] for name in like.indexes})
    return fields.assign_coords(own).assign_coords(time=((), time, ATTRIBUTES["time"]))
