#include "reports/text.hpp"

#include <algorithm>
#include <cstdint>
#include <stdexcept>

namespace shoal::reports {
namespace {

using Replacements = std::initializer_list<std::pair<std::string_view, std::string_view>>;

constexpr std::string_view base64_digits =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

// The length of the UTF-8 sequence that starts `text`, or 0 if XML allows no such character.
std::size_t sequence_length(std::string_view text) {
  const unsigned lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  unsigned code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if (!continues_character(byte)) return 0;
    code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  const unsigned least = length == 2 ? 0xA0 : length == 3 ? 0x800 : 0x10000;
  const bool reserved = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF;
  return code < least || code > 0x10FFFF || reserved ? 0 : length;
}

std::string with_replacements(std::string_view raw, Replacements replacements) {
  const std::string clean = printable(raw);
  std::string result;
  for (std::string_view rest = clean; !rest.empty();) {
    const auto* match =
        std::find_if(replacements.begin(), replacements.end(),
                     [&](const auto& pair) { return rest.starts_with(pair.first); });
    const bool found = match != replacements.end();
    result += found ? match->second : rest.substr(0, 1);
    rest.remove_prefix(found ? match->first.size() : 1);
  }
  return result;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = sequence_length(text);
    const bool control = length == 1 && (text[0] < ' ' || text[0] == '\x7F');
    result += length == 0 ? "\uFFFD" : control ? " " : text.substr(0, length);
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

std::string in_quotes(std::string_view text) {
  std::string shown = printable(text);
  std::size_t cut = 60;
  if (shown.size() > cut) {
    while (continues_character(shown[cut])) --cut;
    shown = shown.substr(0, cut) + "...";
  }
  return '"' + shown + '"';
}

std::size_t characters(std::string_view text) {
  return text.size() -
         static_cast<std::size_t>(std::count_if(text.begin(), text.end(), continues_character));
}

std::u32string code_points(std::string_view text) {
  std::u32string codes;
  for (const char byte : printable(text)) {
    const unsigned bits = static_cast<unsigned char>(byte);
    if (continues_character(byte)) {
      codes.back() = codes.back() << 6U | (bits & 0x3FU);
    } else {
      const unsigned mask = bits < 0x80 ? 0x7FU : bits < 0xE0 ? 0x1FU : bits < 0xF0 ? 0xFU : 0x7U;
      codes.push_back(bits & mask);
    }
  }
  return codes;
}

std::string utf8_of(char32_t code) {
  if (code < 0x80) return {static_cast<char>(code)};
  std::string bytes;
  unsigned room = 0x3F;  // for the bits of the first byte
  for (; code > room; code >>= 6U, room >>= 1U)
    bytes.insert(0, 1, static_cast<char>(0x80U | (code & 0x3FU)));
  return static_cast<char>(~room << 1U | code) + bytes;
}

std::string xml_text(std::string_view text) {
  return with_replacements(
      text, {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}});
}

std::string csv_text(std::string_view text) {
  std::string field = with_replacements(text, {{"\"", "\"\""}});
  const auto first = field.find_first_not_of(' ');
  if (field.size() > 1 && first != std::string::npos && field.find_first_of("=+-@") == first) {
    field = "'" + field;
  }
  return field.find_first_of(",;\"") == std::string::npos ? field : '"' + field + '"';
}

std::string markdown_text(std::string_view text) {
  std::string result;
  for (const char letter : printable(text)) {
    if (std::string_view("\\`*_[]<>|&~$#").find(letter) != std::string_view::npos) result += '\\';
    result += letter;
  }
  return result;
}

// Within single quotes gnuplot expands neither backquotes, macros nor backslashes.
std::string gnuplot_text(std::string_view text) {
  return "'" + with_replacements(text, {{"'", "’"}}) + "'";
}

std::string file_stem(std::string_view text) {
  constexpr std::size_t longest = 120;
  std::string stem;
  for (const char c : text.substr(0, longest)) {
    const bool kept = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
                      c == '_' || (c == '.' && !stem.empty());
    if (kept) {
      stem += c;
    } else if (!stem.empty() && stem.back() != '-') {
      stem += '-';
    }
  }
  if (stem.ends_with('-')) stem.pop_back();
  return stem.empty() ? "unnamed" : stem;
}

std::vector<std::string> wrapped(std::string_view text, std::size_t width) {
  std::vector<std::string> lines;
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find(' '));
    if (lines.empty() || characters(lines.back()) + characters(word) >= width) {
      lines.emplace_back(word);
    } else {
      lines.back().append(" ").append(word);
    }
    text.remove_prefix(std::min(word.size() + 1, text.size()));
  }
  return lines;
}

std::string to_base64(std::string_view bytes) {
  std::string text;
  std::uint32_t bits = 0, count = 0;
  for (const char byte : bytes) {
    bits = bits << 8U | static_cast<unsigned char>(byte);
    for (count += 8; count >= 6; count -= 6) text += base64_digits[bits >> (count - 6) & 63U];
  }
  if (count > 0) text += base64_digits[bits << (6 - count) & 63U];
  return text.append((4 - text.size() % 4) % 4, '=');
}

std::string from_base64(std::string_view text) {
  std::string bytes;
  std::uint32_t bits = 0, count = 0;
  for (const char digit : text.substr(0, text.find_last_not_of('=') + 1)) {
    const auto value = base64_digits.find(digit);
    if (value == std::string_view::npos) throw std::runtime_error("the data are not base64");
    bits = bits << 6U | static_cast<std::uint32_t>(value);
    for (count += 6; count >= 8; count -= 8) bytes += static_cast<char>(bits >> (count - 8));
  }
  return bytes;
}

}  // namespace shoal::reports
