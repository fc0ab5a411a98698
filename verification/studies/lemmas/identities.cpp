// The statements that hold for a single step, and the states on which each is tried.
#include <fmt/format.h>

#include <exception>

#include "verification/simulation/names.hpp"
#include "verification/studies/lemmas/arithmetic.hpp"
#include "verification/studies/lemmas/exact_limiter.hpp"
#include "verification/studies/lemmas/limiter_range.hpp"
#include "verification/studies/lemmas/states.hpp"

namespace shoal::verification::lemmas {
namespace {

// Who makes a claim.
enum Claimant : unsigned { by_euler = 1, by_heun = 2, by_robust = 4, by_paper = 3, by_all = 7 };

struct Claim {
  Property property;
  const char* name;
  unsigned claimants;
  Sample (*draw)(Recipe);
  const char* statement;
  // The built-in limiters with which the paper's schemes are tried, unless the user chooses.
  bool (*tries)(Limiter) = [](Limiter) { return true; };
  // Which of the user's it is claimed for.
  bool (*assumes)(const LimiterChoice&) = [](const LimiterChoice&) { return true; };
};

bool is_convex(Limiter limiter) { return limiter != Limiter::fifth_order; }
bool is_half_upwind(Limiter limiter) { return is_convex(limiter) && limiter != Limiter::koren; }
bool is_papers(Limiter limiter) { return limiter == Limiter::paper; }

const std::vector<Claim>& all_claims() {
  static const std::vector<Claim> claims{
      {Property::mass, "mass conservation", by_all, drying_water,
       "Section 2: d_t h + div(h u) = 0 in each cell and stage, and the volume is constant."},
      {Property::volume, "volume balance", by_all, open_water,
       "With open, level, discharge, inflow and far-field sides and a depth floor, the volume "
       "changes by exactly the inflow that the solver reports."},
      {Property::sources, "volume balance with sources", by_all, sourced_water,
       "With rain, infiltration and a point source, the volume changes by exactly what the solver "
       "reports; and rain that grows linearly in time delivers its integral."},
      {Property::duality, "div-grad duality", by_paper, moving_water,
       "Section 2.2: sum |K| xi div(h u) + sum |D| h u d xi = 0, with the stepper's own divergence "
       "and gradient."},
      {Property::dual_mass, "dual mass balance", by_all, drying_water,
       "Sections 2.2 and 2.3: the dual fluxes are means of the primal ones, and balance the mass "
       "of each dual cell in each stage."},
      {Property::steady_stream, "uniform velocity", by_all, uniform_stream,
       "Without a force, a uniform velocity stays uniform whatever the depths. This follows from "
       "the dual mass balance."},
      {Property::convexity, "convexity of face values", by_paper, moving_water,
       "Section 2.2: a face value lies between its two neighbours, and differs from the upwind one "
       "by at most the upwind slope. Not claimed for the fifth-order limiter.",
       is_convex},
      {Property::entropy_weights, "entropy condition on face values", by_euler, half_upwind,
       "Section 5: the upwind weight is at least 1/2. It holds for upwind, for the paper's limiter "
       "on a uniform grid, and for van Leer's with zeta+ <= 1.",
       is_half_upwind,
       [](const LimiterChoice& chosen) {
         return chosen.formula ? !ratio_out_of_range(*chosen.formula, 1)
                               : is_half_upwind(*chosen.built_in);
       }},
      {Property::momentum_balance, "momentum balance", by_paper, moving_water,
       "Sections 2.2 and 2.3: the momentum equation holds on each face and in each stage, with the "
       "stabilisation of section 6.3."},
      {Property::momentum, "momentum conservation", by_all, flat_periodic,
       "On a flat, wet, periodic domain, sum |D| h_D u is constant."},
      {Property::kinetic, "kinetic energy balance", by_euler, moving_water,
       "Section 3: the balance with its remainder R holds on each face. If zeta > 0 it gains the "
       "work of the stabilisation."},
      {Property::potential, "potential energy balance", by_euler, moving_water,
       "Section 3: the balance with its remainder r holds in each cell."},
      {Property::side_energy, "energy balance with sides", by_euler, calm_open_water,
       "With open, level and discharge sides, the kinetic balance holds in the half cell at each "
       "side. The total energy changes only by the remainders R and r, and by the flux through the "
       "sides at the levels that their conditions set."},
      {Property::pressure_velocity, "pressure-velocity summation", by_euler, moving_water,
       "Section 5: u . grad p + p div u sums by parts against any phi, with the stepper's own "
       "divergence and gradient."},
      {Property::lake, "lake at rest", by_all, still_lake,
       "Section 3: a step changes nothing if u = 0 and h + z is constant. Under robust the lake "
       "has dry islands."},
      {Property::positivity, "positivity", by_all, hard_state,
       "Section 3: depths stay positive at the CFL bound, with depth ratios of 1e12 and any "
       "limiter but the fifth-order one. Under robust none is negative, with dry cells and any "
       "step.",
       is_convex},
      {Property::counter_example, "positivity bound is sharp", by_euler, past_the_bound,
       "A step 1 % beyond the CFL bound makes a depth negative, which shows that the check of "
       "positivity can fail.",
       is_papers, [](const LimiterChoice& chosen) { return chosen == Limiter::paper; }},
      {Property::friction, "friction slows the flow", by_all, rough_bed,
       "In a stage, friction slows each velocity that carries water, and reverses none."},
      {Property::thin_friction, "friction in vanishing depth", by_all, sheet_flow,
       "A step slows a uniform sheet of water, 1 to 1e-12 m deep, and never reverses it.",
       is_papers}};
  return claims;
}

bool is_friction(Property p) { return p == Property::friction || p == Property::thin_friction; }
bool is_inequality(Property p) {
  return is_friction(p) || p == Property::positivity || p == Property::counter_example;
}

bool is_assumed(const Claim& claim, const VerifyOptions& options) {
  return (!options.limiter || claim.assumes(*options.limiter)) &&
         (!options.velocity_limiter || claim.assumes(*options.velocity_limiter));
}

// The scheme's default comes first.
std::vector<LimiterChoice> tried_limiters(const Claim& claim, const VerifyOptions& options,
                                          Scheme scheme) {
  if (options.chooses_limiter()) return {options.limiter.value_or(default_limiter(scheme))};
  std::vector<LimiterChoice> all;
  for (const std::string& name : limiter_names()) {
    const Limiter limiter = limiter_named(name);
    if (scheme == Scheme::robust || claim.tries(limiter))
      all.emplace(limiter == default_limiter(scheme) ? all.begin() : all.end(), limiter);
  }
  return all;
}

std::vector<Settings> claimed_settings(const Claim& claim, const VerifyOptions& options,
                                       bool robust) {
  std::vector<Settings> all;
  for (const auto& [scheme, claimant] : {std::pair{Scheme::first_order, by_euler},
                                         {Scheme::segregated, by_euler},
                                         {Scheme::second_order, by_heun},
                                         {Scheme::robust, by_robust}}) {
    if ((claim.claimants & claimant) == 0 || (claimant == by_robust) != robust ||
        !options.covers(scheme) || !is_assumed(claim, options))
      continue;
    for (const LimiterChoice& limiter : tried_limiters(claim, options, scheme)) {
      // The two Euler schemes differ only in their default limiter, so one serves for each.
      const bool twin = claimant == by_euler && !options.scheme &&
                        (scheme == Scheme::first_order) != (limiter == Limiter::upwind);
      if (twin || !claim.assumes(limiter)) continue;
      set_limiters(all.emplace_back(Settings{.scheme = scheme}), limiter, options.velocity_limiter);
    }
  }
  return all;
}

// Exact numbers grow twentyfold in length with each stage, so `robust` gets few and small states.
std::vector<Recipe> recipes_for(const Claim& claim, const Arithmetic& arithmetic,
                                const VerifyOptions& options, bool robust) {
  const bool exact = arithmetic.epsilon == 0, costly = exact && robust;
  const bool slow = arithmetic.epsilon < std::numeric_limits<double>::epsilon();
  const bool every_depth = claim.property == Property::thin_friction;
  const int states = costly                          ? (options.quick ? 1 : 3)
                     : options.quick && !every_depth ? 2
                     : slow || options.quick         ? 6
                                                     : 12;
  Random random = Random(options.seed).branch(static_cast<std::uint64_t>(claim.property));
  std::vector<Recipe> recipes;
  for (const Settings& settings : claimed_settings(claim, options, robust)) {
    // In multiprecision, `robust` has most of its states with its default limiter.
    const int count = !(slow && robust) || recipes.empty() ? states : options.quick ? 0 : 1;
    for (int variant = 0; variant < count; ++variant) {
      random = random.branch(recipes.size());
      const Index cells = !costly ? arithmetic.cells : options.quick ? Index{3, 2} : Index{4, 3};
      recipes.push_back({settings, cells, exact ? 3 : 44, variant, random});
    }
  }
  return recipes;
}

std::string place_of(const Worst& worst, const Recipe& recipe) {
  const auto* formula = recipe.settings.limiter_function.target<LimiterFormula>();
  return fmt::format(
      "{} with {}, state {}, {}", name_of(recipe.settings.scheme),
      formula != nullptr ? formula->text() : name_of(*recipe.settings.limiter), recipe.variant,
      worst.what ? fmt::format("{} ({}, {})", worst.what, worst.at.i, worst.at.j) : "whole domain");
}

}  // namespace

void check_property(reports::Report& report, Property property, const Arithmetic& arithmetic,
                    const VerifyOptions& options, bool robust) {
  const Claim& claim = *std::find_if(all_claims().begin(), all_claims().end(),
                                     [&](const Claim& c) { return c.property == property; });
  const std::vector<Recipe> recipes = recipes_for(claim, arithmetic, options, robust);
  // Friction's cube root is iterated, which no rational survives.
  if (recipes.empty() || (is_friction(property) && arithmetic.epsilon == 0)) return;

  Worst all;
  std::string where;
  for (const Recipe& recipe : recipes) {
    options.cancel.poll();
    Worst worst;
    std::string trouble;
    try {
      worst = arithmetic.measure(property, claim.draw(recipe));
    } catch (const std::exception& error) {
      trouble = error.what();
    }
    if (worst.samples == 0) worst.see(NAN);
    if (all.yields_to(worst.value)) {
      all.value = worst.value;
      where = place_of(worst, recipe) + (trouble.empty() ? "" : ": " + trouble);
    }
    all.samples += worst.samples;
  }

  const bool strict = arithmetic.epsilon == 0 || is_inequality(property);
  reports::Check check = reports::at_most(
      fmt::format("{}: {}, {}", claim.name, robust ? "robust" : "paper", arithmetic.name),
      all.value, strict ? 0 : roundings * arithmetic.epsilon, claim.statement,
      is_inequality(property) ? "The inequality does not hold." : "");
  check.reason = is_inequality(property) ? "An inequality: the value is 1 if it is ever broken."
                 : strict ? "The limit is 0, since exact arithmetic leaves no residual."
                          : rounding_reason;
  check.arithmetic = arithmetic.detail;
  check.samples = all.samples;
  check.where =
      all.value == 0 ? fmt::format("no residual in any of the {} states", recipes.size()) : where;
  report.checks.push_back(std::move(check));
}

void check_identities(reports::Report& report, const VerifyOptions& options) {
  const std::string simd = options.simd.empty() ? simd_targets().front() : options.simd;
  std::vector arithmetics{in_rationals(), in_fifty_digits(),
                          in_double(production_step(simd), simd)};
  const auto is_rounded = [](const std::optional<LimiterChoice>& chosen) {
    return chosen && chosen->formula && !exact_limiter(*chosen->formula);
  };
  if (is_rounded(options.limiter) || is_rounded(options.velocity_limiter)) {
    arithmetics = {arithmetics.back()};
    report.notes.emplace_back("The formula is not rational, so it is checked only in doubles.");
  }
  for (const Claim& claim : all_claims()) {
    if (claim.property == Property::entropy_weights && !is_assumed(claim, options)) {
      report.notes.emplace_back(
          "The entropy theorem of section 5 does not cover this limiter: it needs phi(r) <= 1.");
    }
    for (const bool robust : {false, true}) {
      for (const Arithmetic& arithmetic : arithmetics)
        check_property(report, claim.property, arithmetic, options, robust);
    }
  }
}

}  // namespace shoal::verification::lemmas
