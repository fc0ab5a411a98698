// A case as values in the cells of one mesh, so that a twin of it can be made exactly.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "verification/cases/case.hpp"

namespace shoal::verification::exploration {

using Waters = std::vector<State>;  // for each cell, row by row; all zero in a solid one

// The stretch of a side, neither wall nor periodic, that one cell of water has.
struct SideFace {
  const Boundary& part;
  std::size_t axis;         // normal to it
  bool high, first;         // it is on the east or north; it begins its part
  std::size_t cell, inner;  // the second is the next one inward, if there is one
  double x, y, length;
};

struct Posed {
  struct Cell {
    bool solid = false, masked = false;
    double bed = 0, friction = 0, steady_source = 0;
  };

  Problem problem;       // its grid, gravity, sides and other sources; no fields
  std::string friction;  // the law's key in a case file; empty without one
  std::vector<Cell> cells;
  Waters start;
  double end_time = 0;
  std::optional<double> max_dt;

  Cells size() const { return {problem.grid.x.cells(), problem.grid.y.cells()}; }
  std::size_t index(int i, int j) const {
    return static_cast<std::size_t>(j) * static_cast<std::size_t>(size()[0]) +
           static_cast<std::size_t>(i);
  }
  const Axis& axis(std::size_t a) const { return a == 0 ? problem.grid.x : problem.grid.y; }
  std::array<double, 2> centre(std::size_t cell) const;
  std::vector<SideFace> side_faces() const;
  // Calls visit(index, area) for each cell that is not solid.
  template <class F>
  void for_water(const F& visit) const {
    for (int j = 0; j < size()[1]; ++j) {
      for (int i = 0; i < size()[0]; ++i) {
        if (!cells[index(i, j)].solid) visit(index(i, j), problem.grid.area(i, j));
      }
    }
  }
  double volume(const Waters& waters) const;
  Case as_case() const;
};

// The k in du/dt = -k u, for the law with this key and a coefficient `a`.
double decay_rate(std::string_view law, double a, double gravity, double depth, double speed);

// With the values at the centres. Each cell is split into `split` along each axis that has several.
Posed posed(const Case& subject, int split = 1);

// Another way to state the same flow.
struct Change {
  bool mirror = false, transpose = false;      // in both axes; x for y
  double length = 1, height = 1, gravity = 1;  // factors
  double datum = 0;                            // added to every elevation
  std::array<int, 2> shift = {};               // of the cells, along periodic axes
  std::array<double, 2> current = {};          // added to the velocity
  std::array<int, 2> drift = {};               // the cells that this carries the flow by the end

  Posed applied(const Posed& original) const;
  Waters undone(const Posed& original, const Waters& result) const;  // as the original would give

 private:
  double speed() const;
  std::size_t image(const Posed& original, int i, int j, bool at_end) const;
  State moved(State water) const;
  Boundary moved(Boundary side) const;
};

}  // namespace shoal::verification::exploration
