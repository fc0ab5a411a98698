"""The commands. Their keywords come from the program's table of options."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, overload

from shoal._call import Call
from shoal._cases import CaseLike
from shoal._options import documented
from shoal._points import exact_at
from shoal._result import Result
from shoal._task import Task

if TYPE_CHECKING:
    import xarray as xr
    from numpy.typing import ArrayLike


@documented
def run(case: CaseLike, **options: Any) -> Result:
    """Runs one simulation. The result has `fields`, and the case's `gauges` and `discharges`.

    `case` is a name, a path, or a dict with the keys of a case file, whose fields may be arrays.

    >>> shoal.run("vortex", cells=(64, 32), scheme="second-order").fields["h"]
    """
    return Call("run", options, CASE=case).result()


@documented
def converge(case: CaseLike, **options: Any) -> Result:
    """Measures errors and observed orders on a series of meshes, of our schemes or of a `solver`.

    >>> shoal.converge("vortex", cells=[32, 64, 128]).to_dataframe()
    """
    return Call("converge", options, CASE=case).result()


@documented
def compare(case: CaseLike, **options: Any) -> Result:
    """Compares schemes, limiters and other solvers on one case, in every combination of the lists.

    >>> shoal.compare("vortex", scheme=["second-order", "robust"], cells=[32, 64]).to_dataframe()
    """
    return Call("compare", options, CASE=case).result()


@documented
def dispersion(**options: Any) -> Result:
    """Measures the amplitude and phase errors of small waves, and the longest stable step.

    >>> shoal.dispersion(limiter=["koren", "van-leer"], froude=0.5)
    """
    return Call("dispersion", options).result()


@overload
def exact(case: CaseLike, x: None = None, y: None = None, **options: Any) -> Result: ...
@overload
def exact(
    case: CaseLike, x: ArrayLike, y: ArrayLike | None = None, **options: Any
) -> xr.Dataset: ...
@documented
def exact(
    case: CaseLike, x: ArrayLike | None = None, y: ArrayLike | None = None, **options: Any
) -> Result | xr.Dataset:
    """Gives the exact solution; at time 0, the initial state.

    With `x` and `y`, which are broadcast against each other, it returns a Dataset of z, h, u and v
    at those points. A case of one dimension needs no `y`. Without them it returns a Result, whose
    `fields` lie on a mesh. For "riemann", `left` and `right` are any two states (h, u, v), which
    meet at x = 0.5, and x is unbounded. For other cases the points lie in the domain.

    >>> shoal.exact("riemann", x=[0.4, 0.65], time=0.1, left=(1, 0.5), right=(0.2, 0))["h"]
    >>> shoal.exact("vortex", cells=64, time=0)["h"]
    """
    call = Call("exact", options, CASE=case)
    return call.result() if x is None and y is None else exact_at(call, x, y)


@documented
def grade(case: CaseLike, fields: Any, **options: Any) -> Result:
    """Judges another solver's fields.

    `fields` has an entry for each mesh: a Dataset, a Result, a dict of arrays such as h, u and v,
    or the depth alone. Or it names files. NaN in a cell that is not solid fails a check.

    >>> shoal.grade("vortex", [{"h": coarse}, {"h": fine}], expect_order=2)
    """
    return Call("grade", options, CASE=case, FILE=fields).result()


@documented
def suite(solver: Callable[[Task], Any] | str | os.PathLike[str], **options: Any) -> Result:
    """Drives another solver through the cases, and gives a scorecard.

    `solver` is a function of a `Task`, or the command of a program. An exception in the function
    fails that case, and is kept in the result's `exceptions`.

    >>> shoal.suite(my_solver, quick=True).tables["scorecard"]
    """
    return Call("suite", {"solver": solver, **options}).result()


@documented
def regress(cases: CaseLike | Sequence[CaseLike] | None = None, **options: Any) -> Result:
    """Compares errors, orders and invariants with a baseline; by default, of every built-in case.

    >>> shoal.regress(solver=my_solver, baseline="mine.json", accept="First results")
    >>> shoal.regress(solver=my_solver, baseline="mine.json").passed
    """
    return Call("regress", options, CASE=cases).result()


@documented
def explore(case: CaseLike | None = None, **options: Any) -> Result:
    """Searches for a solver's faults with random cases, or holds it to the laws on one `case`.

    The result's `findings` are cases. A search calls a function from several threads at once,
    unless `threads` is 1.

    >>> shoal.explore(solver=my_solver, seed=7, count=50).findings
    """
    return Call("explore", options, CASE=case).result()


@documented
def verify(**options: Any) -> Result:
    """Checks the schemes' discrete properties, in exact arithmetic where it can.

    >>> shoal.verify(scheme="second-order", limiter="max(0, min(1, r))", quick=True)
    """
    return Call("verify", options).result()


@documented
def reproduce(**options: Any) -> Result:
    """Reproduces the paper's tables and figures, and tests its claims.

    >>> shoal.reproduce(quick=True)
    """
    return Call("reproduce", options).result()
