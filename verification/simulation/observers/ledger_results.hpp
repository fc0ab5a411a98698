// What a report and discharges.csv show of a ledger whose last interval is closed.
#pragma once

#include <filesystem>

#include "verification/simulation/checkpoints/journal.hpp"
#include "verification/simulation/observers/ledger.hpp"

namespace shoal::verification {

// Gives the run each side's and section's quantities, and counts infiltration under rain as taken.
void add_flow_quantities(reports::Run& run, const Ledger& ledger);

// Adds the balance, its check and its warnings to a report that ends with the run.
void add_balance(reports::Report& report, const Ledger& ledger);

// Writes discharges.csv from the journal's rows, and adds the plots and the comparisons.
void write_discharges(reports::Report& report, const Case& subject, const Ledger& ledger,
                      Journal& journal, const std::filesystem::path& folder);

}  // namespace shoal::verification
