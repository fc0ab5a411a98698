#include "verification/studies/compare/lineup.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <stdexcept>

#include "verification/runners/scheme_runner.hpp"
#include "verification/simulation/names.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

// One value of a list: what it adds to a label, and to the options.
struct Variant {
  std::string words;
  std::function<void(RunOptions&)> apply;
};

template <class Value, class Choose>
std::vector<Variant> variants_of(const std::vector<Value>& values, const char* prefix,
                                 Choose choose) {
  std::vector<Variant> variants;
  variants.reserve(values.size());
  for (const Value& value : values) {
    variants.push_back({fmt::format(", {}{}", prefix, value),
                        [choose, value](RunOptions& run) { choose(run, value); }});
  }
  return variants;
}

// The dimensions of a comparison, besides the scheme.
std::vector<std::vector<Variant>> dimensions_of(const Lineup& lineup) {
  return {variants_of(lineup.limiters, "", choose_limiter),
          variants_of(lineup.velocity_limiters, "velocities ", choose_velocity_limiter),
          variants_of(lineup.zetas, "zeta ", [](RunOptions& run, double z) { run.zeta = z; }),
          variants_of(lineup.cfls, "cfl ", [](RunOptions& run, double cfl) { run.cfl = cfl; }),
          variants_of(lineup.dts, "dt ", [](RunOptions& run, double dt) { run.dt = dt; })};
}

std::vector<Contender> each_with(const std::vector<Contender>& contenders,
                                 const std::vector<Variant>& variants) {
  std::vector<Contender> all;
  for (const Contender& contender : contenders) {
    for (const Variant& variant : variants) {
      Contender& varied = all.emplace_back(contender);
      varied.label += variant.words;
      variant.apply(varied.ours.value());
    }
  }
  return all;
}

// A flow that blows up may shorten its step until the run refuses to go on. That is no bad input.
Answer scheme_answer(const Case& subject, const Request& request, RunOptions options,
                     std::vector<Observer> observers) {
  bool stepped = false;
  observers.emplace_back([&](Solver& solver) { stepped = solver.steps() > 0; });
  try {
    return SchemeRunner(options, std::move(observers)).run(subject, request);
  } catch (const std::invalid_argument& refusal) {
    if (!stepped) throw;
    options.cells = request.cells;
    return {.status = Answer::Status::failed,
            .reason = "broke down",
            .detail = refusal.what(),
            .run = planned_run(subject, options)};
  }
}

}  // namespace

Answer Contender::run(const Case& subject, const Request& request,
                      std::vector<Observer> observers) const {
  Answer answer = ours ? scheme_answer(subject, request, *ours, std::move(observers))
                       : outside->run(subject, request);
  if (answer.status == Answer::Status::skipped) {
    answer.run.settings["skipped"] = answer.reason;
    answer.reason = "skipped: " + answer.reason;
  } else {
    answer.run = run_or_breakdown(answer);
    answer.detail = answer.run.breakdown;
    if (answer.done() && !answer.detail.empty()) {
      answer.status = Answer::Status::failed;
      answer.reason = "not finite";
    }
  }
  answer.run.settings["label"] = label;
  return answer;
}

std::vector<Contender> contenders_of(const Lineup& lineup) {
  auto dimensions = dimensions_of(lineup);
  std::erase_if(dimensions, [](const auto& variants) { return variants.empty(); });
  std::vector<Scheme> schemes = lineup.schemes;
  if (schemes.empty() && (lineup.solvers.empty() || !dimensions.empty()))
    schemes = {lineup.run.scheme};

  auto count = static_cast<double>(schemes.size());
  for (const auto& variants : dimensions) count *= static_cast<double>(variants.size());
  count += static_cast<double>(lineup.solvers.size());
  if (count > most_contenders) {
    throw std::invalid_argument(
        fmt::format("the lists make {} combinations; the limit is {}", count, most_contenders));
  }

  std::vector<Contender> all;
  for (const Scheme scheme : schemes)
    all.emplace_back(Contender{name_of(scheme), lineup.run}).ours->scheme = scheme;
  for (const auto& variants : dimensions) all = each_with(all, variants);
  if (!all.empty() && all[0].ours->dt && all[0].ours->cfl) {
    throw std::invalid_argument(
        fmt::format("{} fixes the time step and {} adapts it: give only one", option_name("dt"),
                    option_name("cfl")));
  }
  for (const auto& solver : lineup.solvers) all.push_back({solver->name(), {}, solver});

  std::set<std::string> labels;
  for (const Contender& contender : all) {
    if (!labels.insert(contender.label).second)
      throw std::invalid_argument(fmt::format("'{}' is listed twice", contender.label));
  }
  return all;
}

}  // namespace shoal::verification
