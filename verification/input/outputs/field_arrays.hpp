// Another solver's fields in memory.
#pragma once

#include <map>

#include "verification/input/cell_array.hpp"
#include "verification/input/outputs/samples.hpp"

namespace shoal::verification {

struct FieldArrays {
  // Named as a file's variables are: "h" or "level", and "u" and "v" or the discharges. A
  // staggered code may give "u_face", [ny, nx + 1], and "v_face", [ny + 1, nx].
  std::map<std::string, CellArray> arrays;
  std::vector<double> x = {}, y = {};  // of the columns and rows; default: the case's cell centres
  std::optional<double> time = {};
  std::string name = "fields";  // stands for a file's name in messages
};

// Throws std::runtime_error, as the readers of files do.
Samples samples_of(FieldArrays fields, const SampleRequest& request);

}  // namespace shoal::verification
