#include "verification/studies/suite/plan.hpp"

#include <algorithm>

namespace shoal::verification {

// The limits come from plain finite volume schemes: Rusanov's and HLL fluxes, at first order and
// with the minmod and MC limiters, hydrostatic reconstruction, split friction and ghost cells of
// first order. A ceiling is about twice the worst of their errors, and an order is below the least
// of theirs. Sides and friction of first order are usual, so a channel asks for no more than that,
// and for no order where a jump or a supercritical inlet makes it erratic. At first order the
// periodic manufactured flow is not yet converging on its meshes, and has only a ceiling.
// The bowls stop a quarter past a whole period, where a wrong frequency shows most.
std::span<const CatalogueEntry> suite_catalogue() {
  constexpr int quick = CatalogueEntry::quick, momentum = CatalogueEntry::momentum;
  static constexpr auto entries = std::to_array<CatalogueEntry>({
      // clang-format off
      {"vortex",                      32,   0.8, {{{0.25, 0.026 }, {0.9 , 0.0098}}}, quick},
      {"manufactured-periodic",       16,   0.3, {{{0   , 0.015 }, {1.2 , 0.0041}}}, quick},
      {"manufactured-friction",       16,   0.3, {{{0.5 , 0.018 }, {0.6 , 0.008 }}}},
      {"lake-at-rest",                12,     1, {{{0   , 0     }, {0   , 0     }}}, quick},
      {"island",                      12,     1, {{{0   , 0     }, {0   , 0     }}}, quick},
      {"bump-immersed",               50,    10, {{{0   , 0     }, {0   , 0     }}}},
      {"bump-emerged",                50,    10, {{{0   , 0     }, {0   , 0     }}}},
      {"riemann",                    200,   0.1, {{{0.45, 0.021 }, {0.6 , 0.0043}}}, quick | momentum},
      {"ritter",                     100,  0.06, {{{0.4 , 0.045 }, {0.6 , 0.013 }}}, quick},
      {"dry-gap",                    100,     5, {{{0.35, 0.12  }, {0.6 , 0.041 }}}},
      {"dressler",                   100,    40, {{{0   , 0.032 }, {0   , 0.02  }}}},
      {"circular-dam-break",          50,   1.4, {{{0.45, 0.061 }, {0.6 , 0.029 }}}},
      {"oblique-jump",                25,    15, {{{0.4 , 0.04  }, {0.5 , 0.013 }}}},
      {"thacker-1d",                 100,   2.5, {{{0.5 , 0.18  }, {0.8 , 0.0091}}}, quick},
      {"paraboloid",                  32,   1.1, {{{0.5 , 0.19  }, {0.8 , 0.053 }}}, quick},
      {"thacker-radial",              32,   1.1, {{{0.4 , 0.14  }, {0.8 , 0.063 }}}},
      {"sampson",                    100,  1700, {{{0.5 , 0.041 }, {0.8 , 0.0064}}}},
      {"carrier-greenspan",          100,    40, {{{0.5 , 0.0076}, {0.6 , 0.0072}}}},
      {"hunter",                      50,  3600, {{{0.5 , 0.061 }, {0.6 , 0.031 }}}},
      {"bump-subcritical",            50,   300, {{{0.5 , 0.0076}, {0.5 , 0.0038}}}},
      {"bump-transcritical",          50,   200, {{{0.5 , 0.14  }, {0.5 , 0.012 }}}},
      {"bump-shock",                  50,   800, {{{0   , 0.046 }, {0   , 0.023 }}}},
      {"macdonald",                  100,  3000, {{{0.5 , 0.02  }, {0.5 , 0.015 }}}},
      {"macdonald-darcy",            100,  3000, {{{0.5 , 0.021 }, {0.5 , 0.016 }}}},
      {"macdonald-super",            100,  1200, {{{0   , 0.075 }, {0   , 0.037 }}}},
      {"macdonald-super-darcy",      100,  1200, {{{0   , 0.04  }, {0   , 0.02  }}}},
      {"macdonald-trans",            100,  2500, {{{0.5 , 0.017 }, {0.5 , 0.0087}}}},
      {"macdonald-trans-darcy",      100,  2500, {{{0.5 , 0.02  }, {0.5 , 0.0098}}}},
      {"macdonald-jump",             100,  2500, {{{0   , 0.016 }, {0   , 0.011 }}}},
      {"macdonald-jump-darcy",       100,  2500, {{{0   , 0.017 }, {0   , 0.012 }}}},
      {"macdonald-short-super",      100,   100, {{{0.5 , 0.01  }, {0.5 , 0.005 }}}, quick},
      {"macdonald-short-trans",      100,   300, {{{0.5 , 0.0062}, {0.5 , 0.0031}}}},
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

std::string_view why_left_out(std::string_view name) {
  static constexpr auto reasons = std::to_array<std::array<std::string_view, 2>>({
      {"partial-dam-break", "it has no exact solution"},
      {"diagonal-channel",
       "it starts from its solution, and its error is that of a staircase bank"},
      {"step-dam-break",
       "the equations do not say what force a step exerts, so sound solvers differ"},
      {"runoff",
       "its film is thinner than the bed's drop across a cell, where most schemes do not converge"},
  });
  const auto found = std::ranges::find(reasons, name, [](const auto& reason) { return reason[0]; });
  return found == reasons.end() ? "" : (*found)[1];
}

}  // namespace shoal::verification
