// Another solver's output as a list of values with their places, before it meets a case.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "verification/input/dates.hpp"
#include "verification/input/outputs/roles.hpp"
#include "verification/input/plausible.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {

inline constexpr std::size_t max_graded_cells = 100'000'000;
inline constexpr double time_slack = 0.1;  // of the time wanted: no record further off is graded

struct PolygonMesh {
  std::vector<std::array<double, 2>> nodes = {};
  std::vector<std::array<std::uint32_t, 4>> cells = {};  // a triangle repeats its last corner
  bool values_on_nodes = false;

  // One to four corners, counted from 0. Refuses a number that is not a node's.
  void add_cell(std::span<const double> corners);
};

// The velocity across the two faces that each point's cell has along one axis.
struct FacePairs {
  std::string name;
  std::vector<double> first = {}, second = {};  // in m/s; the first is towards earlier points
  std::size_t step = 1;                         // from a point to the next along that axis
  bool averaged = false;                        // the file has no other velocity
};

struct Samples {
  Samples(std::string_view file, std::string_view kind) : source(printable(file)), format(kind) {}

  static constexpr double missing = -9999;  // for an empty cell, and for every fill value
  std::string source, format;
  ByRole<std::vector<double>> values;  // in SI units; empty for what the file lacks
  ByRole<std::string> names;           // of the variables that they came from
  ByRole<bool> nan_is_fill;            // what is `missing` was stored as NaN
  bool depth_may_be_level = false;     // by its name

  std::array<FacePairs, 2> faces;  // of u and of v, if the file has them

  std::optional<double> time;  // of the values, if the file states it
  ValueRange times;            // all that it holds

  PolygonMesh mesh;                        // if the file has one
  std::array<std::size_t, 2> matrix = {};  // nx and ny of values that have no coordinates
  std::vector<std::int64_t> lines;         // of a table
  std::vector<std::string> notes;

  std::size_t size() const { return values[has(Role::depth) ? Role::depth : Role::level].size(); }
  bool has(Role role) const { return !values[role].empty(); }
  std::string place(std::size_t point) const;  // "a.csv, line 7, x = 0.5, y = 0.25"

  // Whether a record is the nearest so far to the `wanted` time, which then becomes `time`.
  bool offer_time(double stated, double wanted);
  // The nearest of the records. The file's clock shows 0 at the case's time `offset`.
  std::size_t choose_record(const std::vector<double>& stated, double offset, double wanted);
  void take(Role role, const Assignment& assignment, const std::string& name);  // notes the name
  // The values are those of a grid, row by row. A line has no `y`.
  void place_on_grid(const std::vector<double>& x, const std::vector<double>& y);
};

inline double in_si_or_missing(double stored, double factor) {
  return is_fill_value(stored) ? Samples::missing : stored * factor;
}

// Where the first row of a matrix lies. For `west`, each row runs from south to north.
enum class RowOrder { south, north, west };

struct SampleRequest {
  double time = 0;           // picks the nearest of the file's times, if it states any
  std::string columns = {};  // as assign_roles() takes it
  std::optional<RowOrder> rows = {};
  bool one_dimensional = false;
  std::optional<DateTime> start = {};     // of the case
  std::array<std::size_t, 2> cells = {};  // of the case's own mesh, if it is known

  bool has_proportions(std::size_t nx, std::size_t ny) const {
    return nx * cells[1] == ny * cells[0];
  }
};

// Times are often printed to six digits, or stored in single precision.
bool is_same_time(double stated, double wanted);

// Moves the arrays that have a role into the samples, in SI units. With `placed`, the format itself
// says where they lie.
void take_arrays(Samples& samples, std::vector<NamedValues> arrays, const std::string& columns,
                 bool placed = true);

// Gives each sample its position and area: a cell's centroid, or a node with an equal share of each
// cell around it. Refuses a mesh that does not fit the values.
void place_on_mesh(Samples& samples, PolygonMesh mesh);

// The mean of the most that printing, or single precision, may have moved each value.
double mean_rounding(const std::vector<double>& values);

}  // namespace shoal::verification
