#include "verification/cases/probes.hpp"

#include <algorithm>

#include "reference/riemann.hpp"

namespace shoal::verification {
namespace probes {
namespace {

Case laid(const Channel& channel, const char* suffix, bool along_x, double sense) {
  constexpr double origin = -1.3, bank = 0.7;
  const int rows = channel.solid_banks ? 6 : 4;
  const double length = channel.length, width = 4 * length / channel.cells;
  const Axis along(origin, origin + length, channel.cells), across(bank, bank + rows * width, rows);
  const auto distance = [=](double x, double y) {
    const double s = (along_x ? x : y) - origin;
    return sense > 0 ? s : length - s;
  };
  const auto turned = [=](Water w) {
    return along_x ? Water{w.h, sense * w.u, w.v} : Water{w.h, w.v, sense * w.u};
  };
  const auto solution = [=, water = channel.water](double x, double y, double t) {
    return turned(water(distance(x, y), t));
  };
  Case c = probe(std::string(channel.name) + '-' + suffix, channel.description,
                 along_x ? Grid{along, across} : Grid{across, along}, channel.gravity,
                 channel.end_time, solution, channel.sampling);
  std::array ends{channel.low, channel.high};
  if (sense < 0) std::swap(ends[0], ends[1]);
  for (Boundary& end : ends) {
    end.uniform = true;
    if (!end.state) continue;
    end.state = [=, state = end.state](double x, double y, double t) {
      const auto [h, u, v] = state(x, y, t);
      const Water w = turned({h, u, v});
      return State{w.h, w.u, w.v};
    };
  }
  c.problem.boundaries = along_x ? Boundaries{ends[0], ends[1], channel.banks, channel.banks}
                                 : Boundaries{channel.banks, channel.banks, ends[0], ends[1]};
  if (channel.bed)
    c.problem.bed = [=, bed = channel.bed](double x, double y) { return bed(distance(x, y)); };
  if (channel.solid_banks) {
    c.problem.solid = [=](double x, double y) {
      const double row = ((along_x ? y : x) - bank) / width;
      return row < 1 || row > rows - 1 ? 1.0 : 0.0;
    };
  }
  return c;
}

}  // namespace

Case probe(const std::string& name, const char* description, Grid grid, double gravity,
           double end_time, const Solution& solution, Sampling sampling) {
  Case c;
  c.name = name;
  c.description = description;
  c.problem.grid = std::move(grid);
  c.problem.gravity = gravity;
  c.end_time = end_time;
  c.robust_only = true;
  c.exact = [=](double t) {
    return cases::fields_of([=](double x, double y) { return solution(x, y, t); }, sampling);
  };
  start_from_exact(c);
  return c;
}

Grid box(int nx, int ny, double scale) {
  return {Axis(-0.7 * scale, 2.3 * scale, nx), Axis(1.1 * scale, 2.6 * scale, ny)};
}

Family on_both_axes(const Channel& channel) {
  return {laid(channel, "x", true, 1), laid(channel, "y", false, -1)};
}

Family in_all_headings(const Channel& channel) {
  return {laid(channel, "east", true, 1), laid(channel, "west", true, -1),
          laid(channel, "north", false, 1), laid(channel, "south", false, -1)};
}

std::function<Water(double s, double t)> riemann_problems(const std::vector<Water>& states,
                                                          const std::vector<double>& places,
                                                          double gravity) {
  std::vector<reference::Riemann<double>> fans;
  for (std::size_t k = 0; k < places.size(); ++k)
    fans.emplace_back(states[k], states[k + 1], places[k], gravity);
  return [=](double s, double t) {
    for (std::size_t k = 0; k < fans.size(); ++k) {
      // A wave without strength may pass another, so it is the state that tells who has come by.
      const Water w = fans[k].at(t)(s, 0), next = states[k + 1];
      constexpr double round_off = 1e-12;
      if (std::abs(w.h - next.h) + std::hypot(w.u - next.u, w.v - next.v) > round_off) return w;
    }
    return states.back();
  };
}

Family joined(std::initializer_list<Family> families) {
  Family all;
  for (const Family& family : families) std::ranges::copy(family, std::back_inserter(all));
  return all;
}

}  // namespace probes

const std::vector<Case>& probe_cases() {
  using namespace probes;
  thread_local const Family all = joined({smooth_flows(), jumps(), sides(), beds(), forces()});
  return all;
}

}  // namespace shoal::verification
