// The shoal program, and the steps around a command that another front end takes too.
#pragma once

#include <string>
#include <vector>

#include "verification/cli/command.hpp"

namespace shoal::verification {

// `words` start with the program's name. Returns the exit status. It takes over the signals.
int run_program(const std::vector<std::string>& words);

// Sets this thread's number of threads, and gives `args` the provenance of what `asked` says.
void begin_command(Arguments& args, const std::string& asked);

// Writes the report's files into --out, and tells of any figure that could not be drawn.
void publish_report(const reports::Report& report, const Arguments& args);

}  // namespace shoal::verification
