"""The calls that take too long for each push. .ci/wheel runs them on the installed package."""

import numpy as np

import shoal

bed = np.random.default_rng(1).random((20, 30))
grid = {"x": [0, 3], "y": [0, 2]}
lake = shoal.run({"grid": grid, "bed": bed, "initial": {"level": 1}, "end_time": 2})
assert lake.passed and lake.report["verdict"] == "pass"
np.testing.assert_allclose(lake.fields["h"], 1 - bed, atol=1e-14)  # round-off

# Stoker's middle state for the depths 1 and 0.2, to the digits given.
np.testing.assert_allclose(
    shoal.exact("riemann", x=[0.65], y=[0.5], time=0.1)["h"], 0.508, atol=5e-4
)

assert shoal.grade(
    "vortex", [shoal.run("vortex", cells=n).fields for n in (32, 64)], expect_order=1.5
)

rows = shoal.compare("vortex", scheme=["second-order", "robust"], cells=[32, 64]).to_dataframe()
assert len(rows) == 4

idle = shoal.suite(lambda task: {"h": task.h, "u": task.u, "v": task.v}, quick=True)
assert not idle.passed and not idle.exceptions
assert idle.tables["scorecard"].set_index("case")["verdict"]["skerries"] == "pass"  # a still lake

assert shoal.reproduce(quick=True).passed
