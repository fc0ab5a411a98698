#include "verification/cases/case_forcing.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "verification/cases/rain.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

constexpr std::size_t max_point_sources = 1000;
constexpr int rain_probes = 256;  // times at which a formula is held against the records

// Of a rate that states no unit: `field_at` gives it at `count` + 1 times over the run.
template <class F>
void warn_of_deluge(const Node& node, CaseValues& values, const Case& subject, int count,
                    const F& field_at) {
  if (node.is_object() && !is_cell_array(node)) return;
  std::vector<double> time, rate;
  for (int k = 0; k <= count; ++k) {
    time.push_back(std::max(subject.end_time, count == 1 ? 1.0 : 0.0) * k / count);
    const auto found = probed_values(field_at(time.back()), subject.problem);
    rate.push_back(found.empty() ? 0 : std::ranges::max(found));
  }
  if (const auto excess = beyond_rain_records(time, rate)) {
    values.warn(
        node,
        fmt::format(R"(in m/s it {}. State the unit, as in {{"value": {}, "unit": "mm/h"}})",
                    *excess, is_cell_array(node) ? "V" : printable(node.dump().substr(0, 60))));
  }
}

Varying read_varying(const Node& node, CaseValues& values, Sources& sources, Dimension dimension,
                     const Rectangle& region) {
  Varying found = values.varying(node, dimension, region);
  sources.times.insert(sources.times.end(), found.breaks.times.begin(), found.breaks.times.end());
  return found;
}

// Where there is no water, a raster may have NODATA.
Spread read_spread(const std::optional<Node>& given, CaseValues& values, Case& subject) {
  if (!given) return {};
  const Node& node = *given;
  const bool is_formula = !is_cell_array(node) && (!node.is_object() || is_with_unit(node));
  if (is_formula ? !values.formula(node, Dimension::rain).uses("t")
                 : is_cell_array(node) || node.find("raster") || node.find("polygons")) {
    const Field rate = values.field(node, {.dimension = Dimension::rain, .signed_values = false});
    warn_of_deluge(node, values, subject, 1, [&](double) { return Field(rate); });
    return {rate};
  }
  const Varying found = read_varying(node, values, subject.problem.sources, Dimension::rain,
                                     extent_of(subject.problem.grid));
  warn_of_deluge(node, values, subject, rain_probes, [&](double t) {
    return Field([&found, t](double x, double y) { return found.value(x, y, t); });
  });
  return {{}, found.value, found.uniform};
}

void subtract_infiltration(const std::string& place, const Spread& loss, Sources& sources) {
  const auto checked = [place](double rate, double x, double y, const std::string& when = {}) {
    if (rate < 0)
      refuse(place, fmt::format("is negative at x = {:.10g}, y = {:.10g}{}", x, y, when));
    return rate;
  };
  if (loss.varying) {
    sources.uniform = loss.uniform && (sources.uniform || !sources.rain);
    sources.rain = [=, rain = sources.rain, varying = loss.varying](double x, double y, double t) {
      const double rate = varying(x, y, t);
      if (rate < 0) checked(rate, x, y, fmt::format(", t = {:.10g} s", t));
      return (rain ? rain(x, y, t) : 0) - rate;
    };
    return;
  }
  const Field rain = sources.steady, rate = loss.steady;
  const auto net = [=](double x, double y) { return rain(x, y) - checked(rate(x, y), x, y); };
  const auto mean = [=](const Rectangle& cell) {
    return rain.mean(cell) -
           checked(rate.mean(cell), (cell.x0 + cell.x1) / 2, (cell.y0 + cell.y1) / 2);
  };
  sources.steady = rain.is_constant() && rate.is_constant() ? Field(net(0, 0)) : Field(net, mean);
}

}  // namespace

void read_sources(const Node& root, CaseValues& values, Case& subject) {
  Sources& sources = subject.problem.sources;
  const Grid& grid = subject.problem.grid;
  subject.rain = read_spread(root.find("rain"), values, subject);
  subject.infiltration = read_spread(root.find("infiltration"), values, subject);
  sources.steady = subject.rain.steady;
  sources.rain = subject.rain.varying;
  sources.uniform = sources.rain && subject.rain.uniform;
  if (!subject.infiltration.empty())
    subtract_infiltration(root["infiltration"].place(), subject.infiltration, sources);
  for (const Node& node :
       root.find("sources") ? root["sources"].items(0, max_point_sources) : std::vector<Node>()) {
    allow_keys(node, {"flow", "x", "y", "radius"});
    const double x = position_on(grid.x, node, "x", "the source"),
                 y = position_on(grid.y, node, "y", "the source");
    const double radius = node.find("radius") ? node["radius"].number() : 0;
    if (radius < 0) node["radius"].refuse("must not be negative");
    sources.points.push_back(
        {read_varying(node["flow"], values, sources, Dimension::flow, {x, x, y, y}).value, x, y,
         radius});
  }
}

}  // namespace shoal::verification
