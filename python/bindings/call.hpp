// A call from Python, as the Arguments of a command.
#pragma once

#include "python/bindings/session.hpp"
#include "verification/cli/command.hpp"

namespace shoal::verification::python {

// The program's commands, and "Solver", which has only options.
Command command_named(const std::string& name);

// Runs `work` in a Session. `call` is a shoal._call.Call.
void with_arguments(nb::handle call, const std::function<void(const Command&, Arguments&)>& work);

}  // namespace shoal::verification::python
