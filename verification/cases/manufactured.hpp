// Exact solutions given as formulas, and the sources that make any such formulas a solution.
#pragma once

#include <optional>
#include <string>

#include "verification/cases/case.hpp"
#include "verification/input/formulas/formula.hpp"

namespace shoal::verification {

struct ExactFormulas {
  Formula surface;  // the depth, or the level
  bool is_level = false;
  std::optional<Formula> u = {}, v = {};
};
void set_exact(Case& subject, const ExactFormulas& formulas);

// The water outside is that of the case's exact solution.
Boundary exact_boundary(const Case& subject);

struct Manufactured {
  ExactFormulas exact;
  std::optional<Formula> bed = {};
  std::optional<Formula> friction = {};  // the coefficient of the law that the case has
};

// Gives a case with a grid, a bed, friction, sides and an end time its sources, as functions and as
// text. Unless it is `trusted`, first refuses a kink, a dry point, or a wall or a periodic side
// that the formulas do not fit. `place` starts those messages.
void manufacture(Case& subject, const Manufactured& formulas, const std::string& place,
                 bool trusted = false);

}  // namespace shoal::verification
