"""Keywords, from the program's own table of options."""

import functools
import inspect
import os
import re
import textwrap
from collections.abc import Callable, Iterable, Mapping
from numbers import Integral, Real
from typing import Any, NamedTuple, TypeVar

from shoal import _core
from shoal._arrays import unwrapped

Documented = TypeVar("Documented", bound=Callable[..., Any])


class Option(NamedTuple):
    """A row of that table: see verification/cli/command.hpp."""

    name: str
    value: str
    help: str
    choices: list[str]
    many: bool
    listed: bool
    required: bool

    @property
    def is_flag(self) -> bool:
        return self.name.startswith("--") and not self.value

    @property
    def takes_list(self) -> bool:
        return self.many or self.listed or self.value in ("LIST", "X,Y")


def _keyword(name: str) -> str:
    return name.removeprefix("--").replace("-", "_")


@functools.cache
def options_of(command: str) -> dict[str, Option]:
    """By keyword. A positional argument keeps its name in capitals."""
    return {_keyword(row[0]): Option(*row) for row in _core.options(command)}


def keywords_of(command: str) -> list[str]:
    return [keyword for keyword in options_of(command) if keyword.islower()]


def is_list(value: object) -> bool:
    if isinstance(value, str | bytes | Mapping) or getattr(value, "ndim", None) == 0:
        return False
    return isinstance(value, Iterable)


def word_of(value: Any, keyword: str) -> str:
    """One value, as the command line would have it."""
    value = unwrapped(value)
    if isinstance(value, str | os.PathLike):
        return str(os.fspath(value))
    if isinstance(value, bool) or not isinstance(value, Real):
        raise ValueError(f"{keyword} takes a number or text, not {value!r:.60}")
    # Any other float keeps all its digits, and a count such as 64.0 is still a count.
    return str(value if isinstance(value, Integral) else float(value)).removesuffix(".0")


def documented(function: Documented) -> Documented:
    """Gives a function, or a class, the keywords of the command of its name, and their help."""
    signature = inspect.signature(function)
    parameters = [p for p in signature.parameters.values() if p.kind != p.VAR_KEYWORD]
    lines = []
    for keyword in keywords_of(function.__name__):
        option = options_of(function.__name__)[keyword]
        if keyword not in signature.parameters:
            default = False if option.is_flag else None
            parameters.append(
                inspect.Parameter(keyword, inspect.Parameter.KEYWORD_ONLY, default=default)
            )
        text = re.sub(r"--[a-z-]+", lambda flag: _keyword(flag[0]), option.help)
        text = _OWN_HELP.get(keyword, text)
        kind = "bool" if option.is_flag else ", ".join(option.choices) or option.value
        lines += [f"{keyword} : {kind}", textwrap.indent(textwrap.fill(text, 84), "    ")]
    heading = ["", "Other Parameters", "----------------"]
    function.__doc__ = "\n".join([inspect.getdoc(function) or "", *heading, *lines])
    function.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    return function


# Where Python differs from the command line.
_OWN_HELP = {
    "out": "Write the report and all files into this folder (default: write nothing)",
    "quiet": "Show no progress",
    "solver": "A function of a shoal.Task, or the command of a program",
}
