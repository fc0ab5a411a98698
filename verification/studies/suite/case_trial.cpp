#include "verification/studies/suite/case_trial.hpp"

#include <unistd.h>

#include <cmath>

#include "verification/measures/checks.hpp"
#include "verification/studies/grade/findings.hpp"
#include "verification/studies/suite/judge.hpp"
#include "verification/support/messages.hpp"

namespace shoal::verification {
namespace {

void try_mesh(CaseTrial& trial, const SuitePlan& plan, const reports::Run& robust, Runner& solver,
              const SuiteOptions& options) {
  const Case& subject = plan.subject;
  const std::string name = subject.name + " " + mesh_name(robust.cells);
  if (thread_listener != nullptr) {
    thread_listener->progress = name;
  } else if (options.progress && isatty(STDERR_FILENO) != 0) {
    tell(name);
  }
  Answer answer = solver.run(subject, {robust.cells});
  if (!answer.posed) throw std::runtime_error(answer.detail);
  if (answer.done()) trial.fields.push_back(std::move(answer.fields.value()));
  trial.stop = answer.reason;
  trial.needs = answer.needs;
  trial.skipped = answer.status == Answer::Status::skipped;
  if (answer.done() && !trial.fields.back().has_velocity && plan.motion.depth == 0 &&
      plan.motion.discharge > 0) {
    trial.skipped = true;
    trial.stop = "only velocities change, and the result has none";
  }
  reports::Run& run = trial.report.runs.emplace_back(std::move(answer.run));
  if (trial.skipped) run.settings["skipped"] = trial.stop;
  run.quantities["robust.error_h"] = robust.errors.at("h").l1;
  run.quantities["robust.seconds"] = robust.seconds;
  if (trial.skipped) return;
  auto& check = trial.report.checks.emplace_back(reports::at_most(
      name + ": runs without a result", answer.done() ? 0 : 1, 0,
      "The solver ends in time with status 0, and leaves its fields at the end time.",
      "The solver gave no result."));
  if (!answer.done()) {
    check.reason = answer.detail;
  } else if (!check_field(trial.report, name, trial.fields.back(), run, subject, options.cancel)) {
    trial.stop = trial.report.checks.back().name.substr(name.size() + 2);
  }
}

}  // namespace

CaseTrial try_case(const SuitePlan& plan, Runner& solver, const SuiteOptions& options) {
  CaseTrial trial;
  for (std::size_t k = 0; k < plan.meshes.size() && trial.stop.empty(); ++k)
    try_mesh(trial, plan, plan.robust[k], solver, options);
  if (trial.skipped) trial.report.checks.clear();  // a coarser mesh earns it nothing
  if (!trial.stop.empty()) return trial;
  add_mesh_sizes(trial.report.runs, trial.fields, plan.subject);
  add_orders(trial.report.runs);
  judge_case(trial.report, trial.fields, plan);
  return trial;
}

}  // namespace shoal::verification
