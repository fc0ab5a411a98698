#include "verification/input/outputs/samples.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "verification/input/tables/table.hpp"

namespace shoal::verification {

std::string Samples::place(std::size_t point) const {
  std::string text = source;
  if (!lines.empty()) text += fmt::format(", line {}", lines[point]);
  text += fmt::format(", x = {:.10g}", values[Role::x][point]);
  return has(Role::y) ? text + fmt::format(", y = {:.10g}", values[Role::y][point]) : text;
}

bool is_same_time(double stated, double wanted) {
  return std::abs(stated - wanted) <= 1e-5 * wanted;
}

void refuse_times(const std::string& source, double wanted, double first, double last) {
  const std::string held = first == last
                               ? fmt::format("t = {:.10g} s", first)
                               : fmt::format("times from {:.10g} to {:.10g} s", first, last);
  refuse(source,
         fmt::format("holds {}, but no fields at t = {:.10g} s; choose the time with --time", held,
                     wanted));
}

Samples read_table_samples(std::istream& in, const std::string& source,
                           const SampleRequest& request) {
  TableReader table(in, source);
  std::vector<std::string> headings;
  for (std::size_t k = 0; k < table.columns(); ++k) headings.push_back(table.heading(k));
  const Assignments found =
      assign_roles(headings, request.columns, source, table.listed_headings());
  ByRole<double> factor;
  for (const Role role : all_roles) {
    if (!found[role]) continue;
    factor[role] = table.factor(found[role]->heading, dimension_of(role),
                                fmt::format("state it with --columns \"{}({})={}\"", name_of(role),
                                            si_unit(dimension_of(role)), found[role]->column + 1));
  }
  const auto read = [&](Role role) {
    const auto value = table.number(found[role]->column);
    const bool coordinate = role == Role::x || role == Role::y || role == Role::time;
    if (coordinate && !(value && std::isfinite(*value * factor[role]))) {
      refuse(table.place(found[role]->column), "the coordinate is missing or not finite");
    }
    return !value || (!coordinate && is_fill_value(*value)) ? Samples::missing
                                                            : *value * factor[role];
  };

  Samples samples;
  samples.source = printable(source);
  double first = std::numeric_limits<double>::infinity(), last = -first;
  while (table.next()) {
    if (found[Role::time]) {
      const double time = read(Role::time);
      first = std::min(first, time);
      last = std::max(last, time);
      if (!is_same_time(time, request.time)) continue;
    }
    if (samples.size() == max_graded_cells)
      refuse(source, fmt::format("has more than the limit of {} rows", max_graded_cells));
    for (const Role role : all_roles) {
      if (found[role] && role != Role::time) samples.values[role].push_back(read(role));
    }
    samples.lines.push_back(table.line());
  }
  if (samples.size() == 0 && first <= last) refuse_times(source, request.time, first, last);
  if (samples.size() == 0) refuse(source, "has no rows");
  return samples;
}

}  // namespace shoal::verification
