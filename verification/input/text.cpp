#include "verification/input/text.hpp"

#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <iterator>
#include <stdexcept>
#include <utility>

namespace shoal::verification {

void refuse(std::string_view place, std::string_view cause) {
  throw std::runtime_error(printable(place) + ": " + printable(cause));
}

std::ifstream open_input(const std::filesystem::path& file, std::uintmax_t max_bytes) {
  std::error_code error;
  const auto status = std::filesystem::status(file, error);
  if (error) refuse(file.string(), "cannot be read: " + error.message());
  if (!is_regular_file(status)) refuse(file.string(), "is not a regular file");
  const auto bytes = std::filesystem::file_size(file);
  if (bytes == 0) refuse(file.string(), "is empty");
  if (bytes > max_bytes)
    refuse(file.string(), "has {} bytes; the limit is {} MiB", bytes, max_bytes >> 20);
  std::ifstream in(file, std::ios::binary);
  if (!in) refuse(file.string(), "cannot be read: {}", std::strerror(errno));
  return in;
}

std::string first_bytes(const std::filesystem::path& file, std::uintmax_t count) {
  std::ifstream in = open_input(file);
  std::string bytes(std::min(count, file_size(file)), '\0');
  if (!in.read(bytes.data(), std::ssize(bytes))) refuse(file.string(), "cannot be read to its end");
  return bytes;
}

std::string whole_bytes(const std::filesystem::path& file, std::uintmax_t max_bytes) {
  open_input(file, max_bytes);
  return first_bytes(file, max_bytes);
}

static std::string as_plain_text(std::string bytes) {
  // Binary integers have zeros where UTF-16 has, but beside them too.
  const bool binary = bytes.substr(0, 4).find(std::string(2, '\0')) != std::string::npos;
  if (!utf16_form(bytes).empty() && !binary) bytes = decoded(bytes, utf16_form(bytes));
  if (bytes.starts_with("\uFEFF")) bytes.erase(0, 3);
  return bytes;
}

std::string whole_text(const std::filesystem::path& file, std::uintmax_t max_bytes) {
  return as_plain_text(whole_bytes(file, max_bytes));
}

std::string start_of(const std::filesystem::path& file) {
  return as_plain_text(first_bytes(file, 4096));
}

std::string_view utf16_form(std::string_view start) {
  const auto zero = [&](std::size_t k) { return k < start.size() && start[k] == '\0'; };
  if (start.starts_with("\xFF\xFE") || (zero(1) && zero(3))) return "UTF-16LE";
  return start.starts_with("\xFE\xFF") || (zero(0) && zero(2)) ? "UTF-16BE" : "";
}

bool LineReader::fill() {
  if (!in_.good()) return false;
  std::string bytes(std::size_t{1} << 16, '\0');
  in_.read(bytes.data(), std::ssize(bytes));
  if (in_.bad()) refuse(source_, "cannot be read to its end");
  bytes.resize(static_cast<std::size_t>(in_.gcount()));
  if (!utf16_) utf16_ = utf16_form(bytes);
  buffer_.erase(0, std::exchange(start_, 0));
  buffer_ += utf16_->empty() ? bytes : decoded(undecoded_ += bytes, *utf16_);
  if (undecoded_.size() % 2 != 0) refuse(source_, "is UTF-16 text that ends within a character");
  return true;
}

bool LineReader::next(std::string_view& line) {
  const auto ends = [](char c) { return c == '\n' || c == '\r'; };
  std::string_view rest;
  line = {};
  do {
    rest = std::string_view(buffer_).substr(start_);
    line = {rest.begin(), std::find_if(rest.begin() + line.size(), rest.end(), ends)};
    if (line.size() > max_line_bytes_)
      refuse(at_line(source_, number_ + 1), "is longer than the limit of {} bytes",
             max_line_bytes_);
  } while (line.size() + 1 >= rest.size() && fill());  // an LF may follow a CR
  const std::size_t ending = rest.substr(line.size()).starts_with("\r\n") ? 2 : 1;
  start_ += std::min(line.size() + ending, rest.size());
  // Files that were joined have byte-order marks on later lines too.
  if (line.starts_with("\uFEFF")) line.remove_prefix(3);
  if (!rest.empty()) ++number_;
  return !rest.empty();
}

std::string decoded(std::string& bytes, std::string_view encoding) {
  auto* const converter = iconv_open("UTF-8//IGNORE", std::string(encoding).c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) refuse(encoding, "cannot be decoded here");
  std::string utf8(3 * bytes.size(), '\0');
  char *from = bytes.data(), *to = utf8.data();
  std::size_t left = bytes.size(), room = utf8.size();
  iconv(converter, &from, &left, &to, &room);
  iconv_close(converter);
  bytes.erase(0, bytes.size() - left);
  return utf8.erase(utf8.size() - room);
}

std::string replaced(std::string text, std::string_view each, std::string_view by) {
  for (auto at = text.find(each); at != std::string::npos; at = text.find(each, at + by.size()))
    text.replace(at, each.size(), by);
  return text;
}

std::string_view trimmed(std::string_view text) {
  const auto blank = [](char c) { return c == ' ' || c == '\t'; };
  while (!text.empty() && blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = is_letter(c) ? static_cast<char>(c | ('a' - 'A')) : c;
  return lower;
}

std::string shell_word(const std::string& word) {
  const auto plain = [](char c) {
    return is_letter(c) || is_digit(c) || std::ranges::count(std::string_view("_-+=.,/:@%"), c) > 0;
  };
  if (!word.empty() && std::ranges::all_of(word, plain)) return word;
  return '\'' + replaced(word, "'", R"('\'')") + '\'';
}

bool is_among(std::string_view word, std::initializer_list<std::string_view> list) {
  return std::find(list.begin(), list.end(), word) != list.end();
}

bool is_listed(std::string_view word, std::string_view list) {
  for (auto at = list.find(word); at < list.size(); at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

std::vector<std::string_view> word_spans(std::string_view text) {
  std::vector<std::string_view> words;
  for (std::size_t k = 0, first = 0; k <= text.size(); ++k) {
    const char c = k < text.size() ? text[k] : ' ';
    const bool part = is_letter(c) || is_digit(c) || (c & 0x80) != 0;
    const bool hump = k > 0 && c >= 'A' && c <= 'Z' && text[k - 1] >= 'a' && text[k - 1] <= 'z';
    if (part && !hump) continue;
    if (k > first) words.push_back(text.substr(first, k - first));
    first = part ? k : k + 1;
  }
  return words;
}

std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words;
  std::ranges::transform(word_spans(text), std::back_inserter(words), lower_case);
  return words;
}

bool has_word(std::string_view text, std::string_view list) {
  return std::ranges::any_of(words_of(text),
                             [&](const auto& each) { return is_listed(each, list); });
}

}  // namespace shoal::verification
