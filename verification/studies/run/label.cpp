#include "verification/studies/run/label.hpp"

#include <fmt/format.h>

namespace shoal::verification {

std::string scheme_label(const Case& subject, const RunOptions& options) {
  RunOptions plain;
  plain.scheme = options.scheme;
  plain.cells = options.cells;
  plain.end_time = options.end_time;
  auto usual = planned_run(subject, plain).settings;
  usual["zeta_plus"] = fmt::to_string(plain.zeta_plus);
  usual["zeta_minus"] = fmt::to_string(plain.zeta_minus);
  const reports::Run run = planned_run(subject, options);
  std::string label = run.scheme;
  for (const auto& [name, value] : run.settings) {
    if (value == usual[name]) continue;
    const bool speaks_for_itself = name == "limiter" || name == "step";
    const std::string word = name == "velocity_limiter" ? "velocities" : name;
    label += speaks_for_itself ? ", " + value : fmt::format(", {} {}", word, value);
  }
  return label;
}

}  // namespace shoal::verification
