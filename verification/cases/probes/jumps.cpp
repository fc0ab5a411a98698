// Jumps in a flat channel. But for a stream, each case looks the same when turned half round, so it
// has every wave in both directions, and its result must have that symmetry too.
#include <cmath>

#include "verification/cases/probes.hpp"

namespace shoal::verification::probes {
namespace {

constexpr double jump_channel_length = 8;

Water reversed(Water w) { return {w.h, -w.u, -w.v}; }

// `states` run from the middle to the high end, and meet at `places`, as shares of the length.
// Speeds are multiples of the celerity, in which time it crosses the share `travel`.
Channel symmetric(const char* name, const char* description, int cells, double gravity,
                  double travel, std::vector<Water> states, std::vector<double> places) {
  const double c = std::sqrt(gravity * depth), length = jump_channel_length;
  for (Water& w : states) w = {w.h * depth, w.u * c, w.v * c};
  for (double& place : places) place *= length;
  states.insert(states.begin(), reversed(states[0]));
  places.insert(places.begin(), length / 2);
  const auto half = riemann_problems(states, places, gravity);
  return {name, description, cells, gravity, length, travel * length / c, [=](double s, double t) {
            return s >= length / 2 ? half(s, t) : reversed(half(length - s, t));
          }};
}

Family with_traits(Family family, Promise promise, bool dry_land = false) {
  for (Case& c : family) {
    c.group = Group::shocks;
    c.promise = promise;
    c.dry_land = dry_land;
  }
  return family;
}

}  // namespace

Family jumps() {
  const Channel dam = symmetric("dam", "Two dams break into shallow water, supercritically", 100,
                                high_gravity, 0.19, {{1}, {0.06}}, {0.7});
  const Channel spill =
      symmetric("spill", "Two dams break on a dry bed", 100, low_gravity, 0.14, {{1}, {0}}, {0.65});

  // These depths are conjugate at a Froude number of 0.5, so the jump conditions would let them
  // stand. But the water runs from the deep side, and must spread through critical flow.
  const double conjugate = (std::sqrt(3.0) - 1) / 2;
  Channel sonic = symmetric("sonic", "Hydraulic jumps the wrong way round open into fans", 160,
                            low_gravity, 0.115, {{1, 0.5}, {conjugate, 0.5 / conjugate}}, {0.75});
  sonic.low = sonic.high = Boundary::open();

  // The last state is the mirror image in the wall.
  Channel impact =
      symmetric("impact", "Streams with a jump of shear run into both walls", 100, low_gravity, 0.2,
                {{1, 0.25}, {1, 0.25, 0.4}, {1, -0.25, 0.4}}, {0.75, 1});
  impact.banks = Boundary::periodic();

  // A weak break, carried once round a periodic channel by a stream of Froude number 6.
  Channel torrent = symmetric("torrent", "Two dams break on a fast stream", 100, high_gravity,
                              1.0 / 6, {{1}, {0.7}}, {0.7});
  torrent.low = torrent.high = Boundary::periodic();
  torrent.water = [at_rest = torrent.water, u = torrent.length / torrent.end_time](double s,
                                                                                   double t) {
    Water w = at_rest(std::fmod(s - u * t + 2 * jump_channel_length, jump_channel_length), t);
    w.u += u;
    return w;
  };

  return joined({with_traits(on_both_axes(dam), cases::moving_jump),
                 with_traits(on_both_axes(sonic), cases::moving_jump),
                 with_traits(on_both_axes(impact), cases::moving_jump),
                 with_traits(on_both_axes(torrent), cases::moving_jump),
                 with_traits(on_both_axes(spill), cases::dry_front, true)});
}

}  // namespace shoal::verification::probes
