// Where a variable's values lie, and which way they point: CF 4 and 5.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "verification/input/netcdf/netcdf_file.hpp"

namespace shoal::verification {

struct CfAxis {
  const NetcdfVariable* coordinate = nullptr;
  std::size_t dimension = 0;         // among the variable's
  std::vector<double> centres = {};  // in the file's order and unit
  bool degrees = false;
};

// 0 for x and 1 for y. With `loosely`, names such as x_rho and yt count too.
std::optional<std::size_t> bearing_of(const NetcdfVariable& variable, bool loosely);

// x and y of a variable on a rectangular grid, whatever the order of its dimensions. Coordinates
// may be auxiliary, and of two dimensions. Refuses a variable with a third dimension longer than 1.
std::array<CfAxis, 2> horizontal_axes(const NetcdfFile& file, const NetcdfVariable& variable);

// The variables of two dimensions or more that are neither coordinates nor their bounds.
std::vector<std::string> gridded_variables(const NetcdfFile& file);

// The variable's grid mapping as WKT, "EPSG:N" or a PROJ string; empty if it has none.
std::string grid_mapping_of(const NetcdfFile& file, const NetcdfVariable& variable);

// By `positive`, or by its words in the long name; none if the direction is not stated.
std::optional<bool> is_positive_down(const NetcdfVariable& variable);
// Whether the standard name is that of a depth below a datum, rather than below the surface.
bool is_depth_below_datum(const NetcdfVariable& variable);

}  // namespace shoal::verification
