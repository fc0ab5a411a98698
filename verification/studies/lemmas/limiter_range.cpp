#include "verification/studies/lemmas/limiter_range.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "verification/measures/balances/residual.hpp"
#include "verification/studies/lemmas/exact_limiter.hpp"

namespace shoal::verification::lemmas {
namespace {

double highest_phi(double r, double ceiling) { return std::clamp(2 * r, 0.0, ceiling); }

// With L - K = 1, and no depth below 1.
std::string counterexample(const LimiterFormula& formula, double r) {
  const double phi = formula(r), k = 1 + std::max(r, 0.0);
  return fmt::format(
      "phi({}) = {}, outside 0 to {}. A counterexample: with the depths J = {}, K = {} and L = {}, "
      "the face has {}, outside {} to {}",
      r, phi, highest_phi(r, 2), k - r, k, k + 1, k + phi / 2, k, k + highest_phi(r, 2) / 2);
}

reports::Figure range_figure(const LimiterFormula& formula, const std::string& name) {
  reports::Figure figure{name, "The limiter and its range", {"r"}, {"phi(r)"}};
  figure.caption = "The positivity lemma assumes that phi lies between 0 and the upper bound.";
  reports::Curve own{formula.text(), {}, {}},
      bound{"upper bound", {}, {}, reports::Curve::Style::reference};
  for (int k = -64; k <= 256; ++k) {
    const double r = k / 64.0;
    own.x.push_back(r);
    own.y.push_back(formula(r));
    bound.y.push_back(highest_phi(r, 2));
  }
  bound.x = own.x;
  figure.curves = {own, bound};
  return figure;
}

}  // namespace

std::optional<double> ratio_out_of_range(const LimiterFormula& formula, double ceiling) {
  const auto exact = exact_limiter(formula);
  for (const double r : formula.trial_ratios()) {
    const Number phi = exact ? exact(r) : Number(formula(r));
    const double slack = exact ? 0 : roundings * 0x1p-52 * std::min(std::abs(r), ceiling);
    if (phi < -slack || phi > highest_phi(r, ceiling) + slack) return r;
  }
  return {};
}

void check_limiter_range(reports::Report& report, const LimiterFormula& formula,
                         const std::string& name) {
  const std::optional<double> r = ratio_out_of_range(formula, 2);
  const bool exact = static_cast<bool>(exact_limiter(formula));
  reports::Check check = reports::at_most(
      "range of the " + name, r ? 1 : 0, 0,
      "Sections 2.2 and 3: the positivity lemma assumes that a face value lies between K and L, "
      "and within K - J of K. That is 0 <= phi(r) <= min(2, 2 r) for r > 0, and phi(r) = 0 for "
      "r <= 0.",
      "The limiter leaves the range that keeps depths positive.");
  check.reason = exact ? "An inequality: the value is 1 if it is ever broken."
                       : "An inequality: the value is 1 if it is broken by more than rounding.";
  check.arithmetic = exact ? "exact rationals" : "double";
  check.samples = std::ssize(formula.trial_ratios());
  check.where = r ? counterexample(formula, *r) : "at every r that was tried";
  report.checks.push_back(std::move(check));
  std::string file = name;
  std::ranges::replace(file, ' ', '-');
  report.figures.push_back(range_figure(formula, file));
}

}  // namespace shoal::verification::lemmas
