// Finds the crests of a raster that pass between the centres of a mesh's cells.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "verification/simulation/mesh/losses.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace {

struct LostCrest {
  double x, y, height, loss;
};

// Between two cells, the mesh holds water back up to the higher of their beds.
class CrestSearch {
 public:
  CrestSearch(const Problem& problem, const Grid& pixels) : problem_(problem), pixels_(pixels) {}

  void along(bool x) {
    const Grid& grid = problem_.grid;
    const Axis &axis = x ? grid.x : grid.y, &fine = x ? pixels_.x : pixels_.y;
    std::vector<std::vector<double>> between(static_cast<std::size_t>(axis.cells()));
    bool any = false;
    for (int p = 0; p < fine.cells(); ++p) {
      const double place = fine.centre(p);
      const int own = axis.locate(place), k = place < axis.centre(own) ? own - 1 : own;
      if (k < 0 || k + 1 == axis.cells() || axis.width(own) < 0.99 * fine.width(0) ||
          std::abs(place - axis.centre(own)) < 0.01 * fine.width(0))
        continue;
      between[static_cast<std::size_t>(k)].push_back(place);
      any = true;
    }
    for_cells({0, grid.x.cells(), 0, any ? grid.y.cells() : 0}, [&](int i, int j) {
      const int k = x ? i : j;
      look(axis, k, between[static_cast<std::size_t>(k)], [&](double place) {
        return x ? std::array{place, grid.y.centre(j)} : std::array{grid.x.centre(i), place};
      });
    });
  }

  // The worst first. What is under 0.1 m is a survey's noise, unless the terrain is that small.
  std::vector<LostCrest> found() {
    const double least = std::min(0.1, 0.02 * (highest_ - lowest_));
    std::erase_if(lost_, [&](const LostCrest& crest) { return crest.loss <= least; });
    std::ranges::stable_sort(lost_, std::greater(), &LostCrest::loss);
    return lost_;
  }

 private:
  template <class F>
  void look(const Axis& axis, int k, const std::vector<double>& places, const F& point_at) {
    const auto bed = [&](double place) {
      const auto [x, y] = point_at(place);
      return problem_.solid(x, y) != 0 ? NAN : problem_.bed(x, y);
    };
    const double here = places.empty() ? NAN : bed(axis.centre(k));
    if (std::isnan(here)) return;
    double top = here, top_place = 0;
    for (const double place : places) {
      if (const double height = bed(place); height > top) {
        top = height;
        top_place = place;
      }
    }
    lowest_ = std::min(lowest_, here);
    highest_ = std::max(highest_, top);
    if (top == here) return;
    const double loss = top - std::max(bed(axis.centre(k + 1)), here);
    if (!(loss > std::min(0.1, 0.02 * (highest_ - lowest_)))) return;
    // A round hilltop that the mesh resolves loses a ninth of its height over the next cells.
    const double feet = std::fmax(bed(axis.centre(std::max(k - 1, 0))),
                                  bed(axis.centre(std::min(k + 2, axis.cells() - 1))));
    if (8 * loss < top - feet) return;
    lost_.push_back({point_at(top_place)[0], point_at(top_place)[1], top, loss});
  }

  const Problem& problem_;
  const Grid& pixels_;
  double lowest_ = HUGE_VAL, highest_ = -HUGE_VAL;
  std::vector<LostCrest> lost_;
};

}  // namespace

std::vector<std::string> lowered_crests(const Problem& problem, const Grid& pixels) {
  const Grid& grid = problem.grid;
  CrestSearch search(problem, pixels);
  search.along(true);
  search.along(false);
  const std::vector<LostCrest> lost = search.found();
  if (lost.empty()) return {};

  constexpr std::size_t most_named = 4;
  std::vector<LostCrest> named;
  std::string places;
  for (const LostCrest& crest : lost) {
    const auto near = [&](const LostCrest& other) {
      return std::hypot((crest.x - other.x) / grid.x.length(),
                        (crest.y - other.y) / grid.y.length()) < 0.2;
    };
    if (named.size() == most_named || std::ranges::any_of(named, near)) continue;
    named.push_back(crest);
    places += fmt::format("{}by {:.3g} m from {:.4g} m at x = {:.8g}, y = {:.8g}",
                          places.empty() ? "" : "; ", crest.loss, crest.height, crest.x, crest.y);
  }
  return {fmt::format(
      "Warning: the {}x{} mesh lowers a crest of the bed's raster on {} of its faces: {}. Water "
      "may cross a dike there; use a finer mesh, or raise the bed with polygons.",
      grid.x.cells(), grid.y.cells(), lost.size(), places)};
}

}  // namespace shoal::verification
