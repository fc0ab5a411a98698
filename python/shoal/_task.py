"""A Python function as a solver."""

import functools
import inspect
import json
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoal._arrays import Array, Fields, centres, fields_of, shaped
from shoal._result import Result

_KEPT_EXCEPTIONS = 100  # each holds on to its function's arrays


class Unsupported(Exception):
    """Raise this in a solver to skip a task, as a program does with status 77."""


@dataclass(eq=False, repr=False)
class Task:
    """What a solver's function is given: a case on a mesh, in SI units.

    `z`, `h`, `u` and `v` are the bed and the initial state in the cells, as [y, x], and 0 where
    `solid` is true. `u_face`, [ny, nx + 1], and `v_face`, [ny + 1, nx], serve a staggered grid.
    The function may change them. The rest are the keys of task.json in docs/grading.md.

    The function returns the fields at `end_time`: a dict or Dataset of `h` and, if it can, `u` and
    `v`. It raises `Unsupported` if `needs` has a feature that it lacks.
    """

    case: str
    gravity: float
    end_time: float
    cells: tuple[int, int]
    x_edges: Array
    y_edges: Array
    z: Array
    h: Array
    u: Array
    v: Array
    u_face: Array
    v_face: Array
    solid: NDArray[np.bool_]
    needs: frozenset[str]
    dry_tolerance: float
    boundaries: dict[str, Any]
    friction: dict[str, Any]
    sources: dict[str, str] = field(default_factory=dict)
    points: list[dict[str, Any]] = field(default_factory=list)
    rain: float | dict[str, Any] = 0.0
    nodata: dict[str, Any] | None = None

    @property
    def x(self) -> Array:
        """The centres of the columns."""
        return centres(self.x_edges)

    @property
    def y(self) -> Array:
        """The centres of the rows."""
        return centres(self.y_edges)

    def __repr__(self) -> str:
        return f"<shoal.Task {self.case} {self.cells[0]}x{self.cells[1]}>"


def _task_of(text: str, flat: dict[str, Array]) -> Task:
    keys = json.loads(text)
    keys |= shaped(flat, *keys["cells"])
    keys |= {name: np.array(keys[name], dtype=np.float64) for name in ("x_edges", "y_edges")}
    keys |= {"cells": tuple(keys["cells"]), "needs": frozenset(keys["needs"])}
    return Task(**{name: keys[name] for name in keys.keys() & Task.__dataclass_fields__.keys()})


class Stopped(BaseException):
    """Ends a solver's function whose study has been stopped."""


class TimedOut(Stopped):
    """Ends one whose time is up. That is a failure, and its traceback shows where the time went."""


class Reply(NamedTuple):
    seconds: float
    fields: Fields | None = None
    unsupported: bool = False
    fault: str = ""
    account: str = ""


class Function:
    """What the compiled runner calls, from any thread."""

    def __init__(self, solve: Callable[[Task], Any], exceptions: list[BaseException]) -> None:
        self._solve = solve
        self._exceptions = exceptions
        named: Any = solve.func if isinstance(solve, functools.partial) else solve
        self.name: str = getattr(named, "__name__", type(named).__name__)
        self.source = inspect.getfile(named) if inspect.isfunction(named) else ""

    def __call__(self, text: str, flat: dict[str, Array]) -> Reply:
        task = _task_of(text, flat)
        label, end_time = repr(task), task.end_time
        start = time.perf_counter()
        try:
            returned = self._solve(task)
        except Unsupported:
            return Reply(time.perf_counter() - start, unsupported=True)
        except (Exception, SystemExit, TimedOut) as error:
            return self._failure(error, label, time.perf_counter() - start)
        seconds = time.perf_counter() - start
        if returned is None:
            return Reply(seconds, fault="returned None", account="It must return h, u and v.")
        try:
            fields = returned.fields if isinstance(returned, Result) else returned
            return Reply(seconds, fields_of(fields, "the result", end_time))
        except ValueError as error:
            return Reply(seconds, fault="gave no result to grade", account=str(error))

    def _failure(self, error: BaseException, label: str, seconds: float) -> Reply:
        own = error.__traceback__  # starts with this module's frame
        lines = traceback.format_exception(type(error), error, own.tb_next if own else None)
        if len(self._exceptions) < _KEPT_EXCEPTIONS:
            error.add_note(f"in {label}")
            self._exceptions.append(error)
        account = "".join(lines).encode(errors="replace").decode().strip().removesuffix(".") + "."
        return Reply(seconds, fault=f"raised {type(error).__name__}", account=account)
