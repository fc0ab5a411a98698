// What our JSON files share: numbers that may not be finite, a layout, and a version.
#pragma once

#include "reports/record/node.hpp"

namespace shoal::reports {

using Json = nlohmann::ordered_json;

// JSON has no NaN or infinity, so they are the strings "nan", "inf" and "-inf".
Json json_number(double value);

// One member to a line, but an array of plain values and a short flat object stay on one line.
std::string json_text(const Json& document);

// Refuses a "format" that is missing or not from 1 to `newest_format`. `kind` is what the file
// should be: "report", "baseline".
Node parse_document(const std::string& text, const std::string& file, const std::string& kind,
                    int newest_format);

}  // namespace shoal::reports
