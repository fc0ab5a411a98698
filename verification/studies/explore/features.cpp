#include "verification/studies/explore/features.hpp"

#include <algorithm>

namespace shoal::verification::exploration {
namespace {

using Features = std::vector<Feature>;

// A member that differs from the plain scenario's.
template <class T>
Feature unusual(const char* name, T Scenario::*member, const char* family = nullptr) {
  return {name, family != nullptr ? family : name,
          [=](const Scenario& s) { return s.*member != Scenario().*member; },
          [=](Scenario& s) { s.*member = Scenario().*member; }};
}

template <class T>
Feature one_of(const char* name, const char* family, T Scenario::*member, T value) {
  return {name, family, [=](const Scenario& s) { return s.*member == value; },
          [=](Scenario& s) { s.*member = Scenario().*member; }};
}

Feature of_openings(const char* name, const char* family,
                    const std::function<bool(const Opening&)>& has, void (*remove)(Opening&)) {
  return {name, family,
          [=](const Scenario& s) {
            return std::ranges::any_of(
                s.sides, [&](const auto& side) { return has(side[0]) || has(side[1]); });
          },
          [=](Scenario& s) {
            for (auto& side : s.sides) {
              for (Opening& part : side) {
                if (has(part)) remove(part);
              }
            }
          }};
}

bool passes_water(const Scenario& s, std::size_t axis) {
  return std::max(s.sides[2 * axis][0].kind, s.sides[2 * axis + 1][0].kind) > Edge::periodic;
}
void close_axis(Scenario& s, std::size_t axis) { s.sides[2 * axis] = s.sides[2 * axis + 1] = {}; }

void add_sides(Features& all) {
  const auto kind = [&](const char* name, const char* family, Edge edge) {
    all.push_back(of_openings(
        name, family, [=](const Opening& part) { return part.kind == edge; },
        [](Opening& part) { part = {}; }));
  };
  kind("periodic side", "periodic side", Edge::periodic);
  kind("open side", "open side", Edge::open);
  kind("exact side", "open side", Edge::exact);
  kind("wave side", "open side", Edge::wave);
  kind("level side", "level side", Edge::level);
  kind("discharge side", "inlet", Edge::discharge);
  kind("flow side", "inlet", Edge::flow);
  kind("supercritical inlet", "inlet", Edge::inflow);
  kind("slope side", "outlet", Edge::slope);
  kind("free side", "outlet", Edge::free);
  all.push_back(of_openings(
      "side that varies in time", "varying side",
      [](const Opening& part) { return part.varies && part.kind != Edge::wave; },
      [](Opening& part) { part.varies = false; }));
  all.push_back(of_openings(
      "side that varies along it", "varying side", [](const Opening& part) { return part.uneven; },
      [](Opening& part) { part.uneven = false; }));
  all.push_back(of_openings(
      "side in parts", "side in parts",
      [](const Opening& part) { return part.from > 0 || part.to < 1; },
      [](Opening& part) {
        if (part.from > 0.3) part = {};  // the second
        part.from = 0;
        part.to = 1;
      }));
  all.push_back({"corner between sides", "",
                 [](const Scenario& s) { return passes_water(s, 0) && passes_water(s, 1); },
                 [](Scenario& s) { close_axis(s, 1 - s.axis); }});
  const auto crossed = [](const Scenario& s, std::size_t axis) {
    return s.cells[axis] == 1 &&
           std::max(s.sides[2 * axis][0].kind, s.sides[2 * axis + 1][0].kind) != Edge::wall;
  };
  all.push_back({across_one_cell, "",
                 [=](const Scenario& s) { return crossed(s, 0) || crossed(s, 1); },
                 [=](Scenario& s) {
                   for (const std::size_t axis : {0U, 1U}) {
                     if (crossed(s, axis)) close_axis(s, axis);
                   }
                 }});
}

void add_sizes(Features& all) {
  using Is = const Scenario&;
  const auto longer = [](Is s) { return std::max(s.cells[0], s.cells[1]); };
  all.insert(
      all.end(),
      {{"one row", "", [](Is s) { return s.cells[1] == 1; }, [](Scenario& s) { s.cells[1] = 5; }},
       {"one column", "", [](Is s) { return s.cells[0] == 1; },
        [](Scenario& s) { s.cells[0] = 5; }},
       {"two dimensions", "", [](Is s) { return s.cells[0] > 1 && s.cells[1] > 1; },
        [](Scenario& s) {
          s.cells[1] = 1;
          close_axis(s, 1);
        }},
       {"2 to 4 cells across", "",
        [](Is s) { return std::ranges::any_of(s.cells, [](int n) { return n > 1 && n < 5; }); },
        [](Scenario& s) {
          for (int& n : s.cells) n = n == 1 ? 1 : std::max(n, 5);
        }},
       {"20 to 40 cells across", "", [=](Is s) { return longer(s) >= 20; }},
       {"50 crossings or more", "", [](Is s) { return s.crossings >= 50; }},
       {"both of these", "", [=](Is s) { return s.crossings >= 50 && longer(s) >= 20; }},
       {"lake", "", [](Is s) { return s.start == Start::rest; }},
       {"hump", "", [](Is s) { return s.start == Start::hump; }},
       {"hump of 0.1 %", "", [](Is s) { return s.start == Start::hump && s.amplitude <= 0.001; }},
       {"dam break", "", [](Is s) { return s.start == Start::dam; }},
       {"steady stream", "", [](Is s) { return s.start == Start::even; }},
       {"current", "", [](Is s) { return s.start == Start::stream || s.start == Start::shear; }}});
}

Features listed_features() {
  Features all{one_of("even rain", "rain", &Scenario::rain, Rain::even),
               one_of("patchy rain", "rain", &Scenario::rain, Rain::patchy),
               one_of("rain that varies in time", "rain", &Scenario::rain, Rain::shower),
               unusual("infiltration", &Scenario::infiltration),
               unusual("point source", &Scenario::source),
               unusual("solid cells", &Scenario::solids),
               unusual("stretched cells", &Scenario::stretched),
               unusual("oblong cells", &Scenario::oblong),
               unusual("another datum", &Scenario::datum),
               unusual("another gravity", &Scenario::gravity),
               unusual("another scale", &Scenario::depth),
               unusual("patchy friction", &Scenario::patchy_drag, "friction"),
               one_of("Manning's friction", "friction", &Scenario::drag, Drag::manning),
               one_of("Chezy's friction", "friction", &Scenario::drag, Drag::chezy),
               one_of("Darcy's friction", "friction", &Scenario::drag, Drag::darcy),
               one_of("linear friction", "friction", &Scenario::drag, Drag::linear),
               one_of("sloping bed", "uneven bed", &Scenario::bed, Bed::slope),
               one_of("ramp", "uneven bed", &Scenario::bed, Bed::ramp),
               one_of("wavy bed", "uneven bed", &Scenario::bed, Bed::waves),
               one_of("mound", "uneven bed", &Scenario::bed, Bed::mound),
               one_of("stepped bed", "uneven bed", &Scenario::bed, Bed::step),
               one_of("rough bed", "uneven bed", &Scenario::bed, Bed::rough),
               {"shore", "dry land", [](const Scenario& s) { return s.relief > 1; },
                [](Scenario& s) { s.relief = 0.7; }},
               one_of("dry start", "dry land", &Scenario::start, Start::dry)};
  add_sides(all);
  add_sizes(all);
  return all;
}

}  // namespace

const Features& all_features() {
  static const Features all = listed_features();
  return all;
}

Names features_of(const Scenario& scenario) {
  Names names;
  for (const Feature& feature : all_features()) {
    if (feature.has(scenario)) names.insert(feature.name);
  }
  return names;
}

Names families_of(const Scenario& scenario) {
  Names names;
  for (const Feature& feature : all_features()) {
    if (!feature.family.empty() && feature.has(scenario)) names.insert(feature.family);
  }
  return names;
}

}  // namespace shoal::verification::exploration
