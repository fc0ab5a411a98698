// The symmetries of the equations. With lengths times a, heights times b and gravity times c,
// speeds grow by sqrt(b c), and times by a over that.
#include <algorithm>
#include <cmath>

#include "verification/studies/explore/posed.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification::exploration {
namespace {

// Where and when, in the original, a place and a time of its twin are.
std::array<double, 3> original_of(const Change& change, double speed, double x, double y,
                                  double t) {
  const double factor = change.mirror ? -change.length : change.length;
  if (change.transpose) std::swap(x, y);
  return {x / factor, y / factor, t * speed / change.length};
}

Forcing moved_forcing(const Change& change, double speed, const Forcing& original, double factor,
                      double offset = 0) {
  if (!original) return {};
  return [=](double x, double y, double t) {
    return factor * std::apply(original, original_of(change, speed, x, y, t)) + offset;
  };
}

Axis moved_axis(const Axis& axis, double factor) {
  std::vector<double> edges = axis.edges();
  for (double& edge : edges) edge = edge * factor + 0.0;
  std::ranges::sort(edges);
  return axis.uniform() ? Axis(edges.front(), edges.back(), axis.cells()) : Axis(edges);
}

}  // namespace

double Change::speed() const { return std::sqrt(height * gravity); }

std::size_t Change::image(const Posed& original, int i, int j, bool at_end) const {
  Cells size = original.size(), at{i, j};
  for (const std::size_t a : {0U, 1U}) {
    at[a] = (at[a] + shift[a] + (at_end ? drift[a] : 0)) % size[a];
    if (mirror) at[a] = size[a] - 1 - at[a];
  }
  return transpose ? static_cast<std::size_t>(at[0] * size[1] + at[1])
                   : original.index(at[0], at[1]);
}

State Change::moved(State water) const {
  if (water.h == 0) return {};
  const double factor = mirror ? -speed() : speed();
  const double u = factor * water.u + current[0], v = factor * water.v + current[1];
  return {height * water.h, transpose ? v : u, transpose ? u : v};
}

Boundary Change::moved(Boundary side) const {
  const double factor = mirror ? -length : length;
  side.level = moved_forcing(*this, speed(), side.level, height, datum);
  side.discharge = moved_forcing(*this, speed(), side.discharge, height * speed());
  side.flow = moved_forcing(*this, speed(), side.flow, length * height * speed());
  if (side.state) {
    side.state = [change = *this, state = side.state](double x, double y, double t) {
      return change.moved(std::apply(state, original_of(change, change.speed(), x, y, t)));
    };
  }
  side.outside = moved(side.outside);
  side.slope *= height / length;
  if (side.still) side.still = height * *side.still + datum;
  for (double& time : side.times) time *= length / speed();
  for (double& place : side.places) place *= factor;
  side.from *= factor;
  side.to *= factor;
  if (mirror) std::swap(side.from, side.to);
  for (Boundary& part : side.parts) part = moved(part);
  return side;
}

Posed Change::applied(const Posed& original) const {
  const double factor = mirror ? -length : length, time = length / speed();
  Posed twin = original;
  Problem& p = twin.problem;
  p.gravity *= gravity;
  twin.end_time *= time;
  if (twin.max_dt) *twin.max_dt *= time;

  p.grid = {moved_axis(p.grid.x, factor), moved_axis(p.grid.y, factor)};
  auto& [west, east, south, north] = p.boundaries;
  for (Boundary* side : {&west, &east, &south, &north}) *side = moved(*side);
  if (mirror) p.boundaries = {east, west, north, south};
  if (transpose) {
    p.boundaries = {south, north, west, east};
    std::swap(p.grid.x, p.grid.y);
  }

  p.sources.rain = moved_forcing(*this, speed(), p.sources.rain, height / time);
  for (double& moment : p.sources.times) moment *= time;
  for (PointSource& point : p.sources.points) {
    point = {moved_forcing(*this, speed(), point.flow, length * length * height / time),
             factor * (transpose ? point.y : point.x), factor * (transpose ? point.x : point.y),
             length * point.radius};
  }

  // Each keeps the share of its velocity that the water loses in a crossing.
  const std::string& law = original.friction;
  const double friction = law == "manning"
                              ? std::cbrt(height * height) / std::sqrt(gravity * length)
                          : law == "chezy" ? std::sqrt(gravity * length / height)
                          : law == "darcy" ? height / length
                                           : 1 / time;
  for_cells({0, original.size()[0], 0, original.size()[1]}, [&](int i, int j) {
    const std::size_t from = original.index(i, j), to = image(original, i, j, false);
    Posed::Cell& cell = twin.cells[to] = original.cells[from];
    cell.bed = height * cell.bed + datum;
    cell.friction *= friction;
    cell.steady_source *= height / time;
    twin.start[to] = moved(original.start[from]);
  });
  return twin;
}

Waters Change::undone(const Posed& original, const Waters& result) const {
  const double factor = mirror ? -speed() : speed();
  Waters waters;
  for_cells({0, original.size()[0], 0, original.size()[1]}, [&](int i, int j) {
    auto [h, u, v] = result[image(original, i, j, true)];
    if (transpose) std::swap(u, v);
    waters.push_back({h / height, (u - current[0]) / factor, (v - current[1]) / factor});
  });
  return waters;
}

}  // namespace shoal::verification::exploration
