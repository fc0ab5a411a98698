// Finds the polygons that pass between the centres of a mesh's cells, wholly or in part.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "verification/simulation/mesh/losses.hpp"

namespace shoal::verification {
namespace {

// Where an outline meets a line of centres.
struct Meeting {
  int line;
  double place;
  std::size_t ring;
  double arc;  // how far along the ring
};

// What one polygon covers of the lines of centres that run along an axis.
struct Coverage {
  bool has_centre = false;
  std::vector<std::array<double, 3>> gaps;  // x, y and its thickness, between two bare centres
};

// A chord between two centres cuts off a corner if its ends are close along the outline. If not, it
// crosses a wall.
void follow_lines(const Polygon& polygon, const Grid& grid, std::size_t axis,
                  const PolygonIndex& all, Coverage& found) {
  const Axis &along = axis == 0 ? grid.x : grid.y, &lines = axis == 0 ? grid.y : grid.x;
  std::vector<Meeting> meetings;
  std::vector<double> lengths;
  for (const Polygon::Ring& ring : polygon.rings) {
    double arc = 0;
    for (std::size_t k = 0; k < ring.size(); ++k) {
      const auto &a = ring[k], &b = ring[(k + 1) % ring.size()];
      const double length = std::hypot(b[0] - a[0], b[1] - a[1]);
      const auto [low, high] = std::minmax(a[1 - axis], b[1 - axis]);
      for (int line = lines.locate(low); line <= lines.locate(high); ++line) {
        if (lines.centre(line) < low || lines.centre(line) >= high) continue;
        const double share = (lines.centre(line) - a[1 - axis]) / (b[1 - axis] - a[1 - axis]);
        meetings.push_back(
            {line, std::lerp(a[axis], b[axis], share), lengths.size(), arc + share * length});
      }
      arc += length;
    }
    lengths.push_back(arc);
  }
  std::ranges::sort(meetings, {},
                    [](const Meeting& m) { return std::tie(m.line, m.place, m.ring, m.arc); });

  for (std::size_t k = 1; k < meetings.size(); k += 2) {
    const Meeting &in = meetings[k - 1], &out = meetings[k];
    const int own = along.locate(in.place), next = along.centre(own) < in.place ? own + 1 : own;
    if (next == along.cells()) continue;
    found.has_centre = found.has_centre || along.centre(next) < out.place;
    const auto point = [&](double place) {
      return axis == 0 ? std::array{place, lines.centre(in.line)}
                       : std::array{lines.centre(in.line), place};
    };
    const auto is_bare = [&](int cell) {
      const auto [x, y] = point(along.centre(cell));
      return !all.value_at(x, y);
    };
    const double apart = std::abs(out.arc - in.arc),
                 size = std::max(along.width(next), lines.width(in.line));
    const bool corner = in.ring == out.ring && std::min(apart, lengths[in.ring] - apart) < 4 * size;
    if (next == 0 || corner || !is_bare(next - 1) || !is_bare(next)) continue;
    const auto [x, y] = point((in.place + out.place) / 2);
    found.gaps.push_back({x, y, out.place - in.place});
  }
}

}  // namespace

std::vector<std::string> lost_polygons(const Problem& problem, const Outlines& outlines) {
  const Grid& grid = problem.grid;
  const PolygonIndex all(*outlines.polygons);
  std::vector<Rectangle> missed;
  std::vector<std::array<double, 3>> gaps;
  for (const Polygon& polygon : *outlines.polygons) {
    const Rectangle box = polygon.bounds();
    Coverage found;
    follow_lines(polygon, grid, 0, all, found);
    if (!found.has_centre) {
      missed.push_back(box);
    } else if (outlines.barriers) {
      follow_lines(polygon, grid, 1, all, found);
      gaps.insert(gaps.end(), found.gaps.begin(), found.gaps.end());
    }
  }
  std::vector<std::string> warnings;
  const std::string mesh = fmt::format("the {}x{} mesh", grid.x.cells(), grid.y.cells());
  if (!missed.empty()) {
    const Rectangle box = std::ranges::max(missed, {}, [](const Rectangle& each) {
      return std::hypot(each.x1 - each.x0, each.y1 - each.y0);
    });
    const bool one = missed.size() == 1;
    warnings.push_back(
        fmt::format("Warning: {} of {} {} no cell of {}, and so {} no effect. {} spans x = {:.8g} "
                    "to {:.8g} and y = {:.8g} to "
                    "{:.8g}. A polygon must hold a cell's centre; widen it, or use a finer mesh.",
                    one ? "a polygon" : fmt::format("{} polygons", missed.size()), outlines.input,
                    one ? "covers" : "cover", mesh, one ? "has" : "have",
                    one ? "It" : "The longest", box.x0, box.x1, box.y0, box.y1));
  }
  if (!gaps.empty()) {
    const auto [x, y, thickness] = gaps[gaps.size() / 2];
    warnings.push_back(fmt::format(
        "Warning: a polygon of {} passes between the cells of {} on {} of its faces, as at x = "
        "{:.8g}, y = {:.8g}, where "
        "it is {:.3g} m thick. Water may cross it there; widen it, or use a finer mesh.",
        outlines.input, mesh, gaps.size(), x, y, thickness));
  }
  return warnings;
}

}  // namespace shoal::verification
