// What VTK's legacy and XML formats both describe.
#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "verification/input/outputs/samples.hpp"
#include "verification/input/outputs/scanner.hpp"

namespace shoal::verification {

struct VtkArray {
  std::string name;
  std::size_t components = 1;
  std::vector<double> values;
  std::map<std::size_t, std::string> component_names = {};
};

struct VtkPiece {
  static constexpr double line = 3, triangle = 5, strip = 6, polygon = 7, pixel = 8,
                          quad = 9;  // types

  // Its points are listed, or lie on the coordinates of each axis, or are evenly spaced.
  std::vector<double> points;  // x, y, z of each
  std::array<std::vector<double>, 3> coordinates;
  std::array<double, 3> origin = {}, spacing = {1, 1, 1}, first_index = {};
  std::vector<double> direction = {1, 0, 0, 0, 1, 0, 0, 0, 1};  // turns the even points
  // Its cells are those of a lattice of so many points, or are listed.
  std::array<std::size_t, 3> lattice = {};
  std::vector<double> corners, ends, types;

  std::vector<VtkArray> cell_data, point_data;

  void set_extent(const std::vector<double>& extent, const std::string& source);  // of six numbers
  // Appends cells whose `more_ends` count from the start of `more_corners`.
  void add_cells(const std::vector<double>& more_corners, const std::vector<double>& more_ends,
                 double type);
};

std::optional<NumberType> vtk_sized_type(std::string_view name);  // such as "Float32" or "uint8"

// Takes the cells' values or, if those have no depth or level, the points'.
void take_vtk_pieces(Samples& samples, const std::vector<VtkPiece>& pieces,
                     const std::string& columns);
// An array of the whole data set may be its time.
void take_vtk_field(Samples& samples, const VtkArray& array, double wanted_time);

}  // namespace shoal::verification
