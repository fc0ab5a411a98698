// What VTK's legacy and XML formats both describe.
#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <optional>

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

  std::vector<VtkArray> cell_data, point_data, field_data;  // the last is of the whole data set

  void set_extent(const std::vector<double>& extent);  // of six numbers
  // Appends cells whose `more_ends` count from the start of `more_corners`.
  void add_cells(const std::vector<double>& more_corners, const std::vector<double>& more_ends,
                 double type);
};

// Such as "Float32", "unsigned_char" or "vtktypeint8".
std::optional<NumberType> vtk_number_type(std::string_view name, bool big_endian);

std::vector<VtkPiece> read_legacy_vtk(const std::filesystem::path& file);
std::vector<VtkPiece> read_xml_vtk(const std::filesystem::path& file);

}  // namespace shoal::verification
