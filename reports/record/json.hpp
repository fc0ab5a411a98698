// report.json, in both directions. schemas/report.schema.json describes it.
#pragma once

#include <filesystem>
#include <string>

#include "reports/record/record.hpp"

namespace shoal::reports {

inline constexpr int report_format = 1;

std::string json_of(const Report& report);

// Throw std::runtime_error, naming the file and the key. Keys that we don't know are ignored.
Report parse_report(const std::string& text, const std::string& file = "report.json");
Report read_report(const std::filesystem::path& file);

}  // namespace shoal::reports
