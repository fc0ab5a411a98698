// A state to take one step from. Its numbers are doubles, which every arithmetic holds exactly.
#pragma once

#include <algorithm>
#include <functional>

#include "shoal/problem.hpp"
#include "verification/measures/balances/record.hpp"

namespace shoal::verification::lemmas {

struct Sample {
  std::array<std::vector<double>, 2> widths;
  Array<char> solid;
  Array<double> bed;
  Water<double> water;
  double gravity = 9.8125, manning = 0, dt = 0;
  Boundaries boundaries;
  Settings settings;
  Sources sources = {};
  bool brakes = true;  // if not, friction only helps to choose the rules for rough water

  Index cells() const {
    return {static_cast<int>(widths[X].size()), static_cast<int>(widths[Y].size())};
  }
  const Boundary& side(std::size_t axis, bool high) const {
    const Boundaries& b = boundaries;
    return axis == X ? (high ? b.east : b.west) : (high ? b.north : b.south);
  }
  bool periodic(std::size_t axis) const {
    return side(axis, false).kind == Boundary::Kind::periodic;
  }
  // The cell that p stands for: its periodic image, or the nearest.
  Index inside(Index p) const {
    const auto fold = [&](std::size_t axis) {
      const int k = p.along(axis), n = cells().along(axis);
      return periodic(axis) ? (k % n + n) % n : std::clamp(k, 0, n - 1);
    };
    return {fold(X), fold(Y)};
  }
  Cover cover(Index p) const;
};

inline Cover Sample::cover(Index p) const {
  Cover result = Cover::water;
  for (const std::size_t axis : axes) {
    const int k = p.along(axis);
    if (periodic(axis) || (0 <= k && k < cells().along(axis))) continue;
    if (side(axis, k > 0).kind == Boundary::Kind::wall) return Cover::solid;
    result = Cover::outside;
  }
  return solid[inside(p)] != 0 ? Cover::solid : result;
}

// The step under test.
template <class T>
using Stepper = std::function<StepRecord<T>(const Sample&)>;

// The mesh and the constants of a step, without its stages.
template <class T>
StepRecord<T> blank_record(const Sample& sample) {
  const Index cells = sample.cells();
  Mesh<T> mesh{cells, {}, Array<Cover>(cells), Array<T>(cells)};
  for (const std::size_t axis : axes) {
    for (int k = -rim; k < cells.along(axis) + rim; ++k) {
      const int source = sample.inside({k, k}).along(axis);
      mesh.widths[axis].emplace_back(sample.widths[axis][static_cast<std::size_t>(source)]);
    }
  }
  for_block(cells, rim, [&](Index p) {
    mesh.cover[p] = sample.cover(p);
    mesh.bed[p] = T(sample.bed[sample.inside(p)]);
  });
  return {std::move(mesh), sample.settings.scheme, T(sample.gravity), T(sample.settings.zeta),
          T(sample.dt)};
}

}  // namespace shoal::verification::lemmas
