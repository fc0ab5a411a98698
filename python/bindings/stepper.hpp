// What shoal.Solver steps. That class lets one thread in at a time.
#pragma once

#include "python/bindings/arrays.hpp"

namespace shoal::verification::python {

void bind_stepper(nb::module_& module);

}  // namespace shoal::verification::python
