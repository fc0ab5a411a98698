// An ESRI ASCII grid. One pass checks every word and notes where the rows start; windows are then
// read from the file again.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <utility>

#include "verification/input/rasters/pixels.hpp"
#include "verification/input/tables/table_syntax.hpp"
#include "verification/support/nearest_name.hpp"

namespace shoal::verification {
namespace {

// The words of a text, without quotes and comments. Unlike LineReader, it can go back to one.
class GridWords {
 public:
  explicit GridWords(const std::filesystem::path& file)
      : source(file.string()), in_(open_input(file)), utf16_(utf16_form(first_bytes(file, 4))) {
    seek(first_bytes(file, 3) == "\uFEFF" ? 3 : 0);
  }

  void seek(std::int64_t byte) { in_.rdbuf()->pubseekpos(next_byte_ = byte); }

  bool next() {
    constexpr std::size_t longest = 400;  // the largest double, written out
    word.clear();
    for (bool comment = false; word.size() < longest;) {
      if (word.empty()) {
        byte = next_byte_;
        line = next_line_;
      }
      const int c = character();
      const bool ends_line = c == '\n' || c == '\r';
      if (c == '\r' || (c == '\n' && previous_ != '\r')) ++next_line_;
      previous_ = c;
      comment = !ends_line &&
                (comment || c == '#' || (word.empty() && (c == '%' || c == '!' || c == '/')));
      const bool parts =
          c <= ' ' || comment || c == ';' || c == '=' || c == ':' || c == '"' || c == '\'';
      if (c < 0 || (parts && !word.empty() && !comment) || (ends_line && !word.empty())) break;
      if (!parts) word += static_cast<char>(c);
    }
    return !word.empty();
  }

  std::string here() const { return at_line(source, line); }
  std::optional<double> value() const { return word == no_data ? NAN : parse_number(word); }

  std::string source, word, no_data;  // the last may stand for NaN
  std::int64_t byte = 0, line = 1;    // where it starts

 private:
  int character() {
    const int first = in_.rdbuf()->sbumpc();
    ++next_byte_;
    if (utf16_.empty() || first < 0) return first;
    const int second = in_.rdbuf()->sbumpc();
    ++next_byte_;
    const int code = utf16_ == "UTF-16LE" ? second * 256 + first : first * 256 + second;
    return code == 0xFEFF || code == 0xA0 ? ' ' : code == 0x2212 ? '-' : code < 0x80 ? code : '?';
  }

  std::ifstream in_;
  std::string_view utf16_;
  std::int64_t next_byte_ = 0, next_line_ = 1;
  int previous_ = 0;
};

constexpr int place_stride = 256;  // columns between the places that are noted

Pixels read_grid_header(GridWords& words) {
  const std::vector<std::string> keys{"ncols",     "nrows",       "xllcorner", "yllcorner",
                                      "xllcenter", "yllcenter",   "cellsize",  "dx",
                                      "dy",        "nodata_value"};
  std::map<std::string, double> header;
  std::int64_t last_line = 0;
  while (words.next() && !words.value()) {
    std::string key = lower_case(words.word);
    if (key.ends_with("centre")) key.replace(key.size() - 2, 2, "er");
    if (key == "nodata") key += "_value";
    if (std::ranges::count(keys, key) == 0)
      refuse(words.here(), unknown_name("key", printable(key.substr(0, 60)), keys));
    const std::int64_t line = words.line;
    if (!words.next() || words.line != line)
      refuse(at_line(words.source, line), key + " has no value");
    if (key == "nodata_value" && !words.value()) words.no_data = words.word;
    const auto number = words.value();
    if (!number) refuse(words.here(), in_quotes(words.word) + " is not a number");
    if (!header.emplace(key, *number).second && header[key] != *number)
      refuse(words.here(), key + " is given twice");
    last_line = line;
  }
  if (words.line == last_line && !words.word.empty())
    refuse(words.here(), "has more than a key and its value");
  Pixels pixels;
  pixels.size = raster_size(header["ncols"], header["nrows"]);
  for (const std::size_t k : {0U, 1U}) {
    const std::string axis = k == 0 ? "x" : "y";
    const double width = header.contains("cellsize") ? header["cellsize"] : header["d" + axis];
    if (!(width > 0)) reject("needs a positive cellsize, or dx and dy");
    const bool corner = header.contains(axis + "llcorner");
    if (!corner && !header.contains(axis + "llcenter"))
      reject("needs xllcorner and yllcorner, or xllcenter and yllcenter");
    const double edge =
        corner ? header[axis + "llcorner"] : header[axis + "llcenter"] - 0.5 * width;
    pixels.origin[k] = k == 0 ? edge : edge + pixels.size[1] * width;
    pixels.step[k] = k == 0 ? width : -width;
  }
  if (header.contains("nodata_value")) pixels.no_data = header["nodata_value"];
  return pixels;
}

// Checks the values. Gives the byte at which each stride of each row starts.
std::vector<std::int64_t> index_grid_values(GridWords& words, const Pixels& pixels) {
  const std::int64_t columns = pixels.size[0], rows = pixels.size[1];
  std::vector<std::int64_t> places;
  std::int64_t count = 0, line = words.line, on_line = 0;
  std::int64_t lines = 0, as_rows = 0, as_columns = 0, odd_line = 0;  // the first not as a row
  const auto end_line = [&] {
    if (on_line != columns && odd_line == 0) odd_line = line;
    ++lines;
    as_rows += on_line == columns ? 1 : 0;
    as_columns += std::exchange(on_line, 0) == rows ? 1 : 0;
    line = words.line;
  };
  std::string grouped;
  bool decimal_comma = false, ungrouped = false;
  for (bool more = !words.word.empty(); more; more = words.next(), ++count, ++on_line) {
    if (words.line != line) end_line();
    const std::string& word = words.word;
    const auto number = words.value();
    if (!number)
      refuse(fmt::format("{}, column {}", words.here(), on_line + 1),
             in_quotes(word) + " is not a number of an ESRI ASCII grid");
    if (count % columns % place_stride == 0 && count < columns * rows) places.push_back(words.byte);
    if (word.find(',') == std::string::npos) {
      ungrouped = ungrouped || (*number != pixels.no_data &&
                                (word.find('.') != std::string::npos || std::abs(*number) >= 100));
    } else if (!may_group_thousands(word)) {
      decimal_comma = true;
    } else if (grouped.empty()) {
      grouped = words.here() + ": " + in_quotes(word);
    }
  }
  end_line();
  if (count != columns * rows)
    reject("has {} values, but its header promises {} x {}", count, columns, rows);
  if (!grouped.empty() && ungrouped && !decimal_comma) {
    refuse(grouped,
           "the comma could mark decimals or thousands; use decimal points and no grouping");
  }
  // Lines may break anywhere. But where they plainly are the rows, they must agree with the header.
  if (as_columns == lines && rows != columns && std::min(rows, columns) > 1) {
    reject(
        "has {0} lines of {1} values, but its header has ncols {0} and nrows {1}; "
        "exchange these, or write each row on one line",
        columns, rows);
  }
  if (lines == rows && odd_line != 0 && as_rows > 0)
    refuse(at_line(words.source, odd_line), "does not have the {} values of the other rows",
           columns);
  return places;
}

}  // namespace

bool is_ascii_grid(const std::filesystem::path& file) {
  constexpr int most_words = 40;
  GridWords words(file);
  bool numbered = false;  // it starts with a number
  for (int k = 0; k < most_words && words.next(); ++k) {
    if (k == 0) numbered = words.value().has_value();
    if (k == 1 && numbered && is_listed(lower_case(words.word), "ncols mx"))
      refuse(words.source,
             "is GeoClaw's topography of type 2 or 3, which shoal does not read; write it as an "
             "ESRI grid, with each key before its value and xllcenter for xlower");
    if (is_listed(lower_case(words.word), "ncols nrows")) return true;
  }
  return false;
}

Pixels open_ascii_grid(const std::filesystem::path& file) try {
  const auto words = std::make_shared<GridWords>(file);
  Pixels pixels = read_grid_header(*words);
  const std::int64_t across = (pixels.size[0] + place_stride - 1) / place_stride;
  pixels.read = [words, across, places = index_grid_values(*words, pixels)](Block window) {
    std::vector<double> values;
    for (int j = window.j0; j < window.j1; ++j) {
      words->seek(places[static_cast<std::size_t>(j * across + window.i0 / place_stride)]);
      for (int i = window.i0 - window.i0 % place_stride; i < window.i1; ++i) {
        const auto number = words->next() ? words->value() : std::nullopt;
        if (!number) refuse(words->source, "has changed since it was opened");
        if (i >= window.i0) values.push_back(*number);
      }
    }
    return values;
  };
  return pixels;
} catch (const Rejection& cause) {
  refuse(file.string(), cause.what());
}

}  // namespace shoal::verification
