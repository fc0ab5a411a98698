#include "verification/runners/graded_field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "verification/input/outputs/formats.hpp"
#include "verification/input/outputs/infer_axis.hpp"
#include "verification/input/text.hpp"
#include "verification/measures/checks.hpp"
#include "verification/measures/integrals.hpp"
#include "verification/simulation/names.hpp"
#include "verification/simulation/simulate.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

void position_samples(Samples& samples, const Case& subject, std::array<double, 2> shift) {
  auto &xs = samples.values[Role::x], &ys = samples.values[Role::y];
  if (const auto [nx, ny] = samples.matrix; nx > 0) {
    if (std::max(nx, ny) > max_axis_cells)
      refuse(samples.source, fmt::format("has {} x {} values; the limit is {} along an axis", nx,
                                         ny, max_axis_cells));
    if (!subject.one_dimensional && ny == 1) {
      refuse(samples.source,
             fmt::format("has one row, but {} has two dimensions; give it the shape (ny, nx)",
                         subject.name));
    }
    const Grid grid = grid_with(subject, {static_cast<int>(nx), static_cast<int>(ny)});
    for (std::size_t k = 0; k < nx * ny; ++k) {
      xs.push_back(grid.x.centre(static_cast<int>(k % nx)));
      ys.push_back(grid.y.centre(static_cast<int>(k / nx)));
    }
    return;
  }
  for (double& x : xs) x += shift[0];
  for (double& y : ys) y += shift[1];
  for (auto& node : samples.mesh.nodes) node = {node[0] + shift[0], node[1] + shift[1]};
  if (ys.empty() && !subject.one_dimensional)
    refuse(samples.source,
           fmt::format("has no coordinate y, but {} has two dimensions", subject.name));
}

// For points that would fit the domain if they were moved; otherwise empty.
std::string shift_advice(const Samples& samples, const Case& subject, std::array<double, 2> shift) {
  bool outside = false;
  for (std::size_t k = 0; k < (subject.one_dimensional ? 1U : 2U); ++k) {
    const Axis& axis = k == 0 ? subject.problem.grid.x : subject.problem.grid.y;
    const auto [low, high] = std::ranges::minmax(samples.values[k == 0 ? Role::x : Role::y]);
    const double length = axis.length(), move = axis.edge(0) + length / 2 - (low + high) / 2;
    if (high - low > 1.0001 * length || high - low < 0.49 * length) return {};
    outside = outside || std::abs(move) > (length - (high - low)) / 2 + 1e-4 * length;
    shift[k] += std::abs(move) > 1e-5 * length ? move : 0;
  }
  return outside ? " If the solver has another origin, give " +
                       option_with("shift", fmt::format("{:.6g},{:.6g}", shift[0], shift[1]))
                 : "";
}

// Whether the file's own mesh is a grid of rectangles, with a value in every place.
bool is_lattice(const Samples& samples, const Grid& domain) {
  const auto& nodes = samples.mesh.nodes;
  const auto rectangle = [&](const std::array<std::uint32_t, 4>& cell) {
    for (std::size_t k = 0; k < 4; ++k) {
      const auto &a = nodes[cell[k]], &b = nodes[cell[(k + 1) % 4]];
      const double across = std::abs(b[0] - a[0]), up = std::abs(b[1] - a[1]);
      if (std::min(across, up) >= 1e-6 * std::max(across, up)) return false;
    }
    return true;
  };
  return std::ranges::all_of(samples.mesh.cells, rectangle) &&
         distinct_positions(samples.values[Role::x], domain.x.length()).size() *
                 distinct_positions(samples.values[Role::y], domain.y.length()).size() ==
             samples.size();
}

SampleIndices lay_out(GradedField& field, const Samples& samples, const Case& subject) {
  if (!samples.has(Role::area)) return lay_on_grid(field, samples, subject);
  if (!samples.mesh.cells.empty()) {
    return is_lattice(samples, subject.problem.grid) ? lay_on_grid(field, samples, subject)
                                                     : lay_on_elements(field, samples, subject);
  }
  // A table's areas are weights, unless they are those of its grid, or are of something else, such
  // as a channel's cross-section.
  GradedField gridded = field;
  SampleIndices points;
  try {
    points = lay_on_grid(gridded, samples, subject);
  } catch (const std::runtime_error&) {
    return lay_on_elements(field, samples, subject);
  }
  double stated = 0, own = 0, worst = 0;
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (points[k] == no_sample) continue;
    const double area = samples.values[Role::area][points[k]], cell = gridded.element(k).area;
    stated += area;
    own += cell;
    worst = std::max(worst, std::abs(area / cell - 1));
  }
  constexpr double printed = 0.005;  // three digits
  if (worst > printed && std::abs(stated / own - 1) <= printed)
    return lay_on_elements(field, samples, subject);
  field = std::move(gridded);
  return points;
}

GradedField field_of_samples(Samples samples, const Case& subject, const ReadOptions& options,
                             const std::array<FaceTable, 2>& tables = {}) {
  position_samples(samples, subject, options.shift);

  GradedField field;
  field.source = samples.source;
  field.format = samples.format;
  field.notes = samples.notes;
  field.problem = subject.problem;
  field.problem.sampling = options.sampling;
  SampleIndices points;
  try {
    points = lay_out(field, samples, subject);
  } catch (const std::runtime_error& refusal) {
    throw std::runtime_error(refusal.what() + shift_advice(samples, subject, options.shift));
  }
  if (options.sampling == Sampling::mean && field.element(0).shape == MeshElement::Shape::point) {
    field.problem.sampling = Sampling::point;
    field.notes.push_back(field.source +
                          ": it gives no cells to average over, so its values are "
                          "compared with the solution at their points.");
  }
  for (const Role role : all_roles) {
    if (is_coordinate(role) || !samples.has(role)) continue;
    field.variables += fmt::format("{}{} = {}", field.variables.empty() ? "" : ", ", name_of(role),
                                   samples.names[role]);
  }
  take_states(field, samples, points, subject, options.request.time);
  lay_on_faces(field, samples, points, tables, subject, options.shift);
  return field;
}

}  // namespace

Grid grid_with(const Case& subject, Cells cells) {
  RunOptions options;
  options.cells = cells;
  return problem_of(subject, options).grid;
}

Cells GradedField::cells() const {
  return on_grid() ? Cells{problem.grid.x.cells(), problem.grid.y.cells()}
                   : Cells{static_cast<int>(elements.size()), 1};
}

std::string GradedField::mesh() const {
  if (on_grid()) return mesh_name(cells()) + (on_nodes ? " nodes" : "");
  return fmt::format("{} {}", elements.size(), on_nodes ? "nodes" : "cells");
}

MeshElement GradedField::element(std::size_t k) const {
  if (!on_grid()) return elements[k];
  const std::size_t i = k % positions[0].size(), j = k / positions[0].size();
  const MeshElement cell = element_of(problem.grid, static_cast<int>(i), static_cast<int>(j));
  return on_nodes ? MeshElement{positions[0][i], positions[1][j], cell.area} : cell;
}

void GradedField::for_places(
    const std::function<void(std::size_t, const MeshElement&)>& visit) const {
  for (std::size_t k = 0; k < states.size(); ++k) {
    if (!std::isnan(states[k].h)) visit(k, element(k));
  }
}

void GradedField::for_water(const ElementVisitor& visit) const {
  for_places([&](std::size_t k, const MeshElement& place) { visit(place, states[k]); });
}

Errors GradedField::errors(Exact exact, Sampling sampling, bool dry_land) const {
  Problem sampled = problem;
  sampled.sampling = sampling;
  exact.has_velocity = exact.has_velocity && has_velocity;
  Errors all =
      errors_of([&](const ElementVisitor& visit) { for_water(visit); }, sampled, exact, dry_land);
  if (faces[0].empty() || !exact.has_velocity) return all;
  if (!faces_only) all["u_centres"] = all["u"];
  all["u"] = error_on_faces([&](int i, int j) { return faces[0][face_index(true, i, j)]; },
                            [&](int i, int j) { return faces[1][face_index(false, i, j)]; },
                            sampled, exact, dry_land);
  return all;
}

GradedField read_field(const std::filesystem::path& file, const Case& subject,
                       ReadOptions options) {
  options.request.one_dimensional = subject.one_dimensional;
  Samples samples = read_samples(file, options.request);
  const bool from_zero = samples.times.least == 0 && samples.time > 0.0;
  GradedField field = field_of_samples(
      std::move(samples), subject, options,
      {read_face_table(file, true, !subject.one_dimensional), read_face_table(file, false, true)});
  if (!from_zero || (field.on_grid() && !field.on_nodes)) return field;
  options.request.time = 0;
  try {
    take_start(field, field_of_samples(read_samples(file, options.request), subject, options));
  } catch (const std::runtime_error& refusal) {
    field.notes.push_back(std::string("The record of time 0 is not used: ") + refusal.what());
  }
  return field;
}

void take_start(GradedField& field, const GradedField& start) {
  if (start.not_finite > 0) refuse(start.source, start.first_not_finite);
  bool same = start.states.size() == field.states.size();
  for (std::size_t k = 0; same && k < field.states.size(); ++k) {
    const MeshElement a = start.element(k), b = field.element(k);
    same = std::hypot(a.x - b.x, a.y - b.y) <= field.mesh_size / 100;
  }
  if (!same) refuse(start.source, "must have the cells of {}, in the same order", field.source);
  field.start.clear();
  for (const State& water : start.states) field.start.push_back(water.h);
}

GradedField field_of(FieldArrays arrays, const Case& subject, const ReadOptions& options) {
  return field_of_samples(samples_of(std::move(arrays), options.request), subject, options);
}

reports::Run measure_field(const GradedField& field, const Case& subject) {
  const Problem& problem = field.problem;
  reports::Run run;
  run.case_name = subject.name;
  run.scheme = "graded";
  run.cells = field.cells();
  run.end_time = field.time;
  run.settings = {{"file", field.source},
                  {"sampling", name_of(problem.sampling)},
                  {"format", field.format},
                  {"variables", field.variables}};
  if (field.not_finite > 0) {
    run.min_depth = run.max_speed = run.volume.initial = run.volume.final = std::nan("");
    return run;
  }

  Integrals sums(problem.gravity);
  Sum initial;
  const Exact start = initial_fields(problem);
  field.for_places([&](std::size_t k, const MeshElement& place) {
    sums.add(place.area, place.x, place.y, problem.bed(place.x, place.y), field.states[k]);
    initial +=
        place.area * (field.start.empty() ? exact_depth(problem, start, place) : field.start[k]);
  });
  run.min_depth = sums.min_depth;
  run.max_speed = sums.max_speed;
  run.volume = {initial.value(), sums.volume.value()};
  run.quantities = sums.quantities();
  std::erase_if(run.quantities, [&](const auto& entry) {
    const std::string& name = entry.first;
    const bool needs_velocity =
        name.starts_with("momentum") || name == "energy" || name == "kinetic_energy";
    return name == "wet_area" || (needs_velocity && !field.has_velocity);
  });
  if (const auto truth = known_fields(subject, field.time))
    run.errors = field.errors(*truth, problem.sampling, subject.dry_land);
  return run;
}

void add_mesh_sizes(std::vector<reports::Run>& runs, const std::vector<GradedField>& fields,
                    const Case& subject) {
  const auto is_plain = [&](const GradedField& field) {
    return field.on_grid() && !field.on_nodes &&
           (!subject.one_dimensional || field.cells()[1] == 1);
  };
  if (std::ranges::all_of(fields, is_plain)) return;
  // As in refinement_ratio(), a grid refined along one axis alone is finer by that axis's ratio.
  const auto ratio = [](const GradedField& coarse, const GradedField& fine) {
    const double x = coarse.spacing[0] / fine.spacing[0], y = coarse.spacing[1] / fine.spacing[1];
    const bool one_way =
        coarse.on_grid() && fine.on_grid() && std::min(std::abs(x - 1), std::abs(y - 1)) < 1e-3;
    return one_way ? x * y : coarse.mesh_size / fine.mesh_size;
  };
  double size = fields.front().mesh_size;
  for (std::size_t k = 0; k < fields.size(); ++k) {
    if (k > 0) size /= ratio(fields[k - 1], fields[k]);
    runs[k].quantities["mesh_size"] = size;
  }
}

}  // namespace shoal::verification
