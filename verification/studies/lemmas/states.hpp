// Random states of each kind that a statement is about.
#pragma once

#include "scheme/detail/random.hpp"
#include "verification/measures/balances/sample.hpp"

namespace shoal::verification::lemmas {

using shoal::detail::Random;

struct Recipe {
  Settings settings;
  Index cells;  // at least 3 x 2
  int bits = 44;
  // Bit 0: a uniform grid. Of every three, two have solid cells.
  int variant = 0;
  Random random{0};
};

Sample moving_water(Recipe recipe);  // wet, over a rough bed, between walls or periodic
Sample drying_water(Recipe recipe);  // under `robust`, most have dry cells and a long step
Sample half_upwind(Recipe recipe);   // on a grid and with a limiter that the entropy theorem covers
Sample flat_periodic(Recipe recipe);    // and without solid cells
Sample uniform_stream(Recipe recipe);   // one velocity, rough depths, no force
Sample open_water(Recipe recipe);       // with open, level and discharge sides, and a floor
Sample calm_open_water(Recipe recipe);  // subcritical, with open, level and discharge sides alone
Sample sourced_water(
    Recipe recipe);  // open water with rain; every other one with losses that dry cells
Sample still_lake(Recipe recipe);  // under `robust`, with dry islands
Sample hard_state(Recipe recipe);  // depth ratios of 1e12, and the longest step that is claimed
Sample past_the_bound(
    Recipe recipe);  // the worst case of the positivity lemma, with a step 1 % too long
Sample rough_bed(Recipe recipe);   // with Manning friction and thin water
Sample sheet_flow(Recipe recipe);  // uniform, with friction, and 1 to 1e-12 m deep

}  // namespace shoal::verification::lemmas
