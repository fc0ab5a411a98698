// Wrong fields never pass, and the report says what else could explain a failure.
#include <fmt/format.h>

#include <cmath>

#include "reports/fields/fields.hpp"
#include "verification/input/tests/files.hpp"
#include "verification/measures/checks.hpp"
#include "verification/simulation/names.hpp"
#include "verification/studies/grade/grade.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;
using testing::TemporaryFolder;

// Tables of a built-in case's exact values at the centres, changed by `spoil(state, 1 / n)`.
struct SpoiledFiles {
  Case subject;
  TemporaryFolder folder;
  std::vector<std::filesystem::path> files;
  explicit SpoiledFiles(const std::string& name) : subject(find_case(name)) {}

  void add(int n, double time, const std::function<void(State&, double)>& spoil,
           const std::string& top = "") {
    const Grid grid = grid_with(subject, {n, subject.one_dimensional ? 1 : n});
    const Exact exact = known_fields(subject, time).value();
    std::string text = "x,y,h,u,v\n" + top;
    for_cells({0, n, 0, grid.y.cells()}, [&](int i, int j) {
      const double x = grid.x.centre(i), y = grid.y.centre(j);
      State state{exact.depth(x, y), exact.u(x, y), exact.v(x, y)};
      spoil(state, 1.0 / n);
      text += fmt::format("{},{},{},{},{}\n", x, y, state.h, state.u, state.v);
    });
    files.emplace_back(folder.write(std::to_string(n), text));
  }
  reports::Report graded(GradeOptions options = {}, Sampling sampling = Sampling::point) const {
    options.request.time = subject.end_time;
    options.sampling = sampling;
    return grade(subject, files, options);
  }
};

std::string failures_in(const reports::Report& report) {
  std::string text;
  for (const reports::Check& check : report.checks) {
    if (verdict(check) == reports::Verdict::fail) text += check.name + ". " + check.reason + "\n";
  }
  return text;
}

void second_order_error(State& state, double step) {
  state.h += step * step / 7;
  state.u += step * step / 7;
}

TEST_CASE("the initial state fails where the flow has moved, even if it has come back") {
  SpoiledFiles run(GENERATE("paraboloid", "thacker-radial", "ritter"));
  const double unit = GENERATE(1e-15, 1e-3);
  run.add(16, 0, [&](State& state, double) { state.h = unit * std::round(state.h / unit); });
  CHECK_THAT(failures_in(run.graded()), Contains("still the initial state"));
}

TEST_CASE("wrong velocities fail beside right depths, on one mesh or on several") {
  SpoiledFiles reversed("vortex"), slow("vortex");
  reversed.add(16, 0.8, [](State& state, double) { state = {state.h, -state.u, 0}; });
  CHECK_THAT(failures_in(reversed.graded()), Contains("direction of the flow"));
  for (const int n : {16, 32}) slow.add(n, 0.8, [](State& state, double) { state.u *= 0.9; });
  CHECK_THAT(failures_in(slow.graded()), Contains("error(u) falls") && !Contains("error(h)"));
}

TEST_CASE("an error that tends to a constant fails") {
  SpoiledFiles run("vortex");
  for (const int n : {8, 16, 32})
    run.add(n, 0.8, [](State& state, double step) { state.h += 0.01 + step * step / 100; });
  CHECK_THAT(failures_in(run.graded()), Contains("error(h) falls"));
}

TEST_CASE("orders and limits on the error are held, with each file at its own time") {
  SpoiledFiles run("vortex");
  run.add(16, 0.823, second_order_error, "# t = 0.823\n");
  run.add(32, 0.805, second_order_error, "# t = 0.805\n");
  const double error = 3.2 * 3.2 / (32 * 32 * 7);
  CHECK(failures_in(run.graded({{}, {}, 2, 2, 1.01 * error, 1.01 * error})).empty());
  CHECK_THAT(failures_in(run.graded({{}, {}, 2, 3, 0.99 * error, 0.99 * error})),
             Contains("order of the velocity") && Contains("error of the depth") &&
                 Contains("error of the velocity"));
  run.add(64, 0.6, second_order_error, "# t = 0.6\n");
  CHECK_THROWS_WITH(run.graded(), Contains("--time 0.6"));
}

TEST_CASE("rounding, or the other sampling, is named when it explains a poor order") {
  SpoiledFiles rounded("vortex"), points("vortex");
  for (const int n : {16, 32}) {
    rounded.add(n, 0.8, [](State& state, double) { state.h = std::round(1000 * state.h) / 1000; });
    points.add(n, 0.8, [](State& state, double step) { state.h += std::pow(step, 4) / 7; });
  }
  CHECK_THAT(failures_in(rounded.graded({{}, {}, 2})),
             Contains("rounding") && !Contains("sampling"));
  CHECK_THAT(failures_in(points.graded({{}, {}, 4}, Sampling::mean)),
             Contains("--sampling point") && !Contains("rounding"));
}

TEST_CASE("the order on triangles goes by their size, and a missing one is refused") {
  const Case subject = find_case("vortex");
  const Exact exact = subject.exact(0.8);
  const TemporaryFolder folder;
  std::vector<std::filesystem::path> files;
  std::string text;
  for (const int n : {6, 10}) {
    text = "x y area h\n";
    const double step = 3.2 / n;
    for_cells({0, n, 0, n}, [&](int i, int j) {
      for (const double part : {1.0 / 3, 2.0 / 3}) {
        const double x = (i + part) * step - 1.2, y = (j + part) * step - 1.2;
        text +=
            fmt::format("{} {} {} {}\n", x, y, step * step / 2, exact.depth(x, y) + step * step);
      }
    });
    files.emplace_back(folder.write(std::to_string(n), text));
  }
  CHECK(grade(subject, files, {{0.8}}).runs.at(1).orders.at("h") == Approx(2));
  text.erase(text.rfind('\n', text.size() - 2));
  CHECK_THROWS_WITH(grade(subject, {folder.write("f", text)}, {{0.8}}), Contains("cells cover"));
}

TEST_CASE("a polygon's mean is exact for a parabola") {
  const MeshElement triangle{
      1, 1, 4.5, MeshElement::Shape::polygon, {{{0, 0}, {0, 3}, {3, 0}, {3, 0}}}};
  CHECK(value_on([](double x, double) { return x * x; }, triangle, Sampling::mean) == Approx(1.5));
}

// Level 1 over three cells whose bed is at 0.5, beside a dry bank.
Case lake_with_bank() {
  Case lake;
  lake.name = "lake";
  lake.one_dimensional = true;
  lake.problem = {.grid = {Axis(0, 4, 4), Axis()},
                  .bed = [](double x, double) { return x > 3 ? 2 : 0.5; },
                  .level = Field(1)};
  lake.exact = [](double) { return Exact{.level = Field(1)}; };
  return lake;
}

TEST_CASE("a fill value is dry land on a bank, and never under water") {
  const TemporaryFolder folder;
  const auto graded = [&](const std::string& fill, const std::string& levels) {
    const std::string body = fmt::format(
        "dimensions: x = 4; variables: double x(x), zeta(x); zeta:_FillValue = {}; "
        "data: x = 0.5, 1.5, 2.5, 3.5; zeta = {};",
        fill, levels);
    return grade(lake_with_bank(), {testing::write_netcdf(folder, body)}, {{1}});
  };
  for (const char* fill : {"NaN", "-999."}) {
    CHECK(failures_in(graded(fill, "1, 1, 1, _")).empty());
    CHECK_THAT(failures_in(graded(fill, "1, NaN, 1, _")), Contains("level is NaN"));
  }
  CHECK_THROWS_WITH(graded("-999.", "1, _, 1, _"), Contains("level is missing"));
}

TEST_CASE("an H that holds the level is refused, and the names that were taken are shown") {
  const TemporaryFolder folder;
  const std::string file =
      folder.write("f", "x,H,v1,b\n0.5,1,0,0.5\n1.5,1,0,0.5\n2.5,1,0,0.5\n3.5,2,0,2\n");
  CHECK_THROWS_WITH(grade(lake_with_bank(), {file}, {{1}}),
                    Contains("ambiguous") && Contains("level=H"));
  const reports::Run run = grade(lake_with_bank(), {file}, {{1, "level=H"}}).runs.at(0);
  CHECK(run.errors.at("h").l1 == 0);
  CHECK(run.settings.at("variables") == "level = H, z = b, u = v1");
}

TEST_CASE("a gauge's series is compared with the measurements, if it covers them and moves") {
  Case lake = lake_with_bank();
  lake.gauges = {{"near", 0.5, 0.5, Measurements{"m", {0, 1, 2}, {1, 2, 1}}},
                 {"far", 2.5, 0.5, {}}};
  const TemporaryFolder folder;
  const auto graded = [&](const std::string& text) {
    return grade(lake, {folder.write("g.txt", text)}, {.request = {2}, .max_error = 0.2});
  };
  const std::string geoclaw =
      "# gauge_id= 7 location=( 0.5E+00 0.5E+00 ) num_var= 2\n# level, time, q[ 1], eta, aux[]\n";
  for (const std::string& text : {geoclaw + "01 0 9 1.1\n02 1 9 2.1\n01 2 9 1.1\n",
                                  std::string("t,far,near (cm)\n0,0,110\n1,0,210\n2,0,110\n"),
                                  std::string("time near.h far.h\n0 0.6 0\n1 1.6 0\n2 0.6 0\n")}) {
    const reports::Report report = graded(text);
    CHECK(report.runs.at(0).quantities.at("near.mean_difference") == Approx(0.1));
    CHECK(failures_in(report).empty());
  }
  CHECK_THAT(failures_in(graded("t,near\n0,1\n1,2\n")), Contains("time covered"));
  CHECK_THAT(failures_in(graded("t,near\n0,1\n2,1\n")),
             Contains("range of the series") && Contains("mean difference"));
  CHECK_THAT(failures_in(graded("t,near\n0,1\n1,nan\n2,1\n")), Contains("NaN"));
}

// A table of depth 1 + error at these x and y.
std::string still_water(const std::vector<double>& xs, const std::vector<double>& ys,
                        double error) {
  std::string text = "x,y,h\n";
  for (const double y : ys) {
    for (const double x : xs) text += fmt::format("{},{},{}\n", x, y, 1 + error);
  }
  return text;
}

TEST_CASE("an order goes by the spacing along the axes that were refined") {
  Case pool;
  pool.name = "pool";
  pool.problem = {.grid = {Axis(0, 1, 8), Axis(0, 1, 8)}, .depth = 1};
  pool.exact = [](double) { return Exact{.depth = 1}; };
  const auto nodes = [](int n) { return Axis(0, 1, n).edges(); };
  const auto centres = [](int n) { return reports::centres_of(Axis(0, 1, n).edges()); };
  const TemporaryFolder folder;
  const auto order = [&](const auto& places, Cells coarse, Cells fine) {
    const auto file = [&](Cells n) {
      return folder.write(mesh_name(n), still_water(places(n[0]), places(n[1]), 0.1 / n[0]));
    };
    return grade(pool, {file(coarse), file(fine)}, {{1}}).runs.at(1).orders.at("h");
  };
  CHECK(order(nodes, {8, 8}, {16, 16}) == Approx(1));
  CHECK(order(nodes, {8, 4}, {16, 4}) == Approx(1));
  pool.one_dimensional = true;
  CHECK(order(nodes, {8, 4}, {24, 3}) == Approx(1));
  CHECK(order(centres, {16, 4}, {32, 3}) == Approx(1));
  CHECK(order(centres, {16, 1}, {32, 4}) == Approx(1));
}

TEST_CASE("meshes that have no cell to compare do not pass as converging") {
  Case ditch;
  ditch.name = "ditch";
  ditch.problem = {.grid = {Axis(0, 1, 4), Axis(0, 1, 4)},
                   .solid = [](double, double y) { return std::abs(y - 0.5) > 0.13 ? 1 : 0; },
                   .depth = 1};
  const TemporaryFolder folder;
  std::vector<std::filesystem::path> files;
  for (const int n : {4, 8, 16}) {
    const auto centres = reports::centres_of(Axis(0, 1, n).edges());
    files.emplace_back(folder.write(std::to_string(n), still_water(centres, centres, n * n)));
  }
  CHECK_THAT(failures_in(grade(ditch, files, {{1}})), Contains("too near a solid one"));
}

TEST_CASE("a limit that judges none of the gauges fails") {
  Case lake = lake_with_bank();
  lake.gauges = {{"near", 0.5, 0.5, Measurements{"m", {0, 1, 2}, {1, 2, 1}}}};
  const TemporaryFolder folder;
  const std::string file = folder.write("g.txt", "t,near\n0,50\n1,90\n2,50\n");
  CHECK_THAT(failures_in(grade(lake, {file}, {.request = {2}, .max_velocity_error = 1e-3})),
             Contains("gauges that --max-velocity-error judges"));
}

}  // namespace
}  // namespace shoal::verification
