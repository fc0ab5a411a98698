// Animated GIFs.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "reports/record/record.hpp"

namespace shoal::reports {

// Draws one frame for each figure, maps or curves, on scales that hold them all. Returns warnings
// as publish() does: without gnuplot nothing is written.
std::vector<std::string> write_animation(const std::vector<Figure>& frames,
                                         const std::filesystem::path& file,
                                         double seconds_per_frame = 0.1, int threads = 1);

}  // namespace shoal::reports
