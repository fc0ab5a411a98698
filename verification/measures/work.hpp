// The work of a step, counted and not timed, so that no noise touches it.
#pragma once

#include <functional>

#include "scheme/detail/engine/pass.hpp"
#include "shoal/settings.hpp"

namespace shoal::verification {

// For one cell: distinct operations that are not constant, and the bytes of distinct loads and
// stores. A comparison, selection, division or root is one operation.
struct Work {
  double operations = 0, bytes = 0;
};

// Of whatever `formulas` stores or branches on, in the numbers of counted.hpp.
Work counted_work(const std::function<void()>& formulas);

// Picks one of the production passes.
using Kernel = std::function<shoal::detail::Pass<double>(const shoal::detail::Passes<double>&)>;

// Plain passes are counted in smooth flow, and guarded ones with every guard at work.
struct Terrain {
  bool stretched = false, guarded = false, friction = false;
};

Work work_of(const Kernel& kernel, Settings settings, Terrain terrain);
double operations_of_step(const Settings& settings, Terrain terrain);

}  // namespace shoal::verification
