// A formula in x, y and t, typed by a user.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

namespace shoal::verification {

inline constexpr std::size_t max_formula_length = 4000;

// Copies share one parser, so call them all from one thread.
class Formula {
 public:
  // `place` starts every error message, and `gravity` is the value of the constant g, or NaN for
  // none. There may be other names for the variables, and fewer.
  Formula(const std::string& text, const std::string& place, double gravity,
          const std::vector<std::string>& variables = {"x", "y", "t"});

  double operator()(double x, double y, double t) const;  // throws unless the value is finite
  bool uses(const std::string& variable) const;
  const std::string& text() const;   // as the parser takes it
  const std::string& place() const;  // with the formula, to start a message

 private:
  struct Parsed;
  std::shared_ptr<Parsed> parsed_;
};

}  // namespace shoal::verification
