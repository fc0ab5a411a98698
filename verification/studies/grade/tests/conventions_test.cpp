// What the formats' specifications allow, graded on a flow that differs in every cell and
// direction.
#include <fmt/format.h>

#include "verification/input/outputs/formats.hpp"
#include "verification/input/outputs/tests/output_files.hpp"
#include "verification/input/rasters/pixels.hpp"
#include "verification/input/tests/files.hpp"
#include "verification/studies/grade/grade.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;
using testing::TemporaryFolder;

// On 3 x 2 cells its depths are 6.5, 7.5, 8.5 and 16.5, 17.5, 18.5.
Case sloping_stream(const std::string& start = "") {
  Case subject;
  subject.name = "stream";
  subject.problem.grid = {Axis(0, 3, 3), Axis(0, 2, 2)};
  subject.start = parse_iso_date(start);
  subject.exact = [](double) {
    return Exact{.depth = [](double x, double y) { return 1 + x + 10 * y; }, .u = 2, .v = -1};
  };
  return subject;
}

// "h" or "h u" for the quantities that are right, and "warned" for a warning.
std::string right_in(const std::string& file, const SampleRequest& request = {3},
                     const std::string& start = "") {
  const reports::Report report = grade(sloping_stream(start), {file}, {request});
  std::string found;
  for (const std::string name : {"h", "u"}) {
    const auto& errors = report.runs.at(0).errors;
    if (errors.contains(name)) found += errors.at(name).linf < 1e-5 ? " " + name : " wrong";
  }
  for (const std::string& note : report.notes)
    found += note.starts_with("Warning") ? " warned" : "";
  return found.substr(1);
}

const std::string stream_depths = "6.5, 7.5, 8.5, 16.5, 17.5, 18.5";

std::string gridded_stream(const TemporaryFolder& folder, const std::string& variables,
                           const std::string& data) {
  return testing::write_netcdf(
      folder, "dimensions: x = 3; y = 2; r = 2; depth = 1; variables: double x(x), y(y); " +
                  variables + " data: x = 0.5, 1.5, 2.5; y = 0.5, 1.5; " + data);
}

TEST_CASE("a CF time is known by its attributes, and set against the case's start") {
  const TemporaryFolder folder;
  const auto graded = [&](const std::string& clock, const std::string& times,
                          const std::string& start = "") {
    return right_in(gridded_stream(folder, "double h(r, y, x), " + clock,
                                   times + "; h = 1, 1, 1, 1, 1, 1, " + stream_depths + ";"),
                    {3}, start);
  };
  CHECK(graded(R"(r(r); r:units = "minutes since 2024-1-1";)", "r = 0, 0.05") == "h");
  CHECK(graded(R"(r(r); r:units = "microseconds";)", "r = 0, 3e6") == "h");
  CHECK(graded(R"(age(r); age:axis = "T";)", "age = 0, 3") == "h");
  const std::string six = "2024-03-01T06:00Z";
  CHECK(graded(R"(r(r); r:units = "seconds since 2024-03-01 05:59:57";)", "r = 3, 6", six) == "h");
  CHECK(graded(R"(r(r); r:units = "seconds since 2024-3-1 0:0:0 -6:00";)", "r = 0, 3", six) == "h");
  CHECK(graded(R"(r(r); r:units = "days since 1970-01-01";)", "r = 19783.25, 19783.250034722223",
               "2024-03-01T07:00+01:00") == "h");
  CHECK(graded(R"(r(r); r:units = "s since 2000-01-01";)", "r = 0, 3", six) == "h warned");
  CHECK(graded(R"(r(r); r:units = "s since 0001-01-01";)", "r = 0, 3", six) == "h warned");
  CHECK_THROWS_WITH(graded(R"(r(r); r:units = "s since 2024-03-01";)", "r = 21600, 21603"),
                    Contains("\"start\""));
  CHECK_THROWS_WITH(graded(R"(r(r); r:units = "s since 2024-02-28 06:00"; r:calendar = "noleap";)",
                           "r = 172800, 172803", six),
                    Contains("Gregorian"));
  CHECK_THROWS_WITH(graded(R"(a(r), b(r); a:axis = "T"; b:axis = "T";)", "a = 0, 3; b = 3, 6"),
                    Contains("t=NAME"));
}

TEST_CASE("CF's standard names and groups are read, and a vertical coordinate is no field") {
  const TemporaryFolder folder;
  const auto graded = [&](const std::string& variables, const std::string& data,
                          const std::string& columns = "") {
    return right_in(gridded_stream(folder, variables, data), {3, columns});
  };
  const std::string flow = "; a = -1, -1, -1, -1, -1, -1; e = 2, 2, 2, 2, 2, 2;";
  CHECK(
      graded(
          R"(double d(y, x), a(y, x), e(y, x), velocity(y, x); d:standard_name = "flood_water_thickness";
      a:standard_name = "barotropic_northward_sea_water_velocity"; e:standard_name = "sea_water_x_velocity";)",
          "d = " + stream_depths + flow) == "h u");
  CHECK(graded(R"(double depth(depth), elevation(y, x);
      elevation:standard_name = "water_surface_height_above_reference_datum";)",
               "depth = 0.5; elevation = " + stream_depths + ";") == "h");
  const auto group = [](const std::string& name, const std::string& depths) {
    return fmt::format("group: {} {{ variables: double h(y, x); data: h = {}; }} ", name, depths);
  };
  CHECK(graded("", group("fields", stream_depths)) == "h");
  const std::string two = group("first", "1, 1, 1, 1, 1, 1") + group("last", stream_depths);
  CHECK_THROWS_WITH(graded("", two), Contains("\"first.h\" \"last.h\""));
  CHECK(graded("", two, "h=last.h") == "h");
}

TEST_CASE("a UGRID mesh is graded on its faces or nodes, however it lists their corners") {
  const TemporaryFolder folder;
  // A square to the south of two triangles, whose centroids are (2, 4/3) and (1, 5/3).
  const auto graded = [&](const std::string& variables, const std::string& data,
                          const std::string& columns = "") {
    return right_in(
        testing::write_netcdf(
            folder,
            R"(dimensions: n = 6; f = 3; c = 5; e = 8; t = 2;
      variables: int mesh; double north(n), east(n), t(t); north:units = "cm"; mesh:cf_role = "mesh_topology";
        mesh:node_coordinates = "north east"; mesh:face_node_connectivity = "list"; mesh:face_dimension = "f";)" +
                variables +
                "data: t = 0, 3; east = 0, 3, 3, 0, 3, 0; north = 0, 0, 100, 100, 200, 200;" +
                data),
        {3, columns});
  };
  const std::string faces = "h = 1, 1, 1, 7.5, 16.333333333333, 18.666666666667;",
                    rows = "list = 0, 1, 2, 3, _, 3, 2, 4, _, _, 3, 4, 5, _, _;";
  CHECK(graded("int list(f, c); double h(t, f);", rows + faces) == "h");
  CHECK(graded("int list(c, f); list:start_index = 1; list:_FillValue = 0; double h(t, f);",
               "list = 1, 4, 4, 2, 3, 5, 3, 5, 6, 4, 0, 0, 0, 0, 0;" + faces) == "h");
  CHECK(graded("int list(f, c); double zeta(n);", rows + "zeta = 1, 4, 14, 11, 24, 21;") == "h");
  CHECK(
      graded(
          R"(int list(f, c); double h(t, f), depth(n), u(e), a(f), g(f); a:standard_name = "sea_water_x_velocity";
      g:standard_name = "sea_water_y_velocity";)",
          rows + faces + "a = 2, 2, 2; g = -1, -1, -1;") == "h u");
  CHECK_THROWS_WITH(graded("int list(f, c); double h(t, f), u(n), v(n);", rows + faces),
                    Contains("u=-"));
  CHECK_THROWS_WITH(graded("int list(f, c); double h(t, f);", "list = 0, 1, 2, 4, 5;" + faces),
                    Contains("5 corners"));
  CHECK_THROWS_WITH(graded("int list(f, c); double h(t, f);", "list = 0, 1, 6;" + faces),
                    Contains("6 nodes"));
  CHECK_THROWS_WITH(
      graded(R"(int list(f, c); double h(t, f); east:units = "degrees_east";)", rows + faces),
      Contains("project"));
}

TEST_CASE("ANUGA's times count from its starttime") {
  const TemporaryFolder folder;
  const auto graded = [&](double origin, const std::string& times, const std::string& start = "") {
    return right_in(
        testing::write_netcdf(folder, fmt::format(R"(dimensions: p = 4; n = 2; c = 3; t = 2;
      variables: float x(p), y(p); int volumes(n, c); double stage_c(t, n), time(t); :starttime = {:.1f};
      data: x = 0, 3, 3, 0; y = 0, 0, 2, 2; volumes = 0, 1, 2, 0, 3, 2; time = {};
        stage_c = 9.66666667, 15.33333333, 1, 1;)",
                                                  origin, times)),
        {3}, start);
  };
  CHECK(graded(2, "1, 3") == "h");
  CHECK(graded(1709272802, "1, 3", "2024-03-01T06:00Z") == "h");
  CHECK(graded(1709272802, "3, 6") == "h warned");
}

TEST_CASE("what VTK itself writes is read with its names, ghosts and types") {
  const TemporaryFolder folder;
  const testing::Result written =
      testing::run_program({"env", "-C", folder.path(), SHOAL_PYTHON, "-c", R"(
from vtkmodules.vtkCommonCore import *
from vtkmodules.vtkCommonDataModel import *
from vtkmodules.vtkIOLegacy import vtkDataSetWriter
from vtkmodules.vtkIOXML import vtkXMLDataSetWriter
def array(name, rows, names=(), kind=vtkDoubleArray):
    made = kind(); made.SetName(name); made.SetNumberOfComponents(len(rows[0]))
    for k, each in enumerate(names):
        if each: made.SetComponentName(k, each)
    for row in rows: made.InsertNextTuple(row)
    made.GetRange(-1)
    return made
def save(name, data, cells=(), points=()):
    for each in cells: data.GetCellData().AddArray(each)
    for each in points: data.GetPointData().AddArray(each)
    for form in "text", "binary", "xml":
        writer = vtkXMLDataSetWriter() if form == "xml" else vtkDataSetWriter()
        if form == "binary": writer.SetFileTypeToBinary()
        writer.SetFileName(name + "." + form); writer.SetInputData(data); writer.Write()
def image(rim=0):
    made = vtkImageData(); made.SetExtent(-rim, 3 + rim, -rim, 2 + rim, 0, 0)
    return made
def depths(rim, shift):
    return [1 + i + 10*j + 11*shift for j in range(-rim, 2 + rim + (shift == 0)) for i in range(-rim, 3 + rim + (shift == 0))]
def with_points(data, places):
    data.SetPoints(vtkPoints())
    for x, y in places: data.GetPoints().InsertNextPoint(x, y, 0)
    return data
h = depths(0, 0.5)
depth = array("\u03b7", [[d] for d in h])
save("turned", image(), [depth, array("momentum", [[-d, 2*d, 0] for d in h], ["v", "u", ""])])
save("state", image(), [array("q", [[-d, 5, d, 2*d] for d in h], ["hv", "salt", "h", "hu"])])
save("nameless", image(), [array("h", [[d] for d in h]), array("q", [[d, 2*d, -d] for d in h])])
save("apart", image(), [depth], [array("velocity", [[2, -1, 0]]*12)])
words = vtkStringArray(); words.SetName("words")
for k in range(6): words.InsertNextValue("a b"*30*k)
extras = image(); extras.GetPointData().SetTCoords(array("map", [[0, 0]]*12))
save("extras", extras, [words] + [array(str(k), [[1]]*6, kind=kind) for k, kind in enumerate(
    (vtkBitArray, vtkSignedCharArray, vtkLongLongArray, vtkIdTypeArray))] + [depth])
inside = [0 <= i < 3 and 0 <= j < 2 for j in range(-1, 3) for i in range(-1, 4)]
ghosts = array("vtkGhostType", [[0 if k else (1, 8, 32)[n % 3]] for n, k in enumerate(inside)], kind=vtkUnsignedCharArray)
save("ghost-cells", image(1), [ghosts, array("h", [[d*k] for d, k in zip(depths(1, 0.5), inside)])])
save("ghost-nodes", image(1), [ghosts], [array("h", [[d] for d in depths(1, 0)])])
nodes = [(i, j) for j in range(3) for i in range(4)]
strips = with_points(vtkPolyData(), nodes); strips.Allocate()
for j in 0, 4: strips.InsertNextCell(VTK_TRIANGLE_STRIP, 8, [j + k for k in (0, 4, 1, 5, 2, 6, 3, 7)])
save("strips", strips, [], [array("h", [[d] for d in depths(0, 0)])])
curved = with_points(vtkUnstructuredGrid(), [(0, 0), (3, 0), (3, 2), (0, 2), (1.5, 0), (3, 1), (1.5, 1)])
curved.InsertNextCell(VTK_QUADRATIC_TRIANGLE, 6, [0, 1, 2, 4, 5, 6]); curved.InsertNextCell(VTK_LAGRANGE_TRIANGLE, 3, [0, 2, 3])
save("curved", curved, [array("h", [[29/3], [46/3]])])
)"});
  INFO(written.err);
  REQUIRE(written.status == 0);
  for (const std::string form : {".text", ".binary", ".xml"}) {
    for (const std::string name :
         {"turned", "state", "extras", "ghost-cells", "ghost-nodes", "strips", "curved"}) {
      INFO(name << form);
      CHECK(right_in(folder / (name + form)) ==
            (name == "turned" || name == "state" ? "h u" : "h"));
    }
    CHECK_THROWS_WITH(right_in(folder / ("nameless" + form)), Contains("--columns hu=q.y,hv=q.z"));
    CHECK(right_in(folder / ("nameless" + form), {3, "hu=q.y,hv=q.z"}) == "h u");
    CHECK_THROWS_WITH(right_in(folder / ("apart" + form)), Contains("--columns u=-"));
    CHECK(right_in(folder / ("apart" + form), {3, "u=-"}) == "h");
  }
}

TEST_CASE("a speed is not taken for the velocity along x") {
  const TemporaryFolder folder;
  const auto graded = [&](const std::string& header, const std::string& row) {
    std::string text = "x,y,h," + header + "\n";
    for (const double y : {0.5, 1.5}) {
      for (const double x : {0.5, 1.5, 2.5}) {
        const double h = 1 + x + 10 * y;
        text += fmt::format(fmt::runtime("{0},{1},{2}," + row + "\n"), x, y, h, 2 * h, -h);
      }
    }
    return right_in(folder.write("f.csv", text));
  };
  CHECK(graded("velocity,hu,hv", "2.236,{3},{4}") == "h u");
  CHECK(graded("hu,hv,V", "{3},{4},2.236") == "h u");
  CHECK(graded("vel,u,v", "2.236,2,-1") == "h u");
  CHECK(graded("q,qx,qy", "9,{3},{4}") == "h u");
  CHECK_THROWS_WITH(graded("velocity,hv", "2.236,{4}"), Contains("magnitude"));
}

TEST_CASE("a stack's variables are counted by their list, and a spare tab may hide a column") {
  const TemporaryFolder folder;
  testing::Doubles values;
  for (const double y : {0.25, 0.75, 1.25, 1.75})
    values.insert(values.end(), {1.75 + 10 * y, 3.25 + 10 * y});
  values.resize(16, 2);
  values.resize(24, -1);
  const std::string stack = folder.write(
      "k", testing::npy_file("<f8", false, "(3, 4, 2)", testing::packed<double>(values)));
  CHECK(right_in(stack, {3, "h,u,v"}) == "h u");
  CHECK_THROWS_WITH(right_in(stack, {3, "h=1"}),
                    Contains("3 variables along its first axis, or 2"));

  const SampleRequest rows{3, "", RowOrder::south};
  CHECK(right_in(folder.write("m", "6.5\t7.5\t8.5\n16.5\t17.5\t18.5\n"), rows) == "h");
  CHECK(right_in(folder.write("m", "6.5\t7.5\t8.5\t\n16.5\t17.5\t18.5\t\n"), rows) == "h warned");
  for (const char* text : {"6.5\t7.5\t\n16.5\t17.5\t\n", "\t7.5\t8.5\n\t17.5\t18.5\n",
                           "6.5\t\t8.5\n16.5\t\t18.5\n", "6.5\t7.5\t8.5\n\t\t\n"})
    CHECK_THROWS_WITH(right_in(folder.write("m", text), rows), Contains("tab"));
}

TEST_CASE("a Clawpack gauge has the columns that its header lists") {
  const TemporaryFolder folder;
  // The level is 1, 2, 1 over a bed at -5.
  const auto difference = [&](const std::string& header, const std::string& row, bool flat) {
    Case lake = sloping_stream();
    lake.problem.bed = -5;
    lake.one_dimensional = flat;
    lake.gauges = {{"a", 2, 1, Measurements{"m", {0, 1, 2}, {1, 2, 1}}}};
    std::string text = "# gauge_id= 4 location=( 0.2E+01 " + header + "\n";
    for (const int time : {0, 1, 2})
      text += fmt::format(fmt::runtime("01 {0} " + row + "\n"), time, 1 + time % 2, 6 + time % 2);
    return grade(lake, {folder.write("g.txt", text)}, {{2}})
        .runs.at(0)
        .quantities.at("a.mean_difference");
  };
  CHECK(difference(") num_eqn= 3\n# Columns: level time h hu eta", "9 0 {1}", true) == 0);
  CHECK(difference(") num_eqn= 3\n# Columns: level time q(1 ... num_eqn)", "{2} 0 9", true) == 0);
  CHECK(difference("1 ) num_var= 4\n# level, time, q[  1  2  3], aux[  1]", "{2} 0 0 -5", false) ==
        0);
  CHECK(difference("1 ) num_var= 3\n# Stationary gauge\n# level, time, q[  3], eta, aux[  1]",
                   "0 {1} -5", false) == 0);
  CHECK_THROWS_WITH(difference(")\n# Columns: level time h hu eta", "9 0 {1}", false),
                    Contains("no y"));
  CHECK_THROWS_WITH(difference("1 )\n# level, time, q[ 1 4], eta[ 1 2], aux[]", "1 1 1 1", false),
                    Contains("layers"));
}

TEST_CASE("a known format that is not read is refused by its name") {
  const TemporaryFolder folder;
  const auto [text, name] = GENERATE(table<std::string, std::string>({
      {"<?xml version='1.0'?>\n<Xdmf Version='3.0'/>", "XDMF"},
      {"$MeshFormat\n4.1 0 8\n", "Gmsh"},
      {"DSAA\n2 2\n0 1\n0 1\n1 4\n1 2\n3 4\n", "Surfer"},
      {"2 mx\n1 my\n0 xlower\n0 ylower\n1 cellsize\n-9999 nodata_value\n1 2\n", "GeoClaw"},
  }));
  const std::string file = folder.write("f", text);
  CHECK_THROWS_WITH(read_samples(file, {}), Contains(name));
  CHECK_THROWS_WITH(open_pixels({file}), Contains(name));
}

}  // namespace
}  // namespace shoal::verification
