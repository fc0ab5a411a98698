// From a Scenario to its case file.
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "verification/studies/explore/posed.hpp"
#include "verification/studies/explore/scenario.hpp"

namespace shoal::verification::exploration {
namespace {

constexpr double heaviest_rain = 1e-4;  // m/s, or 360 mm/h

// With few digits. The text is the case, so what a library rounds cannot show.
double rounded(double value, int digits = 3) {
  return std::stod(fmt::format("{:.{}g}", value, digits));
}
std::string number(double value) { return fmt::format("{:.10g}", value + 0.0); }

class CaseWriter {
 public:
  explicit CaseWriter(const Scenario& scenario)
      : s_(scenario), speed_(std::sqrt(s_.gravity * s_.depth)) {
    for (const std::size_t a : {0U, 1U}) {
      width_[a] = rounded(s_.cell_width * s_.depth * (a == 0 ? 1 : s_.oblong));
      edges_[a] = {0};
      for (int k = 0; k < s_.cells[a]; ++k) {
        const double growth = s_.stretched[a] ? 0.6 + 0.8 * k / (s_.cells[a] - 1) : 1;
        edges_[a].push_back(rounded(edges_[a].back() + rounded(width_[a] * growth), 8));
      }
    }
    crossing_ = std::max(length(0), length(1)) / speed_;
    end_ = rounded(s_.crossings * crossing_);
  }

  std::string text() {
    add("grid", grid());
    if (s_.gravity != 9.81) add("gravity", number(s_.gravity));
    add("bed", bed());
    if (s_.solids != Solids::none) add("solid", solids());
    if (s_.drag != Drag::none) add("friction", friction());
    add("initial", start());
    add_sides();
    add_sources();
    add("end_time", number(end_) + (varies_ ? R"(, "max_dt": )" + few(end_ / 40) : ""));
    return fmt::format("{{\"format\": 1, {}}}\n", fmt::join(lines_, ",\n "));
  }

 private:
  static const char* name(std::size_t axis) { return axis == 0 ? "x" : "y"; }
  static std::string few(double value) { return number(rounded(value)); }
  static std::string quoted(const std::string& formula) { return '"' + formula + '"'; }
  // A height above still water, as an elevation.
  std::string level(double height) const { return number(s_.datum + rounded(height * s_.depth)); }
  std::string level_with(double base, double height, const std::string& shape) const {
    const std::string start = level(base), size = few(height * s_.depth);
    return quoted((start == "0" ? "" : height < 0 ? start : start + "+") + size + "*" + shape);
  }
  double length(std::size_t axis) const { return edges_[axis].back(); }
  bool has_length(std::size_t axis) const { return s_.cells[axis] > 1; }
  // The edge nearest to a share of the axis, and not at an end unless the share is.
  std::string edge(std::size_t axis, double share) const {
    const int n = s_.cells[axis], k = static_cast<int>(std::lround(share * n));
    const bool inner = share > 0 && share < 1 && n > 1;
    return number(edges_[axis][static_cast<std::size_t>(inner ? std::clamp(k, 1, n - 1) : k)]);
  }
  std::string upstream_of(double share) const {
    return name(s_.axis) + std::string(s_.reversed ? ">" : "<") + edge(s_.axis, share);
  }
  // The square of the distance from a place, over that of a share of the domain.
  std::string distance(std::array<double, 2> place, double radius) const {
    std::vector<std::string> terms;
    for (const std::size_t a : {0U, 1U}) {
      if (has_length(a) || a == s_.axis)
        terms.push_back(fmt::format("(({}-{})/{})^2", name(a), few(place[a] * length(a)),
                                    few(radius * length(a))));
    }
    return fmt::format("{}", fmt::join(terms, "-"));
  }
  // A whole number from 0 to 16 that jumps about from cell to cell.
  std::string noise(int offset) const {
    const auto cell = [&](std::size_t a) {
      return fmt::format("floor({}/{}+0.13)", name(a), number(width_[a]));
    };
    return fmt::format("mod((3*{}+7*{}+{})^3,17)", cell(0), cell(1), s_.pattern + offset);
  }
  std::string oscillation() {
    varies_ = true;
    return fmt::format("sin({}*t)", few(2 * M_PI / (s_.period * crossing_)));
  }
  void add(const char* key, const std::string& value) {
    lines_.push_back(fmt::format(R"("{}": {})", key, value));
  }

  std::string grid() const {
    const auto axis = [&](std::size_t a) {
      return s_.stretched[a]
                 ? fmt::format(R"("{}_edges": [{}])", name(a), fmt::join(edges_[a], ","))
                 : fmt::format(R"("{}": [0, {}])", name(a), number(length(a)));
    };
    return fmt::format(R"({{{}, {}, "cells": [{}, {}]}})", axis(0), axis(1), s_.cells[0],
                       s_.cells[1]);
  }

  // Each shape runs from 0 to 1.
  std::string bed() const {
    const auto falling = [&](double share) {
      const std::string along = name(s_.axis), whole = number(length(s_.axis));
      return fmt::format("1-{}/{}", s_.reversed ? "(" + whole + "-" + along + ")" : along,
                         number(share * length(s_.axis)));
    };
    const auto shaped = [&](const std::string& shape) { return level_with(-1, s_.relief, shape); };
    if (s_.start == Start::even && s_.drag != Drag::none)
      return quoted(
          fmt::format("{}+{}*({})", level(-1), number(even_slope() * length(s_.axis)), falling(1)));
    switch (s_.bed) {
      case Bed::flat:
        break;
      case Bed::slope:
        return shaped("(" + falling(1) + ")");
      case Bed::ramp:
        return shaped("max(0, " + falling(0.4) + ")");
      case Bed::waves:
        return shaped(fmt::format("(1+sin(x/{}+{})*cos(y/{}))/2", few(length(0) / 9), s_.pattern,
                                  few(length(1) / 7)));
      case Bed::mound:
        return shaped("exp(-" + distance({1 - s_.place[0], s_.place[1]}, 0.25) + ")");
      case Bed::step:
        return shaped("(" + upstream_of(0.5) + ")");
      case Bed::rough:
        return shaped(noise(0) + "/16");
    }
    return level(-1);
  }

  std::string solids() const {
    if (s_.solids == Solids::scattered) return quoted(noise(5) + "==3");
    std::vector<std::string> bounds;
    for (const std::size_t a : {0U, 1U}) {
      const double from = (s_.pattern >> a) % 3 * 0.35;
      if (has_length(a))
        bounds.push_back(fmt::format("{1}<{0} && {0}<{2}", name(a), edge(a, from),
                                     edge(a, std::min(from + 0.3, 1.0))));
    }
    return quoted(fmt::format("{}", fmt::join(bounds, " && ")));
  }

  // Each law gives the same stress in water of the usual depth, at a third of a wave's speed.
  std::pair<const char*, double> drag() const {
    const double c = s_.roughness;
    const std::array<std::pair<const char*, double>, 4> laws{
        {{"manning", std::sqrt(c * std::cbrt(s_.depth) / s_.gravity)},
         {"chezy", std::sqrt(s_.gravity / c)},
         {"darcy", 8 * c},
         {"linear", c * speed_ / 3 / s_.depth}}};
    const auto [law, value] = laws[static_cast<std::size_t>(s_.drag) - 1];
    return {law, rounded(value, 2)};
  }
  std::string friction() const {
    const auto [law, value] = drag();
    const std::string usual = number(value);
    return fmt::format(R"({{"{}": {}}})", law,
                       s_.patchy_drag ? quoted(usual + "*(0.5+" + noise(9) + "/16)") : usual);
  }

  double even_speed() const { return rounded(s_.amplitude * speed_); }
  double even_slope() const {
    if (s_.drag == Drag::none) return 0;
    const auto [law, value] = drag();
    const double u = even_speed();
    return rounded(decay_rate(law, value, s_.gravity, s_.depth, u) * u / s_.gravity, 4);
  }
  std::string even_opening(Edge kind, std::size_t axis) const {
    const double discharge = s_.depth * even_speed();
    std::string inlet = R"("discharge": )" + number(discharge);
    switch (kind) {
      case Edge::discharge:
        return inlet;
      case Edge::flow:
        return R"("flow": )" + number(discharge * length(1 - axis));
      case Edge::inflow:
        return R"("level": )" + number(s_.datum + even_slope() * length(axis)) + ", " + inlet;
      case Edge::slope:
        return R"("slope": )" + number(even_slope());
      default:
        return {};
    }
  }

  std::string start() const {
    const auto with_level = [](const std::string& level, const std::string& rest = {}) {
      return R"({"level": )" + level + rest + "}";
    };
    const auto velocity = [&](std::size_t a, const std::string& value) {
      return has_length(a) ? fmt::format(R"(, "{}": {})", a == 0 ? "u" : "v", value) : "";
    };
    const double current = (s_.reversed ? -1 : 1) * s_.amplitude * speed_;
    const std::string bump = "max(0, 1-" + distance(s_.place, 0.25) + ")^2";
    const std::size_t across = 1 - s_.axis;
    switch (s_.start) {
      case Start::rest:
        break;
      case Start::hump:
        return with_level(level_with(0, s_.amplitude, bump));
      case Start::dam:
        return with_level(level_with(0, 2 * s_.amplitude, "(" + upstream_of(s_.place[0]) + ")"));
      case Start::stream:
        return with_level(level(0),
                          velocity(s_.axis, few(current)) + velocity(across, few(current / 2)));
      case Start::shear:
        return with_level(level(0), velocity(s_.axis, quoted(few(current) + "*" + bump)));
      case Start::dry:
        return R"({"depth": 0})";
      case Start::even:
        return R"({"depth": )" + number(s_.depth) + velocity(s_.axis, few(current)) + "}";
    }
    return with_level(level(0));
  }

  // Without an outlet, an inlet brings twice the still water at most, or takes a fifth of it.
  double inlet_discharge(const Opening& part, std::size_t axis) const {
    const bool drains = std::ranges::any_of(s_.sides, [](const auto& side) {
      return side[0].kind == Edge::level || side[0].kind >= Edge::slope;
    });
    const double filling = s_.depth * length(axis) / end_, wanted = part.size * s_.depth * speed_;
    return wanted < 0 ? std::max(wanted, -0.2 * filling)
           : drains   ? wanted
                      : std::min(wanted, 2 * filling);
  }

  // The keys of a side or of a part. `axis` is normal to it.
  std::string opening(const Opening& part, std::size_t axis) {
    if (s_.start == Start::even) {
      if (std::string keys = even_opening(part.kind, axis); !keys.empty()) return keys;
    }
    const std::string uneven =
        part.uneven ? fmt::format("(0.5+{}/{})", name(1 - axis), few(length(1 - axis))) : "";
    const auto surface = [&] {
      if (!part.varies && !part.uneven) return level(part.size);
      return level_with(0, part.size,
                        !part.varies ? uneven : oscillation() + (part.uneven ? "*" : "") + uneven);
    };
    const auto inlet = [&](double value) {
      if (!part.varies && !part.uneven) return few(value);
      return quoted(few(value) + (part.varies ? "*(1+" + oscillation() + "/2)" : "") +
                    (part.uneven ? "*" : "") + uneven);
    };
    switch (part.kind) {
      case Edge::wave:
        return R"("wave": )" + surface() + R"(, "still": )" + level(0);
      case Edge::level:
        return R"("level": )" + surface();
      case Edge::discharge:
        return R"("discharge": )" + inlet(inlet_discharge(part, axis));
      case Edge::flow:
        return R"("flow": )" +
               inlet(inlet_discharge(part, axis) * (part.to - part.from) * length(1 - axis));
      case Edge::inflow:  // at a Froude number of 2
        return R"("level": )" + level(-0.5) + R"(, "discharge": )" + few(0.707 * s_.depth * speed_);
      case Edge::slope:
        return R"("slope": )" + few(s_.roughness / 4);  // a normal flow at a Froude number of 0.5
      default:
        has_exact_ = has_exact_ || part.kind == Edge::exact;
        return fmt::format(R"("kind": "{}")", part.kind == Edge::periodic ? "periodic"
                                              : part.kind == Edge::open   ? "open"
                                              : part.kind == Edge::exact  ? "exact"
                                                                          : "free");
    }
  }

  void add_sides() {
    std::vector<std::string> sides;
    for (std::size_t k = 0; k < 4; ++k) {
      const std::size_t along = 1 - k / 2;
      std::vector<std::string> parts;
      for (const Opening& part : s_.sides[k]) {
        if (part.kind == Edge::wall) continue;
        std::string keys = opening(part, k / 2);
        if (part.from > 0 || part.to < 1)
          keys = fmt::format(R"("from": {}, "to": {}, {})", edge(along, part.from),
                             edge(along, part.to), keys);
        parts.push_back(keys.starts_with(R"("kind")") ? keys.substr(8) : "{" + keys + "}");
      }
      if (parts.empty()) continue;
      sides.push_back(
          fmt::format(R"("{}": {})", std::array{"west", "east", "south", "north"}[k],
                      parts.size() == 1 ? parts[0] : "[" + parts[0] + ", " + parts[1] + "]"));
    }
    if (!sides.empty()) add("boundaries", fmt::format("{{{}}}", fmt::join(sides, ", ")));
    if (has_exact_)
      add("exact", s_.start == Start::even ? start() : R"({"level": )" + level(0) + "}");
  }

  void add_sources() {
    const double rain = std::min(0.2 * s_.depth / end_, heaviest_rain);
    if (s_.rain == Rain::even) add("rain", few(rain));
    if (s_.rain == Rain::patchy) add("rain", quoted(few(rain) + "*(" + upstream_of(0.6) + ")"));
    if (s_.rain == Rain::shower) {
      varies_ = true;
      add("rain", quoted(fmt::format("{}*max(0, 1-t/{})", few(rain), few(0.7 * end_))));
    }
    if (s_.infiltration) add("infiltration", few(rain / 3));
    if (s_.source == 0) return;
    // No cell can spread more than a wave carries away from it.
    const double most = 0.2 * s_.depth * speed_ * std::min(width_[0], width_[1]);
    const double flow = s_.source * s_.depth * length(0) * length(1) / end_;
    add("sources",
        fmt::format(R"([{{"flow": {}, "x": {}, "y": {}, "radius": {}}}])",
                    few(std::clamp(flow, -most, most)), few((s_.place[0] + 0.013) * length(0)),
                    few((s_.place[1] + 0.013) * length(1)), few(s_.pattern % 3 * 0.8 * width_[0])));
  }

  const Scenario& s_;
  double speed_, crossing_, end_;  // of a wave in m/s, and in s
  std::array<double, 2> width_;    // of the mean cell
  std::array<std::vector<double>, 2> edges_;
  std::vector<std::string> lines_;
  bool varies_ = false, has_exact_ = false;
};

}  // namespace

std::string case_text(const Scenario& scenario) { return CaseWriter(scenario).text(); }

}  // namespace shoal::verification::exploration
