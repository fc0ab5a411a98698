import os
import tempfile

import numpy as np
import pytest

import shoal


@pytest.fixture(autouse=True)
def leaves_no_files(tmp_path_factory, monkeypatch):
    """Every test also shows that a call without `out` leaves nothing, here or among temporaries."""
    folder = tmp_path_factory.mktemp("empty")
    monkeypatch.chdir(folder)
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield
    assert os.listdir(folder) == []


@pytest.fixture
def program():
    return os.environ.get("SHOAL_PROGRAM", "shoal")


@pytest.fixture
def rusanov():
    """A first-order solver for a flat, wet channel along x."""

    def solve(task):
        if task.needs or task.cells[1] > 1:
            raise shoal.Unsupported
        g, dx, t = task.gravity, task.x_edges[1] - task.x_edges[0], 0.0
        q = np.array([task.h[0], task.h[0] * task.u[0]])
        while t < task.end_time:
            p = np.pad(
                q, [(0, 0), (1, 1)], "wrap" if task.boundaries["west"] == "periodic" else "edge"
            )
            for side, ghost in ("west", 0), ("east", -1):
                p[1, ghost] *= -1 if task.boundaries[side] == "wall" else 1
            speed = abs(p[1] / p[0]) + np.sqrt(g * p[0])
            f = np.array([p[1], p[1] ** 2 / p[0] + g * p[0] ** 2 / 2])
            flux = (f[:, 1:] + f[:, :-1] - np.maximum(speed[1:], speed[:-1]) * np.diff(p)) / 2
            dt = min(0.9 * dx / speed.max(), task.end_time - t)
            q, t = q - dt / dx * np.diff(flux), t + dt
        return {"h": q[0], "u": q[1] / q[0], "v": 0}

    return solve
