// Words, lines and binary numbers, for the formats that are read whole.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace shoal::verification {

struct NumberType {
  char kind = 'f';  // 'f'loat of 4 or 8 bytes, or 'i'nteger or 'u'nsigned of 1 to 8
  std::size_t bytes = 8;
  bool big_endian = false;
};
std::vector<double> decode_numbers(std::string_view bytes, NumberType type);

// A size that a file states. Refuses one that is no whole number, or is past the limit on cells.
std::size_t stated_count(double number, std::string_view what);

// Nothing is allocated for more than the text can hold.
class Scanner {
 public:
  explicit Scanner(std::string_view text, std::string source = {})
      : text_(text), source_(std::move(source)) {}

  std::string_view rest() const { return text_.substr(at_); }
  bool done() const { return rest().find_first_not_of(blanks) == std::string_view::npos; }
  std::string_view word();      // empty at the end
  std::string_view raw_line();  // up to the next line end, which it passes
  std::string_view line();      // the next that is not blank
  double number(std::string_view word) const;
  std::vector<double> numbers(std::size_t count);
  std::string_view bytes(double count);
  std::vector<double> numbers(std::size_t count, NumberType type) {
    return decode_numbers(bytes(static_cast<double>(count * type.bytes)), type);
  }
  [[noreturn]] void refuse(std::string_view cause) const;  // names the line last read

 private:
  static constexpr std::string_view blanks = " \t\r\n";
  void skip_blanks();

  std::string_view text_;
  std::string source_;
  std::size_t at_ = 0, last_ = 0;
};

}  // namespace shoal::verification
