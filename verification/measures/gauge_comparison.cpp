#include "verification/measures/gauge_comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/text.hpp"
#include "verification/input/tables/series.hpp"

namespace shoal::verification {
namespace {

reports::Curve curve_between(std::string label, const std::vector<double>& time,
                             const std::vector<double>& value, double from, double to) {
  const double slack = 1e-9 * (to - from);  // for round-off in the times
  reports::Curve curve{std::move(label), {}, {}};
  for (std::size_t k = 0; k < time.size(); ++k) {
    if (time[k] < from - slack || time[k] > to + slack) continue;
    curve.x.push_back(time[k]);
    curve.y.push_back(value[k]);
  }
  return curve;
}

struct GaugePeak {
  double value, time;
};

GaugePeak first_peak(const reports::Curve& curve) {
  const auto highest = std::max_element(curve.y.begin(), curve.y.end());
  return {*highest, curve.x[static_cast<std::size_t>(highest - curve.y.begin())]};
}

std::string site_of(Measurand quantity) {
  return quantity == Measurand::flow ? "section" : "gauge";
}

// Each quantity has a table of its own, since the unit is in the headings.
reports::Table& table_of_gauges(reports::Report& report, Measurand quantity,
                                const std::string& title) {
  const std::string name =
      quantity == Measurand::level
          ? "gauges"
          : fmt::format("gauges-{}", measurand_names[static_cast<std::size_t>(quantity)]);
  for (auto& table : report.tables) {
    if (table.name == name) return table;
  }
  const std::string unit = fmt::format(" ({})", si_unit(dimension_of(quantity)));
  report.tables.push_back({name,
                           title + " at the " + site_of(quantity) + "s against the measurements",
                           {site_of(quantity), "peak" + unit, "measured" + unit, "difference",
                            "at (s)", "measured at (s)", "mean absolute" + unit, "RMS" + unit},
                           {}});
  return report.tables.back();
}

}  // namespace

reports::Curve thinned_for_drawing(const reports::Curve& curve) {
  const std::ptrdiff_t size = std::ssize(curve.y), stretch = size / 1000 + 1;
  reports::Curve thin{curve.label, {}, {}, curve.style};
  for (std::ptrdiff_t k = 0; k < size; k += stretch) {
    const auto [low, high] =
        std::minmax_element(curve.y.begin() + k, curve.y.begin() + std::min(k + stretch, size));
    for (const auto point : {std::min(low, high), std::max(low, high)}) {
      thin.x.push_back(curve.x[static_cast<std::size_t>(point - curve.y.begin())]);
      thin.y.push_back(*point);
      if (low == high) break;
    }
  }
  return thin;
}

void add_series_figures(reports::Report& report, const reports::Figure& blank,
                        const std::vector<reports::Curve>& curves) {
  constexpr std::size_t most = 8;
  for (std::size_t k = 0; k < curves.size(); ++k) {
    if (k % most == 0) report.figures.push_back(blank);
    if (k % most == 0 && k > 0) report.figures.back().name += fmt::format("-{}", k / most + 1);
    report.figures.back().curves.push_back(thinned_for_drawing(curves[k]));
  }
}

void add_level_figures(reports::Report& report, std::vector<reports::Curve> levels) {
  ValueRange all;
  double widest = 0;
  for (const reports::Curve& curve : levels) {
    ValueRange own;
    for (const double level : curve.y) {
      own.add(level);
      all.add(level);
    }
    widest = std::max(widest, own.greatest - own.least);
  }
  reports::Figure figure{"gauge-levels", "Level at the gauges", {"time (s)"}, {"level (m)"}};
  if (all.greatest - all.least > 2 * widest) {
    figure.y.label = "level above the start (m)";
    for (reports::Curve& curve : levels) {
      const double start = curve.y.front();
      curve.label += fmt::format(", from {:.5g} m", start);
      for (double& level : curve.y) level -= start;
    }
  }
  add_series_figures(report, figure, levels);
}

double compared_value(const Gauge& gauge, std::span<const double> reading) {
  const Measurand quantity = gauge.measured ? gauge.measured->quantity : Measurand::level;
  // A reading has the first four in their order.
  return quantity == Measurand::speed ? std::hypot(reading[2], reading[3])
                                      : reading[static_cast<std::size_t>(quantity)];
}

void add_gauge_comparison(reports::Report& report, const Gauge& gauge,
                          const std::vector<double>& time, const std::vector<double>& value) {
  if (!gauge.measured || time.empty()) return;
  const Measurements& record = *gauge.measured;
  const std::string site = site_of(record.quantity);
  const double from = std::max(time.front(), record.time.front());
  const double to = std::min(time.back(), record.time.back());
  const auto measured = curve_between("measured", record.time, record.value, from, to);
  auto computed = curve_between("computed", time, value, from, to);
  const std::string span =
      fmt::format("{} covers {:g} to {:g} s, and the run {:g} to {:g} s.", record.source,
                  record.time.front(), record.time.back(), time.front(), time.back());
  if (measured.x.empty()) {
    report.checks.push_back(reports::at_least(
        site + " " + gauge.name + ": measurements within the run", 0, 1,
        "A comparison needs a measurement.", "No measurement falls within the time of the run."));
    report.checks.back().reason = span;
    return;
  }
  if (to < time.back() - 1e-9 * to) {
    report.notes.push_back(fmt::format("{} {}: the measured series ends before the run does. {}",
                                       site == "gauge" ? "Gauge" : "Section", gauge.name, span));
  }
  if (computed.x.empty())
    computed = {
        "computed", {from, to}, {interpolate(time, value, from), interpolate(time, value, to)}};

  double absolute = 0, squares = 0;
  for (std::size_t k = 0; k < measured.x.size(); ++k) {
    const double difference = interpolate(time, value, measured.x[k]) - measured.y[k];
    absolute += std::abs(difference);
    squares += difference * difference;
  }
  const auto count = static_cast<double>(measured.x.size());
  const double mean = absolute / count, rms = std::sqrt(squares / count);
  const GaugePeak ours = first_peak(computed), theirs = first_peak(measured);

  if (!report.runs.empty()) {
    report.runs.back().quantities.insert({{gauge.name + ".peak", ours.value},
                                          {gauge.name + ".peak_time", ours.time},
                                          {gauge.name + ".measured_peak", theirs.value},
                                          {gauge.name + ".measured_peak_time", theirs.time},
                                          {gauge.name + ".mean_difference", mean},
                                          {gauge.name + ".rms_difference", rms}});
  }
  using reports::fixed, reports::scientific;
  const auto index = static_cast<std::size_t>(record.quantity);
  const std::string title =
      std::array{"Level", "Depth", "Velocity u", "Velocity v", "Speed", "Flow"}[index];
  auto& rows = table_of_gauges(report, record.quantity, title).rows;
  rows.push_back({gauge.name, fixed(ours.value, 5), fixed(theirs.value, 5),
                  theirs.value > 0 ? reports::percent(ours.value / theirs.value - 1) : "",
                  fixed(ours.time), fixed(theirs.time), scientific(mean), scientific(rms)});

  reports::Figure figure{
      fmt::format("{}-{}-{}", site, rows.size(), reports::file_stem(gauge.name)),
      title + " at " + site + " " + gauge.name,
      {"time (s)"},
      {fmt::format("{} ({})", measurand_names[index], si_unit(dimension_of(record.quantity)))},
      {},
      fmt::format("At x = {:.10g} m, y = {:.10g} m, against {}.", gauge.x, gauge.y, record.source)};
  figure.curves = {thinned_for_drawing(computed), thinned_for_drawing(measured)};
  figure.curves[1].style = reports::Curve::Style::reference;
  report.figures.push_back(std::move(figure));
}

}  // namespace shoal::verification
