// Another solver's series at gauges, against the case's measurements.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "verification/input/headings.hpp"
#include "verification/input/text.hpp"
#include "verification/measures/gauge_comparison.hpp"
#include "verification/studies/grade/findings.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

// The words of a text that are left without the gauge's name; none if it is not there.
std::optional<std::string> beside_name(const std::string& text, const Gauge& gauge) {
  const auto words = words_of(text.substr(0, text.find_first_of("(["))),
             name = words_of(gauge.name);
  const auto found = std::search(words.begin(), words.end(), name.begin(), name.end());
  if (name.empty() || found == words.end()) return {};
  return run_together({words.begin(), found}) +
         run_together({found + std::ssize(name), words.end()});
}

// The gauge that a whole file is of: by its position, by the file's name, or as the only one.
const Gauge* gauge_of_file(const GaugeSeries& file, const Case& subject,
                           std::array<double, 2> shift) {
  if (!file.position) {
    const auto named = [&](const Gauge& gauge) {
      return beside_name(std::filesystem::path(file.source).stem(), gauge).has_value();
    };
    const auto found = std::ranges::find_if(subject.gauges, named);
    return found != subject.gauges.end() ? &*found
           : subject.gauges.size() == 1  ? subject.gauges.data()
                                         : nullptr;
  }
  const double x = (*file.position)[0] + shift[0], y = (*file.position)[1] + shift[1];
  if (std::isnan(y) && !subject.one_dimensional)
    refuse(file.source,
           fmt::format("gives no y for its gauge, but {} has two dimensions", subject.name));
  const auto distance = [&](const Gauge& gauge) {
    return std::hypot(gauge.x - x, subject.one_dimensional ? 0 : gauge.y - y);
  };
  const Gauge& nearest = *std::ranges::min_element(subject.gauges, {}, distance);
  const Grid& grid = subject.problem.grid;
  const double cell = std::hypot(grid.x.width(grid.x.locate(x)),
                                 subject.one_dimensional ? 0 : grid.y.width(grid.y.locate(y)));
  if (distance(nearest) <= cell) return &nearest;
  refuse(file.source,
         fmt::format("lies at x = {:.7g}{}, more than a cell from the case's nearest gauge, "
                     "{}; if the solver has another origin, give {}",
                     x, std::isnan(y) ? "" : fmt::format(", y = {:.7g}", y),
                     in_quotes(nearest.name), option_name("shift")));
}

// The file's columns for a gauge, headed by what they hold. Its name alone means what was measured.
std::vector<NamedValues> graded_columns(const GaugeSeries& file, const Gauge& gauge,
                                        const Gauge* owner, Measurand quantity) {
  std::vector<NamedValues> columns;
  for (const NamedValues& column : file.columns) {
    const auto rest = beside_name(column.heading, gauge);
    if (!rest) continue;
    const std::string unit = read_heading(column.heading, Dimension::length).unit;
    const bool bare = rest->empty() || unit_factor(*rest, dimension_of(quantity));
    const std::string heading = bare ? measurand_names[static_cast<std::size_t>(quantity)] : *rest;
    if (bare || role_named(heading))
      columns.push_back({unit.empty() ? heading : fmt::format("{} ({})", heading, unit),
                         column.values, column.heading});
  }
  return columns.empty() && owner == &gauge ? file.columns : columns;
}

// The series of the measured quantity, in SI units. `used` receives the headings.
std::vector<double> series_of(const std::vector<NamedValues>& columns, Measurand quantity,
                              double bed, const std::string& source, std::string& used) {
  const auto find = [&](const std::string& name, Dimension dimension) {
    std::vector<double> values;
    for (const NamedValues& column : columns) {
      const Heading heading = read_heading(column.heading, dimension);
      const auto role = role_named(column.heading);
      if ((role ? name_of(*role) : heading.name) != name) continue;
      const std::string& shown = column.name.empty() ? column.heading : column.name;
      if (!values.empty())
        refuse(source, fmt::format("has two columns that could be {}; keep one", name));
      if (!heading.factor)
        refuse(source, fmt::format("the unit of {} cannot be converted to {}", in_quotes(shown),
                                   si_unit(dimension)));
      for (const double value : column.values) values.push_back(value * *heading.factor);
      used += (used.empty() ? "" : ", ") + shown;
    }
    return values;
  };
  const auto surface = [&](bool level) {
    std::vector<double> values = find(level ? "level" : "h", Dimension::length);
    if (!values.empty()) return values;
    values = find(level ? "h" : "level", Dimension::length);
    for (double& value : values) value = level ? value + bed : std::max(value - bed, 0.0);
    return values;
  };
  const auto velocity = [&](const std::string& name) {
    std::vector<double> values = find(name, Dimension::speed);
    if (!values.empty()) return values;
    values = find("h" + name, Dimension::discharge);
    const std::vector<double> depths = surface(false);
    values.resize(std::min(values.size(), depths.size()));
    for (std::size_t k = 0; k < values.size(); ++k)
      values[k] = depths[k] <= 0 ? 0 : values[k] / depths[k];
    return values;
  };
  if (quantity <= Measurand::depth) return surface(quantity == Measurand::level);
  if (quantity != Measurand::speed) return velocity(quantity == Measurand::u ? "u" : "v");
  if (auto speed = find("speed", Dimension::speed); !speed.empty()) return speed;
  std::vector<double> speed = velocity("u");
  const std::vector<double> v = velocity("v");
  for (std::size_t k = 0; k < speed.size(); ++k)
    speed[k] = std::hypot(speed[k], v.empty() ? 0 : v[k]);
  return speed;
}

void check_gauge(reports::Report& report, const Gauge& gauge, const Measurements& measured,
                 const GaugeSeries& file, const std::vector<double>& values,
                 const GradeOptions& options) {
  const std::string name = "gauge " + gauge.name + ": ";
  const auto bad =
      std::ranges::count_if(values, [](double value) { return !std::isfinite(value); });
  report.checks.push_back(reports::at_most(
      name + "values that are missing, NaN or infinite", static_cast<double>(bad), 0,
      "Every value in the series is a finite number.",
      fmt::format("The series is missing, NaN or infinite at {} of its times.", bad)));
  if (bad > 0) return;
  const double from = std::max(measured.time.front(), 0.0),
               to = std::min(measured.time.back(), options.request.time);
  const double covered = std::min(to, file.time.back()) - std::max(from, file.time.front());
  report.checks.push_back(reports::at_least(
      name + "share of the time covered",
      to > from      ? covered / (to - from)
      : covered == 0 ? 1
                     : 0,
      0.95,
      "The series spans the measurements up to the end time, give or take one output interval."));
  report.checks.back().reason =
      fmt::format("{} runs from {:g} to {:g} s; {} sets an earlier end.", file.source,
                  file.time.front(), file.time.back(), option_name("time"));
  const auto [low, high] = std::ranges::minmax(values);
  const auto [least, most] = std::ranges::minmax(measured.value);
  report.checks.push_back(
      reports::at_least(name + "range of the series", high - low, (most - least) / 100,
                        "The series varies by at least 1 % of what the measurements do."));
  add_gauge_comparison(report, gauge, file.time, values);
  if (const auto limit =
          measured.quantity <= Measurand::depth ? options.max_error : options.max_velocity_error) {
    const auto& found = report.runs.back().quantities;
    const auto mean = found.find(gauge.name + ".mean_difference");
    report.checks.push_back(
        reports::at_most(name + "mean difference", mean == found.end() ? NAN : mean->second, *limit,
                         "The mean absolute difference is within the limit given."));
  }
}

}  // namespace

void grade_gauges(reports::Report& report, const std::vector<GaugeSeries>& files,
                  const Case& subject, const GradeOptions& options) {
  if (std::ranges::none_of(subject.gauges,
                           [](const Gauge& gauge) { return gauge.measured.has_value(); })) {
    refuse(files[0].source,
           fmt::format("has times but no x, so it is a gauge's series; but {} has no gauge with "
                       "\"measured\". For fields, name x with {}",
                       subject.name, option_name("columns")));
  }
  reports::Table table{"gauge-files", "The graded series", {"gauge", "file", "columns"}, {}};
  std::map<std::string, std::string> sources;
  for (const GaugeSeries& file : files) {
    const Gauge* const owner = gauge_of_file(file, subject, options.shift);
    bool matched = false;
    for (const Gauge& gauge : subject.gauges) {
      const Measurand quantity = gauge.measured ? gauge.measured->quantity : Measurand::level;
      const auto columns = graded_columns(file, gauge, owner, quantity);
      matched = matched || !columns.empty();
      if (columns.empty() || !gauge.measured) continue;
      std::string used;
      const auto values =
          series_of(columns, quantity, subject.problem.bed(gauge.x, gauge.y), file.source, used);
      if (values.empty()) {
        refuse(file.source, fmt::format("has no {} for gauge {}; head a column with that word",
                                        measurand_names[static_cast<std::size_t>(quantity)],
                                        in_quotes(gauge.name)));
      }
      if (const auto [other, fresh] = sources.emplace(gauge.name, file.source); !fresh)
        refuse(file.source, fmt::format("is of gauge {}, as {} is; give one file for each",
                                        in_quotes(gauge.name), other->second));
      table.rows.push_back({gauge.name, file.source, used});
      check_gauge(report, gauge, *gauge.measured, file, values, options);
    }
    if (!matched) {
      refuse(file.source, fmt::format("names none of the case's gauges; put a name, such as {}, in "
                                      "its headings or its own name",
                                      in_quotes(subject.gauges[0].name)));
    }
  }
  if (sources.empty()) refuse(files[0].source, "is of a gauge that has no measurements");
  for (const Gauge& gauge : subject.gauges) {
    if (gauge.measured && !sources.contains(gauge.name))
      report.notes.push_back(fmt::format("No file has gauge {}, so it is not graded.", gauge.name));
  }
  for (const bool surface : {true, false}) {
    const auto judged = [&](const Gauge& gauge) {
      return gauge.measured && sources.contains(gauge.name) &&
             (gauge.measured->quantity <= Measurand::depth) == surface;
    };
    const bool limited = (surface ? options.max_error : options.max_velocity_error).has_value();
    if (!limited || !report.runs.back().errors.empty() ||
        std::ranges::any_of(subject.gauges, judged))
      continue;
    report.checks.push_back(
        reports::at_least(fmt::format("gauges that {} judges",
                                      option_name(surface ? "max-error" : "max-velocity-error")),
                          0, 1,
                          fmt::format("{} is for levels and depths, and {} for velocities.",
                                      option_name("max-error"), option_name("max-velocity-error")),
                          "No gauge measures the quantity that this limit is for."));
  }
  if (!options.max_error && !options.max_velocity_error)
    report.notes.emplace_back("The differences from the measurements are reported; " +
                              option_name("max-error") + " judges them.");
  report.tables.push_back(std::move(table));
}

}  // namespace shoal::verification
