// A limiter as the user gives it: built in, or a formula.
#pragma once

#include <optional>
#include <string>

#include "shoal/settings.hpp"
#include "verification/input/formulas/limiter_formula.hpp"

namespace shoal::verification {

struct LimiterChoice {
  LimiterChoice(Limiter limiter) : built_in(limiter) {}
  // A name or a formula in r. Throws std::invalid_argument, which names `option`.
  LimiterChoice(const std::string& text, const std::string& option);

  std::string text() const;
  bool operator==(const LimiterChoice& other) const { return text() == other.text(); }

  std::optional<Limiter> built_in;  // one or the other
  std::optional<LimiterFormula> formula;
};

// Each function that this sets has a LimiterFormula as its target.
void set_limiters(Settings& settings, const std::optional<LimiterChoice>& depth,
                  const std::optional<LimiterChoice>& velocity);

}  // namespace shoal::verification
