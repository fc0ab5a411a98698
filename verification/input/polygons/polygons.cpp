#include "verification/input/polygons/polygons.hpp"

#include <algorithm>

namespace shoal::verification {
namespace {

template <class F>
void for_segments(const Polygon& polygon, const F& visit) {
  for (const Polygon::Ring& ring : polygon.rings) {
    for (std::size_t k = 0; k < ring.size(); ++k) {
      const auto &a = ring[k], &b = ring[(k + 1) % ring.size()];
      visit(a[1] < b[1] ? a : b, a[1] < b[1] ? b : a);
    }
  }
}

using Segments = std::vector<PolygonIndex::Segment>;

// Cuts a slab across where a segment ends, or where two cross, until all run through it side by
// side. The cell's own sides are among them.
void cut_slab(const Rectangle& slab, Segments segments, std::vector<Rectangle>& pieces) {
  const double y0 = slab.y0, y1 = slab.y1, middle = (y0 + y1) / 2;
  std::vector<double> cuts;
  const auto consider = [&, slack = 1e-9 * (y1 - y0)](double y) {
    if (y > y0 + slack && y < y1 - slack) cuts.push_back(y);
  };
  std::erase_if(segments, [=](const auto& s) { return s.high[1] <= y0 || s.low[1] >= y1; });
  for (const auto& segment : segments) {
    consider(segment.low[1]);
    consider(segment.high[1]);
  }
  const auto place = [=](const PolygonIndex::Segment& s) { return s.x_at(middle); };
  if (cuts.empty()) {
    std::erase_if(segments,
                  [=](const auto& s) { return s.high[1] <= middle || s.low[1] > middle; });
    std::ranges::sort(segments, {}, place);
    for (std::size_t k = 1; k < segments.size(); ++k) {
      const auto gap = [&](double y) { return segments[k].x_at(y) - segments[k - 1].x_at(y); };
      const double noise = 1e-9 * (slab.x1 - slab.x0) + 1e-14 * std::abs(slab.x0);
      if (std::min(gap(y0), gap(y1)) < -noise)
        consider(std::lerp(y0, y1, gap(y0) / (gap(y0) - gap(y1))));
    }
  }
  if (!cuts.empty()) {
    std::ranges::nth_element(cuts, cuts.begin() + std::ssize(cuts) / 2);
    const double y = cuts[cuts.size() / 2];
    cut_slab({slab.x0, slab.x1, y0, y}, segments, pieces);
    return cut_slab({slab.x0, slab.x1, y, y1}, std::move(segments), pieces);
  }
  for (std::size_t k = 1; k < segments.size(); ++k) {
    const double x0 = std::max(place(segments[k - 1]), slab.x0),
                 x1 = std::min(place(segments[k]), slab.x1);
    if (x0 < x1) pieces.push_back({x0, x1, y0, y1});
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
  if (rise == 0) return;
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
  if (bands_.empty() || !(y >= south_ && y < north_)) return {};
  const auto crosses = [=](const Segment& segment) {
    return segment.low[1] <= y && y < segment.high[1] && x < segment.x_at(y);
  };
  const auto& band = bands_[band_of(y)];
  const auto last = std::find_if(band.rbegin(), band.rend(), [&](const Piece& piece) {
    return x >= piece.x0 && x <= piece.x1 &&
           std::ranges::count_if(piece.segments, crosses) % 2 == 1;
  });
  return last == band.rend() ? std::nullopt : std::optional(last->value);
}

std::vector<Rectangle> PolygonIndex::pieces_of(const Rectangle& cell) const {
  const auto [x0, x1, y0, y1] = cell;
  if (bands_.empty() || y1 <= south_ || y0 >= north_) return {cell};
  Segments near{{{x0, y0}, {x0, y1}}, {{x1, y0}, {x1, y1}}};
  const std::size_t first = band_of(std::max(y0, south_));
  for (std::size_t b = first; b <= band_of(std::min(y1, north_)); ++b) {
    for (const Piece& piece : bands_[b]) {
      if (piece.x1 <= x0 || piece.x0 >= x1) continue;
      for (const Segment& s : piece.segments) {
        if (std::max(s.low[0], s.high[0]) > x0 && std::min(s.low[0], s.high[0]) < x1 &&
            std::max(band_of(s.low[1]), first) == b)
          near.push_back(s);
      }
    }
  }
  std::vector<Rectangle> pieces;
  cut_slab(cell, std::move(near), pieces);
  return pieces;
}

}  // namespace shoal::verification
