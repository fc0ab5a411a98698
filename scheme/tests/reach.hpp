// One-dimensional problems laid against each side of the grid in turn.
#pragma once

#include <functional>

#include "scheme/detail/energy.hpp"
#include "scheme/tests/support.hpp"

namespace shoal::testing {

using Profile = std::function<double(double s)>;

// A channel whose distance s runs from the west (0), east (1), south (2) or north (3) side.
struct Reach {
  int from;
  double length;
  int cells, across = 1;

  bool along_x() const { return from < 2; }
  double sign() const { return from % 2 == 0 ? 1 : -1; }
  Field field(const Profile& profile, Sampling sampling = Sampling::point) const {
    return {[*this, profile](double x, double y) {
              const double at = along_x() ? x : y;
              return profile(sign() > 0 ? at : length - at);
            },
            sampling};
  }
  Problem problem(const Boundary& start, const Boundary& end) const {
    const Axis along(0, length, cells), other(0, across * length / cells, across);
    Problem p{.grid = along_x() ? Grid{along, other} : Grid{other, along}};
    Boundaries& b = p.boundaries;
    (along_x() ? b.west : b.south) = sign() > 0 ? start : end;
    (along_x() ? b.east : b.north) = sign() > 0 ? end : start;
    return p;
  }
  void set_speed(Problem& p, const Profile& speed) const {
    (along_x() ? p.u : p.v) = field([*this, speed](double s) { return sign() * speed(s); });
  }

  double centre(int k) const { return (k + 0.5) * length / cells; }
  std::array<int, 2> cell(int k) const {
    const int at = sign() > 0 ? k : cells - 1 - k;
    return along_x() ? std::array{at, 0} : std::array{0, at};
  }
  double depth(const Solver& s, int k) const { return s.depth(cell(k)[0], cell(k)[1]); }
  double level(const Solver& s, int k) const { return depth(s, k) + s.bed(cell(k)[0], cell(k)[1]); }
  double speed(const Solver& s, int k) const {
    const State water = s.centre(cell(k)[0], cell(k)[1]);
    return sign() * (along_x() ? water.u : water.v);
  }
};

inline Solver solved(const Problem& problem, double end, const Settings& settings = {}) {
  Solver solver(problem, settings);
  solver.advance_to(end);
  return solver;
}

inline double top_speed(const Solver& s) {
  double most = 0;
  for (int j = 0; j < s.grid().y.cells(); ++j) {
    for (int i = 0; i < s.grid().x.cells(); ++i)
      most = std::max(most, std::hypot(s.centre(i, j).u, s.centre(i, j).v));
  }
  return most;
}

}  // namespace shoal::testing
