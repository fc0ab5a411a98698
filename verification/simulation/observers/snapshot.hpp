// The solver's fields as rows of numbers, on their way to the journal or a field file.
#pragma once

#include <span>

#include "reports/fields/fields.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {

// Gives the first rank each row of the grid at a time within the last step. Collective.
void gather_snapshot(const Solver& solver, double time, Communicator* comm, const RowTaker& take);

// Turns such rows, snapshot after snapshot, into strips that are large enough to write quickly.
class StripMaker {
 public:
  explicit StripMaker(int rows) : rows_(rows) {}
  void add(std::span<const double> row, reports::FieldWriter& writer);

 private:
  int rows_;
  reports::Strip strip_;
};

}  // namespace shoal::verification
