#include "verification/input/tables/table_syntax.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>

#include "verification/input/dates.hpp"

namespace shoal::verification {
namespace {

constexpr auto no_place = std::string_view::npos;

// The first quote from `at` that is not doubled.
std::size_t closing_quote(std::string_view line, std::size_t at) {
  std::size_t close = line.find('"', at);
  while (close != no_place && line.substr(close).starts_with("\"\""))
    close = line.find('"', close + 2);
  return close;
}

bool may_separate(char c) { return c == ',' || c == ';' || c == '\t' || c == ' '; }

bool ends_within_quotes(std::string_view line) {
  for (auto at = line.find('"'); at != no_place; at = line.find('"', at + 1)) {
    if (at > 0 && !may_separate(line[at - 1])) continue;
    at = closing_quote(line, at + 1);
    if (at == no_place) return true;
  }
  return false;
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  double value = 0;
  const auto read = [&](std::string_view digits) {
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    return end == digits.data() + digits.size() ? error : std::errc::invalid_argument;
  };
  if (text.empty()) return {};
  if (read(text) == std::errc()) return value;

  if (text.ends_with(',') || text.starts_with("+-")) return {};
  std::string plain(text.substr(text.starts_with('+') ? 1 : 0));
  if (plain.starts_with("\u2212")) plain.replace(0, 3, "-");
  for (char& c : plain) c = c == ',' ? '.' : c == 'D' || c == 'd' ? 'e' : c;
  // Fortran drops the letter before an exponent of three digits.
  const auto sign = plain.find_last_of("+-");
  if (sign != no_place && sign + 4 == plain.size() && plain.find('.') < sign &&
      plain.find_first_of("eE") == no_place) {
    plain.insert(sign, "e");
  }
  const std::errc error = read(plain);
  if (error == std::errc::result_out_of_range) return std::strtod(plain.c_str(), nullptr);
  return error == std::errc() ? std::optional(value) : std::nullopt;
}

bool may_group_thousands(std::string_view number) {
  if (number.starts_with('-')) number.remove_prefix(1);
  return number.size() >= 5 && number.size() <= 7 && number[number.size() - 4] == ',' &&
         number[0] > '0';
}

bool is_comment(std::string_view line) {
  line = trimmed(line);
  // A spreadsheet's error in the first column is a bad cell.
  const bool error =
      line.starts_with('#') && is_listed(line.substr(0, line.find_first_of(",; \t")),
                                         "#N/A #DIV/0! #VALUE! #REF! #NAME? #NUM! #NULL!");
  return !error && (line.substr(0, 1).find_first_of("#%!") == 0 || line.starts_with("//"));
}

void split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields) {
  fields.clear();
  const bool blanks = separator == ' ';
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  const auto end_from = [&](std::size_t at) {
    if (!blanks) return std::min(line.find(separator, at), line.size());
    while (at < line.size() && !is_blank(line[at])) ++at;
    return at;
  };
  for (std::size_t at = 0; at <= line.size();) {
    while (at < line.size() && is_blank(line[at]) && (blanks || line[at] != separator)) ++at;
    if (blanks && (at == line.size() || line.substr(at).starts_with("# "))) return;
    const std::size_t close =
        line.substr(at).starts_with('"') ? closing_quote(line, at + 1) : no_place;
    const std::size_t end = end_from(close == no_place ? at : close);
    std::string_view field = trimmed(line.substr(at, end - at));
    if (close != no_place && field.size() == close - at + 1) {
      field = trimmed(field.substr(1, field.size() - 2));
    }
    fields.push_back(field);
    at = end + 1;
  }
}

FieldViews fields_of(std::string_view line, char separator) {
  FieldViews fields;
  split_fields(line, separator, fields);
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

bool is_stamp(std::string_view field) { return !parse_number(field) && parse_stamp(field); }

std::size_t stamp_length(const FieldViews& fields, std::size_t first) {
  constexpr std::size_t most_parts = 7;  // Fri 1 Mar 2024 6:00 pm UTC
  std::size_t count = 0;
  std::string joined;
  for (std::size_t k = first; k < std::min(fields.size(), first + most_parts); ++k) {
    // After a clock, +0100 is its zone, but -1000 is a value.
    const bool zone = fields[k].size() == 5 && fields[k][1] == '0' && is_digit(fields[k][2]) &&
                      k + 1 < fields.size();
    if (fields[k].empty() || (count > 0 && !zone && parse_number(fields[k]))) break;
    joined.append(k > first ? " " : "").append(fields[k]);
    if (is_stamp(joined)) count = k + 1 - first;
  }
  return count;
}

bool RecordReader::read_ahead(std::size_t lines) {
  for (std::string_view text; ahead_.size() < lines && lines_.next(text);)
    ahead_.push_back({lines_.number(), std::string(text)});
  return ahead_.size() >= lines;
}

bool RecordReader::next(TextLine& record) {
  if (!read_ahead(1)) return false;
  std::string& text = (record = std::move(ahead_.front())).text;
  ahead_.pop_front();
  if (ends_within_quotes(text) && !is_comment(text)) join_quoted_lines(text);
  const bool ascii = std::ranges::none_of(text, [](char c) { return (c & 0x80) != 0; });
  if (!ascii && printable(text).find("\uFFFD") != no_place) text = decoded(text, "CP1252");
  return true;
}

// A quote that no later one closes at a field's end is a stray or a ditto mark, and joins nothing.
void RecordReader::join_quoted_lines(std::string& record) {
  constexpr std::size_t most_lines = 20;
  std::string joined = record;
  for (std::size_t k = 0; k < most_lines && joined.size() <= max_table_line_bytes; ++k) {
    if (!read_ahead(k + 1)) return;
    const std::string& line = ahead_[k].text;
    joined.append(" ").append(line);
    const std::size_t close = closing_quote(line, 0);
    if (close == no_place) continue;
    if (close + 1 < line.size() && !may_separate(line[close + 1])) return;
    if (close > 0 && may_separate(line[close - 1])) return;
    if (ends_within_quotes(joined)) continue;
    record = std::move(joined);
    ahead_.erase(ahead_.begin(), ahead_.begin() + static_cast<std::ptrdiff_t>(k + 1));
    return;
  }
}

}  // namespace shoal::verification
