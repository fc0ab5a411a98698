// The options of `shoal explore`, and the command that shows a finding again.
#include <fmt/ranges.h>

#include <limits>

#include "verification/cli/command.hpp"
#include "verification/cli/signals.hpp"
#include "verification/input/text.hpp"
#include "verification/simulation/names.hpp"
#include "verification/studies/explore/explore.hpp"

namespace shoal::verification {
namespace {

const std::vector<std::string> scheme_flags{"--scheme",    "--limiter",    "--velocity-limiter",
                                            "--zeta-plus", "--zeta-minus", "--zeta",
                                            "--cfl",       "--floor",      "--simd"};

void refuse_among(const Arguments& args, const std::vector<std::string>& flags, const char* cause) {
  for (const std::string& flag : flags) {
    if (args.has(flag)) throw std::invalid_argument(flag + cause);
  }
}

reports::Report run_explore(const Arguments& args) {
  const bool outside = args.has("--solver");
  if (outside)
    refuse_among(args, scheme_flags, " is for our own schemes, and cannot go with --solver");
  if (!outside) refuse_among(args, {"--timeout"}, " needs --solver");
  if (args.has("CASE"))
    refuse_among(args, {"--seed", "--count", "--minutes"},
                 " is for a search, and cannot go with a case");

  std::string solver_flags;
  for (const auto& [flag, values] : args.given) {
    if (flag == "--solver" || flag == "--timeout" || std::ranges::count(scheme_flags, flag) > 0)
      solver_flags += fmt::format(" {} {}", flag, shell_word(values.back()));
  }
  constexpr double usual_timeout = 120;  // s
  constexpr long long most_cases = 1'000'000'000;
  const ExploreOptions options{
      .runners =
          outside
              ? program_runners(
                    {.command = command_words(args.text("--solver")),
                     .folder = args.out,
                     .timeout = args.number("--timeout", Range::positive).value_or(usual_timeout)})
              : scheme_runners(args.run),
      .solver = outside ? args.text("--solver") : name_of(args.run.scheme),
      .folder = args.out,
      .seed = static_cast<std::uint64_t>(
          args.integer("--seed", 0, std::numeric_limits<long long>::max()).value_or(1)),
      .count = args.integer("--count", 1, most_cases),
      .minutes = args.number("--minutes", Range::positive),
      .threads = args.provenance.threads,
      .takes_tasks = outside,
      .command =
          [&](const std::filesystem::path& file, const std::filesystem::path& out) {
            return fmt::format("{} explore {}{} --out {}", shell_word(args.program),
                               shell_word(file.string()), solver_flags, shell_word(out.string()));
          },
      .progress = !args.quiet,
      .cancel = cancel_with_program()};
  return args.has("CASE") ? explore(find_case(args.text("CASE")), options) : explore(options);
}

}  // namespace

Command explore_command() {
  std::vector<std::string> shared = scheme_flags;
  shared.emplace_back("--threads");
  return {
      .name = "explore",
      .summary = "Search for a solver's faults with random cases",
      .examples =
          "Each finding is a short case file, OUT/findings/NAME/case.json. Examples:\n"
          "  shoal explore --seed 7 --minutes 5\n"
          "  shoal explore --solver 'python3 examples/solvers/muscl.py' --count 100\n"
          "  shoal explore bay.json",
      .options = common_options(
          shared,
          {{.name = "CASE",
            .help = "Hold the solver to the laws on this case, instead of searching"},
           {"--solver", "COMMAND", "Another solver, as for `shoal suite`"},
           {"--seed", "N", "It decides the cases (default: 1)"},
           {"--count", "N", "Stop after so many cases (default: 200, unless --minutes is given)"},
           {"--minutes", "M", "Stop after so long"},
           {"--timeout", "S", "Seconds allowed for each run of --solver (default: 120)"}}),
      .run = run_explore,
      .outlives_signal = true};
}

}  // namespace shoal::verification
