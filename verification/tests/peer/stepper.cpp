#include "stepper.hpp"

#include "sources.hpp"
#include "sweep.hpp"

namespace peer {
namespace {

constexpr double courant = 0.45;
constexpr double positive_courant = 0.5;  // up to which a stage keeps the depth positive
constexpr double fewest_steps = 50;       // for friction and rain where no wave sets the step
constexpr double most_steps = 1e8;
constexpr double film = 1e-10;  // of the greatest depth: thinner water has no velocity

class Stepper {
 public:
  explicit Stepper(const Task& task)
      : task_(task), sweeps_{Sweep(task, X), Sweep(task, Y)}, rainfall_(task) {
    for (const Axis& axis : task.axes) {
      for (Index k = 0; k < axis.cells(); ++k) narrowest_ = std::min(narrowest_, axis.width(k));
    }
  }

  // One step towards `stop`. Tables are linear up to it, so the two stages give their integrals.
  double step(State& state, double time, double stop) {
    const Bug bug = task_.bug;
    const double ahead = bug("clock-runs-ahead") ? last_step_ : 0;
    evaluate(state, {time + ahead, time + ahead}, first_);
    double dt = std::min(courant / first_.crossings, task_.end_time / fewest_steps);
    // Rain or an inflow on dry land makes waves that the start does not show: halve and try again.
    for (; dt * most_steps > task_.end_time; dt /= 2) {
      double next = std::min(time + dt, stop);
      if (bug("last-step-overshoots") && stop == task_.end_time) next = time + dt;
      if (bug("last-step-dropped") && time + dt > task_.end_time) return task_.end_time;
      last_step_ = dt = next - time;
      trial_ = state;
      advance(trial_, first_, dt);
      evaluate(trial_, {time + ahead, next + ahead}, second_);
      if (dt * std::max(second_.crossings, rain_crossings(second_, dt)) > positive_courant)
        continue;
      if (!task_.method.euler && !bug("forward-euler")) finish_heun(state, dt);
      for (Index k = 0; task_.method.split && k < state.size(); ++k) {
        if (task_.solid[k]) continue;
        apply_rain(bug, dt * first_.rain[k], trial_[k]);
        apply_friction(task_, k, dt, trial_[k]);
      }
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

  void finish_heun(const State& state, double dt) {
    for (Index k = 0; k < state.size(); ++k) {
      const Cell &a = state[k], &b = trial_[k];
      trial_[k] = {(a.h + b.h) / 2, {(a.q[X] + b.q[X]) / 2, (a.q[Y] + b.q[Y]) / 2}};
    }
    advance(trial_, second_, task_.bug("stage-not-halved") ? dt : dt / 2);
  }

  void evaluate(const State& state, Moment now, Stage& stage) {
    stage.rates.change.assign(state.size(), {});
    stage.rates.crossings.assign(state.size(), 0);
    for (Sweep& sweep : sweeps_) sweep.add(state, now, stage.rates);
    add_formulas(task_, state, now, stage.rates.change);
    rainfall_.rates(state, now, stage.rain);
    stage.crossings = std::ranges::max(stage.rates.crossings);
    if (task_.bug("step-too-long")) stage.crossings *= courant / 1.3;
  }

  // Those of the waves on the depth that a stage's rain alone would leave.
  double rain_crossings(const Stage& stage, double dt) const {
    const double depth = dt * std::max(0.0, std::ranges::max(stage.rain));
    return std::sqrt(task_.gravity * depth) / narrowest_;
  }

  void advance(State& state, const Stage& stage, double dt) const {
    const Bug bug = task_.bug;
    double deepest = 0;
    for (Index k = 0; k < state.size(); ++k) {
      if (task_.solid[k]) continue;
      Cell& cell = state[k];
      const Cell& rate = stage.rates.change[k];
      cell.h += dt * rate.h;
      for (const Index axis : {X, Y}) cell.q[axis] += dt * rate.q[axis];
      if (!std::isfinite(cell.h + cell.q[X] + cell.q[Y]))
        throw std::runtime_error("the state is not finite");
      apply_rain(bug, task_.method.split ? 0 : dt * stage.rain[k], cell);
      if (bug("film-too-thick") && cell.h < 0.05) cell.q = {};
      if (bug("film-deleted") && cell.h < 0.001) cell = {};
      if (bug("depth-floor")) cell.h = std::max(cell.h, 0.001);
      deepest = std::max(deepest, cell.h);
    }
    if (bug("friction-whole-step")) dt = last_step_;
    for (Index k = 0; k < state.size(); ++k) {
      if (state[k].h <= film * deepest) state[k].q = {};
      if (!task_.method.split) apply_friction(task_, k, dt, state[k]);
    }
  }

  const Task& task_;
  std::array<Sweep, 2> sweeps_;
  Rainfall rainfall_;
  double narrowest_ = HUGE_VAL, last_step_ = 0;
  Stage first_, second_;
  State trial_;
};

}  // namespace

State solve(const Task& task) {
  Stepper stepper(task);
  State state = task.initial;
  for (double time = 0; time < task.end_time;)
    time = stepper.step(state, time, *std::ranges::upper_bound(task.stops, time));
  return state;
}

}  // namespace peer
