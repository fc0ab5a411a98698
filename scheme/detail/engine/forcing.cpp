#include "scheme/detail/engine/forcing.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include "scheme/detail/formulas/scalar.hpp"
#include "scheme/detail/mean.hpp"

namespace shoal::detail {
namespace {

double value_along(const Boundary& boundary, const Forcing Boundary::*which, const char* side,
                   const Face& face, double place, double time) {
  std::array<double, 2> point = face.start;
  point[face.along] = place;
  const double value = (boundary.*which)(point[X], point[Y], time);
  if (std::isfinite(value)) return value;
  throw std::invalid_argument(std::string("the ") + side + " boundary's " +
                              (which == &Boundary::level  ? "level"
                               : which == &Boundary::flow ? "flow"
                                                          : "discharge") +
                              " is not a finite number at t = " + std::to_string(time));
}

}  // namespace

double value_at(const Boundary& boundary, const Forcing Boundary::*which, const char* side,
                const Face& face, double time) {
  return value_along(boundary, which, side, face, face.start[face.along] + face.length / 2, time);
}

double face_mean(const Boundary& boundary, const Forcing Boundary::*which, const char* side,
                 const Face& face, double time) {
  const auto value = [&](double place) {
    return value_along(boundary, which, side, face, place, time);
  };
  double from = face.start[face.along], sum = 0;
  const double to = from + face.length;
  if (boundary.uniform) return value((from + to) / 2);
  const std::function<double(double)> along = std::cref(value);  // which allocates nothing
  auto place = std::ranges::upper_bound(boundary.places, from);
  if (place == boundary.places.end() || *place >= to) return mean_along(along, from, to);
  for (; place != boundary.places.end() && *place < to; from = *place++)
    sum += (*place - from) * mean_along(along, from, *place);
  return (sum + (to - from) * mean_along(along, from, to)) / face.length;
}

State state_at(const Boundary& boundary, const char* side, std::array<double, 2> point,
               double time) {
  const State state = boundary.state(point[X], point[Y], time);
  if (std::isfinite(state.h + state.u + state.v) && state.h >= 0) return state;
  throw std::invalid_argument(
      std::string("the ") + side +
      " boundary's state is not finite, or its depth is negative, at t = " + std::to_string(time));
}

double level_trend(const Boundary& boundary, const char* side, const Face& face, double time,
                   double lag) {
  lag = std::min(lag, time / 2);
  if (!(lag > 0)) return 0;
  const auto level = [&](double when) {
    return value_at(boundary, &Boundary::level, side, face, when);
  };
  const double between = level(time - lag);
  return scalar::minmod(level(time) - between, between - level(time - 2 * lag)) / lag;
}

}  // namespace shoal::detail
