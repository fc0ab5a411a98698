"""A command's progress and notices, on a terminal or in a notebook."""

import shutil
import sys
import time
import warnings
from collections.abc import Iterable
from pathlib import Path
from types import TracebackType

_PATIENCE = 0.5  # s, before any progress is shown


class Display:
    def __init__(self, title: str, quiet: bool) -> None:
        self.how_to_resume = ""
        self._title = title
        self._visible = not quiet and ("ipykernel" in sys.modules or _has_terminal())
        self._start = time.monotonic()
        self._line = ""

    def __enter__(self) -> "Display":
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        self._draw("")

    def show(self, progress: str) -> None:
        elapsed = time.monotonic() - self._start
        if self._visible and elapsed >= _PATIENCE:
            line = f"{self._title}, {elapsed:.0f} s  {progress}"
            self._draw(line[: shutil.get_terminal_size().columns - 1])

    def tell(self, notice: str) -> None:
        self._draw("")
        print(f"shoal: {notice}", file=sys.stderr)

    def _draw(self, line: str) -> None:
        if line != self._line:
            blanked = line.ljust(len(self._line))
            print("\r" + blanked, end="" if line else "\r", file=sys.stderr, flush=True)
            self._line = line


def _has_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def warn_of(notes: Iterable[str]) -> None:
    """Makes the warnings among a report's notes Python's, at the user's own line."""
    level, frame = 1, sys._getframe()
    while frame.f_back and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        level, frame = level + 1, frame.f_back
    for note in notes:
        if note.startswith("Warning: "):
            warnings.warn(note.removeprefix("Warning: "), stacklevel=level)
