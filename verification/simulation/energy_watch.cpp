#include "verification/simulation/energy_watch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "scheme/detail/energy.hpp"
#include "scheme/detail/side_kinds.hpp"
#include "scheme/detail/supply.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace {

using detail::Supply;

// The level at which the solver's water would rest as one lake. The volume under a level is convex
// in it, so Newton's method falls to it from above. Any level would serve, only less sharply.
double resting_level(const Solver& solver, double level, Communicator* comm) {
  const Grid& grid = solver.grid();
  for (int pass = 0; pass < 8; ++pass) {
    std::array<double, 2> sums{};  // the volume under the level beyond the water's, and its area
    for_row_cells(solver, [&](int i, int j, const Row& row, std::size_t k) {
      const double under = row.fluid[k] != 0 ? std::max(level - row.bed[k], 0.0) : 0;
      if (under == 0 && row.depth[k] == 0) return;
      sums[0] += grid.area(i, j) * (under - row.depth[k]);
      sums[1] += under > 0 ? grid.area(i, j) : 0;
    });
    sum_over(comm, sums);
    if (!(sums[0] > 1e-12 * sums[1])) break;
    level -= sums[0] / sums[1];
  }
  return level;
}

// What small waves keep counts on each face the depth that its flux carries. That lies between the
// depths of its two cells, so those give bounds.
double lesser_depth(double h, double beyond, double /*step*/) { return std::min(h, beyond); }
double greater_depth(double h, double beyond, double /*step*/) { return std::max(h, beyond); }

double energy_above(double level, const Solver& solver, double gravity, Communicator* comm,
                    detail::MovingDepth moving) {
  double energy = detail::block_energy(solver, gravity, level, moving);
  sum_over(comm, {&energy, 1});
  return energy;
}

// The mean velocity of a cell's faces, which a bound on the scheme's own unknowns must see.
State on_faces(Row row, std::size_t k) {
  row.solver = nullptr;
  return row.centre(k);
}

// Of the cells deeper than `film`.
template <class Speed>
double greatest(const Solver& solver, double film, Communicator* comm, const Speed& squared) {
  double most = 0;
  for_row_cells(solver, [&](int i, int j, const Row& row, std::size_t k) {
    if (row.depth[k] > film) most = std::max(most, squared(i, j, on_faces(row, k)));
  });
  max_over(comm, {&most, 1});
  return std::sqrt(most);
}

double squared_speed(int /*i*/, int /*j*/, State water) {
  return water.u * water.u + water.v * water.v;
}

}  // namespace

EnergyWatch::EnergyWatch(const Case& subject, Solver& solver, Communicator* comm)
    : gravity_(subject.problem.gravity),
      comm_(comm),
      closed_(is_closed(subject.problem.boundaries) && subject.problem.sources.empty() &&
              subject.problem.mask.edge == Boundary::Kind::wall) {
  start(solver);
}

void EnergyWatch::start(Solver& solver) {
  kept_ = {};
  std::array most{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL, -HUGE_VAL, 0.0, 0.0};
  for_row_cells(solver, [&](int i, int j, const Row& row, std::size_t k) {
    if (row.fluid[k] == 0) return;
    const double h = row.depth[k], z = row.bed[k];
    const std::array here{-z,    -z - h, h > 0 ? z + h : -HUGE_VAL,
                          z + h, h,      squared_speed(i, j, on_faces(row, k))};
    for (std::size_t n = 0; n < most.size(); ++n) most[n] = std::max(most[n], here[n]);
  });
  max_over(comm_, most);
  Supply given = detail::supply_of(solver);
  max_over(comm_, given.most);
  has_level_side_ = std::isfinite(given.most[Supply::fixed_level]);

  const Grid& grid = solver.grid();
  kept_[area] = grid.x.length() * grid.y.length();
  kept_[lowest_bed] = -most[0];
  kept_[deepest] = most[4];
  kept_[first_speed] = std::sqrt(most[5]);
  kept_[high_level] = given.most[Supply::level];
  kept_[low_level] = -given.most[Supply::minus_level];
  kept_[lowest_surface] = std::min(-most[1], kept_[low_level]);
  kept_[highest_water] = std::max({most[2], kept_[high_level], kept_[lowest_surface]});
  kept_[highest_surface] = most[3];
  kept_[inlet_level] = kept_[minus_outlet] = -HUGE_VAL;
  kept_[swing] = std::max(kept_[high_level] - kept_[low_level], 0.0);
  // Water that is drawn off has no outlet's level to fall to.
  const double outlet = -given.most[Supply::minus_outlet];
  kept_[still_level] = std::isfinite(kept_[high_level])
                           ? kept_[high_level]
                           : std::min(resting_level(solver, kept_[highest_water], comm_),
                                      std::isfinite(outlet) ? outlet : HUGE_VAL);
  kept_[first_energy] = energy_above(kept_[still_level], solver, gravity_, comm_, greater_depth);
  observe(solver);
}

void EnergyWatch::observe(Solver& solver) {
  if (closed_) return;
  Supply given = detail::supply_of(solver);
  max_over(comm_, given.most);
  const auto& most = given.most;
  // An inlet's level counts only as far as its own water could have raised it. Otherwise the waves
  // of an unstable run would raise their own limit.
  const double filled = std::max(kept_[inlet_level], kept_[highest_surface]) +
                        solver.last_dt() * std::max(most[Supply::inlet_gain], 0.0);
  for (const auto& [which, value] :
       {std::pair(given_speed, most[Supply::speed]),
        {inlet_level, std::min(most[Supply::inlet_level], filled)},
        {minus_outlet, most[Supply::minus_outlet]},
        {level_spread, most[Supply::fixed_level] + most[Supply::minus_fixed_level]}})
    kept_[which] = std::max(kept_[which], value);
  if (const double high = most[Supply::level], low = -most[Supply::minus_level]; low <= high) {
    // A level that was below the bed rises from the lowest surface at most.
    const bool known = std::isfinite(kept_[high_level]);
    kept_[swing] += std::max(high - (known ? kept_[high_level] : kept_[lowest_surface]), 0.0) +
                    std::max((known ? kept_[low_level] : kept_[highest_surface]) - low, 0.0);
    kept_[high_level] = high;
    kept_[low_level] = low;
  }
  kept_[gain] += solver.last_dt() * most[Supply::gain];
  for (std::size_t side = 0; side < 4; ++side) {
    exchange_[side] += solver.last_dt() * given.outflow[side];
    exchange_[4 + side] += solver.last_dt() * given.conductance[side];
  }
}

double EnergyWatch::rounding() const {
  return 1e-9 * (kept_[deepest] + std::abs(kept_[still_level]));
}

double EnergyWatch::speed_limit(const reports::Run& run) const {
  const bool drains = run.volume.withdrawn > 0 || kept_[level_spread] > rounding();
  const double bottom =
      std::max(kept_[lowest_bed],
               drains ? -HUGE_VAL : std::min(kept_[lowest_surface], -kept_[minus_outlet]));
  const double rained_on = kept_[gain] > 0 ? kept_[highest_surface] + kept_[gain] : -HUGE_VAL;
  const double top = std::max({kept_[highest_water], kept_[inlet_level], rained_on});
  const double speed = std::max(kept_[first_speed], kept_[given_speed]),
               surge = speed * std::sqrt((top - kept_[lowest_bed]) / gravity_);
  return 2 * speed +
         2 * std::sqrt(2 * gravity_ * (top - bottom + kept_[swing] + 2 * surge + rounding()));
}

void EnergyWatch::finish(reports::Run& run, const Case& subject, const Solver& solver) const {
  const bool pushed = static_cast<bool>(subject.problem.sources.rates);
  const bool driven = pushed || kept_[given_speed] > 0 || kept_[gain] > 0 ||
                      run.volume.withdrawn > 0 || kept_[swing] > rounding() ||
                      -kept_[minus_outlet] < kept_[still_level];
  if (!driven) {
    const double noise = gravity_ * kept_[area] * rounding() * rounding();
    run.energy = {
        {"level", kept_[still_level]},
        {"initial", kept_[first_energy]},
        {"final", energy_above(kept_[still_level], solver, gravity_, comm_, lesser_depth)},
        {"limit", (has_level_side_ ? 4 : 1.25) * kept_[first_energy] + noise}};
    return;
  }
  // The speed of a film is a quotient of two errors.
  const double wet = run.quantities.at("wet_area"),
               film = wet > 0 ? 0.1 * run.volume.final / wet : HUGE_VAL;
  double limit = speed_limit(run);
  if (pushed && subject.exact) {
    const Exact exact = subject.exact(solver.time());
    limit += 2 * greatest(solver, film, comm_, [&](int i, int j, State) {
               const double x = solver.grid().x.centre(i), y = solver.grid().y.centre(j);
               return squared_speed(i, j, {0, exact.u(x, y), exact.v(x, y)});
             });
  }
  run.energy = {{"speed", greatest(solver, film, comm_, squared_speed)}, {"limit", limit}};
}

std::array<double, 8> EnergyWatch::exchanged() const {
  std::array sums = exchange_;
  sum_over(comm_, sums);
  return sums;
}

std::vector<std::string> EnergyWatch::warnings(const reports::Run& run) const {
  std::vector<std::string> warnings;
  const std::array sums = exchanged();
  for (std::size_t side = 0; side < 4; ++side) {
    // A tide or a hump passes about as much as the grid gains or loses; a river, far more.
    const double passed = sums[side], offset = passed / sums[4 + side];
    const double stored = std::abs(run.volume.final - run.volume.initial);
    const bool fed = kept_[given_speed] > 0 || kept_[gain] > 0 || run.volume.withdrawn > 0 ||
                     kept_[minus_outlet] > -HUGE_VAL || has_level_side_;
    if (!fed || !(std::abs(passed) > 2 * stored) ||
        !(std::abs(offset) > std::min(0.01, 0.01 * run.quantities.at("max_depth"))))
      continue;
    warnings.push_back(fmt::format(
        R"(Warning: a lasting flow of {:.3g} m³/s {} the {} side holds the water there about {:.2g} m {} the level outside, since an open or wave side resists a steady flow. To fix the level, make it a "level" side; for a river's outlet, use "slope" or "free".)",
        std::abs(passed) / run.end_time, passed > 0 ? "out through" : "in through",
        detail::side_name(side / 2, side % 2 == 1), std::abs(offset),
        passed > 0 ? "above" : "below"));
  }
  return warnings;
}

std::string EnergyWatch::memo() const {
  return fmt::format("{} {}", fmt::join(kept_, " "), fmt::join(exchanged(), " "));
}

void EnergyWatch::resume(const std::string& memo) {
  std::istringstream words(memo);
  const auto next = [&words] {
    std::string word;
    words >> word;
    return std::stod(word);
  };
  std::ranges::generate(kept_, next);
  std::ranges::generate(exchange_, next);
  if (!is_root(comm_)) exchange_ = {};
}

}  // namespace shoal::verification
