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

// A rate in m/s that does not change. Where there is no water, a raster may have NODATA.
Field read_steady_rate(const Node& node, CaseValues& values) {
  return values.field(node, {.dimension = Dimension::rain, .signed_values = false});
}

}  // namespace

void read_sources(const Node& root, CaseValues& values, Case& subject) {
  Sources& sources = subject.problem.sources;
  const Grid& grid = subject.problem.grid;
  const auto read = [&](const Node& node, Dimension dimension, const Rectangle& region) {
    Varying found = values.varying(node, dimension, region);
    sources.times.insert(sources.times.end(), found.breaks.times.begin(), found.breaks.times.end());
    return found;
  };
  if (const auto rain = root.find("rain")) {
    const bool is_formula = !is_cell_array(*rain) && (!rain->is_object() || is_with_unit(*rain));
    if (is_formula ? !values.formula(*rain, Dimension::rain).uses("t")
                   : is_cell_array(*rain) || rain->find("raster") || rain->find("polygons")) {
      sources.steady = read_steady_rate(*rain, values);
      warn_of_deluge(*rain, values, subject, 1, [&](double) { return sources.steady; });
    } else {
      const Varying found = read(*rain, Dimension::rain, extent_of(grid));
      sources.rain = found.value;
      sources.uniform = found.uniform;
      warn_of_deluge(*rain, values, subject, rain_probes, [&](double t) {
        return Field([&found, t](double x, double y) { return found.value(x, y, t); });
      });
    }
  }
  if (const auto node = root.find("infiltration")) {
    const Field rain = sources.steady, loss = read_steady_rate(*node, values);
    warn_of_deluge(*node, values, subject, 1, [&](double) { return Field(loss); });
    const auto net = [=, place = node->place()](double x, double y) {
      if (loss(x, y) < 0)
        refuse(place, fmt::format("is negative at x = {:.10g}, y = {:.10g}", x, y));
      return rain(x, y) - loss(x, y);
    };
    const bool gridded = rain.sampling() == Sampling::point || loss.sampling() == Sampling::point;
    sources.steady = rain.is_constant() && loss.is_constant()
                         ? Field(net(0, 0))
                         : Field(net, gridded ? Sampling::point : Sampling::mean);
  }
  for (const Node& node :
       root.find("sources") ? root["sources"].items(0, max_point_sources) : std::vector<Node>()) {
    allow_keys(node, {"flow", "x", "y", "radius"});
    const double x = position_on(grid.x, node, "x", "the source"),
                 y = position_on(grid.y, node, "y", "the source");
    const double radius = node.find("radius") ? node["radius"].number() : 0;
    if (radius < 0) node["radius"].refuse("must not be negative");
    sources.points.push_back(
        {read(node["flow"], Dimension::flow, {x, x, y, y}).value, x, y, radius});
  }
}

}  // namespace shoal::verification
