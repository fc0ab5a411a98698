// What a case asks of another solver.
#pragma once

#include <array>
#include <span>
#include <string_view>
#include <vector>

#include "verification/cases/case.hpp"
#include "verification/studies/suite/suite.hpp"

namespace shoal::verification {

struct Demand {
  double order = 0;    // of the depth on the two finest meshes; 0 asks for none
  double ceiling = 0;  // of the depth's L1 error on the second mesh, as a share of the volume
};

struct CatalogueEntry {
  enum Trait { none = 0, quick = 1, momentum = 2 };
  std::string_view name;
  int cells =
      0;  // along each axis of the coarsest mesh; the others have twice and four times as many
  double end_time = 0;
  std::array<Demand, 2> demands = {};  // of a solver of first order, and of second
  int traits = none;
};
std::span<const CatalogueEntry> suite_catalogue();
std::string_view why_left_out(std::string_view name);  // empty for a case that is not

struct SuitePlan {
  Case subject;  // as it is posed: with its end time, and a solution to compare with
  std::vector<Cells> meshes;
  std::vector<reports::Run> robust;  // on each of them
  Demand demand;
  bool still = false;     // nothing may move
  bool momentum = false;  // only the walls' pressure changes it
};

// The cases that the options name. Refuses one that cannot be posed, before anything has run.
std::vector<Case> cases_for(const SuiteOptions& options);
// From the catalogue for a built-in case. For a case file it is derived from how `robust` does.
SuitePlan suite_plan(Case subject, const SuiteOptions& options);

}  // namespace shoal::verification
