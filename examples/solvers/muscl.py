"""A template for `shoal suite --solver 'python3 muscl.py'`: second-order finite volumes, with
the MC limiter, hydrostatic reconstruction, the HLL flux and Heun's method."""
import json
import sys
from pathlib import Path

folder = Path(sys.argv[1])
task = json.loads((folder / "task.json").read_text())
if not set(task["needs"]) <= {"bed", "dry", "sources"}:
    sys.exit(77)  # "I do not support this"

import numpy as np  # noqa: E402 (a task that is skipped need not wait for it)
from numpy.typing import NDArray  # noqa: E402

Array = NDArray[np.float64]
g, end, (nx, ny), sides = task["gravity"], task["end_time"], task["cells"], task["boundaries"]
DRY = task["dry_tolerance"]  # m: thinner water has no velocity
dx, dy = (task[key][1] - task[key][0] for key in ("x_edges", "y_edges"))
x, y, z, *start = np.loadtxt(folder / "initial.csv", delimiter=",", skiprows=1).T.reshape(6, ny, nx)
sources = [compile(text.replace("^", "**"), key, "eval") for key, text in task.get("sources", {}).items()]


def sweep(w: Array, first: Array, low: str, high: str) -> Array:
    """The gain of (h, h u, h v) from the faces along the last axis; w is (h, level, u, v)."""
    # Two cells beyond each side: a wall reverses the normal velocity, and the water beyond an
    # open side stays as at `first`. A copy of the last cell would be unstable on a rough bed.
    cell = np.arange(-2, w.shape[-1] + 2) % (2 * w.shape[-1])
    p = w.take(cell if low == "periodic" else np.minimum(cell, 2 * w.shape[-1] - 1 - cell), -1, mode="wrap")
    for side, beyond, last in (low, [0, 1], [0]), (high, [-2, -1], [-1]):
        if side == "wall":
            p[2, :, beyond] *= -1
        if side == "open":
            p[..., beyond] = first[..., last]
    a, b = p[..., 1:-1] - p[..., :-2], p[..., 2:] - p[..., 1:-1]
    # In a film the limiter is minmod, or a cell's face could dam the water that its slope speeds up.
    film = p[0, :, 1:-1] < abs(a[1] - a[0] + b[1] - b[0]) / 4
    half = (a * b > 0) * np.sign(a) * np.minimum(np.minimum(abs(a), abs(b)) / (1 + film), abs(a + b) / 4)
    left, right = (p[..., 1:-1] + half)[..., :-1], (p[..., 1:-1] - half)[..., 1:]
    crest = np.maximum(left[1] - left[0], right[1] - right[0])
    hl, hr = np.maximum(left[1] - crest, 0), np.maximum(right[1] - crest, 0)
    ul, ur, cl, cr = left[2], right[2], np.sqrt(g * hl), np.sqrt(g * hr)
    slow, fast = np.minimum(np.minimum(ul - cl, ur - cr), -1e-12), np.maximum(np.maximum(ul + cl, ur + cr), 1e-12)
    share, jump = fast / (fast - slow), slow * fast / (fast - slow)
    mass = share * hl * ul + (1 - share) * hr * ur + jump * (hr - hl)
    push = share * hl * (ul**2 + g * hl / 2) + (1 - share) * hr * (ur**2 + g * hr / 2) + jump * (hr * ur - hl * ul)
    gain: Array = -np.diff([mass, push, mass * np.where(mass > 0, left[3], right[3])])
    # The bed's force, which cancels the pressure exactly where the level is flat.
    gain[1] += g / 2 * (hl[:, 1:] ** 2 - hr[:, :-1] ** 2) - g * w[0] * 2 * half[1, :, 1:-1]
    return gain


def primitive(q: Array) -> Array:
    return np.array([q[0], q[0] + z, *(q[1:] * (q[0] > DRY) / np.maximum(q[0], DRY))])


def euler(q: Array, t: float, dt: float) -> Array:
    w = primitive(q)
    rate = sweep(w, initial, sides["west"], sides["east"]) / dx
    if ny > 1:
        turned = [each[[0, 1, 3, 2]].swapaxes(1, 2) for each in (w, initial)]
        rate += sweep(turned[0], turned[1], sides["south"], sides["north"])[[0, 2, 1]].swapaxes(1, 2) / dy
    for k, formula in enumerate(sources):
        rate[k] += eval(formula, {**vars(np), "atan": np.arctan}, {"x": x, "y": y, "t": t})
    new: Array = q + dt * rate
    new[0] = np.maximum(new[0], 0)
    new[1:] *= new[0] > DRY
    return new


q, t = np.array([start[0], start[0] * start[1], start[0] * start[2]]), 0.0
initial = primitive(q)
while t < end:
    h, _, u, v = primitive(q)
    c = np.sqrt(g * h)
    crossings = np.max((abs(u) + c) / dx + (ny > 1) * (abs(v) + c) / dy)  # of a cell, in a second
    dt = min(0.45 / max(crossings, 20 / end), end - t)  # rain on dry land needs steps too
    q = (q + euler(euler(q, t, dt), t + dt, dt)) / 2
    t += dt
h, _, u, v = primitive(q)
np.savetxt(folder / "result.csv", np.reshape([x, y, h, u, v], (5, -1)).T, "%.17g", ",", header="x,y,h,u,v")
