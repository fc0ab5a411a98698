#include "verification/cases/breaks.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <span>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "verification/input/rasters/raster.hpp"

namespace shoal::verification {
namespace {

using Curve = std::function<double(double)>;

constexpr std::size_t scan_windows = 1000, window_samples = 32;
constexpr double smooth_enough = 1e-5;  // of the range: a parabola's misfit to a smooth piece

class Scan {
 public:
  Scan(const Curve& curve, double from, double to) : curve_(curve), from_(from), to_(to) {
    for (std::size_t k = 0; k < values_.size(); ++k) values_[k] = curve(at(k));
    const auto [least, most] = std::ranges::minmax(values_);
    tolerance_ = smooth_enough * (most - least) + 1e-13 * std::abs(most);
    for (std::size_t k = 0; k < scan_windows; ++k) split(k * window_samples, window_samples);
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
  }
  std::vector<double> found;

 private:
  double at(std::size_t k) const {
    return std::lerp(from_, to_, static_cast<double>(k) / (scan_windows * window_samples));
  }

  // Halves a piece until parabolas fit.
  void split(std::size_t first, std::size_t count) {
    const std::span<const double> f(&values_[first], count + 1);
    const double slope = (f[count] - f[0]) / 2, bend = (f[count] + f[0]) / 2 - f[count / 2];
    double misfit = 0;
    for (std::size_t k = 0; k <= count; ++k) {
      const double s = 2 * static_cast<double>(k) / static_cast<double>(count) - 1;
      misfit = std::max(misfit, std::abs(f[count / 2] + s * (slope + s * bend) - f[k]));
    }
    if (misfit <= tolerance_) return;
    found.insert(found.end(), {at(first), at(first + count)});
    if (count > 4) {
      split(first, count / 2);
      split(first + count / 2, count / 2);
    } else {
      for (std::size_t k = 0; k < count; ++k)
        bisect(at(first + k), at(first + k + 1), f[k], f[k + 1]);
    }
  }

  // Notes the first number that has the new value, if there is a jump.
  void bisect(double low, double high, double before, double after) {
    while (std::abs(after - before) > tolerance_) {
      const double middle = std::midpoint(low, high);
      if (middle <= low || middle >= high) return found.push_back(high);
      const double value = curve_(middle);
      const bool early = std::abs(value - before) > std::abs(after - value);
      (early ? high : low) = middle;
      (early ? after : before) = value;
    }
  }

  const Curve& curve_;
  double from_, to_, tolerance_;
  std::vector<double> values_ = std::vector<double>(scan_windows * window_samples + 1);
};

// A few points spread over a range, and as many between the breaks that are known in it.
std::vector<double> probes(double from, double to, const std::vector<double>& breaks,
                           std::size_t count) {
  if (from == to) return {from};
  std::vector<double> points;
  for (std::size_t k = 0; k < count; ++k)
    points.push_back(
        std::lerp(from, to, (static_cast<double>(k) + 0.4) / static_cast<double>(count)));
  for (std::size_t k = 1; k < breaks.size(); k += 1 + breaks.size() / (4 * count))
    points.push_back(std::midpoint(breaks[k - 1], breaks[k]));
  return points;
}

}  // namespace

std::vector<double> bends_of(const std::vector<double>& time, const std::vector<double>& value,
                             double slack) {
  std::vector<double> bends;
  std::size_t last = 0;
  double least = -HUGE_VAL, most = HUGE_VAL;  // slopes from the last bend that pass the rows since
  for (std::size_t k = 1; k + 1 < time.size(); ++k) {
    const auto slope = [&](std::size_t row, double aside) {
      return (value[row] - value[last] + aside) / (time[row] - time[last]);
    };
    if (time[k] != time[k - 1] && time[k] != time[k + 1]) {
      const double allowed = slack + 1e-12 * std::abs(value[k] - value[last]);
      least = std::max(least, slope(k, -allowed));
      most = std::min(most, slope(k, allowed));
      if (const double next = slope(k + 1, 0); least <= next && next <= most) continue;
    }
    bends.push_back(time[k]);
    last = k;
    least = -HUGE_VAL;
    most = HUGE_VAL;
  }
  return bends;
}

Breaks breaks_of(const Formula& formula, Rectangle region, double start, double end) {
  if (!formula.uses("x")) region.x1 = region.x0;
  if (!formula.uses("y")) region.y1 = region.y0;
  using Point = std::array<double, 3>;
  const Point from{region.x0, region.y0, start},
      to{region.x1, region.y1, formula.uses("t") ? end : start};
  const std::size_t count = region.area() > 0 ? 4 : 12;
  std::array<std::vector<double>, 3> found;
  // Along one variable, the sum over probes of the other two, with weights that do not cancel.
  const auto scan = [&](std::size_t axis) {
    if (from[axis] == to[axis]) return;
    const std::size_t a = (axis + 1) % 3, b = (axis + 2) % 3;
    const auto as = probes(from[a], to[a], found[a], count),
               bs = probes(from[b], to[b], found[b], count);
    const Curve sum = [&](double value) {
      double total = 0;
      Point p{};
      p[axis] = value;
      for (std::size_t k = 0; k < as.size() * bs.size(); ++k) {
        p[a] = as[k % as.size()];
        p[b] = bs[k / as.size()];
        try {
          total += std::sqrt(static_cast<double>(k + 2)) * formula(p[0], p[1], p[2]);
        } catch (const std::runtime_error&) {
          continue;  // it has no value here, and the run may never ask for one
        }
      }
      return total;
    };
    found[axis] = Scan(sum, from[axis], to[axis]).found;
  };
  for (const std::size_t axis : {0U, 1U, 2U}) scan(axis);
  if (!found[2].empty() && region.area() == 0) scan(region.x1 > region.x0 ? 0 : 1);
  return {found[2], {found[0], found[1]}};
}

void add_breaks(const Breaks& breaks, Boundary& part) {
  part.times.insert(part.times.end(), breaks.times.begin(), breaks.times.end());
  for (const auto& places : breaks.places)
    part.places.insert(part.places.end(), places.begin(), places.end());
}

void add_later_breaks(const Case& subject, double end_time, Problem& problem) {
  const auto scan = [&](const Forcing& forcing, const Rectangle& region, Boundary& part) {
    const auto* formula = forcing.target<Formula>();
    if (formula == nullptr || !formula->uses("t")) return;
    for (double start = subject.end_time; start < end_time;) {
      const double end = start > 0 ? 2 * start : 1;
      add_breaks(breaks_of(*formula, region, std::exchange(start, end), end), part);
    }
  };
  const auto [x0, x1, y0, y1] = extent_of(problem.grid);
  const auto scan_side = [&](Boundary& side, const Rectangle& line) {
    for (Boundary& part : side.parts.empty() ? std::span(&side, 1) : std::span(side.parts)) {
      Rectangle own = line;
      const auto [low, high] =
          line.x0 == line.x1 ? std::tie(own.y0, own.y1) : std::tie(own.x0, own.x1);
      low = std::max(low, part.from);
      high = std::min(high, part.to);
      for (const Forcing* value : {&part.level, &part.discharge, &part.flow})
        scan(*value, own, part);
    }
  };
  scan_side(problem.boundaries.west, {x0, x0, y0, y1});
  scan_side(problem.boundaries.east, {x1, x1, y0, y1});
  scan_side(problem.boundaries.south, {x0, x1, y0, y0});
  scan_side(problem.boundaries.north, {x0, x1, y1, y1});
  Boundary found{.times = std::move(problem.sources.times)};
  for (const Spread* each : {&subject.rain, &subject.infiltration})
    scan(each->varying, {x0, x1, y0, y1}, found);
  for (const PointSource& point : problem.sources.points)
    scan(point.flow, {point.x, point.x, point.y, point.y}, found);
  problem.sources.times = std::move(found.times);
}

}  // namespace shoal::verification
