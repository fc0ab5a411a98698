#include "verification/input/rasters/survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

constexpr double tallest_cliff = 2000;  // m

// Whether a pixel, or a patch of markers, is cut off from its neighbours as no terrain is. This
// finds -999 in a bay even where the open sea is deeper.
bool stands_apart(const Raster& raster, int i, int j, bool marker) {
  const Grid& grid = raster.grid();
  const double own = raster.pixel(i, j), width = std::max(grid.x.width(0), grid.y.width(0));
  const double leap = marker ? std::max({500.0, std::abs(own) / 2, 2 * width})
                             : std::max(tallest_cliff, 10 * width);
  int higher = 0, lower = 0;
  for (const auto& [a, b] :
       {std::pair(i - 1, j), std::pair(i + 1, j), std::pair(i, j - 1), std::pair(i, j + 1)}) {
    if (!Block{0, grid.x.cells(), 0, grid.y.cells()}.contains(a, b)) continue;
    const double other = raster.pixel(a, b);
    if (std::isnan(other) || (marker && other == own)) continue;
    if (std::abs(other - own) < leap) return false;
    ++(other > own ? higher : lower);
  }
  return higher * lower == 0 && higher + lower >= (marker ? 1 : 2);
}

// An edge that the area shares with the pixels takes in none beyond it.
std::pair<int, int> pixels_between(const Axis& axis, double from, double to) {
  const double margin = 1e-6 * axis.width(0);
  return {axis.locate(from + margin), axis.locate(to - margin) + 1};
}

}  // namespace

Survey survey(const Raster& raster, Rectangle area, const std::optional<Plausible>& plausible,
              const std::function<bool(double, double, double)>& unused) {
  const Grid& grid = raster.grid();
  const auto [i0, i1] = pixels_between(grid.x, area.x0, area.x1);
  const auto [j0, j1] = pixels_between(grid.y, area.y0, area.y1);
  const std::int64_t across = grid.x.cells();
  const auto place = [&](std::int64_t k) {
    return fmt::format("{}, x = {:.10g}, y = {:.10g}", raster.source(),
                       grid.x.centre(static_cast<int>(k % across)),
                       grid.y.centre(static_cast<int>(k / across)));
  };
  constexpr int strip = 256;
  constexpr std::int64_t most_pixels = std::int64_t{1} << 28;  // some seconds' work
  const std::int64_t every = std::int64_t{i1 - i0} * (j1 - j0) / most_pixels + 1;

  Survey found{.range = {}, .complete = every == 1};
  MarkerScreen screen(plausible.value_or(Plausible()), std::abs(raster.in_si(1) - raster.in_si(0)));
  for (int j = j0; j < j1; ++j) {
    if ((j - j0) / strip % every != 0) continue;
    double previous = NAN;
    for (int i = i0; i < i1; ++i) {
      const double stored = raster.stored(i, j), value = raster.in_si(stored);
      const bool leaps = !(std::abs(value - std::exchange(previous, value)) < tallest_cliff);
      ++found.pixels;
      found.missing += std::isnan(value) ? 1 : 0;
      if (std::isnan(value)) continue;
      if (plausible) {
        const bool outside = !plausible->limits.contains(value);
        const bool apart = leaps && !plausible->vouched && stands_apart(raster, i, j, false);
        if ((outside || apart || is_marker(stored)) && unused &&
            unused(grid.x.centre(i), grid.y.centre(j), value))
          continue;
        const std::int64_t k = j * across + i;
        if (outside) refuse_unreal(place(k), stored, beyond(plausible->limits));
        if ((screen.add(stored, k) && stands_apart(raster, i, j, true)) || apart) {
          refuse_unreal(place(k), stored, "is far from those around it");
        }
      }
      found.range.add(value);
    }
  }
  if (const auto stray = screen.stray())
    refuse_unreal(place(stray->place), stray->stored, far_from_others);
  if (raster.may_be_depth() && found.range.greatest > -found.range.least) {
    refuse(raster.source(),
           R"(seems to hold depths, and would give elevations from {:g} to {:g} m; )"
           R"(say which way its numbers grow with "positive": "down" or "up")",
           found.range.least, found.range.greatest);
  }
  return found;
}

}  // namespace shoal::verification
