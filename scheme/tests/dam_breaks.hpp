// Dam breaks over rough terrain, drawn at random or read from terrains/.
#pragma once

#include <fstream>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string>

#include "scheme/tests/support.hpp"

namespace shoal::testing {

// A square box, with water at `level` west of x = `dam` and at `pool` east of it.
struct RoughDamBreak {
  static constexpr int cells = 32;  // along each axis
  double length, dam, level, pool;
  Axis x;
  Field bed;

  Grid grid() const { return {x, Axis(0, length, cells)}; }
  Problem problem() const {
    return {.grid = grid(), .bed = bed, .level = Field([*this](double at, double) {
                                          return at < dam ? level : pool;
                                        })};
  }
};

inline RoughDamBreak random_dam_break(unsigned seed) {
  Random random(seed);
  RoughDamBreak d{};
  d.length = std::pow(10, random(1, 2));
  d.level = random(0.2, 3.2);
  d.dam = d.length * random(0.2, 0.6);
  const double steps = seed % 2 == 0 ? 2 : 2 * std::pow(10, random(-2, 0));
  const int n = RoughDamBreak::cells;
  d.x = seed % 5 == 4 ? uneven_axis(d.length, n, random) : Axis(0, d.length, n);
  d.bed = rough_field(d.grid(), 0, steps, random);
  d.pool = seed % 3 == 0 ? std::min(d.level, steps) * random(0, 0.5) : 0;
  return d;
}

// Each line is a key and its numbers, in metres. `bed` has a line for each row, from the south.
// Without `x_edges` the cells are even.
inline RoughDamBreak stored_dam_break(const std::string& name) {
  std::ifstream file(SHOAL_SOURCE_DIR "/scheme/tests/terrains/" + name + ".txt");
  std::map<std::string, std::vector<double>> values;
  for (std::string line, key; std::getline(file, line);) {
    std::istringstream words(line);
    words >> key;
    for (double value = 0; words >> value;) values[key].push_back(value);
  }
  const int n = RoughDamBreak::cells;
  if (std::ssize(values["bed"]) != n * n) throw std::runtime_error("cannot read terrain " + name);
  const auto number = [&](const char* key) { return values.at(key).at(0); };
  RoughDamBreak d{number("length"), number("dam"), number("level"), number("pool"), {}, {}};
  d.x = values.contains("x_edges") ? Axis(values["x_edges"]) : Axis(0, d.length, n);
  d.bed = cell_field(d.grid(), values["bed"]);
  return d;
}

}  // namespace shoal::testing
