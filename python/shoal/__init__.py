"""A solver for the two-dimensional shallow water equations, and the harness that verifies it.

The functions are named as the commands of the `shoal` program, and their keywords as its flags.
A case is a name, a path, or a dict with the keys of a case file. Arrays are [y, x], from the
south-west. Bad input raises ValueError. A failed check does not raise: it makes `passed` false.
"""

try:
    from shoal._core import version as __version__
except ImportError as error:
    from shoal._libraries import explain

    raise ImportError(explain(error)) from None

import os as _os

from shoal import _core
from shoal._commands import (
    compare,
    converge,
    dispersion,
    exact,
    explore,
    grade,
    regress,
    reproduce,
    run,
    suite,
    verify,
)
from shoal._result import Figure, Result
from shoal._solver import Breakdown, Row, Solver
from shoal._task import Task, Unsupported

# A child of fork() has none of OpenMP's threads, and would wait for them for ever.
_os.register_at_fork(before=_core.end_threads)

__all__ = [
    "Breakdown",
    "Figure",
    "Result",
    "Row",
    "Solver",
    "Task",
    "Unsupported",
    "__version__",
    "compare",
    "converge",
    "dispersion",
    "exact",
    "explore",
    "grade",
    "regress",
    "reproduce",
    "run",
    "suite",
    "verify",
]
