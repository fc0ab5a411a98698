#include "verification/support/option_names.hpp"

#include <algorithm>
#include <atomic>

namespace shoal::verification {
namespace {

std::atomic<OptionStyle> option_style = OptionStyle::flags;

// Numbers and placeholders such as FILE stay bare, several numbers are a list, and the rest is
// text.
std::string keyword_value(std::string value) {
  const auto only = [&](const char* signs) {
    return value.find_first_not_of(signs) == std::string::npos;
  };
  if (only("0123456789+-.e") || only("ABCDEFGHIJKLMNOPQRSTUVWXYZ")) return value;
  if (only("0123456789+-.e,")) return '[' + value + ']';
  std::erase_if(value, [](char c) { return c == '"' || c == '\''; });
  return '"' + value + '"';
}

}  // namespace

void set_option_style(OptionStyle style) { option_style = style; }

std::string option_name(std::string_view name) {
  std::string text(name);
  if (option_style == OptionStyle::flags) return "--" + text;
  std::ranges::replace(text, '-', '_');
  return text;
}

std::string option_with(std::string_view name, std::string value) {
  return option_name(name) +
         (option_style == OptionStyle::flags ? ' ' + value : '=' + keyword_value(std::move(value)));
}

}  // namespace shoal::verification
