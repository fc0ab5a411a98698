#include "verification/studies/explore/posed.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "reports/record/document.hpp"
#include "scheme/detail/side_kinds.hpp"
#include "verification/cases/case_file.hpp"
#include "verification/input/plausible.hpp"
#include "verification/measures/norms.hpp"
#include "verification/simulation/simulate.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification::exploration {

double Posed::volume(const Waters& waters) const {
  detail::Sum sum;
  for_water([&](std::size_t k, double area) { sum += area * waters[k].h; });
  return sum.value();
}

std::array<double, 2> Posed::centre(std::size_t cell) const {
  const int k = static_cast<int>(cell);
  return {axis(0).centre(k % size()[0]), axis(1).centre(k / size()[0])};
}

std::vector<SideFace> Posed::side_faces() const {
  std::vector<SideFace> faces;
  for (std::size_t side = 0; side < 4; ++side) {
    const std::size_t a = side / 2;
    const bool high = side % 2 == 1;
    const Axis& along = axis(1 - a);
    const double at = high ? axis(a).edges().back() : axis(a).edge(0);
    const int n = axis(a).cells(), last = high ? n - 1 : 0,
              next = std::clamp(high ? n - 2 : 1, 0, n - 1);
    for (const Boundary& part :
         detail::parts_of(detail::boundary_at(problem.boundaries, a, high))) {
      if (part.kind == Boundary::Kind::wall || part.kind == Boundary::Kind::periodic) continue;
      const std::size_t before = faces.size();
      for (int k = 0; k < along.cells(); ++k) {
        const double from = std::max(part.from, along.edge(k)),
                     to = std::min(part.to, along.edge(k + 1)), middle = (from + to) / 2;
        const std::size_t cell = a == 0 ? index(last, k) : index(k, last),
                          inner = a == 0 ? index(next, k) : index(k, next);
        if (to - from < 1e-6 * along.width(k) || cells[cell].solid) continue;
        faces.push_back({part, a, high, faces.size() == before, cell, inner, a == 0 ? at : middle,
                         a == 0 ? middle : at, to - from});
      }
    }
  }
  return faces;
}

double decay_rate(std::string_view law, double a, double gravity, double depth, double speed) {
  return law == "manning" ? gravity * a * a * speed / (depth * std::cbrt(depth))
         : law == "chezy" ? gravity * speed / (a * a * depth)
         : law == "darcy" ? a * speed / (8 * depth)
                          : a;
}

Posed posed(const Case& subject, int split) {
  RunOptions options;
  Cells cells = cells_of(subject, {});
  for (int& count : cells) count *= count > 1 ? split : 1;
  options.cells = cells;
  options.sampling = Sampling::point;
  const Problem p = problem_of(subject, options);
  Posed result{.problem = {.grid = p.grid,
                           .gravity = p.gravity,
                           .boundaries = p.boundaries,
                           .sources = p.sources,
                           .mask = p.mask},
               .friction = {},
               .cells = {},
               .start = {},
               .end_time = subject.end_time,
               .max_dt = subject.max_dt};
  const Field* friction = &p.manning;
  for (const auto& [key, field] : {std::pair("manning", &p.manning), std::pair("chezy", &p.chezy),
                                   std::pair("darcy", &p.darcy), std::pair("linear", &p.linear)}) {
    if (field->is_constant() && (*field)(0, 0) == 0) continue;
    result.friction = key;
    friction = field;
  }
  for_cells({0, cells[0], 0, cells[1]}, [&](int i, int j) {
    const auto centre = [&](const Field& f) { return f.on_cell(p.grid, i, j, Sampling::point); };
    Posed::Cell& cell = result.cells.emplace_back();
    State& water = result.start.emplace_back();
    if (centre(p.solid) != 0) {
      cell = {.solid = true, .masked = centre(p.mask.outside) != 0};
      return;
    }
    cell = {false, false, centre(p.bed), centre(*friction), centre(p.sources.steady)};
    water.h = exact_depth(p, initial_fields(p), i, j);
    if (water.h > 0) water = {water.h, centre(p.u), centre(p.v)};
  });
  return result;
}

Case Posed::as_case() const {
  CaseOrigin origin;
  const auto [nx, ny] = size();
  // A number if it is the same in all water, as a task would then have it.
  const auto field = [&, nx = nx, ny = ny](const char* name, const auto& value_of,
                                           bool in_solids = false) -> reports::Json {
    CellArray& array =
        origin.arrays[name] = {static_cast<std::size_t>(ny), static_cast<std::size_t>(nx)};
    ValueRange range;
    for (std::size_t k = 0; k < cells.size(); ++k) {
      array.values.push_back(value_of(k));
      if (in_solids || !cells[k].solid) range.add(array.values.back());
    }
    if (range.least == range.greatest) return range.least;
    return {{"array", name}};
  };
  const auto of_cells = [&](auto Cell::*member) {
    return [&, member](std::size_t k) { return static_cast<double>(cells[k].*member); };
  };
  const auto of_start = [&](double State::*member) {
    return [&, member](std::size_t k) { return start[k].*member; };
  };
  reports::Json keys{
      {"grid", {{"x_edges", problem.grid.x.edges()}, {"y_edges", problem.grid.y.edges()}}},
      {"bed", field("bed", of_cells(&Cell::bed))},
      {"solid", field("solid", of_cells(&Cell::solid), true)},
      {"end_time", end_time}};
  keys["initial"] = {{"depth", field("h", of_start(&State::h))},
                     {"u", field("u", of_start(&State::u))},
                     {"v", field("v", of_start(&State::v))}};
  if (!friction.empty()) keys["friction"][friction] = field("friction", of_cells(&Cell::friction));
  for (const auto& [side, low, high] : {std::tuple(&problem.boundaries.west, "west", "east"),
                                        std::tuple(&problem.boundaries.south, "south", "north")}) {
    if (side->kind == Boundary::Kind::periodic)
      keys["boundaries"][low] = keys["boundaries"][high] = "periodic";
  }
  Case subject = case_from_json(keys.dump(), origin);

  Problem& p = subject.problem;
  const auto by_cell = [&](auto Cell::*member) -> Field {
    const auto alike = [&](const Cell& cell) { return cell.*member == cells[0].*member; };
    if (std::ranges::all_of(cells, alike)) return static_cast<double>(cells[0].*member);
    const auto value = [all = *this, member](double x, double y) -> double {
      return all.cells[all.index(all.problem.grid.x.locate(x), all.problem.grid.y.locate(y))].*
             member;
    };
    return {value, Sampling::point};
  };
  p.grid = problem.grid;
  p.gravity = problem.gravity;
  p.boundaries = problem.boundaries;
  p.sources = problem.sources;
  p.sources.steady = by_cell(&Cell::steady_source);
  p.mask = {by_cell(&Cell::masked), problem.mask.sides_behind, problem.mask.edge};
  subject.max_dt = max_dt;
  return subject;
}

}  // namespace shoal::verification::exploration
