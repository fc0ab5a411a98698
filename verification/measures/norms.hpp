// Errors against an exact solution, and orders of convergence. Norms are not divided by the area:
// L1 = sum |K| |e|, L2 = sqrt(sum |K| e^2). A vector's adds the sums of its two components.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "reports/record/record.hpp"
#include "scheme/detail/sum.hpp"
#include "shoal/solver.hpp"
#include "verification/cases/case.hpp"
#include "verification/measures/element.hpp"

namespace shoal::verification {

using detail::Sum;

class NormSum {
 public:
  void add(double error, double area);  // a NaN makes all three norms NaN
  reports::Norms total(Communicator* comm = nullptr) const;

 private:
  Sum l1_, l2_;
  double linf_ = 0;
};

using Errors = std::map<std::string, reports::Norms>;

// The exact depth of a cell of problem.grid, as a mean or at its centre (problem.sampling).
double exact_depth(const Problem& problem, const Exact& exact, int i, int j);
double exact_depth(const Problem& problem, const Exact& exact, const MeshElement& element);

// With the velocities that give the exact discharges.
State exact_state(const Problem& problem, const Exact& exact, const MeshElement& element);

double initial_volume(const Problem& problem);  // of those depths

// "h" and the discharge "q" over the cells, and "u" over the dual cells of the faces that are not
// walls. With `dry_land`, "u" leaves out the places that the exact solution has dry. Collective.
Errors errors_of(const Solver& solver, const Problem& problem, const Exact& exact, bool dry_land,
                 Communicator* comm = nullptr);

// The same for values that all lie in elements, which `each` shows to its visitor. Without
// exact.has_velocity there is only "h".
using ElementVisitor = std::function<void(const MeshElement&, State)>;
Errors errors_of(const std::function<void(const ElementVisitor&)>& each, const Problem& problem,
                 const Exact& exact, bool dry_land);

// That "u" for any values u(i, j) and v(i, j) on the faces of problem.grid.
using FaceValues = std::function<double(int i, int j)>;
reports::Norms error_on_faces(const FaceValues& u, const FaceValues& v, const Problem& problem,
                              const Exact& exact, bool dry_land);
// Of the face of u(i, j) if `along_x`, or else of v(i, j). It is closed by a wall or a solid cell.
// Its exact velocity is 0 there, and between dry cells.
bool is_closed_face(const Problem& problem, bool along_x, int i, int j);
double exact_on_face(const Problem& problem, const Exact& exact, bool along_x, int i, int j);

// How many times smaller the cells of `fine` are, averaged over the directions that are refined.
double refinement_ratio(Cells coarse, Cells fine);
// The same by the quantity "mesh_size" if both have it, as runs on meshes that are not grids do.
double refinement_ratio(const reports::Run& coarse, const reports::Run& fine);
double observed_order(double coarse_error, double fine_error, double ratio);

// Gives each run its L1 orders against the one before it, if that has the same case and scheme on
// another mesh and neither error is zero.
void add_orders(std::vector<reports::Run>& runs);

}  // namespace shoal::verification
