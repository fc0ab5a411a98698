#include <catch2/catch.hpp>

#include "verification/cases/case.hpp"
#include "verification/simulation/names.hpp"
#include "verification/simulation/simulate.hpp"
#include "verification/studies/lemmas/exact_limiter.hpp"
#include "verification/studies/lemmas/limiter_range.hpp"
#include "verification/studies/lemmas/verify.hpp"

namespace shoal::verification::lemmas {
namespace {

const char* const typed_superbee = "max(0, min(2*r, 1), min(r, 2))";

LimiterChoice typed(const std::string& text) { return {text, "limiter"}; }

std::map<std::string, reports::Check> verified(Scheme scheme, const std::string& depth,
                                               const std::string& velocity = "") {
  VerifyOptions options{.quick = true, .scheme = scheme, .limiter = typed(depth)};
  if (!velocity.empty()) options.velocity_limiter = typed(velocity);
  std::map<std::string, reports::Check> checks;
  for (const reports::Check& check : verify(options).checks) checks[check.name] = check;
  return checks;
}

}  // namespace

TEST_CASE("a limiter that does not parse or has no value is refused, with the place") {
  for (const auto& [text, words] :
       std::map<std::string, std::string>{{"max(0, min(1, r)", "parenthesis"},
                                          {"max(0, x)", "position 7"},
                                          {"g*r", "position 0"},
                                          {"sqrt(r)", "is NaN at r = -1"},
                                          {"max(0, sqrt(r - 0.25))", "is NaN at r = 0"},
                                          {"2*r/(1 + r)", "is infinite at r = -1"},
                                          {"exp(r)", "is infinite at r = "},
                                          {"0,5*r", "comma"},
                                          {"korn", "'koren'"},
                                          {"superbee", "a formula in r"},
                                          {"", "unknown limiter"}}) {
    CAPTURE(text);
    CHECK_THROWS_AS(typed(text), std::invalid_argument);
    CHECK_THROWS_WITH(typed(text), Catch::Contains(words));
  }
  for (const std::string& name : limiter_names()) CHECK(typed(name) == limiter_named(name));
  CHECK(typed(" r ").text() == "r");
}

TEST_CASE("a rational formula is evaluated without rounding") {
  const auto at = [](const char* text, const Number& r) {
    return exact_limiter(LimiterFormula(text, ""))(r);
  };
  const Number third = Number(1) / 3;
  CHECK((at("(r + abs(r))/(1 + abs(r))", third) == Number(1) / 2));
  CHECK((at("r > 0 ? (r^2 + r)/(r^2 + 1) : 0", third) == Number(2) / 5));
  CHECK((at("r > 0 && r < 1 ? 1/3 : -r^2", -third) == Number(-1) / 9));
  CHECK((at("max (0, min(2*r, (2 + r)/3, 2))", 2) == Number(4) / 3));
  CHECK((at("max(0, min(1, 2*r/(1 + r)))", -1) == 0));
  for (const char* text : {"tanh(max(r, 0))", "max(r, 0)^0.5", "pi*min(abs(r), 0.5)"})
    CHECK_FALSE(exact_limiter(LimiterFormula(text, "")));
}

TEST_CASE("a limiter that leaves its range is found out, however little or briefly") {
  const auto leaves = [](const char* text) { return ratio_out_of_range({text, ""}, 2); };
  for (const char* text : {typed_superbee, "0", "max(0, min(2*r, 2))", "2*tanh(max(r, 0))",
                           "(r + abs(r))/(1 + abs(r))", "max(0, min(2*r, (2 + r)/3, 2))"})
    CHECK_FALSE(leaves(text));
  CHECK(leaves("1") == 0);
  CHECK(leaves("max(0, min(r, 3))") == 3);
  CHECK(leaves("(r^2 + r)/(r^2 + 1)") == -2);
  CHECK(leaves("max(0, min(1, 2.000000000001*r))") == 0.25);
  CHECK(leaves("max(0, min(1, r)) + 1e-15*max(r, 0)").value() > 1e14);
  CHECK(leaves("r > 0.3 && r < 0.30001 ? 1 : 0").value() == Approx(0.3));
}

TEST_CASE("the lemmas hold exactly for a limiter in range, and fail for one outside") {
  const auto sound = verified(Scheme::segregated, typed_superbee, "max(0, min(1, r))");
  for (const auto& [name, check] : sound) {
    CAPTURE(name);
    CHECK(check.verdict == reports::Verdict::pass);
  }
  CHECK(sound.contains("positivity: paper, rational"));
  CHECK(sound.contains("range of the velocity limiter"));
  CHECK_FALSE(sound.contains("entropy condition on face values: paper, rational"));
  CHECK(verified(Scheme::first_order, "max(0, min(1, r))")
            .at("entropy condition on face values: paper, rational")
            .verdict == reports::Verdict::pass);

  const auto steep = verified(Scheme::segregated, "max(0, min(3*r, 1))");
  CHECK(steep.at("range of the limiter").verdict == reports::Verdict::fail);
  CHECK_THAT(steep.at("range of the limiter").where, Catch::Contains("phi(0.25) = 0.75"));
  CHECK(steep.at("convexity of face values: paper, double").verdict == reports::Verdict::fail);
  CHECK(steep.at("mass conservation: paper, rational").verdict == reports::Verdict::pass);
}

TEST_CASE("the paper's limiter as a formula gives the vortex's errors of the built-in one") {
  RunOptions options{.scheme = Scheme::second_order, .cells = Cells{32, 32}};
  const reports::Run built_in = simulate(find_case("vortex"), options).run;
  choose_limiter(options, "max(0, min(1, 2*r))");
  const reports::Run formula = simulate(find_case("vortex"), options).run;
  CHECK(formula.settings.at("limiter") == "max(0, min(1, 2*r))");
  CHECK_FALSE(formula.settings.contains("velocity_limiter"));
  for (const char* field : {"h", "u"})  // they differ by rounding, in a few hundred steps
    CHECK(formula.errors.at(field).l1 == Approx(built_in.errors.at(field).l1).epsilon(1e-10));
}

}  // namespace shoal::verification::lemmas
