// A Python function, as a runner.
#pragma once

#include "python/bindings/session.hpp"
#include "verification/runners/program_runner.hpp"

namespace shoal::verification::python {

// `function` is a shoal._task.Function. It and the session outlive the runners, which run without
// the GIL, on any threads.
SolverMaker function_runners(nb::handle function, Session& session);

}  // namespace shoal::verification::python
