// Runs gnuplot. Nothing here passes through a shell, and gnuplot is given no file's name.
#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

namespace shoal::reports {

enum class FigureFormat { png, pdf, svg };
inline constexpr std::array<const char*, 3> format_names = {"png", "pdf", "svg"};

// Commands that end in one `plot`, and the binary doubles for each '-' in it.
struct Script {
  std::string commands;
  std::vector<std::vector<double>> data;
};

// Returns the file that each script draws, all from one gnuplot: starting it takes longer than most
// pictures. Throws std::runtime_error if it is missing, fails, dies or hangs.
std::vector<std::string> run_gnuplot(std::span<const Script> scripts, FigureFormat format);

}  // namespace shoal::reports
