#include "verification/studies/lemmas/verify.hpp"

#include <fmt/format.h>

#include "verification/studies/lemmas/arithmetic.hpp"
#include "verification/studies/lemmas/limiter_range.hpp"
#include "verification/studies/lemmas/runs.hpp"

namespace shoal::verification {
namespace lemmas {

// No sound run here takes more than 10,000 steps. An unstable one may shorten its step for ever.
Outcome Bench::run(const Case& subject, RunOptions chosen, const Observer& observer) const {
  constexpr std::int64_t most_steps = 30'000;
  const auto limit = [](Solver& s) {
    if (s.steps() > most_steps)
      throw Breakdown("the time step collapsed", s.steps(), s.time(), 0, 0);
  };
  chosen.threads = options.threads;
  chosen.simd = options.simd;
  chosen.cancel = options.cancel;
  return simulator(subject, chosen, {observer, limit});
}

RunOptions options_of(Scheme scheme, Cells cells) {
  RunOptions chosen;
  chosen.scheme = scheme;
  chosen.cells = cells;
  return chosen;
}

}  // namespace lemmas

void verify(reports::Report& report, const VerifyOptions& options) {
  using namespace lemmas;
  for (const auto& [choice, name] : {std::pair{options.limiter, "limiter"},
                                     std::pair{options.velocity_limiter, "velocity limiter"}}) {
    if (!choice) continue;
    report.notes.push_back(fmt::format("The {} is {}.", name, choice->text()));
    if (choice->formula) check_limiter_range(report, *choice->formula, name);
  }
  check_identities(report, options);
  if (options.chooses_limiter()) {
    report.notes.emplace_back(
        "The checks on whole runs are left out, since their tolerances hold only for the default "
        "limiters.");
    return;
  }
  const Bench bench{options};
  for (const auto check :
       {check_consistency, check_shock_speed, check_entropy, check_lake, check_island}) {
    for (const Scheme scheme : every_scheme) {
      if (options.covers(scheme)) check(report, bench, scheme);
    }
  }
  if (!options.covers(Scheme::robust)) return;
  check_ripples(report, bench);
  check_energy(report, bench);
}

reports::Report verify(const VerifyOptions& options) {
  reports::Report report;
  report.title = "The discrete properties of the schemes";
  report.notes = {fmt::format("Seed {}{}. Sections are those of the paper.", options.seed,
                              options.quick ? ", short form" : "")};
  verify(report, options);
  return report;
}

}  // namespace shoal::verification
