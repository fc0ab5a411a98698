#include "verification/input/outputs/formats.hpp"

#include <cmath>

#include "verification/input/outputs/tests/output_files.hpp"
#include "verification/input/tests/files.hpp"
#include "verification/studies/grade/grade.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;
using testing::TemporaryFolder;

// A quarter of a metre shallower than the files, and half a metre a second slower.
Case ramp_of_water() {
  Case subject;
  subject.name = "ramp";
  subject.problem.grid = {Axis(0, 3, 3), Axis(0, 2, 2)};
  subject.exact = [](double) {
    return Exact{.depth = [](double x, double y) { return 0.75 + x + 10 * y; }, .u = 1.5, .v = -1};
  };
  return subject;
}

void check_ramp(const std::string& file, const GradeOptions& options = {{3}}) {
  const reports::Report report = grade(ramp_of_water(), {file}, options);
  const auto& errors = report.runs.at(0).errors;
  CHECK(errors.at("h").l1 == Approx(6 * 0.25));
  CHECK(errors.at("h").linf == Approx(0.25));
  if (errors.contains("u")) CHECK(errors.at("u").l1 == Approx(6 * 0.5));
  const auto& map = report.figures.at(0).image.value().values;
  CHECK(std::ranges::all_of(map, [](float error) { return std::abs(error - 0.25F) < 1e-5F; }));
}

TEST_CASE("every format is told by its content, and gives the same error and map") {
  const TemporaryFolder folder;
  for (const auto& file : testing::output_files()) {
    INFO(file.first);
    check_ramp(folder.write(file.first, file.second));
  }
  check_ramp(testing::write_tiff(folder / "a", {.transform = {0, 1, 0, 2, 0, -1},
                                                .values = {16.5, 17.5, 18.5, 6.5, 7.5, 8.5}}));
}

TEST_CASE("a file that is cut short is refused in one line") {
  const TemporaryFolder folder;
  for (const auto& file : testing::output_files()) {
    INFO(file.first);
    const std::string path = folder.write("cut", file.second.substr(0, file.second.size() * 2 / 3));
    CHECK_THROWS_WITH(grade(ramp_of_water(), {path}, {{3}}), Contains(path) && !Contains("\n"));
  }
}

TEST_CASE("a matrix is read from any side, and a stack of them by --columns") {
  const TemporaryFolder folder;
  check_ramp(folder.write("s", "6.5,7.5,8.5\n16.5,17.5,18.5\n"), {{3, "", RowOrder::south}});
  check_ramp(folder.write("n", "# depth\n16,5 17,5 18,5\r\n6,5 7,5 8,5\r\n"),
             {{3, "", RowOrder::north}});
  check_ramp(folder.write("w", "6.5;16.5\n7.5;17.5\n8.5;18.5\n"), {{3, "", RowOrder::west}});
  CHECK_THROWS_WITH(read_samples(folder / "s", {}), Contains("--rows"));
  CHECK_THROWS_WITH(read_samples(folder.write("t", "n/a,2\n3,4\n"), {0, "", RowOrder::south}),
                    Contains("line 1"));
  for (const char* text : {"1,2,\n3,4,\n", "1,2\n,\n3,4\n"}) {
    CHECK_THROWS_WITH(read_samples(folder.write("t", text), {0, "", RowOrder::south}),
                      Contains("ends in a separator"));
  }
  folder.write(
      "g.asc.aux.xml",
      "<PAMDataset><PAMRasterBand band=\"1\"><Scale>0.01</Scale></PAMRasterBand></PAMDataset>");
  check_ramp(folder.write("g.asc",
                          "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n"
                          "1650 1750 1850\n650 750 850\n"));
  const std::string stack =
      folder.write("k", testing::npy_file("<f8", false, "(2, 2, 3)",
                                          testing::packed<double>(testing::Doubles(6)) +
                                              testing::packed<double>(testing::cell_depths)));
  check_ramp(stack, {{3, "-,h"}});
  CHECK_THROWS_WITH(read_samples(stack, {}), Contains("--columns"));
}

TEST_CASE(
    "an array that could mean two things is read with a warning, if the rest speaks for one") {
  const TemporaryFolder folder;
  testing::Doubles values;
  for (int k = 0; k < 4 * 6; ++k) values.insert(values.end(), {1.0 + k, 2, -1});
  const std::string stack = folder.write(
      "k", testing::npy_file("<f8", false, "(4, 6, 3)", testing::packed<double>(values)));
  const Samples last =
      read_samples(stack, {.columns = "h=1,u=2,v=3", .rows = RowOrder::south, .cells = {3, 2}});
  CHECK(last.values[Role::depth].at(7) == 8);
  CHECK_THAT(last.notes.at(0), Contains("Warning") && Contains("--columns h,u,v"));
  CHECK_THROWS_WITH(read_samples(stack, {.columns = "h=1", .cells = {1, 2}}),
                    Contains("--columns h,u,v"));

  const Samples vector =
      read_samples(folder.write("v",
                                "# vtk DataFile\n\nASCII\nDIMENSIONS 2 2 1\nCELL_DATA 1\n"
                                "SCALARS h double\n5\nVECTORS U double\n2 -1 0.01\n"),
                   {});
  CHECK(vector.values[Role::v] == std::vector{-1.0});
  CHECK_THAT(vector.notes.at(0), Contains("Warning") && Contains("--columns u=U.x"));
}

TEST_CASE("a binary frame of Clawpack loses its ghost cells, whichever of its files is named") {
  const TemporaryFolder folder;
  testing::Doubles values;
  for (const double y : {-0.5, 0.5, 1.5, 2.5}) {
    for (const double x : {-0.5, 0.5, 1.5, 2.5, 3.5}) {
      for (const double factor : {1, 2, -1}) values.push_back(factor * (1 + x + 10 * y));
    }
  }
  const std::string patches = folder.write("fort.q0007", testing::claw_patch(1, 3, 2, 0, 1));
  CHECK_THROWS_WITH(read_samples(patches, {}), Contains("fort.bNNNN"));
  folder.write("fort.t0007",
               "3.0 time\n3 meqn\n1 ngrids\n0 naux\n2 ndim\n1 nghost\nbinary format\n");
  for (const auto& bytes : {testing::packed<double>(values), testing::packed<float>(values)}) {
    folder.write("fort.b0007", bytes);
    for (const char* name : {"fort.q0007", "fort.t0007", "fort.b0007"}) check_ramp(folder / name);
  }
}

TEST_CASE("ANUGA's values are those of the centroids, from its own corner") {
  const TemporaryFolder folder;
  check_ramp(testing::write_netcdf(folder, R"(dimensions: p = 4; n = 2; c = 3; t = 2;
    variables: float x(p), y(p), stage(t, p), elevation_c(n); int volumes(n, c); double stage_c(t, n), time(t);
      :xllcorner = -5.; :yllcorner = 0.;
    data: x = 5, 8, 8, 5; y = 0, 0, 2, 2; volumes = 0, 1, 2, 0, 3, 2; time = 0, 3; elevation_c = 1, 2;
      stage_c = 0, 0, 10.66666667, 17.33333333;)"));
}

TEST_CASE("faces along a periodic axis are averaged across its ends") {
  const TemporaryFolder folder;
  const Samples samples =
      read_samples(testing::write_netcdf(folder, R"(dimensions: x_caa = 3; x_faa = 3;
    variables: double x_caa(x_caa), x_faa(x_faa), h(x_caa), uh(x_faa);
    data: x_caa = 0.5, 1.5, 2.5; x_faa = 0, 1, 2; h = 1, 1, 1; uh = 2, 4, 8;)"),
                   {});
  CHECK(samples.values[Role::qx] == std::vector<double>{3, 6, 5});
}

TEST_CASE("FullSWOF's blocks of times, Basilisk's nodes and a shifted origin are read") {
  const TemporaryFolder folder;
  std::string blocks = "#(i-0.5)*dx\t(j-0.5)*dy\th[i][j]\tu[i][j]\tv[i][j]\n",
              nodes = "# 1:x 2:y 3:h\n";
  for (const double time : {0, 3, 6}) {
    blocks += fmt::format("# time : {} seconds\n", time);
    for (const double x : {0.5, 1.5, 2.5}) {
      for (const double y : {0.5, 1.5})
        blocks += fmt::format("{}\t{}\t{}\t2\t-1\n", x + 4, y, time - 2 + x + 10 * y);
    }
  }
  for (const double x : {0.0, 1.5, 2.999997}) {
    for (const double y : {0.0, 0.5, 2.0}) nodes += fmt::format("{} {} {}\n", x, y, 1 + x + 10 * y);
  }
  check_ramp(folder.write("nodes", nodes));
  check_ramp(folder.write("blocks", blocks), {.request = {3}, .shift = {-4, 0}});
  CHECK_THROWS_WITH(check_ramp(folder / "blocks"), Contains("--shift -4,0"));
}

TEST_CASE("a file past a limit, or of another format, gets advice") {
  const TemporaryFolder folder;
  const auto read = [&](const std::string& bytes) {
    return read_samples(folder.write("f", bytes), {});
  };
  CHECK_THROWS_WITH(read(testing::npy_file("<f8", false, "(90000, 90000)", "")), Contains("limit"));
  CHECK_THROWS_WITH(read(testing::claw_patch(1, 90000, 90000, 0, 1)), Contains("limit"));
  CHECK_THROWS_WITH(read("# vtk DataFile\n\nBINARY\nPOINTS 90000000 double\n"),
                    Contains("cut short"));
  CHECK_THROWS_WITH(read("<VTKFile type='PUnstructuredGrid'/>"), Contains("name a .vtu"));
  CHECK_THROWS_WITH(read("\x1F\x8B..."), Contains("gunzip"));
  CHECK_THROWS_WITH(read(std::string("\1\2\0\0\3", 5)), Contains("x,y,h,u,v"));
}

TEST_CASE("the rounding of a file's numbers is told from their digits") {
  CHECK(mean_rounding({0.059, 1.25, 12}) == Approx(5e-3 / 3 + 5e-3 / 3 * 10 + 5e-4 / 3));
  CHECK(mean_rounding({0.001, 1.234}) == Approx(5e-4));
  CHECK(mean_rounding({1.0F / 3}) == Approx(std::ldexp(1.0 / 3, -24)));
  CHECK(mean_rounding({1.0 / 3}) == 0);
}

}  // namespace
}  // namespace shoal::verification
