#include "shoal/solver.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "scheme/detail/centres.hpp"
#include "scheme/detail/discretise.hpp"
#include "scheme/detail/dry_start.hpp"
#include "scheme/detail/engine/engine.hpp"
#include "scheme/detail/sum.hpp"
#include "scheme/detail/turn.hpp"

namespace shoal {

template class detail::Engine<double>;
using detail::shown, detail::Sum, detail::X, detail::Y;

namespace {

// `robust` is unstable beyond a CFL number of 1.7 at most, but its depths stay positive and may
// stay finite. Only this check would stop it.
constexpr double hopeless_cfl = 2;

Settings completed(Settings settings) {
  detail::validate(settings);
  if (settings.simd.empty()) settings.simd = simd_targets().front();
  if (!settings.cfl) settings.cfl = default_cfl(settings.scheme);
  return settings;
}

}  // namespace

Limiter default_limiter(Scheme scheme) {
  return scheme == Scheme::robust        ? Limiter::fifth_order
         : scheme == Scheme::first_order ? Limiter::upwind
                                         : Limiter::paper;
}

// The paper's own steps come to 0.2 to 0.5.
double default_cfl(Scheme scheme) { return scheme == Scheme::robust ? 0.9 : 0.3; }

Block block_of(const Grid& grid, int rank, int ranks) {
  const detail::Box box = detail::split({grid.x.cells(), grid.y.cells()}, rank, ranks);
  return {box[X].begin, box[X].end, box[Y].begin, box[Y].end};
}

struct Solver::Private {
  Private(const Problem& problem, const Settings& chosen)
      : settings(completed(chosen)),
        grid(problem.grid),
        engine(detail::laid_along_x(detail::discretise(problem)), settings,
               [this](Limiter limiter, bool uniform) {
                 return detail::simd_passes(settings.simd, limiter, uniform);
               }),
        x(engine.domain().turned ? Y : X),
        y(1 - x),
        i0(engine.domain().layout[x].first),
        j0(engine.domain().layout[y].first) {
    const Boundaries& b = problem.boundaries;
    closes_with_openings = {detail::sets_flux(b.east.kind), detail::sets_flux(b.north.kind)};
    for (const Boundary* side : {&b.west, &b.east, &b.south, &b.north}) {
      if (!detail::is_forced(side->kind)) continue;
      forced = true;
      for (const Boundary& part : detail::parts_of(*side))
        stops.insert(stops.end(), part.times.begin(), part.times.end());
    }
    if (!problem.sources.empty()) {
      forced = true;
      stops.insert(stops.end(), problem.sources.times.begin(), problem.sources.times.end());
      dry_land = {engine.domain(), engine.constants().gravity};
    }
    std::ranges::sort(stops);
    least_width = std::numeric_limits<double>::infinity();
    for (const Axis* axis : {&grid.x, &grid.y}) {
      for (int k = 0; k < axis->cells() && axis->cells() > 1; ++k)
        least_width = std::min(least_width, axis->width(k));
    }
    record(engine.extremes());
  }

  // Of a field of the engine, in the grid's cell (i, j).
  double& at(const detail::Rows<double>& field, int i, int j) const {
    return field.at(x, i - i0, j - j0);
  }
  State at(const detail::Unknowns<double>& state, int i, int j) const {
    return {at(state.h, i, j), at(state.velocity[x], i, j), at(state.velocity[y], i, j)};
  }
  template <class F>
  void for_cells(const F& visit) const {
    for (int j = j0; j < j0 + engine.cells(y); ++j) {
      for (int i = i0; i < i0 + engine.cells(x); ++i) visit(i, j);
    }
  }

  Row row(const detail::Unknowns<double>& state, int j) const {
    static constexpr std::array<double, 2> walls{};
    const auto cells = [&](const detail::Rows<double>& field, int row, int more = 0) {
      return std::span<const double>(&at(field, i0, row),
                                     static_cast<std::size_t>(engine.cells(x) + more));
    };
    return {cells(engine.domain().cover.rows(), j),
            cells(engine.domain().bed.rows(), j),
            cells(state.h, j),
            x == X ? cells(state.velocity[X], j, 1) : walls,
            cells(state.velocity[y], j),
            cells(state.velocity[y], j + 1)};
  }

  template <std::size_t count>
  std::array<double, count> everywhere(std::array<double, count> most) const {
    if (settings.communicator) settings.communicator->max(most);
    return most;
  }

  void record(const detail::Extremes& most) {
    min_depth = std::min(min_depth, 0.0 - most[detail::minus_depth]);
    max_speed = std::max(max_speed, std::sqrt(most[detail::speed_squared]));
  }

  // The number of equal steps no longer than dt. Rounding in the time must not add one.
  double fixed_step(double remaining) const {
    return remaining / std::max(1.0, std::ceil(remaining / *settings.dt - 1e-6));
  }

  // The step that the state allows, shortened until the forcing allows it too while it lasts.
  double adaptive_step(double end_time) {
    const double remaining = end_time - time, cfl = *settings.cfl;
    const double viscous = 2 * settings.zeta / least_width;
    const double inside = limiter_cost * *rate;
    double dt =
        std::min({cfl / (inside + viscous), remaining, settings.max_dt.value_or(remaining)});
    while (forced) {
      const double sides = force(after(dt, end_time));
      const auto most = everywhere(std::array{sides, engine.fastest_gain()});
      const double outside = std::max(most[0], dry_land.rate(most[1] * dt, engine.constants()));
      if (dt * outside <= 1.1 * cfl)
        break;  // the slack spares a rising tide a second look each step
      // From a power of two on, the step does not depend on how far away the end is.
      const double less = dt < remaining ? dt / 2 : std::ldexp(1.0, std::ilogb(0.75 * dt));
      dt = std::max(less, cfl / outside);
    }
    return dt;
  }

  double force(double until) {
    return engine.force(time, until, std::ranges::binary_search(stops, until));
  }

  double after(double dt, double end_time) const {
    return dt < end_time - time ? time + dt : end_time;
  }

  void require_sound_limiter() {
    if (!settings.limiter_function && !settings.velocity_limiter_function) return;
    const double r = everywhere(std::array{engine.take_limiter_failure().value_or(-HUGE_VAL)})[0];
    if (std::isinf(r)) return;
    last_dt = 0;
    throw std::invalid_argument("the limiter has no finite value at r = " + shown(r) +
                                ", in step " + std::to_string(steps + 1));
  }

  // Names the first broken cell of `state`, or else the fastest.
  [[noreturn]] void break_down(const detail::Unknowns<double>& state, double when,
                               std::string cause = {}) {
    const double nx = grid.x.cells(), infinity = std::numeric_limits<double>::infinity();
    std::array<double, 1> worst{-infinity};
    std::array<double, 1> first{-infinity};  // minus the cell's number
    const auto badness = [&](int i, int j) {
      const auto [h, u, v] = at(state, i, j);
      const double signal = u * u + v * v + h;
      return h < 0 ? infinity : signal < detail::overflow ? signal : detail::overflow;
    };
    const auto search = [&](const auto& visit, std::span<double> found) {
      for_cells(visit);
      if (settings.communicator) settings.communicator->max(found);
    };
    search([&](int i, int j) { worst[0] = std::max(worst[0], badness(i, j)); }, worst);
    search(
        [&](int i, int j) {
          if (badness(i, j) == worst[0]) first[0] = std::max(first[0], -(j * nx + i));
        },
        first);
    const auto i = static_cast<int>(std::fmod(-first[0], nx)), j = static_cast<int>(-first[0] / nx);

    if (cause.empty()) cause = worst[0] == infinity ? "negative depth" : "NaN or overflow";
    const char* remedy = settings.dt ? "try a smaller time step" : "try a smaller CFL number";
    last_dt = 0;
    throw Breakdown(cause + " in step " + std::to_string(steps + 1) + " at t = " + shown(when) +
                        ", cell (" + std::to_string(i) + ", " + std::to_string(j) +
                        ") at x = " + shown(grid.x.centre(i)) + ", y = " + shown(grid.y.centre(j)) +
                        ": " + remedy +
                        (settings.scheme == Scheme::robust
                             ? ""
                             : "; on dry land, use the robust scheme or a depth floor"),
                    steps + 1, when, i, j);
  }

  // Calls visit(site, number) for the block's openings on the east and north sides, which are
  // numbered along the one and then the other. Returns how many faces the open ones have.
  template <class F>
  std::size_t for_closing_faces(const F& visit) const {
    const std::array counts{closes_with_openings[X] ? grid.y.cells() : 0,
                            closes_with_openings[Y] ? grid.x.cells() : 0};
    for (const detail::Opening& each : engine.sides().all) {
      const auto& [axis, high, cell, along] = each.site;
      if (each.owned && high && !each.recessed && closes_with_openings[axis == x ? X : Y])
        visit(each.site, static_cast<std::size_t>(axis == x ? j0 + along : counts[X] + i0 + along));
    }
    return static_cast<std::size_t>(counts[X]) + static_cast<std::size_t>(counts[Y]);
  }

  std::vector<double> closing_velocities() const {
    std::vector<double> all(for_closing_faces([](auto&&...) {}));
    for_closing_faces([&](const detail::Site& site, std::size_t n) {
      all[n] = site.on_face(engine.state().velocity[site.axis]);
    });
    if (settings.communicator && !all.empty()) settings.communicator->sum(all);
    return all;
  }

  // How far back in the last step a time lies: 0 at its end, and 1 at its start.
  double back_to(double at_time) const {
    return at_time >= time || last_dt == 0 ? 0 : std::min(1.0, (time - at_time) / last_dt);
  }

  Settings settings;
  double limiter_cost = detail::limiter_cost(settings);
  Grid grid;
  detail::Engine<double> engine;
  std::size_t x, y;  // the engine's axes along the grid's
  int i0, j0;
  bool forced = false;
  std::array<bool, 2> closes_with_openings{};  // the east side, and the north
  std::vector<double> stops;                   // the forcing's times, in order
  detail::DryLand dry_land;
  double least_width;
  std::optional<double> rate;  // Extreme::step_rate of the whole grid
  double time = 0, last_dt = 0;
  std::int64_t steps = 0;
  double min_depth = std::numeric_limits<double>::infinity(), max_speed = 0;
  Sum inflow, floor_volume, outflow, sources, withdrawn;
};

Solver::Solver(const Problem& problem, const Settings& settings)
    : self_(std::make_unique<Private>(problem, settings)) {}
Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

bool Solver::step(double end_time) {
  Private& s = *self_;
  if (!std::isfinite(end_time))
    throw std::invalid_argument("the end time must be finite, not " + shown(end_time));
  if (s.time >= end_time) return false;
  const auto stop = std::ranges::upper_bound(s.stops, s.time);
  const double goal = stop == s.stops.end() ? end_time : std::min(*stop, end_time);

  if (!s.rate) {
    s.rate = s.everywhere(s.engine.extremes())[detail::step_rate];
    s.dry_land.most = s.everywhere(s.dry_land.most);
  }
  const double dt = s.settings.dt ? s.fixed_step(goal - s.time) : s.adaptive_step(goal);
  const double next = s.after(dt, goal);
  // The last step may be as short as the rounding of the time leaves it.
  if (next < goal && !(next > s.time && dt > 1e-14 * end_time)) {
    if (s.settings.dt)
      throw std::invalid_argument("dt = " + shown(*s.settings.dt) +
                                  " is too small ever to reach t = " + shown(end_time));
    s.break_down(s.engine.state(), s.time, "the time step collapsed");
  }
  if (s.settings.scheme == Scheme::robust && dt * *s.rate > hopeless_cfl) {
    s.break_down(s.engine.state(), s.time, "an unstable CFL number of " + shown(dt * *s.rate));
  }
  if (s.settings.dt) s.force(next);
  const auto gains = s.engine.attempt(dt, dt * *s.rate <= 1);
  s.require_sound_limiter();
  const detail::Extremes most = s.everywhere(s.engine.extremes());
  if (most[detail::broken] > 0) s.break_down(s.engine.other_state(), next);

  s.engine.accept();
  s.rate = most[detail::step_rate];
  s.record(most);
  s.inflow += gains.inflow;
  s.outflow += gains.outflow;
  s.sources += gains.sources;
  s.withdrawn += gains.withdrawn;
  s.floor_volume += gains.floor;
  s.last_dt = next - s.time;
  s.time = next;
  ++s.steps;
  return true;
}

void Solver::advance_to(double end_time) {
  while (step(end_time)) {
  }
}

Totals Solver::totals() const {
  const Private& s = *self_;
  const auto& domain = s.engine.domain();
  const auto h = s.engine.state().h;
  Sum volume;
  for (int j = 0; j < s.engine.cells(Y); ++j) {
    for (int i = 0; i < s.engine.cells(X); ++i)
      volume += h[j][i] * (domain.width(X, i) * domain.width(Y, j));
  }
  std::array sums{volume.value(),    s.inflow.value(),  s.floor_volume.value(),
                  s.outflow.value(), s.sources.value(), s.withdrawn.value()};
  std::array most{-s.min_depth, s.max_speed};
  if (s.settings.communicator) {
    s.settings.communicator->sum(sums);
    s.settings.communicator->max(most);
  }
  return {s.time,
          s.steps,
          -most[0],
          most[1],
          sums[0],
          sums[1],
          sums[2],
          sums[3],
          sums[4],
          sums[5],
          s.closing_velocities()};
}

void Solver::restore(const Totals& totals, const std::function<State(int, int)>& saved) {
  Private& s = *self_;
  const auto state = s.engine.state();
  s.for_cells([&](int i, int j) {
    const State cell = saved(i, j);
    s.at(state.h, i, j) = cell.h;
    s.at(state.velocity[s.x], i, j) = cell.u;
    s.at(state.velocity[s.y], i, j) = cell.v;
  });
  const bool kept = totals.side_velocities.size() == s.for_closing_faces([](auto&&...) {});
  s.for_closing_faces([&](const detail::Site& site, std::size_t n) {
    site.put(state.velocity[site.axis],
             kept ? totals.side_velocities[n] : site.on_face(state.velocity[site.axis], 1));
  });
  s.engine.reload(totals.time);
  s.rate.reset();
  s.time = totals.time;
  s.last_dt = 0;
  s.steps = totals.steps;
  s.min_depth = totals.min_depth;
  s.max_speed = totals.max_speed;
  const bool first_rank = !s.settings.communicator || s.settings.communicator->rank() == 0;
  s.inflow = {first_rank ? totals.inflow : 0};
  s.outflow = {first_rank ? std::max(totals.outflow, -totals.inflow) : 0};
  s.sources = {first_rank ? totals.sources : 0};
  s.withdrawn = {first_rank ? totals.withdrawn : 0};
  s.floor_volume = {first_rank ? totals.floor_volume : 0};
}

double Solver::time() const { return self_->time; }
std::int64_t Solver::steps() const { return self_->steps; }
double Solver::last_dt() const { return self_->last_dt; }
const Grid& Solver::grid() const { return self_->grid; }
int Solver::threads() const { return self_->engine.threads(); }
const std::string& Solver::simd() const { return self_->settings.simd; }
detail::Engine<double>& Solver::engine() { return self_->engine; }
detail::Peaks& detail::peaks_of(Solver& solver) { return solver.engine().peaks; }
const detail::Activity& detail::activity_of(Solver& solver) { return solver.engine().activity(); }

Block Solver::block() const {
  const Private& s = *self_;
  return {s.i0, s.i0 + s.engine.cells(s.x), s.j0, s.j0 + s.engine.cells(s.y)};
}
bool Solver::solid(int i, int j) const {
  return self_->at(self_->engine.domain().cover.rows(), i, j) == 0;
}
double Solver::bed(int i, int j) const {
  return self_->at(self_->engine.domain().bed.rows(), i, j);
}
double Solver::depth(int i, int j) const { return unknowns(i, j, time()).h; }
double Solver::u(int i, int j) const { return unknowns(i, j, time()).u; }
double Solver::v(int i, int j) const { return unknowns(i, j, time()).v; }

State Solver::unknowns(int i, int j, double at_time) const {
  const Private& s = *self_;
  const State now = s.at(s.engine.state(), i, j);
  const double back = s.back_to(at_time);
  if (back == 0) return now;
  const State old = s.at(s.engine.other_state(), i, j);
  return {std::lerp(now.h, old.h, back), std::lerp(now.u, old.u, back),
          std::lerp(now.v, old.v, back)};
}

Row Solver::row(int j) const {
  Row result = self_->row(self_->engine.state(), j);
  if (self_->settings.scheme == Scheme::robust) result.solver = this;
  result.j = j;
  result.time = time();
  return result;
}

Row Solver::row(int j, double at_time, std::vector<double>& storage) const {
  Row result = row(j);
  const double back = self_->back_to(at_time);
  if (back == 0) return result;
  result.time = at_time;
  storage.resize(4 * result.u.size());
  double* next = storage.data();
  const Row old = self_->row(self_->engine.other_state(), j);
  for (const auto field : {&Row::depth, &Row::u, &Row::v_south, &Row::v_north}) {
    std::span<const double>& now = result.*field;
    for (std::size_t k = 0; k < now.size(); ++k) next[k] = std::lerp(now[k], (old.*field)[k], back);
    now = {std::exchange(next, next + now.size()), now.size()};
  }
  return result;
}

State Solver::centre(int i, int j, double at_time) const {
  const Private& s = *self_;
  if (s.settings.scheme != Scheme::robust) {
    const State here = unknowns(i, j, at_time);
    if (here.h == 0) return {};
    return {here.h, (here.u + unknowns(i + 1, j, at_time).u) / 2,
            (here.v + unknowns(i, j + 1, at_time).v) / 2};
  }
  const auto in_state = [&](bool before) -> State {
    const double h = s.at((before ? s.engine.other_state() : s.engine.state()).h, i, j);
    if (h == 0) return {};
    const std::array place{i - s.i0, j - s.j0};
    const std::array velocity = detail::centre_velocity(s.engine, before, place[s.x], place[s.y]);
    return {h, velocity[s.x], velocity[s.y]};
  };
  const State now = in_state(false);
  const double back = s.back_to(at_time);
  if (back == 0) return now;
  const State old = in_state(true);
  const double h = std::lerp(now.h, old.h, back);
  const double share = h > 0 ? back * old.h / h : back;
  return {h, std::lerp(now.u, old.u, share), std::lerp(now.v, old.v, share)};
}

State Row::centre(std::size_t k) const {
  if (depth[k] == 0) return {};
  if (solver != nullptr) return solver->centre(solver->block().i0 + static_cast<int>(k), j, time);
  return {depth[k], (u[k] + u[k + 1]) / 2, (v_south[k] + v_north[k]) / 2};
}

}  // namespace shoal
