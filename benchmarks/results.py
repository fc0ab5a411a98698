#!/usr/bin/env python3
"""Runs shoal_bench or a program that links shoal::kernel, and makes a report of the results.

Usage: shoal-bench PROGRAM [--brief] [--out DIR] [--figures LIST] [--benchmark_filter=REGEX]
       shoal-bench report RESULTS.json REPORT.json    tables and plots, for `shoal report`
       shoal-bench compare OLD.json NEW.json          status 1 if anything is slower or missing

The first writes into out/bench, and exits with 1 if the results of a benchmark are wrong. --brief
runs each once. Options that start with --benchmark_ are Google Benchmark's.
"""

import argparse
import json
import math
import os
import shlex
import shutil
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Results = dict[str, list[Json]]  # the repetitions of each benchmark

# Runs of one build on a shared machine differ by this much even when their repetitions agree.
LEAST_CHANGE = 0.10
LEAST_REPETITIONS = 3


def read(file: str) -> tuple[Json, Results, dict[str, str]]:
    """The context, the benchmarks that have a time, and why each of the others failed."""
    try:
        document = json.loads(Path(file).read_text())
        results: Results = {}
        faults = {}
        for run in document["benchmarks"]:
            name = run["run_name"].split("/iterations:")[0]
            if run.get("error_occurred"):
                faults[name] = run["error_message"]
            elif run["run_type"] == "iteration":
                if not 0 < cost(run) < math.inf:
                    raise ValueError(f"{name} has no valid time")
                results.setdefault(name, []).append(run)
        if not results and not faults:
            raise ValueError("it holds no benchmarks")
        return document["context"], {name: runs for name, runs in results.items() if name not in faults}, faults
    except KeyError as key:
        raise ValueError(f"{file}: not a result of shoal_bench: it lacks {key}") from None
    except (TypeError, ValueError) as error:
        raise ValueError(f"{file}: {error}") from None


def times(file: str) -> Results:
    _, results, faults = read(file)
    if faults:
        raise ValueError(f"{file}: {next(iter(faults))} has no valid time")
    return results


def cost(run: Json) -> float:
    """Seconds for a whole run, or for one cell."""
    return float(run["seconds"] if "seconds" in run else run["cells"] and 1 / run["cells"])


def median(runs: list[Json], key: str) -> float:
    return float(statistics.median(run[key] for run in runs))


def option(name: str, key: str, default: str = "") -> str:
    values = [part.split(":")[1] for part in name.split("/") if part.startswith(key + ":")]
    return values[0] if values else default


def number(value: float, style: str) -> Json:
    return {"value": value, "text": style.format(value)}


def rate_table(results: Results, group: str, title: str) -> Json:
    def share(rate: float, limit: str, key: str, copies: int = 1) -> Json | str:
        known = "machine/" + limit in results
        peak = copies * median(results["machine/" + limit], key) if known else 0
        return number(rate / peak, "{:.0%}") if known else "not measured"

    rows = []
    for name, runs in results.items():
        if not name.startswith(group + "/"):
            continue
        cells, operations, traffic = (median(runs, k) for k in ("cells", "operations", "bytes"))
        threads = option(name, "threads", "1")
        row = [
            name.removeprefix(group + "/"),
            number(1e9 / cells, "{:.2f}"),
            number(cells / 1e6, "{:.0f}"),
            number(operations / cells, "{:.0f}"),
            number(traffic / 1e9, "{:.1f}"),
            share(operations, "arithmetic/simd:" + option(name, "simd"), "operations", int(threads)),
        ]
        if group == "step":  # a kernel's bytes come from the cache
            row.append(share(traffic, "bandwidth/threads:" + threads, "bytes"))
        else:
            row.append(runs[0].get("label", ""))
        rows.append(row)
    columns = [group, "ns a cell", "M cells/s", "operations a cell", "GB/s", "of arithmetic peak"]
    columns += ["of bandwidth"] if group == "step" else ["results"]
    return {"name": group + "s", "title": title, "columns": columns, "rows": rows}


def machine_table(results: Results) -> Json:
    rows = []
    for name, runs in results.items():
        if name.startswith("machine/"):
            key, unit = ("bytes", "GB/s") if "bandwidth" in name else ("operations", "G operations/s")
            rows.append([name.removeprefix("machine/"), number(median(runs, key) / 1e9, "{:.1f}"), unit])
    return {"name": "machine", "title": "This machine", "columns": ["limit", "rate", "unit"], "rows": rows}


def figure(name: str, title: str, x: str, y: str, points: list[tuple[str, float, float]]) -> Json:
    curves: dict[str, Json] = {}
    for label, across, up in points:
        curve = curves.setdefault(label, {"label": label, "style": "line_and_points", "x": [], "y": []})
        curve["x"].append(across)
        curve["y"].append(up)
    scales = {"x": {"label": x, "logarithmic": True}, "y": {"label": y, "logarithmic": True}}
    return {"name": name, "title": title, **scales, "curves": list(curves.values())}


def checks(results: Results, faults: dict[str, str]) -> list[Json]:
    def check(name: str, fault: str) -> Json:
        verdict = "fail" if fault else "pass"
        return {"name": name, "value": int(bool(fault)), "limit": 0, "verdict": verdict, "reason": fault}

    timed = {"name": "benchmarks with a valid time", "value": len(results), "limit": 1}
    checked = {name: "" for name, runs in results.items() if "label" in runs[0]}
    statement = "Its results are finite, and a flux kernel's equal those of its scalar form; if not, 1."
    return [
        {**timed, "verdict": "pass" if results else "fail"},
        *({**check(name, fault), "statement": statement} for name, fault in (checked | faults).items()),
    ]


def report(context: Json, results: Results, faults: dict[str, str], command: str = "scripts/bench") -> Json:
    target = context["shoal_simd"]
    figures = [
        figure(
            f"rate-{threads}",
            f"Circular dam break, {words}, {target}",
            "cells along a side",
            "M cell-steps/s",
            [
                (name.split("/")[1], int(option(name, "cells")), median(runs, "cells") / 1e6)
                for name, runs in results.items()
                if "/flat/" in name and name.endswith(f"simd:{target}/threads:{threads}")
            ],
        )
        for threads, words in ((1, "one thread"), (2, "two threads"))
    ]
    accuracy = {name: runs for name, runs in results.items() if name.startswith("accuracy/")}
    for field, unit in (("h", "m³"), ("u", "m³/s")):
        points = [
            (name.split("/")[1], median(runs, "seconds"), median(runs, "error_" + field))
            for name, runs in accuracy.items()
        ]
        title, label = "Vortex: error against time, one thread", f"L1 error of {field} ({unit})"
        figures.append(figure("error-" + field, title, "time (s)", label, points))
    tables = [
        machine_table(results),
        rate_table(results, "kernel", "Kernels, in cache"),
        rate_table(results, "step", "Whole steps"),
        {
            "name": "accuracy",
            "title": "Vortex, one thread",
            "columns": ["run", "seconds", "error(h)", "error(u)"],
            "rows": [
                [name.removeprefix("accuracy/")]
                + [number(median(runs, key), "{:.3g}") for key in ("seconds", "error_h", "error_u")]
                for name, runs in accuracy.items()
            ],
        },
    ]
    provenance = {key: context["shoal_" + key] for key in ("version", "commit", "compiler", "simd")}
    return {
        "format": 1,
        "title": "Benchmarks",
        "verdict": "fail" if faults else "pass",
        "provenance": {**provenance, "threads": 2, "command": command},
        "runs": [],
        "checks": checks(results, faults),
        "tables": [table for table in tables if table["rows"]],
        "figures": [plot for plot in figures if plot["curves"]],
    }


def judge(old: list[float], new: list[float]) -> str:
    """A change counts only if it is large and every repetition agrees on its direction."""
    if min(len(old), len(new)) < LEAST_REPETITIONS:
        return "too few repetitions"
    ratio = statistics.median(new) / statistics.median(old)
    if ratio > 1 + LEAST_CHANGE and min(new) > max(old):
        return "slower"
    if 1 / ratio > 1 + LEAST_CHANGE and max(new) < min(old):
        return "faster"
    return "same"


def compare(old: Results, new: Results) -> int:
    failed = False
    for name in old | new:
        if name not in old or name not in new:
            verdict, ratio = "new" if name in new else "missing", math.nan
        else:
            before, after = [cost(run) for run in old[name]], [cost(run) for run in new[name]]
            verdict, ratio = judge(before, after), statistics.median(after) / statistics.median(before)
        print(f"{verdict:8} {ratio:5.2f}x the time  {name}")
        # The machine's own rows show how far it has drifted; they are not the code's doing.
        failed |= verdict not in ("same", "faster", "new") and not name.startswith("machine/")
    return int(failed)


def write(file: str, document: Json) -> None:
    Path(file + ".new").write_text(json.dumps(document))
    os.replace(file + ".new", file)


def bench(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser("shoal-bench", usage=argparse.SUPPRESS, add_help=False, allow_abbrev=False)
    parser.add_argument("program")
    parser.add_argument("--out", default="out/bench")
    parser.add_argument("--figures", default="png")
    given, options = parser.parse_known_args(arguments)
    shoal = shutil.which("shoal", path=Path(__file__).resolve().parent) or shutil.which("shoal")
    if not shoal:
        raise ValueError("the program shoal is neither beside this one nor on the PATH")
    program = Path(given.program).resolve(strict=True)
    Path(given.out).mkdir(parents=True, exist_ok=True)
    fresh, kept, drawn = (str(Path(given.out, name)) for name in ("results.new", "results.json", "report.json"))
    Path(fresh).unlink(missing_ok=True)
    repetitions = f"--benchmark_repetitions={1 if '--brief' in options else 5}"
    words = [str(program), repetitions, "--benchmark_display_aggregates_only", f"--benchmark_out={fresh}", *options]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True, errors="replace") as process:
        for line in process.stdout or ():
            if not any(aggregate in line for aggregate in ("_mean ", "_stddev ", "_cv ")):
                print(line, end="", file=sys.stderr)
    if process.returncode not in (0, 1):
        raise ValueError(f"{given.program} ended with status {process.returncode}")
    document = report(*read(fresh), shlex.join([sys.argv[0], *arguments]))
    os.replace(fresh, kept)
    write(drawn, document)
    return subprocess.call([shoal, "report", drawn, "--out", given.out, "--figures", given.figures])


def main(arguments: list[str]) -> int:
    try:
        match arguments:
            case ["report", source, target]:
                write(target, report(*read(source)))
                return 0
            case ["compare", old, new]:
                return compare(times(old), times(new))
            case [program, *_] if program not in ("report", "compare") and not program.startswith("-"):
                return bench(arguments)
            case ["--help" | "-h"]:
                print(__doc__)
                return 0
        print(__doc__, file=sys.stderr)
    except (OSError, ValueError) as error:
        print(f"{Path(sys.argv[0]).name}: {error}", file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
