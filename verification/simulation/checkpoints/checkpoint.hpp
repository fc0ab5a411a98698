// The checkpoint file, which does not depend on the number of ranks. docs/parallel.md has its
// layout.
#pragma once

#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "reports/record/record.hpp"
#include "shoal/solver.hpp"
#include "verification/simulation/checkpoints/journal.hpp"

namespace shoal::verification {

inline constexpr int checkpoint_format = 3;

// All that must be the same for a run to continue, by the name that an error gives it.
using Identity = std::map<std::string, std::string>;

// What observers keep besides their values in the cells, as text.
using Memos = std::map<std::string, std::string>;

struct Checkpoint {
  Identity identity;
  std::vector<reports::Run> runs;  // those that are finished, then the one under way
  Totals totals;
  JournalMark journal;
  Memos memos = {};
  int format = checkpoint_format;
};

// `extra` holds equally many further values for each cell of the solver's block.
// Collective; the first rank writes.
void write_checkpoint(const std::filesystem::path& file, const Checkpoint& checkpoint,
                      const Solver& solver, std::span<const double> extra, Communicator* comm);

// Throws std::runtime_error if it is damaged or too new. Collective; every rank reads.
Checkpoint read_checkpoint(const std::filesystem::path& file, Communicator* comm);
// An older format may have only the first few of a cell's `extra`. The others stay as they are.
void restore_cells(const std::filesystem::path& file, const Checkpoint& checkpoint, Solver& solver,
                   std::span<double> extra);

}  // namespace shoal::verification
