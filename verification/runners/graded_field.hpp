// A solver's values as a set of cells or nodes with weights, in a case's domain.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "verification/input/outputs/face_table.hpp"
#include "verification/input/outputs/field_arrays.hpp"
#include "verification/measures/norms.hpp"

namespace shoal::verification {

struct GradedField {
  std::string source, format, variables;  // the last: "h = depth, u = U.x"
  double time = 0;
  Problem problem;  // the case's; on the file's grid, if it has one

  // On a grid, values lie at these x and y: its centres, or nodes whose weights are its cells.
  std::array<std::vector<double>, 2> positions;
  bool on_nodes = false;
  std::vector<MeshElement> elements;  // if there is no grid
  double area = 0, mesh_size = 0;
  std::array<double, 2> spacing = {};  // on a grid; 1 across a case of one dimension

  std::vector<State> states;  // row by row on a grid; the depth is NaN where it is solid
  bool has_velocity = false;
  double rounding = 0;          // of a depth, on average, in metres
  std::int64_t not_finite = 0;  // cells with a NaN or an infinity
  std::string first_not_finite;
  std::vector<std::string> notes;

  // Each is empty unless the solver gave it.
  std::array<std::vector<double>, 2> faces;  // u and v on the grid's faces: see face_index()
  bool faces_only = false;                   // the states' velocities are their means
  std::vector<double> levels, start;         // beside `states`: the level; the depth at time 0

  bool on_grid() const { return elements.empty(); }
  Cells cells() const;       // {count, 1} without a grid
  std::string mesh() const;  // "32x32", "33x33 nodes", "1024 cells"
  Block block() const { return {0, cells()[0], 0, cells()[1]}; }
  std::size_t index(int i, int j) const {
    return static_cast<std::size_t>(std::int64_t{j} * problem.grid.x.cells() + i);
  }
  const State& at(int i, int j) const { return states[index(i, j)]; }
  std::size_t face_index(bool along_x, int i, int j) const {
    return index(i, j) + static_cast<std::size_t>(along_x ? j : 0);
  }
  MeshElement element(std::size_t k) const;
  void for_water(const ElementVisitor& visit) const;  // all that is not solid, wet or dry
  void for_places(const std::function<void(std::size_t, const MeshElement&)>& visit) const;
  // With faces, "u" is theirs, and "u_centres" that of the file's other velocities.
  Errors errors(Exact exact, Sampling sampling, bool dry_land) const;
};

struct ReadOptions {
  SampleRequest request;
  Sampling sampling = Sampling::mean;
  std::array<double, 2> shift = {};  // added to the given x and y
};

// Both refuse values that do not cover the case's domain once, or are of another time. A file
// whose mesh is no grid of cells also gives its record of time 0 as the start.
GradedField read_field(const std::filesystem::path& file, const Case& subject, ReadOptions options);
GradedField field_of(FieldArrays arrays, const Case& subject, const ReadOptions& options);

// Gives the field the solver's own initial state. Refuses one on another mesh, or not finite.
void take_start(GradedField& field, const GradedField& start);

// Its integrals, and its errors if the case has a solution. They are absent if it is not finite.
reports::Run measure_field(const GradedField& field, const Case& subject);

// Orders go by cell counts. Where those would mislead, gives each run the quantity "mesh_size".
void add_mesh_sizes(std::vector<reports::Run>& runs, const std::vector<GradedField>& fields,
                    const Case& subject);

// The steps of reading. The first two give the field its geometry, and return the sample that
// each of its places holds: `no_sample` for a solid one.
using SampleIndices = std::vector<std::uint32_t>;
inline constexpr std::uint32_t no_sample = 0xFFFFFFFF;
SampleIndices lay_on_grid(GradedField& field, const Samples& samples, const Case& subject);
SampleIndices lay_on_elements(GradedField& field, const Samples& samples, const Case& subject);
void take_states(GradedField& field, const Samples& samples, const SampleIndices& points,
                 const Case& subject, double wanted_time);

void lay_on_faces(GradedField& field, const Samples& samples, const SampleIndices& points,
                  const std::array<FaceTable, 2>& tables, const Case& subject,
                  std::array<double, 2> shift);

void set_grid_spacing(GradedField& field, std::int64_t water_cells, const Case& subject);

Grid grid_with(const Case& subject, Cells cells);

}  // namespace shoal::verification
