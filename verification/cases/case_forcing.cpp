#include "verification/cases/case_forcing.hpp"

#include <fmt/format.h>

#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

constexpr std::size_t max_point_sources = 1000;

// A rate in m/s that does not change. Where there is no water, a raster may have NODATA.
Field read_steady_rate(const Node& node, CaseValues& values, Case& subject) {
  constexpr double heaviest_rain = 0.01;
  Field rate = values.field(node, {.dimension = Dimension::rain, .signed_values = false});
  if (rate.is_constant() && rate(0, 0) > heaviest_rain) {
    subject.notes.push_back(
        fmt::format("Warning: {} is {:g} m/s, or {:g} mm/h. For mm/h, write \"{:g}/3.6e6\".",
                    node.place(), rate(0, 0), 3.6e6 * rate(0, 0), rate(0, 0)));
  }
  return rate;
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
    if (is_cell_array(*rain) || (rain->is_object() ? rain->find("raster") || rain->find("polygons")
                                                   : !values.formula(*rain).uses("t"))) {
      sources.steady = read_steady_rate(*rain, values, subject);
    } else {
      const Varying found = read(*rain, Dimension::rain, extent_of(grid));
      sources.rain = found.value;
      sources.uniform = found.uniform;
    }
  }
  if (const auto node = root.find("infiltration")) {
    const Field rain = sources.steady, loss = read_steady_rate(*node, values, subject);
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
