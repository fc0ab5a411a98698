// Runs gnuplot. Nothing here passes through a shell, and gnuplot is given no file's name.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace shoal::reports {

// Commands that end in one `plot`, and the binary doubles for each '-' in it.
struct Script {
  std::string commands;
  std::vector<std::vector<double>> data;
};

// Returns the PNG that each script draws, all from one gnuplot: starting it takes longer than most
// pictures. Throws std::runtime_error if it is missing, fails, dies or hangs.
std::vector<std::string> run_gnuplot(std::span<const Script> scripts);

}  // namespace shoal::reports
