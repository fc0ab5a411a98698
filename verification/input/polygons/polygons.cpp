#include "verification/input/polygons/polygons.hpp"

#include <algorithm>
#include <cmath>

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

PolygonIndex::PolygonIndex(const std::vector<Polygon>& polygons)
    : south_(HUGE_VAL), north_(-HUGE_VAL) {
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
        Band& band = bands_[b];
        if (band.pieces.empty() || band.pieces.back().polygon != p)
          band.pieces.push_back({p, band.segments.size(), HUGE_VAL, -HUGE_VAL, polygons[p].value});
        Piece& piece = band.pieces.back();
        piece.x0 = std::min({piece.x0, low[0], high[0]});
        piece.x1 = std::max({piece.x1, low[0], high[0]});
        band.segments.push_back({low, high});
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
  const Band& band = bands_[band_of(y)];
  std::size_t end = band.segments.size();
  for (std::size_t p = band.pieces.size(); p-- > 0; end = band.pieces[p].first) {
    const Piece& piece = band.pieces[p];
    if (x < piece.x0 || x > piece.x1) continue;
    bool inside = false;
    for (std::size_t k = piece.first; k < end; ++k) {
      const auto& [low, high] = band.segments[k];
      if (low[1] <= y && y < high[1] &&
          x < low[0] + (high[0] - low[0]) * (y - low[1]) / (high[1] - low[1]))
        inside = !inside;
    }
    if (inside) return piece.value;
  }
  return {};
}

}  // namespace shoal::verification
