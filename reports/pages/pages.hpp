// A report for people and for CI servers.
#pragma once

#include <string>
#include <vector>

#include "reports/pages/plot.hpp"
#include "reports/record/record.hpp"

namespace shoal::reports {

// One page with no script and no link to another file. `pictures` are those of report.figures.
std::string html_of(const Report& report, const std::vector<Picture>& pictures);

// A test case for each check, and an error for each run with a fault.
std::string junit_of(const Report& report);

}  // namespace shoal::reports
