// A solver on triangles is judged against its own start.
#include <catch2/catch.hpp>

#include "verification/studies/suite/tests/trials.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;

// It cuts each cell in two, gives a triangle the mean of its nodes' beds, and fills it to the
// lake's level. Its bed and its volume are therefore not the case's.
constexpr const char* still_triangles = R"(
import csv, json, sys
from pathlib import Path
fault, folder = sys.argv[1], Path(sys.argv[2])
nx, ny = json.loads((folder / "task.json").read_text())["cells"]
nodes = [{k: float(v) for k, v in row.items()} for row in csv.DictReader(open(folder / "nodes.csv"))]
level = min(node["z"] + node["h"] for node in nodes)
corners = [j * (nx + 1) + i for j in range(ny) for i in range(nx)]
cells = [t for k in corners for t in ((k, k + 1, k + nx + 2), (k, k + nx + 2, k + nx + 1))]
beds = [sum(nodes[k]["z"] for k in cell) / 3 for cell in cells]

def write(name, level):
    lines = ["# vtk DataFile Version 3.0", "lake", "ASCII", "DATASET UNSTRUCTURED_GRID"]
    lines += [f"POINTS {len(nodes)} double", *(f"{n['x']} {n['y']} 0" for n in nodes)]
    lines += [f"CELLS {len(cells)} {4 * len(cells)}", *("3 %d %d %d" % cell for cell in cells)]
    lines += [f"CELL_TYPES {len(cells)}", *["5"] * len(cells), f"CELL_DATA {len(cells)}"]
    for key, values in ("h", [max(level - z, 0) for z in beds]), ("u", [0] * len(cells)), ("v", [0] * len(cells)):
        lines += [f"SCALARS {key} double", "LOOKUP_TABLE default", *map(str, values)]
    (folder / name).write_text("\n".join(lines) + "\n")

write("result.vtk", level + {"creeps": 1e-6, "wrong-lake": 0.3, "wrong-lake-alone": 0.3}.get(fault, 0))
if not fault.endswith("alone"):
    write("result-start.vtk", level + (0.3 if fault == "wrong-lake" else 0))
)";

TEST_CASE("a still lake on triangles passes, and its own start excuses no fault") {
  const auto [fault, finding] =
      GENERATE(table<std::string, std::string>({{"none", ""},
                                                {"alone", ""},
                                                {"creeps", "stillness of the level"},
                                                {"wrong-lake", "the solver's own start"},
                                                {"wrong-lake-alone", "volume"}}));
  const testing::TemporaryFolder folder;
  const reports::Report report =
      suite({.command = {SHOAL_PYTHON, folder.write("lake.py", still_triangles), fault},
             .folder = folder.path(),
             .cases = {"island"},
             .quick = true});
  INFO(fault);
  CHECK(verdict(report) == (finding.empty() ? reports::Verdict::pass : reports::Verdict::fail));
  CHECK_THAT(testing::suite_failures(report), Contains(finding));
}

}  // namespace
}  // namespace shoal::verification
