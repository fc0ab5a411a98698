// Each kind of side, on each side of the domain. What a side is given lies on the wave that enters
// there, so every sound way to impose it has the same solution.
#include <algorithm>
#include <cmath>

#include "verification/cases/probes.hpp"

namespace shoal::verification::probes {
namespace {

constexpr double side_channel_length = 8, side_gravity = low_gravity;
constexpr int side_channel_cells = 160;
const double side_celerity = std::sqrt(side_gravity * depth);

// The water behind a bore or a rarefaction that leaves the depth h, and runs along s times `sense`.
Water behind_wave(Water ahead, double h, double sense) {
  constexpr double g = side_gravity;
  const double gain = h > ahead.h ? (h - ahead.h) * std::sqrt(g / 2 * (1 / h + 1 / ahead.h))
                                  : 2 * (std::sqrt(g * h) - std::sqrt(g * ahead.h));
  return {h, ahead.u + sense * gain, ahead.v};
}

Channel side_channel(const char* name, const char* description, double travel,
                     std::function<Water(double, double)> water, Boundary low, Boundary high) {
  return {name,
          description,
          side_channel_cells,
          side_gravity,
          side_channel_length,
          travel * side_channel_length / side_celerity,
          std::move(water),
          std::move(low),
          std::move(high)};
}

auto entering(Water low, Water inside, Water high) {
  return riemann_problems({low, inside, high}, {0, side_channel_length}, side_gravity);
}

// The hump parts into two waves, which leave the stream as it was. Until then this is linear
// theory.
Family exits(const char* name, const char* description, bool solid_banks) {
  const auto water = [](double s, double t) {
    const auto wave = [&](double speed) {
      const double from_crest = (s - speed * side_celerity * t) / side_channel_length - 0.5;
      return 0.02 * std::exp(-std::pow(from_crest / 0.1, 2));
    };
    const double ahead = wave(1.3), back = wave(-0.7);
    return Water{depth * (1 + ahead + back), side_celerity * (0.3 + ahead - back)};
  };
  Channel channel = side_channel(name, description, 1.4, water, Boundary::open(), Boundary::open());
  channel.cells = 48;
  channel.solid_banks = solid_banks;
  return on_both_axes(channel);
}

Family discharges() {
  const Water still{depth}, in = behind_wave(still, 1.12 * depth, 1),
                            out = behind_wave(still, 0.9 * depth, -1);
  return in_all_headings(side_channel(
      "discharge", "A discharge fills one end of a channel, and another drains the other", 0.35,
      entering(in, still, out), Boundary::with_discharge(steady(in.h * in.u)),
      Boundary::with_discharge(steady(-out.h * out.u))));
}

// The bed rises in the middle, which the waves do not reach.
Family levels() {
  constexpr double level = -1.1, rise = 0.3 * depth, length = side_channel_length;
  const Water deep{depth}, shallow{depth - rise};
  const Water in = behind_wave(deep, 1.03 * deep.h, 1),
              out = behind_wave(shallow, 0.92 * shallow.h, -1);
  const auto raised = [](double s) {
    return rise * std::clamp((s / length - 0.45) / 0.1, 0.0, 1.0);
  };
  const auto water = [=, low = entering(in, deep, deep), high = entering(shallow, shallow, out)](
                         double s, double t) {
    return raised(s) == 0 ? low(s, t) : raised(s) == rise ? high(s, t) : Water{depth - raised(s)};
  };
  Channel channel =
      side_channel("level", "The level rises at one end of a channel, and falls at the other", 0.3,
                   water, Boundary::with_level(steady(level + in.h - deep.h)),
                   Boundary::with_level(steady(level + out.h - shallow.h)));
  channel.bed = [=](double s) { return level - depth + raised(s); };
  return in_all_headings(channel);
}

Family states() {
  const Water stream{depth, 0.45 * side_celerity}, out = behind_wave(stream, 0.92 * depth, -1);
  Water in = behind_wave(stream, 1.1 * depth, 1);
  in.v = 0.2 * side_celerity;
  const auto given = [](Water w) {
    return Boundary::with_state([w](double, double, double) { return State{w.h, w.u, w.v}; });
  };
  Channel channel = side_channel("state", "The water on both ends differs from the stream inside",
                                 0.42, entering(in, stream, out), given(in), given(out));
  channel.banks = Boundary::periodic();
  return in_all_headings(channel);
}

Family jets() {
  constexpr double bed = 0.9;
  const Water jet{0.8 * depth, 2.5 * side_celerity}, stream{depth, 2.2 * side_celerity},
      sheared{depth, stream.u, 0.2 * side_celerity};
  Channel channel = side_channel(
      "jet", "A supercritical inlet, and an outlet whose level has no effect", 0.2,
      riemann_problems({jet, stream, sheared}, {0, 0.3 * side_channel_length}, side_gravity),
      Boundary::inflow(steady(bed + jet.h), steady(jet.h * jet.u)),
      Boundary::with_level(steady(bed + 0.9 * depth)));
  channel.banks = Boundary::periodic();
  channel.bed = [](double) { return bed; };
  return in_all_headings(channel);
}

// Linear waves that follow the sides' values: a ramp, a pause, and a jump to half the height.
Family tides() {
  constexpr double height = 0.01, travel = 0.45;
  const double crossing = side_channel_length / side_celerity, top = 0.08 * crossing,
               jump = 0.27 * crossing;
  const auto pulse = [=](double t) {
    return height * (t < jump ? std::clamp(t / top, 0.0, 1.0) : 0.5);
  };
  const auto water = [=](double s, double t) {
    const double ahead = pulse(t - s / side_celerity),
                 back = pulse(t - (side_channel_length - s) / side_celerity);
    return Water{depth * (1 + ahead + back), side_celerity * (ahead - back)};
  };
  Channel channel = side_channel(
      "tide", "A level and a discharge that vary in time", travel, water,
      Boundary::with_level([=](double, double, double t) { return depth * (1 + pulse(t)); }),
      Boundary::with_discharge(
          [=](double, double, double t) { return depth * side_celerity * pulse(t); }));
  channel.low.times = channel.high.times = {top, jump};
  return on_both_axes(channel);
}

// A river that starts too deep settles to its normal depth. The bed falls by 0.5 % of the depth in
// a cell, which bounds what a side of first order can get wrong.
Family reaches() {
  constexpr double length = 400, slope = 0.25 * depth / length, excess = 1.25;
  const double speed = side_celerity / 2;
  Family family = in_all_headings(
      {.name = "reach",
       .description = "A river settles to the normal depth of its outlet's slope",
       .cells = 48,
       .gravity = side_gravity,
       .length = length,
       .end_time = 12 * length / side_celerity,
       .water =
           [=](double, double t) {
             return t > 0 ? Water{depth, speed} : Water{excess * depth, speed / excess};
           },
       .low = Boundary::with_discharge(steady(depth * speed)),
       .high = Boundary::with_slope(slope),
       .bed = [](double s) { return 2 - slope * s; }});
  for (Case& c : family) {
    c.problem.manning = std::cbrt(depth * depth) * std::sqrt(slope) / speed;
    c.steady = true;
  }
  return family;
}

// The flow has neither divergence nor vorticity, so its depth is even over a bed at -|u|^2 / 2 g.
Case saddle() {
  const auto water = [](double x, double y, double) {
    const double u = 0.5 * (y - 1.7) + 0.1 * x, v = 0.5 * (x - 0.6) - 0.1 * (y - 1.7);
    return Water{depth, u, v};
  };
  const auto head = [=](double x, double y) {
    const Water w = water(x, y, 0);
    return -(w.u * w.u + w.v * w.v) / (2 * side_gravity);
  };
  Case c = probe("saddle", "A steady flow in and out through each side, over the bed that fits it",
                 box(36, 24), side_gravity, 1.5, water);
  c.problem.bed = head;
  c.problem.boundaries = Boundaries::all(Boundary::with_state([=](double x, double y, double t) {
    const Water w = water(x, y, t);
    return State{w.h, w.u, w.v};
  }));
  return c;
}

}  // namespace

Family sides() {
  return joined({exits("exit", "A hump on a stream between walls leaves by the open ends", false),
                 exits("lane", "The same between rows of solid cells", true),
                 discharges(),
                 levels(),
                 states(),
                 jets(),
                 tides(),
                 reaches(),
                 {saddle()}});
}

}  // namespace shoal::verification::probes
