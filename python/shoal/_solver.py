"""Our schemes, one step at a time."""

from __future__ import annotations

import operator
import threading
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoal import _core
from shoal._arrays import ATTRIBUTES, Array, centres, shaped
from shoal._call import Call
from shoal._cases import CaseLike
from shoal._display import Display, warn_of
from shoal._options import documented

if TYPE_CHECKING:
    import xarray as xr


class Breakdown(RuntimeError):
    """A step of a Solver gave a NaN or a negative depth, or is unstable. The last state remains."""


class Row(NamedTuple):
    """A row of a Solver's cells, from the west. `u_face` has one more value than the others."""

    z: Array
    h: Array
    u: Array
    v: Array
    u_face: Array
    v_south: Array
    v_north: Array
    solid: NDArray[np.bool_]


@documented
class Solver:
    """One of our schemes on a case, which you step yourself.

    Its arrays are [y, x], and hold 0 in solid cells. They are read-only copies, so they keep their
    values when the solver steps on or goes.

    >>> solver = shoal.Solver("riemann", cells=100)
    >>> while solver.step():
    ...     deepest = solver.h.max()
    """

    def __init__(self, case: CaseLike, **options: Any) -> None:
        call = Call("Solver", options, CASE=case)
        self._stepper = _core.stepper(call)
        self._quiet = "--quiet" in call.given
        self._lock = threading.RLock()  # a step runs without the GIL
        self._arrays: dict[str, NDArray[Any]] = {}
        #: The case's, in seconds.
        self.end_time = self._stepper.end_time()
        #: The cells' edges, and their centres.
        self.x_edges, self.y_edges = self._stepper.x_edges(), self._stepper.y_edges()
        self.x, self.y = centres(self.x_edges), centres(self.y_edges)
        warn_of(self._stepper.notes())

    def step(self, end_time: float | None = None) -> bool:
        """One step towards `end_time`, by default the case's. Returns False once it is there."""
        return self._advance(self.end_time if end_time is None else end_time, one_step=True)

    def advance_to(self, time: float) -> None:
        """Steps until `time`, which the last step meets exactly."""
        if time < self.time:
            raise ValueError(
                f"the solver is at t = {self.time:g} s, and cannot go back to {time:g} s"
            )
        self._advance(time, one_step=False)

    @property
    def time(self) -> float:
        """In seconds."""
        with self._lock:
            return self._stepper.time()

    @property
    def steps(self) -> int:
        """How many it has taken."""
        with self._lock:
            return self._stepper.steps()

    @property
    def last_dt(self) -> float:
        """The length of the last step; 0 before the first."""
        with self._lock:
            return self._stepper.last_dt()

    @property
    def totals(self) -> dict[str, float]:
        """The volume, what has come and gone so far, the least depth and the greatest speed."""
        with self._lock:
            return self._stepper.totals()

    @property
    def z(self) -> Array:
        """The bed's elevation."""
        return self._state()["z"]

    @property
    def h(self) -> Array:
        """The depth."""
        return self._state()["h"]

    @property
    def u(self) -> Array:
        """The velocity along x, at the cells' centres."""
        return self._state()["u"]

    @property
    def v(self) -> Array:
        """The velocity along y, at the cells' centres."""
        return self._state()["v"]

    @property
    def fields(self) -> xr.Dataset:
        """The state as `Result.fields` has it, with the faces' velocities. Solid cells are NaN."""
        import xarray as xr

        with self._lock:
            state, time = self._state(), self.time
        variables: dict[str, Any] = {
            name: (("y", "x"), np.where(state["solid"], np.nan, state[name]), ATTRIBUTES[name])
            for name in "zhuv"
        }
        variables["u_face"] = ("y", "x_face"), state["u_face"].copy(), ATTRIBUTES["u"]
        variables["v_face"] = ("y_face", "x"), state["v_face"].copy(), ATTRIBUTES["v"]
        axes = {"x": self.x, "y": self.y, "x_face": self.x_edges, "y_face": self.y_edges}
        coordinates = {name: (name, at, ATTRIBUTES["x"]) for name, at in axes.items()}
        return xr.Dataset(variables, {**coordinates, "time": ((), time, ATTRIBUTES["time"])})

    def row(self, j: int) -> Row:
        """Row `j` from the south, with the scheme's own unknowns on its faces."""
        if not -self.y.size <= operator.index(j) < self.y.size:
            raise IndexError(f"there is no row {j}: the grid has {self.y.size}")
        j %= self.y.size
        state = self._state()
        rows = {name: state[name][j] for name in Row._fields if name in state}
        return Row(**rows, v_south=state["v_face"][j], v_north=state["v_face"][j + 1])

    def __repr__(self) -> str:
        return (
            f"<shoal.Solver {self.x.size}x{self.y.size} at t = {self.time:g} s, step {self.steps}>"
        )

    def _advance(self, time: float, one_step: bool) -> bool:
        with self._lock, Display("shoal.Solver", self._quiet) as display:
            self._arrays = {}
            return self._stepper.advance(float(time), one_step, display)

    def _state(self) -> dict[str, NDArray[Any]]:
        with self._lock:
            if not self._arrays:
                self._arrays = shaped(self._stepper.arrays(), self.x.size, self.y.size)
                for array in self._arrays.values():
                    array.flags.writeable = False
            return self._arrays
