#include "verification/studies/suite/plan.hpp"

#include <algorithm>

namespace shoal::verification {

// The limits come from plain finite volume schemes: Rusanov's and HLL fluxes, at first order and
// with the minmod and MC limiters, hydrostatic reconstruction, split friction and ghost cells of
// first order. A ceiling is about twice the worst of their errors, and an order is below the least
// of theirs. Sides and friction of first order are usual, so a channel asks for no more than that.
// The bowls stop a quarter past a whole period, where a wrong frequency shows most.
std::span<const CatalogueEntry> suite_catalogue() {
  constexpr int quick = CatalogueEntry::quick, momentum = CatalogueEntry::momentum;
  static constexpr auto entries = std::to_array<CatalogueEntry>({
      // clang-format off
      {"vortex",                      32,   0.8, {{{0.1 , 1     }, {0.1 , 1     }}}, quick},
      {"manufactured-periodic",       16,   0.3, {{{0.1 , 1     }, {0.1 , 1     }}}, quick},
      {"manufactured-friction",       16,   0.3, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"lake-at-rest",                12,     1, {{{0.1 , 1     }, {0.1 , 1     }}}, quick},
      {"island",                      12,     1, {{{0.1 , 1     }, {0.1 , 1     }}}, quick},
      {"bump-immersed",               50,    10, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"bump-emerged",                50,    10, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"riemann",                    200,   0.1, {{{0.1 , 1     }, {0.1 , 1     }}}, quick | momentum},
      {"ritter",                     100,  0.06, {{{0.1 , 1     }, {0.1 , 1     }}}, quick},
      {"dry-gap",                    100,     5, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"dressler",                   100,    40, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"circular-dam-break",          50,   1.4, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"oblique-jump",                25,    15, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"thacker-1d",                 100,   2.5, {{{0.1 , 1     }, {0.1 , 1     }}}, quick},
      {"paraboloid",                  32,   1.1, {{{0.1 , 1     }, {0.1 , 1     }}}, quick},
      {"thacker-radial",              32,   1.1, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"sampson",                    100,  1700, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"carrier-greenspan",          100,    40, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"hunter",                      50,  3600, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"bump-subcritical",            50,   300, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"bump-transcritical",          50,   200, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"bump-shock",                  50,   800, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"macdonald",                  100,  3000, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"macdonald-darcy",            100,  3000, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"macdonald-super",            100,  1200, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"macdonald-super-darcy",      100,  1200, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"macdonald-trans",            100,  2500, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"macdonald-trans-darcy",      100,  2500, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"macdonald-jump",             100,  2500, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"macdonald-jump-darcy",       100,  2500, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"macdonald-short-super",      100,   100, {{{0.1 , 1     }, {0.1 , 1     }}}, quick},
      {"macdonald-short-trans",      100,   300, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"macdonald-short-jump",       100,   400, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"macdonald-undulating",       100, 12000, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"macdonald-rain",             100,  3000, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"macdonald-rain-darcy",       100,  3000, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"macdonald-rain-super",       100,  1200, {{{0.1 , 1     }, {0.1 , 1     }}}},
      {"macdonald-rain-super-darcy", 100,  1200, {{{0.1 , 1     }, {0.1 , 1     }}}},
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
