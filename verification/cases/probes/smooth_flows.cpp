// Smooth flows, on which a solver shows its order.
#include <cmath>

#include "reference/simple_wave.hpp"
#include "verification/cases/case_file.hpp"
#include "verification/cases/probes.hpp"

namespace shoal::verification::probes {
namespace {

// A simple wave and a wave of shear, on a current.
std::function<Water(double, double)> drifting_wave(double gravity, double k, double along,
                                                   double across) {
  const double c = std::sqrt(gravity * depth);
  const reference::SimpleWave<double> wave{c, 0.02, k, 0.06 * c, gravity};
  return [=](double s, double t) {
    const Water w = wave.at(t)(s - along * c * t, 0);
    return Water{w.h, w.u + along * c, w.v + across * c};
  };
}

Family plane_waves() {
  constexpr double length = 8;
  const Boundary ring = Boundary::periodic();
  return on_both_axes({.name = "wave",
                       .description = "A smooth wave and a wave of shear on a current",
                       .cells = 80,
                       .gravity = low_gravity,
                       .length = length,
                       .end_time = 0.6 * length / std::sqrt(low_gravity * depth),
                       .water = drifting_wave(low_gravity, turn / length, -0.4, 0.3),
                       .low = ring,
                       .high = ring,
                       .banks = ring,
                       .sampling = Sampling::point});
}

Case diagonal_wave(const std::string& name, const char* description, const Grid& grid) {
  const Diagonal wave(grid);
  const auto water = drifting_wave(high_gravity, wave.k, 0.35, 0.3);
  Case c = probe(name, description, grid, high_gravity,
                 0.3 * turn / wave.k / std::sqrt(high_gravity * depth),
                 [=](double x, double y, double t) {
                   return wave.turned(water(wave.phase(x, y) / wave.k, t));
                 });
  c.problem.boundaries = Boundaries::all(Boundary::periodic());
  return c;
}

// The widths vary smoothly by a factor of three, also across the periodic sides.
Axis stretched(const Axis& even, double phase) {
  std::vector<double> edges = even.edges();
  for (int k = 1; k < even.cells(); ++k) {
    edges[static_cast<std::size_t>(k)] +=
        even.length() / (2 * turn) * (std::sin(turn * k / even.cells() + phase) - std::sin(phase));
  }
  return Axis(edges);
}

// A linear standing wave. No water crosses the lines that cut the basin in three each way, so the
// middle ninth may be solid.
Case standing_wave(const std::string& name, const char* description, bool block) {
  constexpr double height = 0.004;  // of the depth: the terms left out are that share of the wave
  const Grid grid = box(42, 30);
  const double x0 = grid.x.edge(0), y0 = grid.y.edge(0), waves = block ? 1.5 : 0.5;
  const double kx = waves * turn / grid.x.length(), ky = waves * turn / grid.y.length();
  const double omega = std::sqrt(low_gravity * depth) * std::hypot(kx, ky);
  Case c = probe(
      name, description, grid, low_gravity, 0.6 * turn / omega, [=](double x, double y, double t) {
        const double a = kx * (x - x0), b = ky * (y - y0),
                     speed = height * depth * low_gravity / omega * std::sin(omega * t);
        return Water{depth * (1 + height * std::cos(a) * std::cos(b) * std::cos(omega * t)),
                     speed * kx * std::sin(a) * std::cos(b),
                     speed * ky * std::cos(a) * std::sin(b)};
      });
  c.promise = {0, "The solution is that of the linear equations.", height * height};
  if (block) {
    c.problem.solid = [=](double x, double y) {
      const auto inside = [](double phase) { return phase > turn / 2 && phase < turn; };
      return inside(kx * (x - x0)) && inside(ky * (y - y0)) ? 1.0 : 0.0;
    };
  }
  return c;
}

Case manufactured_probe(const std::string& keys) {
  Case c = case_from_json(R"({"manufactured": true, "gravity": 3.7, "boundaries": {"west":
      "periodic", "east": "periodic", "south": "periodic", "north": "periodic"}, )" +
                          keys + "}");
  c.fingerprint.clear();
  c.robust_only = true;
  return c;
}

}  // namespace

Family smooth_flows() {
  const Grid fine = box(160, 128);
  return joined({plane_waves(),
                 {diagonal_wave("ripple", "Such waves across the grid's diagonal", box(40, 32)),
                  diagonal_wave("stretch", "The same on a stretched grid",
                                {stretched(fine.x, 0.7), stretched(fine.y, 2.9)}),
                  standing_wave("slosh", "A low standing wave between four walls", false),
                  standing_wave("block", "A low standing wave around a solid block", true),
                  manufactured_probe(R"j("name": "surge", "end_time": 1.3,
          "description": "Sources that vary in time alone, so that only the time step errs",
          "grid": {"x": [-0.7, 2.3], "y": [1.1, 2.6], "cells": [16, 12]},
          "exact": {"depth": "1.3 + 0.3*sin(2*t)", "u": "0.5*cos(1.5*t)", "v": "0.3*t*t - 0.2"})j"),
                  manufactured_probe(R"j("name": "churn", "end_time": 0.2,
          "description": "A manufactured flow over a bed",
          "grid": {"x": [-0.7, 1.3], "y": [1.1, 2.1], "cells": [24, 18]},
          "bed": "0.1*sin(pi*x + 2*pi*y) - 2",
          "exact": {"depth": "0.8 + 0.15*sin(pi*x - 2*pi*y - 6*t)",
            "u": "-0.5 + 0.3*cos(2*pi*y + 5*t)", "v": "0.4 + 0.2*sin(pi*x - 7*t)"})j")}});
}

}  // namespace shoal::verification::probes
