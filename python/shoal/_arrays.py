"""From what users hold to contiguous arrays of float64 as [y, x], and back."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypeGuard

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import xarray as xr

Array = NDArray[np.float64]

ATTRIBUTES = {
    "x": {"units": "m"},
    "y": {"units": "m"},
    "time": {"units": "s"},
    "z": {"long_name": "bed elevation", "units": "m"},
    "h": {"long_name": "water depth", "units": "m"},
    "u": {"long_name": "velocity along x", "units": "m s-1"},
    "v": {"long_name": "velocity along y", "units": "m s-1"},
}


def is_labelled(value: object) -> TypeGuard[xr.DataArray]:
    """Whether it is a DataArray. Importing xarray only to ask would take half a second."""
    return "xarray" in sys.modules and isinstance(value, sys.modules["xarray"].DataArray)


def unwrapped(value: Any) -> Any:
    """A scalar of NumPy's as Python's. A date or a duration is text: as a number it has no unit."""
    if getattr(value, "ndim", None) != 0:
        return value
    return str(np.asarray(value)[()]) if value.dtype.kind in "mM" else value.item()


def numbers(value: Any, place: str, masked: float | None = None) -> Array:
    """`value` as float64, with `masked` in place of masked entries, which are otherwise refused."""
    try:
        given = np.ma.asarray(value)
        if given.dtype.kind not in "biufO":
            raise TypeError(f"its dtype is {given.dtype}")
        array = np.array(given.data, dtype=np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"{place}: must be real numbers, in rows of one length ({error})"
        ) from None
    if np.any(given.mask):
        if masked is None:
            index = "".join(f"[{k}]" for k in np.argwhere(given.mask)[0])
            raise ValueError(f"{place}: is masked at {index}; give it a value there with filled()")
        array[given.mask] = masked
    return array


def _axes_of(array: xr.DataArray) -> list[str] | None:
    """Its dimensions along y and x, in that order. None if another has more than one value."""
    axes: list[str] = [name for name in ("y", "y_face", "x", "x_face") if name in array.dims]
    others = [size for name, size in array.sizes.items() if name not in axes]
    return axes if axes and all(size == 1 for size in others) else None


def _from_south_west(array: xr.DataArray, place: str) -> xr.DataArray:
    axes = _axes_of(array)
    if axes is None:
        raise ValueError(
            f"{place}: has the dimensions {array.dims}, but needs y and x alone; "
            "rename them, or select from the others"
        )
    array = array.squeeze([name for name in array.dims if name not in axes]).transpose(*axes)
    for name in axes:
        if name in array.coords and not array.indexes[name].is_monotonic_increasing:
            array = array.sortby(name)
    return array if axes[-1].startswith("x") else array.expand_dims(column=1, axis=1)


def cell_array(value: Any, place: str, masked: float | None = None) -> Array:
    """A value for each cell. A flat list is one row; a DataArray is laid out by its labels."""
    if is_labelled(value) and not all(str(name).startswith("dim_") for name in value.dims):
        value = _from_south_west(value, place)
    array = numbers(value, place, masked)
    if array.ndim not in (1, 2) or array.size == 0:
        raise ValueError(f"{place}: has the shape {list(array.shape)}, but needs [ny, nx]")
    return np.atleast_2d(array)


class Fields(NamedTuple):
    """A solver's fields on one mesh. Without `x` and `y`, they lie on the case's domain."""

    name: str
    arrays: dict[str, Array]
    x: Array
    y: Array
    time: float | None


def _seconds(time: Any, place: str) -> Array:
    time = np.asarray(time)
    if time.dtype.kind == "M":
        raise ValueError(f"{place}: has dates, but needs seconds since the start")
    return numbers(time / np.timedelta64(1, "s") if time.dtype.kind == "m" else time, place)


def _nearest_record(value: Any, time: float, place: str) -> Any:
    if not (is_labelled(value) and "time" in value.dims and "time" in value.coords):
        return value
    return value.isel(time=int(np.argmin(abs(_seconds(value["time"], place) - time))))


def fields_of(given: Any, name: str, time: float) -> Fields:
    """From a Dataset, a dict of arrays or the depth alone. Of several times it takes the nearest."""
    if not isinstance(given, Mapping):
        given = {(given.name if is_labelled(given) else None) or "h": given}
    keys = [key for key in given if not str(key).endswith(("_bounds", "_bnds"))]  # of the cells
    values = {str(key): _nearest_record(given[key], time, f"{name}: time") for key in keys}
    coordinates: dict[str, Any] = {
        key: values.pop(key) for key in ("x", "y", "time") if key in values
    }

    arrays, constants = {}, {}
    for key, value in values.items():
        place = f"{name}: {key}"
        on_faces = key.endswith("_face")
        if is_labelled(value) and _axes_of(value):
            value = _from_south_west(value, place)
            for axis in ("x", "y", "time"):
                if axis in value.coords and (axis == "time" or axis in value.dims):
                    if not np.array_equal(coordinates.setdefault(axis, value[axis]), value[axis]):
                        raise ValueError(f"{place}: has another {axis} than the fields before it")
            if value.attrs.get("units") and not on_faces:
                key += f" ({value.attrs['units']})"  # as a table's heading has it
        if np.isscalar(value) or getattr(value, "ndim", None) == 0:
            constants[key] = numbers(value, place)
        else:
            # As in a file, a fill value may be dry land, and a closed face may hold anything.
            arrays[key] = cell_array(value, place, masked=np.nan if on_faces else 1e36)
    shapes = [array.shape for key, array in arrays.items() if not key.endswith("_face")]
    if not shapes:
        raise ValueError(
            f"{name}: has no array of depths; give a dict of h, u and v, each [ny, nx]"
        )
    arrays |= {key: np.full(shapes[0], value) for key, value in constants.items()}

    x, y = (numbers(coordinates.get(axis, []), f"{name}: {axis}") for axis in "xy")
    if x.ndim != 1 or y.ndim != 1:
        raise ValueError(f"{name}: x and y need one value for each column and each row")
    stated = (
        _seconds(coordinates["time"], f"{name}: time").item() if "time" in coordinates else None
    )
    return Fields(name, arrays, x, y, stated)


def shaped(flat: dict[str, Array], nx: int, ny: int) -> dict[str, NDArray[Any]]:
    """The flat arrays of the compiled module, as [y, x]."""
    shapes = {"u_face": (ny, nx + 1), "v_face": (ny + 1, nx)}
    arrays: dict[str, NDArray[Any]] = {
        name: values.reshape(shapes.get(name, (ny, nx))) for name, values in flat.items()
    }
    arrays["solid"] = arrays["solid"] != 0
    return arrays


def centres(edges: Array) -> Array:
    return (edges[:-1] + edges[1:]) / 2
