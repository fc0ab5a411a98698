#include "stepper.hpp"

#include "sources.hpp"
#include "sweep.hpp"

namespace peer {
namespace {

constexpr double courant = 0.45;
constexpr double positive_courant = 0.5;  // up to which a stage keeps the depth positive
constexpr double fewest_steps = 50;       // for friction and rain where no wave sets the step
constexpr double most_steps = 1e10;
constexpr double film = 1e-10;  // of the greatest depth: thinner water has no velocity

class Stepper {
 public:
  Stepper(const Task& task, int order)
      : task_(task), sweeps_{Sweep(task, X, order), Sweep(task, Y, order)}, rainfall_(task) {
    for (const Axis& axis : task.axes) {
      for (Index k = 0; k < axis.cells(); ++k) narrowest_ = std::min(narrowest_, axis.width(k));
    }
  }

  // One step towards `stop`. Tables are linear up to it, so the two stages give their integrals.
  double step(State& state, double time, double stop) {
    evaluate(state, {time, time}, first_);
    double dt = std::min(courant / first_.crossings, task_.end_time / fewest_steps);
    // Rain or an inflow on dry land makes waves that the start does not show: halve and try again.
    for (; dt * most_steps > task_.end_time; dt /= 2) {
      const double next = std::min(time + dt, stop);
      dt = next - time;
      trial_ = state;
      advance(trial_, first_, dt);
      evaluate(trial_, {time, next}, second_);
      if (dt * std::max(second_.crossings, rain_crossings(second_, dt)) > positive_courant)
        continue;
      for (Index k = 0; k < state.size(); ++k) {
        const Cell &a = state[k], &b = trial_[k];
        trial_[k] = {(a.h + b.h) / 2, {(a.q[X] + b.q[X]) / 2, (a.q[Y] + b.q[Y]) / 2}};
      }
      advance(trial_, second_, dt / 2);
      state.swap(trial_);
      return next;
    }
    throw std::runtime_error("the time step collapsed at t = " + std::to_string(time));
  }

 private:
  struct Stage {
    Rates rates;
    std::vector<double> rain;
    double crossings = 0;  // the most in any cell
  };

  void evaluate(const State& state, Moment now, Stage& stage) {
    stage.rates.change.assign(state.size(), {});
    stage.rates.crossings.assign(state.size(), 0);
    for (Sweep& sweep : sweeps_) sweep.add(state, now, stage.rates);
    add_formulas(task_, now.time, stage.rates.change);
    rainfall_.rates(state, now, stage.rain);
    stage.crossings = std::ranges::max(stage.rates.crossings);
  }

  // Those of the waves on the depth that a stage's rain alone would leave.
  double rain_crossings(const Stage& stage, double dt) const {
    const double depth = dt * std::max(0.0, std::ranges::max(stage.rain));
    return std::sqrt(task_.gravity * depth) / narrowest_;
  }

  void advance(State& state, const Stage& stage, double dt) const {
    double deepest = 0;
    for (Index k = 0; k < state.size(); ++k) {
      if (task_.solid[k]) continue;
      Cell& cell = state[k];
      const Cell& rate = stage.rates.change[k];
      cell.h += dt * rate.h;
      for (const Index axis : {X, Y}) cell.q[axis] += dt * rate.q[axis];
      if (!std::isfinite(cell.h + cell.q[X] + cell.q[Y]))
        throw std::runtime_error("the state is not finite");
      apply_rain(task_.bug, dt * stage.rain[k], cell);
      deepest = std::max(deepest, cell.h);
    }
    for (Index k = 0; k < state.size(); ++k) {
      if (state[k].h <= film * deepest) state[k].q = {};
      apply_friction(task_, k, dt, state[k]);
    }
  }

  const Task& task_;
  std::array<Sweep, 2> sweeps_;
  Rainfall rainfall_;
  double narrowest_ = HUGE_VAL;
  Stage first_, second_;
  State trial_;
};

}  // namespace

State solve(const Task& task, int order) {
  Stepper stepper(task, order);
  State state = task.initial;
  for (double time = 0; time < task.end_time;)
    time = stepper.step(state, time, *std::ranges::upper_bound(task.stops, time));
  return state;
}

}  // namespace peer
