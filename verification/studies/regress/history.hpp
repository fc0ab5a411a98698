// The record of past regression runs: one JSON object to a line, oldest first.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "reports/record/record.hpp"
#include "verification/studies/regress/compare.hpp"

namespace shoal::verification {

inline constexpr int history_format = 1;

struct HistoryEntry {
  struct Run {
    std::string case_name, scheme;
    std::array<int, 2> cells = {};
    double seconds = 0;
    std::optional<double> error;  // L1, of the depth, unless it is unknown or round-off
  };
  std::string commit, tier;
  std::vector<Run> runs;
};

// Empty if there is no such file. Throws std::runtime_error, naming the line, if it is damaged.
std::vector<HistoryEntry> read_history(const std::filesystem::path& file);

// Writes the file anew with one more line. Commands that share a history take turns.
void append_history(const std::filesystem::path& file, const std::string& tier,
                    const std::string& commit, const reports::Report& report,
                    const std::vector<RunReadings>& runs);

// Accuracy and time for each of the latest entries of the last entry's tier.
std::vector<reports::Figure> history_figures(const std::vector<HistoryEntry>& history);

}  // namespace shoal::verification
