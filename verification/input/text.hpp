// Users' files as text: opening, decoding and quoting them.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "reports/text.hpp"

namespace shoal::verification {

using reports::in_quotes, reports::printable;

// Throws std::runtime_error("PLACE: CAUSE"), on one line.
[[noreturn]] void refuse(std::string_view place, std::string_view cause);
template <class First, class... Rest>
[[noreturn]] void refuse(std::string_view place, fmt::format_string<First, Rest...> cause,
                         First&& first, Rest&&... rest) {
  refuse(place, fmt::format(cause, std::forward<First>(first), std::forward<Rest>(rest)...));
}
inline std::string at_line(std::string_view source, std::int64_t line) {
  return fmt::format("{}, line {}", source, line);
}

// The cause alone, from code that does not know the file. A reader's entry adds the file's name.
struct Rejection : std::runtime_error {
  using std::runtime_error::runtime_error;
};
template <class... Parts>
[[noreturn]] void reject(fmt::format_string<Parts...> cause, Parts&&... parts) {
  throw Rejection(fmt::format(cause, std::forward<Parts>(parts)...));
}
inline void check_limit(std::size_t count, std::size_t limit, std::string_view what) {
  if (count > limit) reject("has more than the limit of {} {}", limit, what);
}

inline constexpr std::uintmax_t max_whole_file_bytes = std::uintmax_t{4} << 30;

// Opens a regular file of at most `max_bytes`, or refuses it with the reason.
std::ifstream open_input(const std::filesystem::path& file, std::uintmax_t max_bytes = UINTMAX_MAX);
std::string first_bytes(const std::filesystem::path& file, std::uintmax_t count);
std::string whole_bytes(const std::filesystem::path& file,
                        std::uintmax_t max_bytes = max_whole_file_bytes);
// In these two, UTF-16 becomes UTF-8 and a byte-order mark is dropped.
std::string whole_text(const std::filesystem::path& file,
                       std::uintmax_t max_bytes = max_whole_file_bytes);
std::string start_of(const std::filesystem::path& file);  // its first 4 KiB

std::string_view utf16_form(std::string_view start);  // "UTF-16LE", "UTF-16BE" or empty

// The lines of a stream, in UTF-8. Reads UTF-8 and UTF-16, with or without a byte-order mark, and
// LF, CRLF or CR line ends. Other bytes pass unchanged.
class LineReader {
 public:
  LineReader(std::istream& in, std::string source, std::size_t max_line_bytes)
      : in_(in), source_(std::move(source)), max_line_bytes_(max_line_bytes) {}
  bool next(std::string_view& line);  // valid until the next call
  std::int64_t number() const { return number_; }

 private:
  bool fill();

  std::istream& in_;
  std::string source_, buffer_, undecoded_;
  std::size_t max_line_bytes_, start_ = 0;
  std::int64_t number_ = 0;
  std::optional<std::string_view> utf16_;
};

// In UTF-8, without what is no character. An unfinished one at the end stays in `bytes`.
std::string decoded(std::string& bytes, std::string_view encoding);
std::string replaced(std::string text, std::string_view each, std::string_view by);
std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);    // of the ASCII letters
std::string shell_word(const std::string& word);  // quoted for a POSIX shell, if it must be

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool is_among(std::string_view word, std::initializer_list<std::string_view> list);

// Punctuation separates words, and so does a capital after a small letter.
std::vector<std::string_view> word_spans(std::string_view text);
std::vector<std::string> words_of(std::string_view text);      // in lower case
bool is_listed(std::string_view word, std::string_view list);  // blanks separate the list's words
bool has_word(std::string_view text, std::string_view list);

}  // namespace shoal::verification
