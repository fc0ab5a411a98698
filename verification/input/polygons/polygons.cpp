#include "verification/input/polygons/polygons.hpp"

#include <algorithm>

namespace shoal::verification {
namespace {

template <class F>
void for_segments(const Polygon& polygon, const F& visit) {
  for (const Polygon::Ring& ring : polygon.rings) {
    for (std::size_t k = 0; k < ring.size(); ++k) {
      const auto &a = ring[k], &b = ring[(k + 1) % ring.size()];
      if (a[1] != b[1]) visit(a[1] < b[1] ? a : b, a[1] < b[1] ? b : a);
    }
  }
}

}  // namespace

Rectangle Polygon::bounds() const {
  Rectangle box{HUGE_VAL, -HUGE_VAL, HUGE_VAL, -HUGE_VAL};
  for (const Ring& ring : rings) {
    for (const auto& [x, y] : ring)
      box = {std::min(box.x0, x), std::max(box.x1, x), std::min(box.y0, y), std::max(box.y1, y)};
  }
  return box;
}

PolygonIndex::PolygonIndex(const std::vector<Polygon>& polygons) {
  double count = 0, rise = 0;
  for (const Polygon& polygon : polygons) {
    for_segments(polygon, [&](const auto& low, const auto& high) {
      south_ = std::min(south_, low[1]);
      north_ = std::max(north_, high[1]);
      rise += high[1] - low[1];
      ++count;
    });
  }
  if (count == 0) return;
  // A band is as high as the mean segment, so that each is kept about twice.
  bands_.resize(static_cast<std::size_t>(std::clamp(count * (north_ - south_) / rise, 1.0, 1e5)));
  for (std::size_t p = 0; p < polygons.size(); ++p) {
    for_segments(polygons[p], [&](const auto& low, const auto& high) {
      for (std::size_t b = band_of(low[1]); b <= band_of(high[1]); ++b) {
        auto& band = bands_[b];
        if (band.empty() || band.back().polygon != p) band.push_back({p, polygons[p].value});
        Piece& piece = band.back();
        piece.x0 = std::min({piece.x0, low[0], high[0]});
        piece.x1 = std::max({piece.x1, low[0], high[0]});
        piece.segments.push_back({low, high});
      }
    });
  }
}

std::size_t PolygonIndex::band_of(double y) const {
  const double place = (y - south_) / (north_ - south_) * static_cast<double>(bands_.size());
  return std::min(static_cast<std::size_t>(place), bands_.size() - 1);
}

// A point is inside if an odd number of segments cross its line to the east.
std::optional<double> PolygonIndex::value_at(double x, double y) const {
  if (!(y >= south_ && y < north_)) return {};
  const auto crosses = [=](const Segment& segment) {
    const auto& [low, high] = segment;
    return low[1] <= y && y < high[1] &&
           x < low[0] + (high[0] - low[0]) * (y - low[1]) / (high[1] - low[1]);
  };
  const auto& band = bands_[band_of(y)];
  const auto last = std::find_if(band.rbegin(), band.rend(), [&](const Piece& piece) {
    return x >= piece.x0 && x <= piece.x1 &&
           std::ranges::count_if(piece.segments, crosses) % 2 == 1;
  });
  return last == band.rend() ? std::nullopt : std::optional(last->value);
}

}  // namespace shoal::verification
