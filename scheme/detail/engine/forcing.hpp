// A boundary's values, as the faces of its side take them.
#pragma once

#include <array>

#include "shoal/problem.hpp"

namespace shoal::detail {

// A face of a side, which runs along the axis `along`.
struct Face {
  std::size_t along;
  std::array<double, 2> start;  // its low end
  double length;
};

// All throw std::invalid_argument if a value is not finite. `side` is "west", say.
double value_at(const Boundary& boundary, const Forcing Boundary::*which, const char* side,
                const Face& face, double time);  // in its middle
double face_mean(const Boundary& boundary, const Forcing Boundary::*which, const char* side,
                 const Face& face, double time);
State state_at(const Boundary& boundary, const char* side, std::array<double, 2> point,
               double time);
// How fast the level has lately risen, over spans of `lag`. A jump does not count.
double level_trend(const Boundary& boundary, const char* side, const Face& face, double time,
                   double lag);

}  // namespace shoal::detail
