// Finds the discharge that a case asks for where no water can enter.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scheme/detail/engine/domain.hpp"
#include "scheme/detail/engine/forcing.hpp"
#include "verification/simulation/simulate.hpp"

namespace shoal::verification {
namespace {

// Up to twenty of the moments between its breaks, and twenty spread over the run.
std::vector<double> inlet_times(std::vector<double> breaks, double end_time) {
  constexpr int count = 20;
  std::vector<double> times;
  for (int k = 0; k < count; ++k) times.push_back(end_time * (k + 0.5) / count);
  std::ranges::sort(breaks);
  for (std::size_t k = 1; k < breaks.size(); k += 1 + breaks.size() / count)
    times.push_back(std::clamp((breaks[k - 1] + breaks[k]) / 2, 0.0, end_time));
  return times;
}

}  // namespace

std::vector<std::string> inlet_warnings(const Case& subject, const RunOptions& options) {
  using detail::X, detail::Y;
  const Problem problem = problem_of(subject, options);
  std::vector<std::string> warnings;
  for (const int which : {0, 1, 2, 3}) {
    const std::size_t axis = which < 2 ? X : Y;
    const bool high = which % 2 == 1;
    Boundary side = detail::boundary_at(problem.boundaries, axis, high);
    if (!side.discharge || side.uniform || problem.solid.is_constant()) continue;
    std::ranges::sort(side.places);
    const Axis &normal = axis == X ? problem.grid.x : problem.grid.y,
               &along = axis == X ? problem.grid.y : problem.grid.x;
    const char* name = detail::side_name(axis, high);
    const auto times = inlet_times(side.times, options.end_time.value_or(subject.end_time));
    double open = 0, blocked = 0;
    for (int k = 0; k < along.cells(); ++k) {
      detail::Face face{1 - axis, {}, along.width(k)};
      face.start[axis] = normal.edge(high ? normal.cells() : 0);
      face.start[1 - axis] = along.edge(k);
      const double inside = normal.centre(high ? normal.cells() - 1 : 0);
      const bool solid = (axis == X ? problem.solid(inside, along.centre(k))
                                    : problem.solid(along.centre(k), inside)) != 0;
      try {
        for (const double time : times)
          (solid ? blocked : open) +=
              face.length * std::abs(face_mean(side, &Boundary::discharge, name, face, time));
      } catch (const std::exception&) {
        if (!solid) throw;  // a formula need have no value beside a solid cell
      }
    }
    if (blocked <= 1e-3 * open) continue;
    const std::string text = fmt::format(
        "of the {} side's discharge lies beside solid or NODATA cells of the {}x{} mesh, and "
        "cannot enter; move the inlet, or use a finer mesh",
        name, problem.grid.x.cells(), problem.grid.y.cells());
    if (open == 0) throw std::invalid_argument("all " + text);
    warnings.push_back(
        fmt::format("Warning: {:.3g} % {}.", 100 * blocked / (open + blocked), text));
  }
  return warnings;
}

}  // namespace shoal::verification
