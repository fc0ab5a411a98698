#include "verification/input/outputs/gauge_series.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "verification/input/outputs/scanner.hpp"
#include "verification/input/tables/columns.hpp"

namespace shoal::verification {
namespace {

// The text between `open` and the next `close`; empty if there is none.
std::string_view enclosed(std::string_view text, std::string_view open, char close) {
  const auto at = text.find(open);
  if (at == std::string_view::npos) return {};
  text.remove_prefix(at + open.size());
  return text.substr(0, text.find(close));
}

// "# gauge_id= 1 location=( X Y ) num_var= 4" has no Y in one dimension. The columns follow, as
// "# level, time, q[ 1 2 3], eta, aux[]" or "# Columns: level time h hu eta". That level is the
// patch's.
std::vector<std::string> read_geoclaw_header(const std::string& start, GaugeSeries& series) {
  if (has_word(start, "lagrangian binary binary32 binary64"))
    refuse(series.source, "is a Lagrangian or binary gauge; write stationary gauges as ascii");
  const std::string_view location = enclosed(start, "location=(", ')');
  const bool flat = fields_of(location, ' ').size() == 1;
  const auto at = Scanner(location, series.source).numbers(flat ? 1 : 2);
  series.position = {at[0], flat ? NAN : at[1]};
  const std::string_view list = enclosed(enclosed(start, "level", '\n'), "time", '\r');
  if (list.find("eta[") != std::string_view::npos || list.find("(2)") != std::string_view::npos)
    refuse(series.source, "has several layers of water; write a table of the time and the level");
  // Where no names are given, they are GeoClaw's.
  const bool unnamed = start.find("q[") == std::string::npos && !has_word(list, "h hu eta");
  std::vector<std::string> headings{"", "time"};
  for (const std::string& word : words_of(!unnamed ? list : flat ? "h hu" : "h hu hv eta")) {
    if (word == "aux") break;
    if (word == "q") continue;
    headings.push_back(word == "1"            ? "h"
                       : word == "2"          ? "hu"
                       : word == "3" && !flat ? "hv"
                       : is_digit(word[0])    ? ""
                                              : word);
  }
  return headings;
}

// By the first lines alone, so that a file of another format is never refused here.
bool has_times_only(const std::string& start) {
  std::istringstream in(start.substr(0, start.find_last_of("\r\n")));
  try {
    const TableReader table(in, "");
    const auto count = [&](Role role) {
      return std::ranges::count(table.layout().headings, role, role_named);
    };
    return count(Role::time) > 0 && count(Role::x) == 0;
  } catch (const std::runtime_error&) {
    return false;
  }
}

}  // namespace

std::optional<GaugeSeries> read_gauge_series(const std::filesystem::path& file) {
  if (is_directory(file)) return {};
  const std::string start = start_of(file);
  const bool geoclaw = Scanner(start).line().starts_with("# gauge_id");
  if (!geoclaw && (start.find('\0') != std::string::npos || !has_times_only(start))) return {};
  GaugeSeries series{printable(file.string())};
  std::vector<std::string> headings;
  if (geoclaw) headings = read_geoclaw_header(start, series);
  std::ifstream in = open_input(file, max_series_bytes);
  ColumnTable table(in, series.source);
  if (!geoclaw) headings = table.layout().headings;
  headings.resize(std::min(headings.size(), table.columns()));
  const auto clock = static_cast<std::size_t>(std::ranges::find(headings, Role::time, role_named) -
                                              headings.begin());
  if (clock == headings.size()) return {};
  const double seconds =
      table.factor(clock, headings[clock], Dimension::time, "write the times in seconds");
  Columns used;
  for (std::size_t k = 0; k < headings.size(); ++k) {
    if (k == clock || headings[k].empty() || !table.numeric(k)) continue;
    // This refuses a heading without a unit below a title that announces one.
    if (read_heading(headings[k], Dimension::length).unit.empty())
      table.factor(k, headings[k], Dimension::length, "state the unit in the heading");
    used.push_back(k);
    series.columns.push_back({headings[k]});
  }
  while (table.next()) {
    const double time = table.finite(clock, "time", seconds);
    // A run that was restarted repeats some times.
    while (!series.time.empty() && series.time.back() > time) series.time.pop_back();
    for (std::size_t m = 0; m < used.size(); ++m) {
      const double value = table.number(used[m]).value_or(NAN);
      series.columns[m].values.resize(series.time.size());
      series.columns[m].values.push_back(is_fill_value(value) ? NAN : value);
    }
    series.time.push_back(time);
  }
  if (series.time.size() < 2)
    refuse(series.source, "needs two rows or more, in the order of their times");
  return series;
}

}  // namespace shoal::verification
