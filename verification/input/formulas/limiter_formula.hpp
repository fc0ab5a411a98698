// A limiter phi(r), typed by a user.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace shoal::verification {

// Unlike a Formula, it may be called from any thread.
class LimiterFormula {
 public:
  // Throws std::invalid_argument, starting with `place`, unless the text parses and is finite at
  // all its trial_ratios().
  LimiterFormula(const std::string& text, std::string place);

  double operator()(double r) const;  // throws unless the value is finite
  const std::string& text() const { return text_; }

  // Some 5,000 values of r, the simplest first: of both signs, from 2^-64 to 2^64, closely spaced
  // near 1, and around each number in the text.
  std::vector<double> trial_ratios() const;

 private:
  std::string text_, place_;
  std::uint64_t id_;  // which its copies share
};

}  // namespace shoal::verification
