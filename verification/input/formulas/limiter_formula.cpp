#include "verification/input/formulas/limiter_formula.hpp"

#include <atomic>
#include <charconv>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "verification/input/formulas/formula.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {

LimiterFormula::LimiterFormula(const std::string& text, std::string place)
    : text_(trimmed(text)), place_(std::move(place)) {
  static std::atomic<std::uint64_t> count = 0;
  id_ = ++count;
  try {
    for (const double r : trial_ratios()) (*this)(r);
  } catch (const std::runtime_error& refusal) {
    throw std::invalid_argument(refusal.what());
  }
  text_ = printable(text_);
}

double LimiterFormula::operator()(double r) const {
  // A parser serves one thread, so each thread has its own for the latest formulas.
  constexpr std::size_t most_kept = 8;
  thread_local std::vector<std::pair<std::uint64_t, Formula>> parsed;
  for (const auto& [id, formula] : parsed) {
    if (id == id_) return formula(r, 0, 0);
  }
  if (parsed.size() == most_kept) parsed.clear();
  return parsed.emplace_back(id_, Formula(text_, place_, NAN, {"r"})).second(r, 0, 0);
}

std::vector<double> LimiterFormula::trial_ratios() const {
  std::vector<double> all{0};
  const auto add = [&](double r) { all.insert(all.end(), {r, -r}); };
  for (int k = 1; k <= 8; ++k) add(k);
  for (int parts = 2; parts <= 128; parts *= 2) {
    for (int k = 1; k < 8 * parts; k += 2) add(1.0 * k / parts);
  }
  for (int k = 1; k <= 8 * 64; ++k) {
    for (const int sign : {1, -1}) add(std::exp2(sign * k / 8.0));
  }
  double last = 0;
  const char* const end = text_.data() + std::min(text_.size(), max_formula_length);
  for (const char* at = text_.data(); at < end; ++at) {
    double number = 0;
    if (!is_digit(*at) && *at != '.') continue;
    at = std::max(at, std::from_chars(at, end, number).ptr - 1);
    if (number > 0x1p64) continue;
    for (const double r : {number, number * (1 - 1e-9), number * (1 + 1e-9), (number + last) / 2})
      add(r);
    last = number;
  }
  return all;
}

}  // namespace shoal::verification
