"""Lax-Friedrichs on a periodic grid of 1 m cells, as an outside solver.

    lax_friedrichs.py DT DIGITS GRAVITY FOLDER

The last step is cut short to end on time.
"""
import json
import sys

dt, digits, g, folder = float(sys.argv[1]), int(sys.argv[2]), float(sys.argv[3]), sys.argv[4]
with open(folder + "/task.json") as file:
    task = json.load(file)
with open(folder + "/initial.csv") as file:
    rows = [[float(word) for word in line.split(",")] for line in list(file)[1:]]
nx, ny = task["cells"]
axes = [axis for axis in (0, 1) if task["cells"][axis] > 1]
state = [(h, h * u, h * v) for _, _, _, h, u, v in rows]


def sent(q, axis, sign, step):
    """What a cell hands to its neighbour on the side `sign` of the axis."""
    flux = [value * q[1 + axis] / q[0] for value in q]
    flux[1 + axis] += g * q[0] ** 2 / 2
    return [value / (2 * len(axes)) + sign * step * f / 2 for value, f in zip(q, flux)]


def cell(k, axis, shift):
    return state[(k + shift * nx) % (nx * ny) if axis else k - k % nx + (k + shift) % nx]


left = task["end_time"]
while left > 1e-9 * dt:
    step = min(dt, left)
    state = [
        [sum(parts) for parts in zip(*(sent(cell(k, a, -s), a, s, step) for a in axes for s in (1, -1)))]
        for k in range(nx * ny)
    ]
    left -= step
with open(folder + "/result.csv", "w") as file:
    print("x,y,h,u,v", file=file)
    for (x, y, *_), (h, hu, hv) in zip(rows, state):
        print(",".join(f"{value:.{digits}g}" for value in (x, y, h, hu / h, hv / h)), file=file)
