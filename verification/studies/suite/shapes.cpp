#include "verification/studies/suite/shapes.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace shoal::verification {
namespace {

double distance_of_states(State a, State b, double wave_speed) {
  return std::abs(a.h - b.h) +
         (std::abs(a.h * a.u - b.h * b.u) + std::abs(a.h * a.v - b.h * b.v)) / wave_speed;
}

bool runs_along_x(const SuitePlan& plan) { return plan.meshes[0][0] > plan.meshes[0][1]; }

// The true flow at a point, or at the nearest one inside the domain.
State state_at_point(const GradedField& field, const Exact& exact, double x, double y) {
  const auto inside = [](const Axis& axis, double place) {
    const double margin = 1e-9 * axis.length();
    return std::clamp(place, axis.edge(0) + margin, axis.edges().back() - margin);
  };
  const Grid& grid = field.problem.grid;
  const MeshElement point{inside(grid.x, x), inside(grid.y, y)};
  if (field.problem.solid(point.x, point.y) != 0) return {};
  return field.has_velocity ? exact_state(field.problem, exact, point)
                            : State{exact_depth(field.problem, exact, point)};
}

}  // namespace

std::optional<double> asymmetry_of(const GradedField& field, double wave_speed) {
  if (!field.on_grid() || field.on_nodes) return {};
  double distance = 0;
  field.for_places([&](std::size_t k, const MeshElement& place) {
    const auto [h, u, v] = field.states[field.states.size() - 1 - k];
    distance += place.area * distance_of_states(field.states[k], {h, -u, -v}, wave_speed);
  });
  return distance;
}

double depth_overshoot(const GradedField& field) {
  const Exact start = initial_fields(field.problem);
  ValueRange first, last;
  field.for_water([&](const MeshElement& place, State water) {
    first.add(state_at_point(field, start, place.x, place.y).h);
    last.add(water.h);
  });
  return std::max({last.greatest / first.greatest - 1, 1 - last.least / first.least, 0.0});
}

double shear_overshoot(const GradedField& field, const SuitePlan& plan) {
  const Exact start = initial_fields(field.problem);
  const auto across = runs_along_x(plan) ? &State::v : &State::u;
  ValueRange first, last;
  field.for_water([&](const MeshElement& place, State water) {
    first.add(state_at_point(field, start, place.x, place.y).*across);
    last.add(water.*across);
  });
  return std::max({last.greatest - first.greatest, first.least - last.least, 0.0}) /
         (first.greatest - first.least);
}

double sonic_error(const GradedField& field, const SuitePlan& plan) {
  const Exact exact = plan.subject.exact(field.time);
  double worst = NAN;
  field.for_water([&](const MeshElement& place, State water) {
    const auto [h, u, v] = exact_state(field.problem, exact, {place.x, place.y});
    if (std::abs(std::hypot(u, v) / std::sqrt(field.problem.gravity * h) - 1) < 0.15)
      worst = std::fmax(worst, std::abs(water.h / h - 1));
  });
  return worst;
}

double plateau_error(const GradedField& field, const SuitePlan& plan) {
  // Shares of the strip. A scheme of first order smears a wave over about half the margin.
  constexpr double margin = 0.08, least_length = 0.06;
  const Grid& grid = field.problem.grid;
  const double dx = runs_along_x(plan) ? margin * grid.x.length() : 0,
               dy = runs_along_x(plan) ? 0 : margin * grid.y.length();
  const Exact exact = plan.subject.exact(field.time), start = initial_fields(field.problem);
  struct Sums {
    double area = 0, h = 0, hu = 0, hv = 0;
  };
  std::map<std::array<double, 3>, Sums> plateaus;
  double height = 0;
  field.for_water([&](const MeshElement& place, State water) {
    const State truth = state_at_point(field, exact, place.x, place.y);
    height = std::max(
        height,
        distance_of_states(truth, state_at_point(field, start, place.x, place.y), plan.wave_speed));
    for (const double way : {-1, 1}) {
      const State beside = state_at_point(field, exact, place.x + way * dx, place.y + way * dy);
      if (distance_of_states(truth, beside, plan.wave_speed) > 0) return;
    }
    Sums& sums = plateaus[{truth.h, truth.u, truth.v}];
    sums = {sums.area + place.area, sums.h + place.area * water.h,
            sums.hu + place.area * water.h * water.u, sums.hv + place.area * water.h * water.v};
  });
  double worst = NAN;
  for (const auto& [truth, sums] : plateaus) {
    if (sums.area < least_length * field.area) continue;
    const State mean{sums.h / sums.area, sums.hu / sums.h, sums.hv / sums.h};
    worst =
        std::fmax(worst, distance_of_states(mean, {truth[0], truth[1], truth[2]}, plan.wave_speed));
  }
  return worst / height;
}

double distance_from_given_start(const GradedField& field, const std::vector<double>& depths) {
  const Exact start = initial_fields(field.problem);
  double distance = 0, volume = 0;
  field.for_places([&](std::size_t k, const MeshElement& place) {
    double reach = 2 * field.mesh_size;  // or the diagonal of a long cell
    if (place.shape != MeshElement::Shape::point) {
      for (const auto& [x, y] : place.corners)
        reach = std::max(reach, 2 * std::hypot(x - place.x, y - place.y));
    }
    ValueRange nearby;
    for (const double dx : {-reach, -reach / 2, 0.0, reach / 2, reach}) {
      for (const double dy : {-reach, -reach / 2, 0.0, reach / 2, reach})
        nearby.add(state_at_point(field, start, place.x + dx, place.y + dy).h);
    }
    distance += place.area * std::max({depths[k] - nearby.greatest, nearby.least - depths[k], 0.0});
    volume += place.area * nearby.greatest;
  });
  return distance == 0 ? 0 : distance / volume;
}

double error_in_thin_cells(const GradedField& field, const SuitePlan& plan, double thin) {
  Exact exact = plan.subject.exact(field.time);
  exact.has_velocity = exact.has_velocity && field.has_velocity;
  double all = 0, part = 0;
  field.for_water([&](const MeshElement& place, State water) {
    const State truth = exact_state(field.problem, exact, place);
    if (!exact.has_velocity) water = {water.h};
    const double error = place.area * distance_of_states(water, truth, plan.wave_speed);
    all += error;
    if (std::min(water.h, truth.h) < thin) part += error;
  });
  return part == 0 ? 0 : part / all;
}

}  // namespace shoal::verification
