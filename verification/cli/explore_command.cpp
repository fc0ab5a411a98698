// The options of `shoal explore`, and the command that shows a finding again.
#include <fmt/ranges.h>

#include <limits>

#include "verification/cli/command.hpp"
#include "verification/input/text.hpp"
#include "verification/simulation/names.hpp"
#include "verification/studies/explore/explore.hpp"

namespace shoal::verification {
namespace {

const std::vector<std::string> scheme_flags{"--scheme",    "--limiter",    "--velocity-limiter",
                                            "--zeta-plus", "--zeta-minus", "--zeta",
                                            "--cfl",       "--floor",      "--simd"};

RunnerMaker explored_runners(const Arguments& args) {
  if (!args.has("--solver")) return scheme_runners(args.run);
  OutsideSolver solver = outside_solver(args, args.text("--solver"), args.out);
  constexpr double usual_timeout = 120;  // s
  if (!args.has("--timeout")) solver.options.timeout = usual_timeout;
  return program_runners(solver.options, solver.make);
}

reports::Report run_explore(const Arguments& args) {
  const bool outside = args.has("--solver");
  check_solver_options(args, scheme_flags);
  if (args.has("CASE"))
    args.refuse_any({"--seed", "--count", "--minutes"},
                    "is for a search, and cannot go with a case");

  std::string solver_flags;
  for (const auto& [flag, values] : args.given) {
    if (flag == "--solver" || flag == "--timeout" || std::ranges::count(scheme_flags, flag) > 0)
      solver_flags += fmt::format(" {} {}", flag, shell_word(values.back()));
  }
  constexpr long long most_cases = 1'000'000'000;
  const ExploreOptions options{
      .runners = explored_runners(args),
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
            if (args.front.again) return args.front.again(file.parent_path().filename());
            return fmt::format("{} explore {}{} --out {}", shell_word(args.program),
                               shell_word(file.string()), solver_flags, shell_word(out.string()));
          },
      .progress = !args.quiet,
      .cancel = args.front.with_program};
  return args.has("CASE") ? explore(args.subject(), options) : explore(options);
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
