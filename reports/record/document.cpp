#include "reports/record/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

namespace shoal::reports {
namespace {

constexpr std::size_t longest_flat_object = 120;

std::string json_scalar(const Json& value) {
  // nlohmann's digits are not always the shortest: 0.1234567 may come out with seventeen.
  if (value.is_number_float()) {
    const std::string digits = fmt::format("{}", value.get<double>());
    return digits.find_first_of(".e") == std::string::npos ? digits + ".0" : digits;
  }
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string json_layout(const Json& value, const std::string& indent) {
  if (!value.is_structured() || value.empty()) return json_scalar(value);
  const bool object = value.is_object();
  const std::string inner = indent + "  ";
  const auto joined = [&](const std::string& separator) {
    std::string text;
    for (auto item = value.begin(); item != value.end(); ++item) {
      if (!text.empty()) text += separator;
      if (object) text += json_scalar(item.key()) + ": ";
      text += json_layout(*item, inner);
    }
    return text;
  };
  const std::string open = object ? "{" : "[", close = object ? "}" : "]";
  if (std::none_of(value.begin(), value.end(), [](const Json& v) { return v.is_structured(); })) {
    const std::string line = joined(", ");
    if (line.size() <= longest_flat_object || (!object && !value.front().is_string())) {
      return open + line + close;
    }
  }
  return open + "\n" + inner + joined(",\n" + inner) + "\n" + indent + close;
}

}  // namespace

Json json_number(double value) {
  if (std::isfinite(value)) return value;
  return std::isnan(value) ? "nan" : value > 0 ? "inf" : "-inf";
}

std::string json_text(const Json& document) { return json_layout(document, "") + "\n"; }

Node parse_document(const std::string& text, const std::string& file, const std::string& kind,
                    int newest_format) {
  Node root(text, file);
  if (!root.is_object() || !root.find("format"))
    root.refuse("is not a " + kind + ": it has no \"format\"");
  if (const auto format = root["format"].count(1); format > newest_format) {
    root.refuse(fmt::format("{} format {} is newer than this shoal reads (up to {}); upgrade shoal",
                            kind, format, newest_format));
  }
  return root;
}

}  // namespace shoal::reports
