#!/usr/bin/env python3
"""Times MPI ranks beside threads, for docs/parallel.md. It needs two idle cores for a minute.

Usage: scaling.py PROGRAM [MPIRUN_OPTION...]
"""

import json
import math
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

REPEATS = 5
HALO_BYTES = 13 * 3 * 8  # for each cell along a cut: robust's layers, of h, u and v
# Assumed, not measured: a 100 Gbit/s link shared by 50 ranks.
LATENCY = 2e-6  # s
BANDWIDTH = 0.25e9  # bytes/s for each rank


def step_time(*commands: list[str]) -> float:
    """Seconds for a step in the slowest of the commands, which run side by side."""
    with tempfile.TemporaryDirectory() as folder:
        outs = [Path(folder, str(k)) for k in range(len(commands))]
        options = ["--format", "none", "--quiet", "--out"]
        running = [subprocess.Popen([*c, *options, str(out)]) for c, out in zip(commands, outs)]
        if any([process.wait() for process in running]):
            sys.exit("a run failed")
        runs = [json.loads((out / "report.json").read_text())["runs"][0] for out in outs]
        return float(max(run["seconds"] / run["steps"] for run in runs))


def main(program: str, mpirun: list[str]) -> None:
    def vortex(nx: int, ny: int, steps: int) -> list[str]:
        mesh = ["--cells", f"{nx}x{ny}", "--sampling", "point", "--threads", "1"]
        return [program, "run", "vortex", *mesh, "--dt", "1e-4", "--end-time", f"{steps}e-4"]

    def cost_of_cut(n: int, steps: int) -> float:
        """What two ranks with n x n cells each take beyond two separate runs of that size."""
        alone = vortex(n, n, steps)
        return statistics.median(
            step_time(mpirun + vortex(n, 2 * n, steps)) - step_time(alone, alone)
            for _ in range(REPEATS)
        )

    moving = [program, "run", "vortex", "--cells", "1000", "--end-time", "0.04", "--threads"]
    for scheme in ("robust", "second-order"):
        ratio = statistics.median(
            step_time([*moving, "2", "--scheme", scheme])
            / step_time([*mpirun, *moving, "1", "--scheme", scheme])
            for _ in range(REPEATS)
        )
        print(f"{scheme}: two ranks run at {ratio:.0%} of the rate of two threads")

    block = vortex(512, 512, 50)
    c = statistics.median(step_time(block, block) for _ in range(REPEATS)) / 512**2
    short, long = cost_of_cut(16, 5000), cost_of_cut(128, 1000)
    b = max(0.0, (long - short) / (128 - 16))
    a = max(0.0, short - 16 * b)
    print(f"c = {c * 1e9:.1f} ns, b = {b * 1e9:.0f} ns, a = {a * 1e6:.1f} µs\n")

    meshes = (1000, 4000, 16000)
    print("| ranks |", " | ".join(f"{cells}²" for cells in meshes), "|")
    print("| ---: " * (len(meshes) + 1) + "|")
    for ranks in (4, 16, 64, 256, 1000):
        row = []
        for cells in meshes:
            n = cells / math.sqrt(ranks)
            step = c * n**2 + 4 * n * (b + HALO_BYTES / BANDWIDTH)
            step += (a + 3 * LATENCY) * math.log2(ranks)
            row.append(f"{step * 1e3:.4g} ms, {100 * c * n**2 / step:.0f} %")
        print(f"| {ranks} |", " | ".join(row), "|")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(sys.argv[1], ["mpirun", "-n", "2", *sys.argv[2:]])
