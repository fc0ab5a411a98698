#include "verification/studies/dispersion/waves.hpp"

#include <algorithm>
#include <cmath>

#include "verification/studies/dispersion/eigenvalue.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification::dispersing {
namespace {

constexpr double least_height = 1e-7, greatest_height = 1e-2;  // m

// The waves of the exact equations, as h, and the velocities along and across them over c: that
// which is measured, the opposite one, and a shear.
constexpr std::array<std::array<double, 3>, 3> exact_modes{{{1, 1, 0}, {1, -1, 0}, {0, 0, 1}}};

struct SmallWaves {
  const Contender& contender;
  double froude;
  WaveBox box;
  double height;
  WaveReading reading = {};
  double stand_in = 1;

  double speed() const { return (std::abs(froude) + 1) * wave_speed(); }  // of the faster wave
  double quarter_period() const { return box.wavelength() / speed() / 4; }

  Answer answer(const std::array<double, 3>& mode, double time) const {
    const auto [nx, ny] = box.direction();
    Case stream = stream_case(box.cells, froude, {nx, ny});
    stream.end_time = time;
    const auto disturb = [&](Field& field, double size) {
      field = {[mean = field(0, 0), size = size * height, k = box.k](double x, double y) {
                 return mean + size * std::cos(k[0] * x + k[1] * y);
               },
               Sampling::point};
    };
    disturb(stream.problem.depth, mode[0]);
    disturb(stream.problem.u, wave_speed() * (mode[1] * nx - mode[2] * ny));
    disturb(stream.problem.v, wave_speed() * (mode[1] * ny + mode[2] * nx));
    // A cell's velocity in `robust` has passed through the limiter, and would blur the wave.
    std::vector<State> unknowns;
    const auto keep_last = [&](Solver& solver) {
      if (solver.time() < time) return;
      for_cells(solver.block(),
                [&](int i, int j) { unknowns.push_back(solver.unknowns(i, j, time)); });
    };
    Answer given = contender.run(stream, {box.cells}, {keep_last});
    if (contender.ours && given.done()) given.fields.value().states = unknowns;
    return given;
  }

  std::nullopt_t fail(std::string fault, std::string detail) {
    reading.fault = std::move(fault);
    reading.detail = std::move(detail);
    return std::nullopt;
  }

  // The Fourier coefficients at that time, in the components of `exact_modes`.
  std::optional<Triple> coefficients(const std::array<double, 3>& mode, double time) {
    const Answer given = answer(mode, time);
    reading.run = given.run;
    if (!given.done()) return fail(given.reason, given.detail);
    const GradedField& field = given.fields.value();
    if (!field.has_velocity)
      return fail("no velocities", "The result must have the velocities as well as the depth.");
    if (field.time != time)
      return fail("wrong time", "The solver must stop at the end time itself, not near it.");
    const std::array n = box.direction();
    Triple sums{};
    double farthest = 0;
    field.for_water([&](const MeshElement& place, State water) {
      const Complex weight = std::polar(2 * place.area / field.area / height,
                                        -(box.k[0] * place.x + box.k[1] * place.y));
      sums[0] += weight * (water.h - 1);
      sums[1] += weight * ((water.u * n[0] + water.v * n[1]) / wave_speed() - froude);
      sums[2] += weight * ((water.v * n[0] - water.u * n[1]) / wave_speed());
      farthest = std::max(farthest, std::abs(water.h - 1));
    });
    if (!(farthest < 10 * height))
      return fail("unstable", "A small wave grew to over ten times its height within the run.");
    return sums;
  }

  // Those of each mode. Along an axis no shear mixes with the waves, so it is not run. Its
  // stand-in dies away at once, which gives an eigenvalue far from theirs.
  std::optional<Triples> states(double time) {
    stand_in *= 1e-12;
    Triples all{{{}, {}, {0, 0, stand_in}}};
    const bool oblique = box.k[0] != 0 && box.k[1] != 0;
    for (std::size_t mode = 0; mode < (oblique ? 3U : 2U); ++mode) {
      const auto state = coefficients(exact_modes[mode], time);
      if (!state) return {};
      all[mode] = *state;
    }
    return all;
  }
};

}  // namespace

double fitting_height(const Contender& contender, double froude, const WaveBox& box) {
  const SmallWaves waves{contender, froude, box, greatest_height};
  const Answer answer = waves.answer(exact_modes[0], waves.quarter_period());
  const double rounding = answer.done() ? answer.fields.value().rounding : 0;
  return std::clamp(std::sqrt(rounding * (1 + std::abs(froude))), least_height, greatest_height);
}

// The states at two times give the solver's own map between them, whose eigenvalue belongs to the
// solver's own wave. So neither its staggering nor the way that it samples the fields matters.
WaveReading read_wave(const Contender& contender, double froude, const WaveBox& box,
                      double height) {
  // Over so many cells, it matters little where a limiter finds the crests, or that an outside
  // solver shortens one step to end on time.
  const double far_enough = contender.ours ? 8 : 32;
  // Beyond these factors, the next interval would leave under 1 % of a wave, or nine times it.
  constexpr double least_factor = 0.4, most_factor = 1.6;
  SmallWaves waves{contender, froude, box, height};
  double interval = waves.quarter_period();
  if (contender.ours) {
    const double dt = contender.ours->dt.value();
    interval = dt * std::max(1.0, std::round(interval / dt));
  }
  const double exact = box.wavenumber() * (froude + 1) * wave_speed();
  Complex frequency = exact;
  double time = interval;
  // Each interval is thrice the last, whose frequency counts the whole turns of its phase.
  for (auto before = waves.states(time); before; interval *= 3) {
    time += interval;
    const auto after = waves.states(time);
    if (!after) break;
    const Complex factor = first_eigenvalue(*before, *after);
    if (!(std::abs(factor * (*before)[0][0]) > 10 * height)) return waves.reading;  // lost in noise
    const Complex i(0, 1);
    frequency += i * std::log(factor * std::exp(i * frequency * interval)) / interval;
    if (interval * waves.speed() >= far_enough || std::abs(factor) > most_factor ||
        std::abs(factor) < least_factor) {
      waves.reading.error = (frequency - exact) / (box.wavenumber() * waves.speed());
      break;
    }
    before = after;
  }
  return waves.reading;
}

}  // namespace shoal::verification::dispersing
