// A quantity given as a function of position, and how it becomes one number for a cell.
#pragma once

#include <functional>
#include <type_traits>
#include <utility>

#include "shoal/grid.hpp"

namespace shoal {

enum class Sampling { mean, point };

// A constant or a function of (x, y). The solver calls it from one thread, while it is constructed.
class Field {
 public:
  Field(double constant = 0) : constant_(constant) {}
  // Sampling::point suits data that are already gridded: they are then never integrated.
  template <class F>
  requires std::is_invocable_r_v<double, F, double, double> &&
      (!std::is_same_v<F, Field>)Field(F function, Sampling sampling = Sampling::mean)
      : function_(std::move(function)), sampling_(sampling) {}
  // For data whose `mean` over any rectangle is known better than quadrature could find it.
  Field(std::function<double(double, double)> function,
        std::function<double(const Rectangle&)> mean)
      : function_(std::move(function)), mean_(std::move(mean)) {}

  double operator()(double x, double y) const { return function_ ? function_(x, y) : constant_; }
  bool is_constant() const { return !function_; }
  Sampling sampling() const { return sampling_; }

  // The mean over `cell`, by quadrature that adapts to jumps and kinks. It is exact where the
  // field is constant, and has the mirror and x-y symmetries of the field. It starts from 13
  // points, and misses a feature that changes none of their values.
  double mean(const Rectangle& cell) const;

  // The unknowns h(i,j), u(i,j) and v(i,j): means over the cell and the dual cells, or values at
  // the centres of the cell and the faces.
  double on_cell(const Grid& grid, int i, int j, Sampling sampling) const;
  double on_u_face(const Grid& grid, int i, int j, Sampling sampling) const;
  double on_v_face(const Grid& grid, int i, int j, Sampling sampling) const;

 private:
  bool takes_mean(Sampling sampling) const;

  std::function<double(double, double)> function_;
  double constant_ = 0;
  Sampling sampling_ = Sampling::mean;
  std::function<double(const Rectangle&)> mean_;
};

}  // namespace shoal
