#include "verification/simulation/observers/monitor.hpp"

#include <fmt/format.h>

#include "scheme/detail/energy.hpp"
#include "verification/measures/balances/balances.hpp"
#include "verification/measures/balances/findings.hpp"
#include "verification/measures/balances/watch.hpp"
#include "verification/measures/checks.hpp"
#include "verification/simulation/observers/readings.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace lemmas {

// The worst residual of an identity over a whole run.
struct Followed {
  const char* name;
  const char* statement;
  double Reading::*residual;
  double most = 0, samples = 0;
  std::string where = {};

  // Takes the worst of all ranks in one step, and returns it. Collective.
  double see(const Worst& worst, const Solver& solver, Communicator* comm) {
    const double mine = std::isnan(worst.value) ? INFINITY : worst.value;
    std::array value{mine}, count{static_cast<double>(worst.samples)};
    max_over(comm, value);
    sum_over(comm, count);
    samples += count[0];
    if (value[0] <= most) return value[0];
    const std::int64_t columns = solver.grid().x.cells();
    const Block block = solver.block();
    const std::int64_t cell = (block.j0 + worst.at.j) * columns + block.i0 + worst.at.i;
    std::array place{mine == value[0] ? static_cast<double>(cell) : -1};
    max_over(comm, place);
    const auto found = static_cast<std::int64_t>(place[0]);
    where = fmt::format("cell ({}, {}), step {}", found % columns, found / columns, solver.steps());
    return most = value[0];
  }
};

}  // namespace lemmas

using lemmas::Followed, lemmas::Reading;

struct Monitor::Private {
  Solver& solver;
  Communicator* comm;
  std::string name;
  double floor;
  lemmas::StepWatch watch;
  lemmas::Readings readings = {};
  std::int64_t steps = -1;
  Followed kinetic{"kinetic", "on each face, with the work of the stabilisation",
                   &Reading::kinetic};
  Followed potential{"potential", "in each cell", &Reading::potential};

  void measure_step(Reading& reading);
  void plot(reports::Report& report) const;
};

// Neither lemma holds where the floor has added water.
void Monitor::Private::measure_step(Reading& reading) {
  using namespace lemmas;
  watch.update();
  const StepRecord<double>& step = watch.step();
  if (watch.traced()) {
    const bool friction = watch.has_friction();
    const auto free = [&](Index p) { return floor == 0 || step.end.h[p] > floor; };
    Worst faces, cells;
    step.mesh.for_faces([&](std::size_t axis, Index p) {
      if (!friction && free(p) && free(p.moved(axis, -1)))
        faces.see(kinetic_residual(step, axis, p), face_name(axis), p);
    });
    step.mesh.for_cells([&](Index p) {
      if (free(p)) cells.see(potential_residual(step, p), "cell", p);
    });
    if (!friction) reading.kinetic = kinetic.see(faces, solver, comm);
    reading.potential = potential.see(cells, solver, comm);
  }
  reading.cfl = positivity_number(step.mesh, watch.start(), step.dt);
  max_over(comm, {&reading.cfl, 1});
}

void Monitor::Private::plot(reports::Report& report) const {
  const auto draw = [&](const char* stem, const char* title, const char* label, const char* caption,
                        double Reading::*value, const char* curve_name = "") {
    reports::Figure figure{
        fmt::format("monitor-{}", stem), title, {"time (s)"}, {label}, {}, caption};
    reports::Curve curve{curve_name, {}, {}};
    for (const Reading& reading : readings.all()) {
      if (!std::isfinite(reading.*value)) continue;
      curve.x.push_back(reading.time);
      curve.y.push_back(reading.*value);
    }
    if (!curve.x.empty()) lemmas::add_curve(report, figure, std::move(curve));
  };
  draw("volume", "Volume", "volume (m³)", "", &Reading::volume);
  draw("depth", "Minimum depth", "depth (m)", "", &Reading::least_depth);
  draw("cfl", "Positivity CFL number", "2 dt Σ |σ| |u| / |K|",
       "Taken at the start of each step. While it is at most 1, an Euler stage keeps the depth "
       "positive; robust needs no such bound.",
       &Reading::cfl);
  draw("energy", "Total energy", "energy over density (m⁵/s²)",
       "Kinetic on the dual cells, and potential on the cells.", &Reading::energy);
  for (const Followed* identity : {&kinetic, &potential}) {
    draw("residuals", "Residuals of the energy identities", "residual",
         "The worst in the domain, as a share of the size of the identity's terms.",
         identity->residual, identity->name);
  }
}

Monitor::Monitor(const Case& subject, const RunOptions& options, Solver& solver) {
  const Settings settings = settings_of(subject, options);
  const bool traced = lemmas::is_euler(settings.scheme) && subject.problem.sources.empty();
  // NOLINTNEXTLINE(modernize-make-unique): it cannot make an aggregate
  self_.reset(new Private{solver,
                          options.comm,
                          run_name(planned_run(subject, options)),
                          settings.floor,
                          {solver, settings, traced}});
}

Monitor::~Monitor() = default;

void Monitor::observe() {
  Private& s = *self_;
  if (s.solver.steps() == s.steps) return;
  const bool stepped = s.steps >= 0;
  s.steps = s.solver.steps();

  double minus_depth = -INFINITY;
  detail::Sum volume;
  for_cells(s.solver.block(), [&](int i, int j) {
    if (s.solver.solid(i, j)) return;
    minus_depth = std::max(minus_depth, -s.solver.depth(i, j));
    volume += s.solver.grid().area(i, j) * s.solver.depth(i, j);
  });
  const auto moving =
      s.watch.step().scheme == Scheme::robust ? detail::reaching_depth : detail::whole_depth;
  std::array sums{volume.value(),
                  detail::block_energy(s.solver, s.watch.step().gravity, {}, moving)};
  sum_over(s.comm, sums);
  max_over(s.comm, {&minus_depth, 1});
  Reading reading{s.solver.time(), sums[0], sums[1], 0 - minus_depth};
  if (stepped) s.measure_step(reading);
  s.readings.add(reading);
}

std::string Monitor::memo() const {
  reports::Json memo{{"readings", self_->readings.saved()}};
  for (const Followed* each : {&self_->kinetic, &self_->potential}) {
    memo[each->name] = {{"most", reports::json_number(each->most)},
                        {"samples", each->samples},
                        {"where", each->where}};
  }
  return memo.dump();
}

void Monitor::resume(const std::string& memo) {
  const reports::Node saved(memo, "the checkpoint's monitor");
  self_->readings.restore(saved["readings"]);
  self_->steps = self_->solver.steps();
  for (Followed* each : {&self_->kinetic, &self_->potential}) {
    each->most = saved[each->name]["most"].any_number();
    each->samples = saved[each->name]["samples"].number();
    each->where = saved[each->name]["where"].text();
  }
}

void Monitor::finish(reports::Report& report) const {
  const Private& s = *self_;
  const std::vector<Reading>& all = s.readings.all();
  if (all.empty()) return;
  s.plot(report);

  reports::Table table{
      "monitor", "Monitor", {"quantity", "first", "last", "least", "greatest"}, {}};
  const auto summarise = [&](const char* name, double Reading::*value) {
    double first = NAN, least = NAN, most = NAN;
    for (const Reading& reading : all) {
      if (std::isnan(first)) first = reading.*value;
      least = std::fmin(least, reading.*value);
      most = std::fmax(most, reading.*value);
    }
    if (std::isnan(first)) return;
    auto& row = table.rows.emplace_back(1, name);
    for (const double number : {first, all.back().*value, least, most})
      row.push_back(reports::scientific(number, 7));
  };
  summarise("volume", &Reading::volume);
  summarise("minimum depth", &Reading::least_depth);
  summarise("positivity CFL number", &Reading::cfl);
  summarise("total energy", &Reading::energy);
  report.tables.push_back(std::move(table));

  for (const Followed* identity : {&s.kinetic, &s.potential}) {
    if (identity->samples == 0) continue;
    lemmas::add_run_check(
        report,
        reports::at_most(fmt::format("{}: {} energy balance", s.name, identity->name),
                         identity->most, lemmas::roundings * std::numeric_limits<double>::epsilon(),
                         fmt::format("Section 3 of the paper: the balance with its remainder holds "
                                     "in every step, {}.",
                                     identity->statement)),
        lemmas::rounding_reason, identity->where, static_cast<std::int64_t>(identity->samples));
  }

  const auto note = [&](bool applies, const std::string& text) {
    if (applies) report.notes.push_back("The monitor " + text);
  };
  note(all.front().time > 0,
       fmt::format("covers the steps since the resume, from t = {:g} s.", all.front().time));
  note(s.readings.stride() > 1,
       fmt::format("keeps a point for every {} steps, with their least depth and their greatest "
                   "CFL number and residuals.",
                   s.readings.stride()));
  note(!s.watch.traced(),
       "checks no energy identities here: they hold only for the Euler schemes, without sources.");
  note(s.watch.traced() && s.watch.has_friction(),
       "leaves out the kinetic energy balance, which does not allow for friction.");
  note(s.watch.traced() && s.floor > 0,
       "leaves cells at the depth floor out of the energy identities.");
}

}  // namespace shoal::verification
