// One case of the suite, tried on one solver.
#pragma once

#include <string>
#include <vector>

#include "verification/studies/suite/plan.hpp"

namespace shoal::verification {

// A case stops at the first mesh that gives no sound result.
struct CaseTrial {
  reports::Report report;  // its runs and checks
  std::vector<GradedField> fields;
  std::string stop;  // why, in a few words
  bool skipped = false;
  std::vector<std::string> needs;  // that its task announced

  bool passed() const { return !skipped && verdict(report) == reports::Verdict::pass; }
  bool failed() const { return !skipped && !passed(); }
};

CaseTrial try_case(const SuitePlan& plan, Runner& solver, const SuiteOptions& options);

}  // namespace shoal::verification
