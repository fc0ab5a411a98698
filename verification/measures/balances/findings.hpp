// Puts what was measured on runs into a report.
#pragma once

#include <algorithm>

#include "reports/record/record.hpp"

namespace shoal::verification::lemmas {

// `reason` is that of the limit, unless the check has its own.
inline void add_run_check(reports::Report& report, reports::Check check, const std::string& reason,
                          std::string where, std::int64_t samples) {
  if (check.reason.empty()) check.reason = reason;
  check.arithmetic = "double";
  check.where = std::move(where);
  check.samples = samples;
  report.checks.push_back(std::move(check));
}

// Adds the figure first, unless the report has one of its name.
inline void add_curve(reports::Report& report, const reports::Figure& figure,
                      reports::Curve curve) {
  auto& all = report.figures;
  auto found = std::find_if(all.begin(), all.end(), [&](const reports::Figure& other) {
    return other.name == figure.name;
  });
  if (found == all.end()) found = all.insert(found, figure);
  found->curves.push_back(std::move(curve));
}

}  // namespace shoal::verification::lemmas
