// Small cases that look for bugs in other solvers. Nothing in them is square, even or standard:
// cells are oblong, the origin is off the domain's corner, and gravity is not 9.81. Each has an
// exact solution and uses few features, so that a failure points at one. docs/cases.md lists them.
#pragma once

#include <cmath>
#include <functional>
#include <numbers>
#include <string>
#include <vector>

#include "verification/cases/built_in.hpp"

namespace shoal::verification {

// find_case() knows them, but the regression of our own schemes leaves them out.
const std::vector<Case>& probe_cases();

namespace probes {

using Water = reference::Flow<double>;
using Solution = std::function<Water(double x, double y, double t)>;
using Family = std::vector<Case>;

Family smooth_flows();
Family jumps();
Family sides();
Family beds();
Family forces();

// One gravity on each side of the usual one, m/s^2.
inline constexpr double low_gravity = 3.7, high_gravity = 23.1;
inline constexpr double depth = 1.3;  // m, unless a probe needs another
inline constexpr double turn = 2 * std::numbers::pi;

// Between walls, from the solution's state at t = 0. Values at the centres cost far less than
// means, and differ from them at second order unless the solution has a jump.
Case probe(const std::string& name, const char* description, Grid grid, double gravity,
           double end_time, const Solution& solution, Sampling sampling = Sampling::point);

// 3 m by 1.5 m, times the scale.
Grid box(int nx, int ny, double scale = 1);
// A wave that fits a periodic grid once along x and once, backwards, along y.
struct Diagonal {
  explicit Diagonal(const Grid& grid)
      : kx(turn / grid.x.length()), ky(-turn / grid.y.length()), k(std::hypot(kx, ky)) {}
  double phase(double x, double y) const { return kx * x + ky * y; }
  Water turned(Water w) const {
    return {w.h, (w.u * kx - w.v * ky) / k, (w.u * ky + w.v * kx) / k};
  }
  double kx, ky, k;
};

// A flow of one dimension, to be laid on a strip a few cells wide. The distance s runs from 0 to
// `length`, and u points that way. Cells are four times as wide as long, so that a step or a flux
// that takes the wrong size shows at once.
struct Channel {
  const char *name, *description;
  int cells;
  double gravity, length, end_time;
  std::function<Water(double s, double t)> water;
  Boundary low = {}, high = {};  // their values do not vary along them
  Boundary banks = {};
  std::function<double(double s)> bed = {};
  bool solid_banks = false;  // a row of solid cells lies along each
  Sampling sampling = Sampling::mean;
};
Family on_both_axes(const Channel& channel);     // NAME-x and NAME-y
Family in_all_headings(const Channel& channel);  // NAME-east, NAME-west, NAME-north and NAME-south

// Even states that meet at these places. It holds until the waves of two of them meet.
std::function<Water(double s, double t)> riemann_problems(const std::vector<Water>& states,
                                                          const std::vector<double>& places,
                                                          double gravity);

Family joined(std::initializer_list<Family> families);

}  // namespace probes
}  // namespace shoal::verification
