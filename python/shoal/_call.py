"""A call of a command: its keywords as the program's words, and what words cannot hold."""

import os
import reprlib
import shlex
import tempfile
from collections.abc import Container, Iterator, Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import numpy as np

from shoal import _core
from shoal._arrays import Fields, fields_of
from shoal._cases import CaseText
from shoal._display import Display, warn_of
from shoal._options import Option, is_list, keywords_of, options_of, word_of
from shoal._result import Result, read_files, stamps
from shoal._task import Function


def _unused(word: str, taken: Container[str]) -> str:
    return next(w for n in range(1, 10**6) if (w := word if n == 1 else f"{word}-{n}") not in taken)


def _path(value: Any, keyword: str) -> str:
    return os.path.expanduser(word_of(value, keyword))


class _Brief(reprlib.Repr):
    """Writes a call again, without the contents of its arrays."""

    def __init__(self) -> None:
        super().__init__()
        self.maxstring = self.maxother = 300
        self.maxlist = self.maxtuple = self.maxdict = 30

    def repr1(self, x: Any, level: int) -> str:
        if isinstance(x, os.PathLike):
            x = os.fspath(x)
        elif isinstance(x, np.generic | np.ndarray) and x.size <= self.maxlist:
            x = x.tolist()
        elif callable(x):
            return str(getattr(x, "__name__", "..."))
        elif hasattr(x, "__array__") or isinstance(x, Result):
            return "..."
        return super().repr1(x, level)


class Call:
    """The compiled module reads its public attributes."""

    def __init__(self, command: str, options: Mapping[str, Any], **positional: Any) -> None:
        self.command = command
        self.given: dict[str, list[str]] = {}  # the words of each option
        self.cases: dict[str, CaseText] = {}  # by the words that stand for them
        self.functions: dict[str, Function] = {}
        self.meshes: list[Any] = []
        self._exceptions: list[BaseException] = []

        known = keywords_of(command)
        for keyword in options:
            if keyword not in known:
                raise ValueError(
                    f"shoal.{command}: {_core.unknown_name('keyword', keyword, known)}"
                )
        table, values = options_of(command), {**positional, **options}
        values = {k: v for k, v in values.items() if v is not None or table[k].required}
        for keyword, value in values.items():
            if words := self._words(keyword.lower(), table[keyword], value):
                "".join(words).encode()  # a name that is not UTF-8 raises a ValueError
                self.given[table[keyword].name] = words
        self.display = Display(f"shoal.{command}", "--quiet" in self.given)

        written = {
            k: ("" if k.isupper() else f"{k}=") + _Brief().repr(v) for k, v in values.items()
        }
        self.text = f"shoal.{command}({', '.join(written.values())})"
        of_search = ("CASE", "seed", "count", "minutes", "out", "figures", "threads", "quiet")
        self.options_of_solver = "".join(f", {v}" for k, v in written.items() if k not in of_search)

    def _words(self, keyword: str, option: Option, value: Any) -> list[str]:
        if option.is_flag:
            if not isinstance(value, bool | np.bool_):
                raise ValueError(f"{keyword} takes True or False, not {value!r:.60}")
            return ["true"] if value else []
        if option.name == "FILE":
            return self._graded(
                list(value) if isinstance(value, list | tuple | Iterator) else [value]
            )
        if keyword == "cells" and not _core.takes_many_meshes(self.command):
            return [self._mesh(value)]
        if is_list(value) and not option.takes_list:
            raise ValueError(f"{keyword} takes one value in shoal.{self.command}, not a list")
        words = [self._word(keyword, option, v) for v in (value if is_list(value) else [value])]
        if not words:
            raise ValueError(f"{keyword} is an empty list")
        if keyword == "cases" and not isinstance(value, str):  # a path may hold a comma
            words = [f'"{word}"' if "," in word else word for word in words]
        return words if option.many else [",".join(words)]

    def _word(self, keyword: str, option: Option, value: Any) -> str:
        if keyword in ("case", "cases"):
            return self._case(value)
        if keyword == "solver":
            return self._solver(value)
        if keyword == "cells":
            return self._mesh(value)
        return _path(value, keyword) if option.value in ("DIR", "FILE") else word_of(value, keyword)

    @staticmethod
    def _mesh(value: Any) -> str:
        return "x".join(word_of(n, "cells") for n in (value if is_list(value) else [value]))

    def _case(self, case: Any) -> str:
        if isinstance(case, str | os.PathLike):
            return _path(case, "case")
        if not isinstance(case, Mapping):
            raise ValueError(f"a case is a name, a path or a dict, not a {type(case).__name__}")
        word = _unused("case", self.cases)
        self.cases[word] = CaseText(case, word)
        return word

    def _solver(self, solver: Any) -> str:
        if isinstance(solver, str | os.PathLike):
            return solver if isinstance(solver, str) else shlex.quote(os.path.abspath(solver))
        if not callable(solver):
            raise ValueError(f"a solver is a function or a command, not a {type(solver).__name__}")
        function = Function(solver, self._exceptions)
        word = _unused(function.name, self.functions)
        self.functions[word] = function
        return word

    def _graded(self, meshes: list[Any]) -> list[str]:
        files = [mesh for mesh in meshes if isinstance(mesh, str | os.PathLike)]
        if not meshes or 0 < len(files) < len(meshes):
            raise ValueError("fields needs either files or arrays, for one mesh or more")
        if files:
            return [_path(file, "fields") for file in files]
        self.meshes = [mesh.fields if isinstance(mesh, Result) else mesh for mesh in meshes]
        return ["fields"]

    def fields_at(self, time: float) -> list[Fields]:
        return [fields_of(mesh, f"fields[{k}]", time) for k, mesh in enumerate(self.meshes)]

    def result(self) -> Result:
        """Runs the command: in `out`, or else in a folder that is removed at once."""
        out = self.given.get("--out")
        for name in ("--resume", "--checkpoint-every", "--figures"):
            if name in self.given and not out:
                raise ValueError(f"{name[2:].replace('-', '_')} needs out, the folder of its files")
        if self.given.get("--format") == ["csv"] and not out:
            raise ValueError('format="csv" needs out, the folder of its files')
        place = nullcontext(out[0]) if out else tempfile.TemporaryDirectory(prefix="shoal-")
        with place as folder, self.display:
            self.given["--out"] = [folder]
            earlier = stamps(Path(folder))
            try:
                report = _core.run(self, bool(out))
            except KeyboardInterrupt as interrupt:
                if out and self.display.how_to_resume:
                    interrupt.add_note(self.display.how_to_resume)
                raise
            result = Result(report, read_files(Path(folder), earlier), self._exceptions)
        warn_of(result.report.get("notes", []))
        return result
