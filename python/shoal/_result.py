"""What a command has found."""

from __future__ import annotations

import base64
import io
import json
import math
import mmap
import re
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shoal import _core

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

Stamps = dict[Path, tuple[int, int]]
Files = dict[str, bytes | mmap.mmap]

_FILES = ("fields.nc", "gauges.csv", "discharges.csv", "animation.gif", "findings/*/*.*")
_LARGE = 1 << 28  # bytes; a larger file stays on the disk until it is needed

_STYLE = """<style>
.shoal .verdict { font-size: 1.4em; font-weight: bold }
.shoal .pass { --mark: #17903a } .shoal .fail { --mark: #d3362e } .shoal .known { --mark: #b07a00 }
.shoal .verdict, .shoal b { color: var(--mark) }
.shoal header, .shoal article { border-left: .3em solid var(--mark); padding-left: .8em }
.shoal h1, .shoal h2, .shoal h3 { font-size: 1.1em !important }
.shoal figure { display: inline-block; vertical-align: top; max-width: 32em; margin: .3em }
.shoal img { max-width: 100% } .shoal small { display: block } .shoal .scroll { overflow-x: auto }
</style>"""


def stamps(folder: Path) -> Stamps:
    """Tells a command's files from those that an earlier one has left."""
    found = {path: path.stat() for pattern in _FILES for path in folder.glob(pattern)}
    return {path: (status.st_ino, status.st_mtime_ns) for path, status in found.items()}


def read_files(folder: Path, earlier: Stamps) -> Files:
    """The new files. They stay as they are when the folder is removed, or written into again."""
    files: Files = {}
    for path, stamp in stamps(folder).items():
        if earlier.get(path) != stamp:
            with path.open("rb") as file:
                large = path.stat().st_size > _LARGE
                data = (
                    mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) if large else file.read()
                )
            files[path.relative_to(folder).as_posix()] = data
    return files


def _numbers(value: Any) -> Any:
    """JSON has no NaN or infinity, so a report spells them."""
    if isinstance(value, dict):
        return {key: _numbers(member) for key, member in value.items()}
    return float(value) if value in ("nan", "inf", "-inf") else value


class Figure:
    """A figure of a report. A notebook shows it; gnuplot draws it when it is first needed."""

    def __init__(self, report: str, index: int, title: str) -> None:
        self._report, self._index = report, index
        self.title = title

    @cached_property
    def png(self) -> bytes:
        """The picture, as the bytes of a PNG file."""
        return _core.png(self._report, self._index)

    def _repr_png_(self) -> bytes:
        return self.png

    def __repr__(self) -> str:
        return f"<shoal.Figure {self.title}>"


class Result:
    """What a command has found. It is true if it has passed, and a notebook shows its page.

    `result["h"]` is short for `result.fields["h"]`.
    """

    def __init__(self, report: str, files: Files, exceptions: Sequence[BaseException]) -> None:
        self._text, self._files = report, files
        #: report.json, as a dict.
        self.report: dict[str, Any] = json.loads(report)
        #: The first hundred that a solver's function has raised, with their tracebacks.
        self.exceptions = list(exceptions)

    @property
    def passed(self) -> bool:
        """False if a check has failed, or a run has broken down."""
        return bool(self.report["verdict"] == "pass")

    @cached_property
    def fields(self) -> xr.Dataset:
        """z, h, u and v as [y, x], with the faces' velocities and any flood maps.

        Solid cells are NaN. `time` is in seconds, and is a dimension only if there are snapshots.
        """
        import xarray as xr

        file = self._file("fields.nc", "fields: only run and exact do, in the format netcdf")
        fields = xr.load_dataset(file, engine="scipy", decode_times=False, decode_timedelta=False)
        fields.encoding.clear()  # it describes a file that is about to go
        return fields.squeeze("time") if fields.sizes["time"] == 1 else fields

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The report's tables by name, with all the digits of their numbers."""
        import pandas as pd

        def value(cell: str | dict[str, Any]) -> str | float:
            return float(cell["value"]) if isinstance(cell, dict) else cell or math.nan

        return {
            table["name"]: pd.DataFrame(
                [[value(cell) for cell in row] for row in table["rows"]], columns=table["columns"]
            )
            for table in self.report.get("tables", [])
        }

    @cached_property
    def figures(self) -> dict[str, Figure]:
        """The report's figures by name."""
        figures = enumerate(self.report.get("figures", []))
        return {each["name"]: Figure(self._text, k, each["title"]) for k, each in figures}

    @cached_property
    def checks(self) -> pd.DataFrame:
        """A row for each check: its name, value, limit and verdict."""
        import pandas as pd

        return pd.DataFrame([_numbers(check) for check in self.report["checks"]])

    @cached_property
    def gauges(self) -> pd.DataFrame:
        """The gauges' series of a run, by time."""
        return self._series("gauges.csv", "gauges: only a run of a case with gauges does")

    @cached_property
    def discharges(self) -> pd.DataFrame:
        """The flows of a run through its open sides and its sections, by time."""
        return self._series("discharges.csv", "discharges: only a run with a flow to record does")

    @cached_property
    def findings(self) -> dict[str, dict[str, Any]]:
        """The cases that `explore` has found, by name."""
        names = sorted(name for name in self._files if name.endswith("/case.json"))
        return {name.split("/")[1]: json.loads(self._files[name][:]) for name in names}

    def to_dataframe(self) -> pd.DataFrame:
        """A row for each run.

        `error_h` and the like are L1 errors, and `order_h` their orders. The other columns have the
        paths of report.json, such as `errors.h.linf` and `settings.limiter`.
        """
        import pandas as pd

        rows = []
        for run in map(_numbers, self.report["runs"]):
            row = {key: run.pop(key) for key in ("case", "scheme")}
            row["label"] = run.get("settings", {}).pop("label", row["scheme"])
            row["nx"], row["ny"] = run.pop("cells")
            row |= {f"error_{name}": norms["l1"] for name, norms in run["errors"].items()}
            row |= {f"order_{name}": order for name, order in run.pop("orders").items()}
            rows.append(row | run)
        return pd.json_normalize(rows)

    def __getitem__(self, name: str) -> xr.DataArray:
        return self.fields[name]

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return _core.text(self._text).rstrip()

    def _repr_html_(self) -> str:
        body = _core.page(self._text).partition("<body>")[2].rpartition("</body>")[0]
        body = re.sub("<nav>.*?</nav>", "", body, count=1)
        if "animation.gif" in self._files:
            gif = base64.b64encode(self._files["animation.gif"]).decode()
            body = body.replace("<main>", f'<img src="data:image/gif;base64,{gif}"><main>', 1)
        return f'{_STYLE}<div class="shoal">{body}</div>'

    def _file(self, name: str, otherwise: str) -> io.BytesIO:
        if name not in self._files:
            raise ValueError(f"this result has no {otherwise}")
        return io.BytesIO(self._files[name])

    def _series(self, name: str, otherwise: str) -> pd.DataFrame:
        import pandas as pd

        return pd.read_csv(self._file(name, otherwise), index_col="time")
