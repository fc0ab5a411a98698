#include "verification/input/outputs/scanner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "verification/input/outputs/samples.hpp"
#include "verification/input/tables/table_syntax.hpp"

namespace shoal::verification {

std::vector<double> decode_numbers(std::string_view bytes, NumberType type) {
  std::vector<double> values(bytes.size() / type.bytes);
  const std::size_t unused = 64 - 8 * type.bytes;
  for (std::size_t k = 0; k < values.size(); ++k) {
    std::uint64_t bits = 0;
    for (std::size_t b = 0; b < type.bytes; ++b) {
      const std::size_t at = k * type.bytes + (type.big_endian ? b : type.bytes - 1 - b);
      bits = bits << 8U | static_cast<unsigned char>(bytes[at]);
    }
    values[k] = type.kind == 'u' ? static_cast<double>(bits)
                : type.kind == 'i'
                    ? static_cast<double>(static_cast<std::int64_t>(bits << unused) >> unused)
                : type.bytes == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                                  : std::bit_cast<double>(bits);
  }
  return values;
}

std::size_t stated_count(double number, std::string_view what) {
  if (number >= 0 && number <= max_graded_cells && number == std::floor(number))
    return static_cast<std::size_t>(number);
  reject("states {} {}; that must be a whole number, and the limit is {}", number, what,
         max_graded_cells);
}

void Scanner::skip_blanks() { at_ = std::min(text_.find_first_not_of(blanks, at_), text_.size()); }

std::string_view Scanner::word() {
  skip_blanks();
  last_ = at_;
  at_ = std::min(text_.find_first_of(blanks, at_), text_.size());
  return text_.substr(last_, at_ - last_);
}

std::string_view Scanner::raw_line() {
  last_ = at_;
  const std::size_t end = std::min(text_.find_first_of("\r\n", at_), text_.size());
  at_ = std::min(end + (text_.substr(end).starts_with("\r\n") ? 2 : 1), text_.size());
  return trimmed(text_.substr(last_, end - last_));
}

std::string_view Scanner::line() {
  skip_blanks();
  return raw_line();
}

double Scanner::number(std::string_view word) const {
  if (const auto value = parse_number(word)) return *value;
  refuse(word.empty() ? "a number is missing; is the file cut short?"
                      : in_quotes(word) + " is not a number");
}

std::vector<double> Scanner::numbers(std::size_t count) {
  if (count > rest().size()) refuse(fmt::format("is cut short: {} numbers should follow", count));
  std::vector<double> values(count);
  for (double& value : values) value = number(word());
  return values;
}

std::string_view Scanner::bytes(double count) {
  if (count > static_cast<double>(rest().size()))
    verification::refuse(source_, "is cut short: {} bytes should follow byte {}", count, at_);
  const auto size = static_cast<std::size_t>(count);
  return text_.substr(std::exchange(at_, at_ + size), size);
}

void Scanner::refuse(std::string_view cause) const {
  const auto lines = std::ranges::count(text_.substr(0, last_), '\n');
  verification::refuse(at_line(source_, lines + 1), cause);
}

}  // namespace shoal::verification
