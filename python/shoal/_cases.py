"""From a dict with the keys of a case file to that file's text, and the arrays that it names."""

import datetime
import json
import math
import os
from collections.abc import Mapping
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np

from shoal._arrays import Array, cell_array

CaseLike = str | os.PathLike[str] | Mapping[str, Any]


def _is_field(path: tuple[str, ...]) -> bool:
    keys = [key for key in path if key != "otherwise"]  # what lies outside polygons
    if len(keys) == 1:
        return keys[0] in ("bed", "solid", "rain", "infiltration")
    return len(keys) == 2 and keys[0] in ("initial", "friction")


class CaseText:
    """Only what JSON cannot hold is refused here. The reader of case files judges the rest."""

    def __init__(self, case: Mapping[str, Any], name: str) -> None:
        self._name = name
        self.arrays: dict[str, Array] = {}
        self.text = json.dumps(self._plain(case, ()))

    def _plain(self, value: Any, path: tuple[str, ...]) -> Any:
        place = f"{self._name}: {'.'.join(path)}"
        if getattr(value, "ndim", None) == 0:
            value = value.item()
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
            return {"array": ".".join(path)}
        items = np.asanyarray(value).tolist() if hasattr(value, "__array__") else value
        return [self._plain(item, (*path, str(k))) for k, item in enumerate(items)]
