// Runs gnuplot. Nothing here passes through a shell, and gnuplot is given no file's name.
#pragma once

#include <string>
#include <vector>

namespace shoal::reports {

// Commands that end in one `plot`, and the binary doubles for each '-' in it.
struct Script {
  std::string commands;
  std::vector<std::vector<double>> data;
};

// Returns the PNG that the script draws. Throws std::runtime_error if gnuplot is missing, fails,
// dies or hangs.
std::string run_gnuplot(const Script& script);

}  // namespace shoal::reports
