// Measures of the shape of a solution. A NaN in the data makes a NaN of each.
#pragma once

#include <functional>

#include "reports/record/record.hpp"
#include "shoal/solver.hpp"

namespace shoal::verification::reproduce {

// `f` at 2001 points, in the style of an exact solution.
reports::Curve exact_curve(const std::function<double(double)>& f, double from, double to);

double total_variation(const reports::Curve& curve);

// How many points beyond x = `from` lie on a jump between `low` and `high`: further than
// `margin` times its height from both.
double points_in_jump(const reports::Curve& curve, double from, double low, double high,
                      double margin);

// The integral of |curve - f|, for equally spaced points.
double distance(const reports::Curve& curve, const std::function<double(double)>& f);

// The integral of the squared vorticity, over the corners that four cells of water share.
double enstrophy(const Solver& solver);

// The greatest change of h, u or v under the mirrors in x and y and the exchange of x and y, on a
// square grid.
double asymmetry(const Solver& solver);

}  // namespace shoal::verification::reproduce
