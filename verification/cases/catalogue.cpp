#include "verification/cases/catalogue.hpp"

#include <algorithm>
#include <span>

#include "verification/cases/probes.hpp"

namespace shoal::verification {
namespace {

// The limits come from plain finite volume schemes: Rusanov's and HLL fluxes, at first order and
// with the minmod and MC limiters, hydrostatic reconstruction, split friction and ghost cells of
// first order. A ceiling is about twice the worst of their errors, and an order is below the least
// of theirs. Sides and friction of first order are usual, so a channel asks for no more than that,
// and for no order where a jump or a supercritical inlet makes it erratic. At first order the
// periodic manufactured flow is not yet converging on its meshes, and has only a ceiling.
// The bowls stop a quarter past a whole period, where a wrong frequency shows most.
std::span<const CatalogueEntry> built_in_entries() {
  using enum CatalogueEntry::Trait;
  static constexpr auto entries = std::to_array<CatalogueEntry>({
      // clang-format off
      {"vortex",                      32,   0.8, {{{0.25, 0.026 }, {0.9 , 0.0098}}}, quick},
      {"manufactured-periodic",       16,   0.3, {{{0   , 0.015 }, {1.2 , 0.0041}}}},
      {"manufactured-friction",       16,   0.3, {{{0.5 , 0.018 }, {0.6 , 0.008 }}}},
      {"lake-at-rest",                12,     1, {{{0   , 0     }, {0   , 0     }}}},
      {"island",                      12,     1, {{{0   , 0     }, {0   , 0     }}}},
      {"bump-immersed",               50,    10, {{{0   , 0     }, {0   , 0     }}}},
      {"bump-emerged",                50,    10, {{{0   , 0     }, {0   , 0     }}}},
      {"riemann",                    200,   0.1, {{{0.45, 0.021 }, {0.6 , 0.0043}}}, quick | momentum},
      {"ritter",                     100,  0.06, {{{0.4 , 0.045 }, {0.6 , 0.013 }}}, quick},
      {"dry-gap",                    100,     5, {{{0.35, 0.12  }, {0.6 , 0.041 }}}},
      {"dressler",                   100,    40, {{{0   , 0.032 }, {0   , 0.02  }}}},
      {"circular-dam-break",          50,   1.4, {{{0.45, 0.061 }, {0.6 , 0.029 }}}},
      {"oblique-jump",                25,    15, {{{0.4 , 0.04  }, {0.5 , 0.013 }}}},
      {"thacker-1d",                 100,   2.5, {{{0.5 , 0.18  }, {0.5 , 0.013 }}}, quick},
      {"paraboloid",                  32,   1.1, {{{0.5 , 0.19  }, {0.8 , 0.053 }}}},
      {"thacker-radial",              32,   1.1, {{{0.4 , 0.14  }, {0.8 , 0.063 }}}},
      {"sampson",                    100,  1700, {{{0.5 , 0.041 }, {0.8 , 0.0064}}}},
      {"carrier-greenspan",          100,    40, {{{0.5 , 0.0076}, {0.6 , 0.0072}}}},
      {"hunter",                      50,  3600, {{{0.5 , 0.061 }, {0.6 , 0.042 }}}},
      {"bump-subcritical",            50,   300, {{{0.5 , 0.0076}, {0.5 , 0.0038}}}},
      {"bump-transcritical",          50,   200, {{{0.5 , 0.14  }, {0.5 , 0.012 }}}},
      {"bump-shock",                  50,   800, {{{0   , 0.046 }, {0   , 0.023 }}}},
      {"macdonald",                  100,  3000, {{{0.5 , 0.045 }, {0.5 , 0.03  }}}},
      {"macdonald-darcy",            100,  3000, {{{0.5 , 0.05  }, {0.5 , 0.033 }}}},
      {"macdonald-super",            100,  1200, {{{0   , 0.075 }, {0   , 0.037 }}}},
      {"macdonald-super-darcy",      100,  1200, {{{0   , 0.04  }, {0   , 0.02  }}}},
      {"macdonald-trans",            100,  2500, {{{0.5 , 0.025 }, {0.5 , 0.014 }}}},
      {"macdonald-trans-darcy",      100,  2500, {{{0.5 , 0.028 }, {0.5 , 0.016 }}}},
      {"macdonald-jump",             100,  2500, {{{0   , 0.016 }, {0   , 0.011 }}}},
      {"macdonald-jump-darcy",       100,  2500, {{{0   , 0.017 }, {0   , 0.012 }}}},
      {"macdonald-short-super",      100,   100, {{{0.5 , 0.018 }, {0.5 , 0.011 }}}, quick},
      {"macdonald-short-trans",      100,   300, {{{0.5 , 0.013 }, {0.5 , 0.0067}}}},
      {"macdonald-short-jump",       100,   400, {{{0   , 0.018 }, {0   , 0.0088}}}},
      {"macdonald-undulating",       100, 12000, {{{0.5 , 0.083 }, {0.5 , 0.042 }}}},
      {"macdonald-rain",             100,  3000, {{{0.5 , 0.024 }, {0.5 , 0.012 }}}},
      {"macdonald-rain-darcy",       100,  3000, {{{0.5 , 0.026 }, {0.5 , 0.013 }}}},
      {"macdonald-rain-super",       100,  1200, {{{0   , 0.12  }, {0   , 0.059 }}}},
      {"macdonald-rain-super-darcy", 100,  1200, {{{0   , 0.063 }, {0   , 0.032 }}}},
      // clang-format on
  });
  return entries;
}

// A ceiling is at least twice the worst error of sound solvers: four fluxes, five limiters, exact
// and ghost-cell sides, and split sources. On smooth flow those of second order show 1.7 or more,
// or 1.24 with superbee, and a part of first order brings that near 1. Jumps and first order ask
// only that the error clearly falls.
std::span<const CatalogueEntry> probe_entries() {
  using enum CatalogueEntry::Trait;
  static constexpr auto entries = std::to_array<CatalogueEntry>({
      // clang-format off
      {"wave",       0, 0, {{{0.6 , 0.13 }, {1.5 , 0.008}}}, none,
       "the flux, the slopes or the periodic boundary along this axis. An order near 1 comes from a slope that is missing, forward Euler in time, or a last step that misses the end time"},
      {"ripple",     0, 0, {{{0.6 , 0.2  }, {1.4 , 0.015}}}, none,
       "a term that couples the axes, such as h u v, or a splitting of the axes that is of first order"},
      {"stretch",   40, 0, {{{0.6 , 0.22 }, {1.25, 0.02 }}}, none,
       "one cell's width used for all cells, or for its neighbour, in the flux, the slopes or the time step"},
      {"slosh",      0, 0, {{{0.5 , 0.13 }, {0.8 , 0.015}}}, symmetric,
       "a wall that does not reverse the velocity across it, or a row or column that is left out"},
      {"block",      0, 0, {{{0.4 , 0.33 }, {0.8 , 0.05 }}}, symmetric,
       "a solid's face that leaks or bears no pressure, or a slope that reads a solid cell"},
      {"surge",      0, 0, {{{0   , 0.04 }, {1.5 , 0.003}}}, in_time,
       "a source taken at the wrong stage's time or with the wrong weight, or a clock that misses the end time"},
      {"churn",      0, 0, {{{0.5 , 0.35 }, {1.2 , 0.04 }}}, none,
       "a source taken at the wrong place, or put into the wrong equation"},
      {"dam",        0, 0, {{{0.35, 0.18 }, {0.5 , 0.05 }}}, symmetric | depth_bounded,
       "the wave speeds, the flux of supercritical flow, a form that is not conservative, or too long a step"},
      {"sonic",      0, 0, {{{0   , 0.45 }, {0   , 0.17 }}}, one_mesh | symmetric | sonic,
       "a flux without an entropy fix, or the wave speeds where the flow is critical"},
      {"impact",     0, 0, {{{0.3 , 0.27 }, {0.4 , 0.1  }}}, symmetric | shear_bounded,
       "a wall that does not reflect, or the upwinding of the velocity along a face"},
      {"spill",      0, 0, {{{0.25, 0.24 }, {0.5 , 0.1  }}}, symmetric,
       "the flux or the wave speed beside a dry cell, or the threshold for one"},
      {"torrent",    0, 0, {{{0   , 0.38 }, {0   , 0.14 }}}, one_mesh,
       "a time step or a wave speed that leaves out the speed of the water"},
      {"exit",       0, 0, {{{0   , 0.04 }, {0   , 0.04 }}}, one_mesh,
       "an open side that reflects or stops the stream, or a wall that brakes the flow along it"},
      {"lane",       0, 0, {{{0   , 0.04 }, {0   , 0.04 }}}, one_mesh,
       "a solid's face that leaks, or brakes the flow along it"},
      {"discharge",  0, 0, {{{0   , 0.2  }, {0   , 0.09 }}}, one_mesh | plateaus,
       "the sign or the unit of a side's discharge, which is per unit width and positive inward"},
      {"level",      0, 0, {{{0   , 0.27 }, {0   , 0.13 }}}, one_mesh | plateaus,
       "a side's level taken as a depth, or over the wrong cell's bed"},
      {"state",      0, 0, {{{0   , 0.23 }, {0   , 0.09 }}}, one_mesh | plateaus,
       "the velocities of a side's state, whose u is along x and v along y on every side"},
      {"jet",        0, 0, {{{0   , 0.36 }, {0   , 0.13 }}}, one_mesh | plateaus,
       "an inlet that does not set both the level and the discharge, or the flux of supercritical flow"},
      {"tide",       0, 0, {{{0   , 0.26 }, {0   , 0.1  }}}, one_mesh,
       "the time at which a side's table is read"},
      {"reach",      0, 0, {{{0   , 0.12 }, {0   , 0.12 }}}, one_mesh,
       "the normal depth of an outlet, or the balance of friction and slope"},
      {"saddle",     0, 0, {{{0   , 0.25 }, {0   , 0.25 }}}, one_mesh,
       "the order of a side's faces in its table, which is from the west or the south"},
      {"tarn",       0, 0, {{{0   , 0    }, {0   , 0    }}}, one_mesh,
       "a bed's force that does not balance the pressure, or a bed that is read wrongly"},
      {"skerries",   0, 0, {{{0   , 0    }, {0   , 0    }}}, one_mesh,
       "the depth at a face whose other side is dry land above the water"},
      {"piers",      0, 0, {{{0   , 0    }, {0   , 0    }}}, one_mesh,
       "a slope or a force that reads the bed of a solid cell, which has none"},
      {"ridges",     0, 0, {{{0.5 , 0.22 }, {1.3 , 0.015}}}, none,
       "the bed's force in moving water. An order near 1 comes from a bed without a slope inside each cell"},
      {"bowl",       0, 0, {{{0.4 , 0.26 }, {0.7 , 0.06 }}}, none,
       "wetting and drying on a slope, or the threshold for a dry cell"},
      {"drag",       0, 0, {{{0   , 0.015}, {0   , 0.015}}}, one_mesh,
       "a constant or a power in the law of friction, or a speed that leaves out u or v. In a film, explicit friction overshoots"},
      {"stripes",    0, 0, {{{0   , 0.12 }, {0   , 0.08 }}}, one_mesh,
       "the cell for which the table of friction is read; x runs fastest"},
      {"shower",     0, 0, {{{0   , 0.02 }, {0   , 0.02 }}}, one_mesh,
       "the time, the sign or the weight with which rain enters a stage"},
      {"drizzle",    0, 0, {{{0   , 0.01 }, {0   , 0.01 }}}, one_mesh,
       "a source that skips dry cells, or a time step without a bound on dry land"},
      {"puddles",    0, 0, {{{0   , 0.02 }, {0   , 0.02 }}}, one_mesh,
       "rain that skips dry cells or is read for the wrong cell, or a loss that takes more water than the cell holds"},
      {"springs",    0, 0, {{{0   , 0.2  }, {0   , 0.2  }}}, one_mesh | budget,
       "the place or the radius of a point source, or the area that its flow is divided by"},
      // clang-format on
  });
  return entries;
}

const CatalogueEntry* entry_named(std::span<const CatalogueEntry> entries, std::string_view name) {
  const auto found = std::ranges::find(entries, name, &CatalogueEntry::name);
  return found == entries.end() ? nullptr : &*found;
}

}  // namespace

std::vector<std::string> catalogue_names(bool quick) {
  std::vector<std::string> names;
  for (const Case& probe : probe_cases()) names.push_back(probe.name);
  for (const CatalogueEntry& entry : built_in_entries()) {
    if (!quick || (entry.traits & CatalogueEntry::quick) != 0) names.emplace_back(entry.name);
  }
  return names;
}

const CatalogueEntry* catalogue_entry(const Case& subject) {
  if (!subject.fingerprint.empty()) return nullptr;
  const std::string_view name = subject.name;
  if (const CatalogueEntry* entry = entry_named(built_in_entries(), name)) return entry;
  return std::ranges::count(probe_cases(), name, &Case::name) > 0
             ? entry_named(probe_entries(), name.substr(0, name.find('-')))
             : nullptr;
}

bool open_far_fields(Case& subject) {
  bool changed = false;
  auto& [west, east, south, north] = subject.problem.boundaries;
  for (Boundary* side : {&west, &east, &south, &north}) {
    if (subject.steady || side->kind != Boundary::Kind::far_field) continue;
    *side = Boundary::open();
    changed = true;
  }
  return changed;
}

std::vector<Cells> pose_for_others(Case& subject, bool quick) {
  const CatalogueEntry* const entry = catalogue_entry(subject);
  Cells cells{subject.problem.grid.x.cells(), subject.problem.grid.y.cells()};
  const int longer = std::max(cells[0], cells[1]);
  constexpr int fewest_cells = 16;
  for (int& count : cells) {
    if (count > 1 && entry == nullptr) count = std::max((count + 3) / 4, fewest_cells);
    if (count > 1 && entry != nullptr && entry->cells > 0) count = count * entry->cells / longer;
  }
  std::vector<Cells> meshes{cells};
  const bool single = entry != nullptr && (entry->traits & CatalogueEntry::one_mesh) != 0;
  while (!single && meshes.size() < (quick ? 2U : 3U)) meshes.push_back(doubled(meshes.back()));

  open_far_fields(subject);
  if (entry != nullptr && entry->end_time > 0) subject.end_time = entry->end_time;
  subject.gauges.clear();
  subject.notes.clear();
  return meshes;
}

std::string_view why_left_out(std::string_view name) {
  static constexpr auto reasons = std::to_array<std::array<std::string_view, 2>>({
      {"partial-dam-break", "it has no exact solution"},
      {"diagonal-channel",
       "it starts from its steady solution, and its error comes from the staircase shape of its "
       "banks"},
      {"step-dam-break",
       "the equations do not say what force a step exerts, so sound solvers differ"},
      {"runoff",
       "its film is thinner than the bed's drop across a cell, where most schemes do not converge"},
  });
  const auto found = std::ranges::find(reasons, name, [](const auto& reason) { return reason[0]; });
  return found == reasons.end() ? "" : (*found)[1];
}

}  // namespace shoal::verification
