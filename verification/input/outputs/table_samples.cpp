// A table with a row for each point. Its times are in a column, or in remarks above the rows.

#include "verification/input/outputs/formats.hpp"
#include "verification/input/tables/columns.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

// As in "# time : 2.5 seconds", "# Time value: 6 seconds" and "% t=0.8".
std::optional<double> time_in_remark(std::string_view remark) {
  const auto mark = remark.find_first_of(":=");
  if (mark == std::string_view::npos ||
      !is_among(run_together(words_of(remark.substr(0, mark))), {"t", "time", "timevalue"}))
    return {};
  const std::string_view rest = trimmed(remark.substr(mark + 1));
  const std::string_view digits = rest.substr(0, rest.find_first_of(" \t;s"));
  const std::string_view unit = rest.substr(digits.size());
  const auto number = parse_number(digits);
  const auto factor = words_of(unit).empty() ? 1.0 : unit_factor(unit, Dimension::time);
  return number && factor ? std::optional(*number * *factor) : std::nullopt;
}

}  // namespace

Samples read_table_samples(std::istream& in, const std::string& source,
                           const SampleRequest& request) try {
  ColumnTable table(in, source);
  std::vector<NamedValues> headings;
  for (std::size_t k = 0; k < table.columns(); ++k) headings.push_back({table.heading(k)});
  const std::string hint =
      table.has_header() ? "" : " (a matrix of depths needs " + option_name("rows") + ")";
  const Assignments found =
      assign_roles(headings, request.columns, false, table.listed_headings() + hint);
  Samples samples(source, "table");
  ByRole<double> factor;
  ByRole<std::size_t> column;
  for (const Role role : all_roles) {
    const auto& assignment = found[role];
    if (!assignment) continue;
    const std::size_t k = column[role] = assignment->column;
    samples.take(role, *assignment, table.heading(k).empty() ? table.label(k) : table.heading(k));
    // Areas in another unit would not fill the domain.
    factor[role] = role == Role::area ? 1
                                      : table.factor(k, assignment->heading, dimension_of(role),
                                                     advice_on_unit(role, std::to_string(k + 1)));
  }
  const auto read = [&](Role role) {
    if (role <= Role::time) return table.finite(column[role], "coordinate", factor[role]);
    return in_si_or_missing(table.number(column[role]).value_or(Samples::missing), factor[role]);
  };

  std::optional<double> remarked;  // above the present row
  if (!found[Role::time] && request.columns.find("t=-") == std::string::npos) {
    table.watch_remarks([&](std::string_view remark) {
      if (const auto time = time_in_remark(remark)) remarked = time;
    });
  }
  while (table.next()) {
    if (const auto time = found[Role::time] ? read(Role::time) : remarked) {
      const auto before = samples.time;
      if (!samples.offer_time(is_same_time(*time, request.time) ? request.time : *time,
                              request.time))
        continue;
      if (samples.time != before) {
        samples.values = {};
        samples.lines.clear();
      }
    }
    check_limit(samples.size() + 1, max_graded_cells, "rows");
    for (const Role role : all_roles) {
      if (found[role] && role != Role::time) samples.values[role].push_back(read(role));
    }
    samples.lines.push_back(table.line());
  }
  if (samples.size() == 0) reject("has no rows");
  return samples;
} catch (const Rejection& cause) {
  refuse(source, cause.what());
}

}  // namespace shoal::verification
