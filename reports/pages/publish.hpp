// Writes everything that is made from a report.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "reports/pages/plot.hpp"
#include "reports/record/record.hpp"

namespace shoal::reports {

// Writes report.json, then tables/NAME.{csv,md,tex}, junit.xml, figures/NAME in each of `formats`
// with the NAME.csv of each line plot, and index.html.
// Returns one-line warnings for standard error: a picture that cannot be drawn is no failure.
// Throws std::runtime_error if a file cannot be written.
std::vector<std::string> publish(const Report& report, const std::filesystem::path& folder,
                                 const FigureFormats& formats = {FigureFormat::png});

}  // namespace shoal::reports
