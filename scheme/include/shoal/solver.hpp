// The solver: advances a Problem in time.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "shoal/communicator.hpp"
#include "shoal/problem.hpp"
#include "shoal/settings.hpp"

namespace shoal {

namespace detail {
template <class T>
class Engine;
}

// An upper bound on the memory that a solver needs for each cell of a large block. Sources
// need up to `source_bytes_per_cell` more.
inline constexpr int bytes_per_cell = 80, source_bytes_per_cell = 112;

// A step gave a NaN or a negative depth, or is unstable or vanishingly short. what() names the
// step, the time, the cell and a remedy.
class Breakdown : public std::runtime_error {
 public:
  Breakdown(const std::string& message, std::int64_t in_step, double at_time, int at_i, int at_j)
      : std::runtime_error(message), step(in_step), time(at_time), i(at_i), j(at_j) {}
  std::int64_t step;
  double time;
  int i, j;
};

// What a run has accumulated. To round-off, volume = initial volume + inflow + sources +
// floor_volume.
struct Totals {
  double time = 0;
  std::int64_t steps = 0;
  double min_depth = 0;
  double max_speed = 0;     // of (u, v) on a cell's west and south faces
  double volume = 0;        // now
  double inflow = 0;        // net volume that came in through the sides
  double floor_volume = 0;  // made by Settings::floor
  double outflow = 0;       // all that left through the sides; inflow + outflow came in
  double sources = 0;       // net volume from Sources
  double withdrawn = 0;     // all that they took
  // For restore(): u along the east side, and then v along the north, if water may cross them.
  // These unknowns belong to no cell. Without them, each starts as that of the face before it.
  std::vector<double> side_velocities = {};
};

class Solver;

// A row of a solver's block, from its first column. Valid until the solver next changes.
struct Row {
  std::span<const double> fluid;  // zero in a solid cell, and positive elsewhere
  std::span<const double> bed, depth;
  std::span<const double> u;  // one more than there are cells
  std::span<const double> v_south, v_north;

  // Where it comes from. Without a solver, centre() takes the means of the faces' velocities.
  const Solver* solver = nullptr;
  int j = 0;
  double time = 0;

  State centre(std::size_t k) const;  // as Solver::centre
};

// The block of `rank` when `ranks` processes share a grid. Throws std::invalid_argument if the
// grid is too small to give each of them a cell.
Block block_of(const Grid& grid, int rank, int ranks);

// With a Communicator, indices stay global, each rank holds block(), and the members marked
// "collective" are called by all ranks together. A Breakdown is thrown on all of them.
class Solver {
 public:
  // Throws std::invalid_argument for a bad setting or value. Does not communicate.
  explicit Solver(const Problem& problem, const Settings& settings = {});
  Solver(Solver&&) noexcept;
  Solver& operator=(Solver&&) noexcept;
  ~Solver();

  // One step towards `end_time`, which the last step meets exactly. Returns false, doing nothing,
  // once there. Allocates nothing. After a Breakdown the last good state remains. Collective.
  bool step(double end_time);
  void advance_to(double end_time);

  double time() const;
  std::int64_t steps() const;
  double last_dt() const;  // 0 before the first step, and after restore()
  Totals totals() const;   // passes over the whole block; collective

  const Grid& grid() const;
  Block block() const;
  int threads() const;
  const std::string& simd() const;

  // Valid within block(); u also at i1, and v at j1. Solid cells and walls hold zeros.
  bool solid(int i, int j) const;
  double bed(int i, int j) const;
  double depth(int i, int j) const;
  double u(int i, int j) const;
  double v(int i, int j) const;
  // {depth(i,j), u(i,j), v(i,j)} at a time within the last step, linear between its two ends.
  // Valid where u or v is.
  State unknowns(int i, int j, double at_time) const;
  // The same with the cell's own velocity, which is zero if it is dry. Under `robust` that is its
  // discharge over its depth; in the paper's schemes, the mean over its faces.
  State centre(int i, int j, double at_time) const;
  State centre(int i, int j) const { return centre(i, j, time()); }
  // Row j now, without copying; and at a time within the last step, for which it may use `storage`.
  Row row(int j) const;
  Row row(int j, double at_time, std::vector<double>& storage) const;

  // Continues from a saved state, bit for bit. `saved(i, j)` gives {depth(i,j), u(i,j), v(i,j)};
  // it is called once for each cell of block(), row by row. Collective.
  void restore(const Totals& totals, const std::function<State(int i, int j)>& saved);

  // For checks of the library itself. Not part of the stable interface.
  detail::Engine<double>& engine();

 private:
  struct Private;
  std::unique_ptr<Private> self_;
};

}  // namespace shoal
