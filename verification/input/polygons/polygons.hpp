// Polygons with holes, and which of them holds a point.
#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include "shoal/grid.hpp"

namespace shoal::verification {

struct Polygon {
  using Ring = std::vector<std::array<double, 2>>;
  std::vector<Ring> rings;  // the outline, then the holes; each closes on its first point
  double value = 0;

  Rectangle bounds() const;
};

class PolygonIndex {
 public:
  explicit PolygonIndex(const std::vector<Polygon>& polygons);

  // That of the last polygon that holds the point. West and south edges belong to a polygon, so
  // neighbours leave no gap.
  std::optional<double> value_at(double x, double y) const;

  // The outlines cut a cell into trapezoids. These are rectangles with their centres and areas.
  std::vector<Rectangle> pieces_of(const Rectangle& cell) const;

  struct Segment {
    std::array<double, 2> low, high;  // by y
    double x_at(double y) const {
      return low[0] + (high[0] - low[0]) * (y - low[1]) / (high[1] - low[1]);
    }
  };

 private:
  // What one polygon has in a band of y.
  struct Piece {
    std::size_t polygon;
    double value, x0 = HUGE_VAL, x1 = -HUGE_VAL;
    std::vector<Segment> segments = {};
  };

  std::size_t band_of(double y) const;

  double south_ = HUGE_VAL, north_ = -HUGE_VAL;
  std::vector<std::vector<Piece>> bands_;
};

}  // namespace shoal::verification
