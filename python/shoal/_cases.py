"""From a dict with the keys of a case file to that file's text, and the arrays that it names."""

import datetime
import json
import math
import os
import re
from collections.abc import Mapping
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from shoal._arrays import Array, cell_array, is_labelled, numbers, unwrapped

CaseLike = str | os.PathLike[str] | Mapping[str, Any]


def _is_field(path: tuple[str, ...]) -> bool:
    keys = [key for key in path if key != "otherwise"]  # what lies outside polygons
    if len(keys) == 1:
        return keys[0] in ("bed", "solid", "rain", "infiltration")
    return len(keys) == 2 and keys[0] in ("initial", "friction")


class Label(NamedTuple):
    """The coordinates of a DataArray along one axis, for the compiled module to hold to the grid."""

    place: str
    axis: str
    at: Array


class CaseText:
    """Only what JSON cannot hold is refused here. The reader of case files judges the rest."""

    def __init__(self, case: Mapping[str, Any], name: str) -> None:
        self._name = name
        self.arrays: dict[str, Array] = {}
        self.labels: list[Label] = []
        self.text = json.dumps(self._plain(case, ()))

    def _plain(self, value: Any, path: tuple[str, ...]) -> Any:
        place = f"{self._name}: {'.'.join(path)}"
        value = unwrapped(value)
        if value is None or isinstance(value, str | bool):
            return value
        if isinstance(value, Real | Decimal):
            if not math.isfinite(value):
                raise ValueError(f"{place}: must be finite, but is {value}")
            return int(value) if isinstance(value, Integral) else float(value)
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if isinstance(value, datetime.date):
            return value.isoformat()
        if isinstance(value, Mapping):
            return {str(key): self._plain(value[key], (*path, str(key))) for key in value}
        if not (isinstance(value, list | tuple | range) or hasattr(value, "__array__")):
            raise ValueError(
                f"{place}: cannot be a {type(value).__name__}; "
                "a field is a number, a formula as text, an array or a dict"
            )
        if _is_field(path):
            self.arrays[".".join(path)] = cell_array(value, place)
            if is_labelled(value):
                self._read_labels(
                    value, place, is_length_or_speed=path[0] not in ("solid", "friction")
                )
            return {"array": ".".join(path)}
        items = np.asanyarray(value).tolist() if hasattr(value, "__array__") else value
        return [self._plain(item, (*path, str(k))) for k, item in enumerate(items)]

    def _read_labels(self, array: Any, place: str, is_length_or_speed: bool) -> None:
        for axis in "xy":
            if axis in array.indexes:
                self.labels.append(Label(place, axis, np.sort(numbers(array[axis], place))))
        units = str(array.attrs.get("units", "m"))
        letters = re.sub("[^a-z]|per", "", units.lower())
        if is_length_or_speed and not re.fullmatch(
            "((m|meters?|metres?)(s|sec|second)?)?", letters
        ):
            raise ValueError(f"{place}: has the units {units!r}; convert it to metres and seconds")
