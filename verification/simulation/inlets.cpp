// Finds the discharge that a case asks for where no water can enter.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scheme/detail/engine/gaps.hpp"
#include "scheme/detail/side_kinds.hpp"
#include "verification/simulation/simulate.hpp"

namespace shoal::verification {
namespace {

// Up to twenty of the moments between its breaks, and twenty spread over the run.
std::vector<double> inlet_times(std::vector<double> breaks, double end_time) {
  constexpr int count = 20;
  std::vector<double> times(count);
  for (std::size_t k = 0; k < count; ++k)
    times[k] = end_time * (static_cast<double>(k) + 0.5) / count;
  std::ranges::sort(breaks);
  for (std::size_t k = 1; k < breaks.size(); k += 1 + breaks.size() / count)
    times.push_back(std::clamp((breaks[k - 1] + breaks[k]) / 2, 0.0, end_time));
  return times;
}

// The share of a part's discharge that falls on solid cells.
double blocked_share(Boundary part, int index, const std::vector<detail::Gap>& gaps,
                     const Grid& grid, std::size_t axis, bool high, double end_time) {
  const Axis &normal = axis == detail::X ? grid.x : grid.y,
             &along = axis == detail::X ? grid.y : grid.x;
  std::ranges::sort(part.places);
  const auto times = inlet_times(part.times, end_time);
  double open = 0, blocked = 0;
  for (int k = 0; k < along.cells(); ++k) {
    const detail::Gap& gap = gaps[static_cast<std::size_t>(k)];
    if (gap.part != index) continue;
    detail::Face face{1 - axis, {}, along.width(k) + gap.before + gap.after};
    face.start[axis] = normal.edge(gap.is_open() ? gap.cell + (high ? 1 : 0)
                                   : high        ? normal.cells()
                                                 : 0);
    face.start[1 - axis] = along.edge(k) - gap.before;
    try {
      for (const double time : times)
        (gap.is_open() ? open : blocked) +=
            face.length * std::abs(face_mean(part, &Boundary::discharge,
                                             detail::side_name(axis, high), face, time));
    } catch (const std::exception&) {
      if (gap.is_open()) throw;  // a formula need have no value beside a solid cell
    }
  }
  return blocked > 0 ? blocked / (open + blocked) : 0;
}

}  // namespace

std::vector<std::string> inlet_warnings(const Case& subject, const RunOptions& options) {
  const Problem problem = problem_of(subject, options);
  if (problem.solid.is_constant()) return {};
  const Grid& grid = problem.grid;
  const auto cells_in = [&grid](const Field& field) -> detail::CellTest {
    return [&](int i, int j) { return field.on_cell(grid, i, j, Sampling::point) != 0; };
  };
  std::vector<std::string> warnings;
  for (const std::size_t which : {0U, 1U, 2U, 3U}) {
    const std::size_t axis = which / 2;
    const bool high = which % 2 == 1;
    const Boundary& side = detail::boundary_at(problem.boundaries, axis, high);
    if (!detail::sets_flux(side.kind)) continue;
    const char* name = detail::side_name(axis, high);
    const auto gaps =
        detail::gaps_of(side, grid, axis, high, cells_in(problem.solid),
                        problem.mask.sides_behind ? cells_in(problem.mask.outside) : nullptr);
    int index = -1;
    for (const Boundary& part : detail::parts_of(side)) {
      ++index;
      const auto wet = [&](const detail::Gap& gap) { return gap.part == index && gap.is_open(); };
      if (part.kind == Boundary::Kind::open && std::ranges::none_of(gaps, wet)) {
        warnings.push_back(fmt::format(
            R"(Warning: where the {} side is open it has only solid or NODATA cells, so it is a wall; "behind_nodata" lets it act behind NODATA.)",
            name));
      }
      if (!part.discharge || side.uniform) continue;
      const double share = blocked_share(part, index, gaps, grid, axis, high,
                                         options.end_time.value_or(subject.end_time));
      if (share <= 1e-3) continue;
      const std::string text = fmt::format(
          "of the {} side's discharge{} lies beside solid or NODATA cells of the {}x{} mesh, and "
          "cannot enter; move the inlet, or use a finer mesh",
          name, &part == &side ? "" : fmt::format(" from {:.10g} to {:.10g}", part.from, part.to),
          grid.x.cells(), grid.y.cells());
      if (share == 1) throw std::invalid_argument("all " + text);
      warnings.push_back(fmt::format("Warning: {:.3g} % {}.", 100 * share, text));
    }
  }
  return warnings;
}

}  // namespace shoal::verification
