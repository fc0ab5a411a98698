// A task of the suite's protocol (docs/grading.md), and its files.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include "method.hpp"

namespace peer {

using Index = std::size_t;
inline constexpr Index X = 0, Y = 1;

struct Unsupported : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// A time within a step. The step's start says on which side of a jump it lies.
struct Moment {
  double start = 0, time = 0;
};

// Values for each face or cell, linear between the times. A row of one value holds everywhere.
struct Table {
  std::vector<double> times;
  std::vector<std::vector<double>> rows;

  bool given() const { return !rows.empty(); }

  double at(Index place, Moment now) const {
    const auto value = [&](Index row) { return rows[row][rows[row].size() == 1 ? 0 : place]; };
    const auto next = Index(std::ranges::upper_bound(times, now.start) - times.begin());
    if (next == 0) return value(0);
    if (next == times.size()) return value(next - 1);
    const double share = (now.time - times[next - 1]) / (times[next] - times[next - 1]);
    return value(next - 1) + share * (value(next) - value(next - 1));
  }
};

struct Side {
  enum class Kind { wall, periodic, open, level, discharge, slope, state };
  Kind kind = Kind::wall;
  Table level, discharge, slope, h, u, v;
};

struct Axis {
  std::vector<double> edges;
  std::array<Side, 2> sides;  // low, high

  Index cells() const { return edges.size() - 1; }
  double width(Index k) const { return edges[k + 1] - edges[k]; }
  double centre(Index k) const { return (edges[k] + edges[k + 1]) / 2; }
  double length() const { return edges.back() - edges.front(); }
};

struct PointSource {
  double x = 0, y = 0, radius = 0;
  Table flow;
};

struct Cell {
  double h = 0;
  std::array<double, 2> q{};  // h u, h v

  double velocity(Index axis) const { return h > 0 ? q[axis] / h : 0; }
};
using State = std::vector<Cell>;  // x fastest

using Formula = std::function<double(double x, double y, double t)>;

enum class Friction { none, manning, chezy, darcy, linear };

struct Task {
  double gravity = 0, end_time = 0;
  std::array<Axis, 2> axes;
  std::vector<double> bed;
  std::vector<char> solid;
  State initial;
  Friction friction = Friction::none;
  Table roughness, rain;
  std::vector<PointSource> points;
  std::vector<Formula> sources;  // none, or those of h, h u and h v
  std::vector<double> stops;     // every table's times and the end, sorted
  Method method;
  Bug bug;

  Index cell(Index i, Index j) const { return j * axes[X].cells() + i; }
};

Task read_task(const std::string& folder, Bug bug);
void write_result(const std::string& folder, const Task& task, const State& state);

}  // namespace peer
