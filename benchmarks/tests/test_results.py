import contextlib
import io
import json
import math
import tempfile
import unittest
from pathlib import Path

import results

STEP = "step/robust/flat/cells:800/simd:avx2/threads:2"


def runs(name, rates, **counters):
    return [{"run_type": "iteration", "run_name": name + "/iterations:5", "cells": rate, **counters} for rate in rates]


def compare(old, new):
    with tempfile.TemporaryDirectory() as folder:
        files = [str(Path(folder, name)) for name in "ab"]
        for file, benchmarks in zip(files, (old, new)):
            Path(file).write_text(json.dumps({"context": {}, "benchmarks": benchmarks}))
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            return results.main(["compare", *files])


class Results(unittest.TestCase):
    def test_a_slowdown_fails_and_noise_does_not(self):
        old = runs(STEP, [100, 102, 98])
        self.assertEqual(compare(old, runs(STEP, [80, 82, 79])), 1)
        self.assertEqual(compare(old, runs(STEP, [80, 82, 101])), 0)
        self.assertEqual(compare(old, runs(STEP, [95, 96, 94])), 0)
        self.assertEqual(compare(old, runs(STEP, [150, 151, 152])), 0)

    def test_what_cannot_be_judged_never_passes(self):
        old = runs(STEP, [100, 102, 98])
        self.assertEqual(compare(old, runs("step/other", [100, 100, 100])), 1)
        self.assertEqual(compare(old, runs(STEP, [100])), 1)
        self.assertEqual(compare(old, runs(STEP, [100, math.nan, 100])), 2)
        self.assertEqual(compare([], old), 2)

    def test_shares_are_of_the_limits_for_that_target_and_those_threads(self):
        measured = {
            "machine/arithmetic/simd:avx2": runs("", [1], operations=50e9),
            "machine/bandwidth/threads:2": runs("", [1], bytes=20e9),
            STEP: runs("", [1e8], operations=25e9, bytes=4e9),
        }
        row = results.rate_table(measured, "step", "")["rows"][0]
        self.assertEqual([cell["value"] for cell in row[1:]], [10, 100, 250, 4, 0.25, 0.2])

    def test_a_kernel_with_wrong_results_fails_the_report_and_gets_no_time(self):
        right = runs("kernel/right/simd:avx2", [1e9], operations=1e10, bytes=1e9, label="as scalar")
        wrong = runs("kernel/wrong/simd:avx2", [0], error_occurred=True, error_message="it differs")
        context = {"shoal_" + key: "" for key in ("version", "commit", "compiler", "simd")}
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "results.json")
            file.write_text(json.dumps({"context": context, "benchmarks": right + wrong}))
            report = results.report(*results.read(str(file)))
        self.assertEqual(report["verdict"], "fail")
        self.assertEqual([check["verdict"] for check in report["checks"]], ["pass", "pass", "fail"])
        self.assertEqual([(row[0], row[-1]) for row in report["tables"][0]["rows"]], [("right/simd:avx2", "as scalar")])
        self.assertEqual(compare(right * 3, right * 3 + wrong), 2)
