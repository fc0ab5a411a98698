// The one way from a case and a mesh to fields, whichever solver gives them.
#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "verification/runners/graded_field.hpp"

namespace shoal::verification {

// The solver's program is missing, or may not be run.
struct CannotStart : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Request {
  Cells cells = {};    // {nx, ny}
  bool fields = true;  // without them a runner may answer with the measurements alone
  std::filesystem::path folder = {};  // for this run's files, in place of the runner's choice
  bool peaks = false;  // if it can, also the peak levels and flows, and the flooded area
};

struct Answer {
  enum class Status { done, skipped, failed };
  Status status = Status::done;
  std::string reason = {};  // unless it is done: why, in a few words
  std::string detail = {};  // the same in full, with the end of the solver's log
  bool posed = true;        // false if it is skipped because no task can describe the case
  std::vector<std::string> needs = {};  // the features that the task announced
  // The case, the mesh and the time taken; when done, also errors and integrals. `scheme` is the
  // runner's name. Only our schemes count steps, record a breakdown, and know what came and went.
  reports::Run run = {};
  // h, u and v at the centres. They may hold NaN: see `not_finite`. After a breakdown of one of our
  // schemes they are the last good state.
  std::optional<GradedField> fields = {};

  bool done() const { return status == Status::done; }
};

// One runner serves one thread at a time; separate ones may run side by side.
class Runner {
 public:
  virtual ~Runner() = default;
  virtual std::string name() const = 0;
  // To the case's end time. Whatever the solver does is an answer. Throws std::exception for a bad
  // case or option, and Cancelled.
  virtual Answer run(const Case& subject, const Request& request) = 0;
};

// The answer of a solver that gave these fields. Throws std::runtime_error unless their mesh is the
// one asked for, or a mesh of the solver's own that is about as fine.
Answer answer_with(GradedField fields, const Case& subject, Cells cells, const std::string& name);

// "needs friction, slope": those that no task which the solver took has had.
std::string skip_reason(std::vector<std::string> needs, const std::set<std::string>& taken);

// For a study that needs every run: one that is not done, or not finite, has broken down.
reports::Run run_or_breakdown(const Answer& answer);

}  // namespace shoal::verification
