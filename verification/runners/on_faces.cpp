// Puts a staggered code's velocities on the faces of a graded field's grid.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "verification/input/text.hpp"
#include "verification/runners/graded_field.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace {

// The faces across one axis. Each is Samples::missing until it is given.
class FaceLayer {
 public:
  FaceLayer(GradedField& field, bool along_x)
      : field_(field), grid_(field.problem.grid), along_x_(along_x) {
    field.faces[along_x ? 0 : 1].assign(field.face_index(along_x, 0, grid_.y.cells() + dj_),
                                        Samples::missing);
  }

  void take(const FacePairs& pairs, const Samples& samples, const SampleIndices& points) {
    const std::vector<double>& places = samples.values[along_x_ ? Role::x : Role::y];
    const bool several = pairs.step < places.size();
    if (several && places[pairs.step] == places[0])
      refuse(field_.source, "{} does not lie on the faces across {}", in_quotes(pairs.name),
             along_x_ ? 'x' : 'y');
    const bool reversed = several && places[pairs.step] < places[0];
    for_cells(field_.block(), [&](int i, int j) {
      const std::uint32_t point = points[field_.index(i, j)];
      if (point == no_sample) return;
      at(i, j) = (reversed ? pairs.second : pairs.first)[point];
      at(i + di_, j + dj_) = (reversed ? pairs.first : pairs.second)[point];
    });
  }

  void take(const FaceTable& table, std::array<double, 2> shift, bool one_row) {
    for (const FaceTable::Row& row : table.rows) {
      const auto index = [&](const Axis& axis, double place, bool on_edge) {
        const int cell = axis.locate(place),
                  k = on_edge && place > axis.centre(cell) ? cell + 1 : cell;
        if (std::abs(place - (on_edge ? axis.edge(k) : axis.centre(k))) > axis.width(cell) / 10)
          refuse(at_line(table.source, row.line), "is not in the middle of a face across {} of {}",
                 along_x_ ? 'x' : 'y', field_.source);
        return k;
      };
      double& value = at(index(grid_.x, row.x + shift[0], along_x_),
                         one_row && along_x_ ? 0 : index(grid_.y, row.y + shift[1], !along_x_));
      if (value != Samples::missing) refuse(at_line(table.source, row.line), "duplicate face");
      value = row.velocity;
    }
  }

  // A face may be left out where it is closed, beside a dry cell, or at one end of a periodic axis.
  void complete(const std::string& name) {
    const int nx = grid_.x.cells(), ny = grid_.y.cells();
    const Boundaries& sides = field_.problem.boundaries;
    const bool periodic = (along_x_ ? sides.west : sides.south).kind == Boundary::Kind::periodic;
    for_cells({0, nx + di_, 0, ny + dj_}, [&](int i, int j) {
      const auto place = [&] {
        return fmt::format("{}, x = {:.10g}, y = {:.10g}", name,
                           along_x_ ? grid_.x.edge(i) : grid_.x.centre(i),
                           along_x_ ? grid_.y.centre(j) : grid_.y.edge(j));
      };
      double& value = at(i, j);
      if (value == Samples::missing && periodic && (along_x_ ? i % nx : j % ny) == 0)
        value = along_x_ ? at(nx - i, j) : at(i, ny - j);
      if (value != Samples::missing && std::isfinite(value)) return;
      const bool needed = !is_closed_face(field_.problem, along_x_, i, j) &&
                          field_.at(std::max(i - di_, 0), std::max(j - dj_, 0)).h > 0 &&
                          field_.at(std::min(i, nx - 1), std::min(j, ny - 1)).h > 0;
      if (needed && value == Samples::missing)
        refuse(place(), "the face between two wet cells has no velocity");
      if (needed && field_.not_finite++ == 0)
        field_.first_not_finite = "a face's velocity is not finite at " + place();
      value = 0;
    });
  }

  void average_to_centres() {
    for_cells(field_.block(), [&](int i, int j) {
      State& water = field_.states[field_.index(i, j)];
      (along_x_ ? water.u : water.v) = (at(i, j) + at(i + di_, j + dj_)) / 2;
    });
  }

 private:
  double& at(int i, int j) {
    return field_.faces[along_x_ ? 0 : 1][field_.face_index(along_x_, i, j)];
  }

  GradedField& field_;
  const Grid& grid_;
  bool along_x_;
  int di_ = along_x_ ? 1 : 0, dj_ = 1 - di_;
};

}  // namespace

void lay_on_faces(GradedField& field, const Samples& samples, const SampleIndices& points,
                  const std::array<FaceTable, 2>& tables, const Case& subject,
                  std::array<double, 2> shift) {
  const auto given = [&](std::size_t axis) {
    return !samples.faces[axis].first.empty() || !tables[axis].rows.empty();
  };
  if (!given(0) && !given(1)) return;
  if (!field.on_grid() || field.on_nodes || !given(0) || !(given(1) || subject.one_dimensional)) {
    field.notes.push_back(field.source +
                          ": its velocities are not graded on the faces; that needs both "
                          "velocities, and the depth in the cells of a grid.");
    return;
  }
  field.faces_only = !field.has_velocity || samples.faces[0].averaged;
  std::string names;
  for (const std::size_t axis : {0U, 1U}) {
    FaceLayer layer(field, axis == 0);
    if (!given(axis)) {
      std::ranges::fill(field.faces[axis], 0);
      continue;
    }
    const bool beside = samples.faces[axis].first.empty();
    if (beside) {
      layer.take(tables[axis], shift, subject.one_dimensional && field.cells()[1] == 1);
    } else {
      layer.take(samples.faces[axis], samples, points);
    }
    const std::string name = beside ? tables[axis].source : printable(samples.faces[axis].name);
    layer.complete(beside ? name : field.source + ": " + name);
    if (!field.has_velocity) layer.average_to_centres();
    names += (axis == 0 ? "" : " and ") + name;
  }
  field.has_velocity = true;
  field.notes.push_back(
      fmt::format("{}: error(u) is taken on the faces, from {}.", field.source, names));
}

}  // namespace shoal::verification
