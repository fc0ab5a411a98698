// Arrays between NumPy and the harness. Each side gets a copy. All of it needs the GIL.
#pragma once

#include <nanobind/nanobind.h>

#include <map>
#include <string>
#include <vector>

#include "reports/fields/fields.hpp"
#include "verification/input/outputs/field_arrays.hpp"

namespace shoal::verification::python {

namespace nb = nanobind;

// From contiguous arrays of float64, as shoal._arrays makes them.
std::vector<double> values_from(nb::handle array);
std::map<std::string, CellArray> arrays_from(nb::handle dict);
FieldArrays fields_from(nb::handle fields);

nb::object numpy_of(std::vector<double> values);
nb::dict numpy_of(reports::Strip strip);  // flat arrays, by the names of its members

}  // namespace shoal::verification::python
