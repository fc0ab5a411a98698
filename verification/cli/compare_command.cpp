// The options of `shoal compare`, and what `dispersion` and `converge` share with it.
#include <fmt/ranges.h>

#include <algorithm>

#include "verification/cli/command.hpp"
#include "verification/simulation/names.hpp"
#include "verification/studies/compare/compare.hpp"

namespace shoal::verification {
namespace {

Option list_option(const char* name, const char* help, std::vector<std::string> choices = {}) {
  return {name, "LIST", help, std::move(choices), false, true, true};
}

// "python3 muscl.py": a legend has no room for the folders.
std::string without_folders(std::vector<std::string> words) {
  for (std::string& word : words) {
    const std::filesystem::path path = word;
    if (std::error_code ignored; is_regular_file(path, ignored)) word = path.filename();
  }
  return fmt::to_string(fmt::join(words, " "));
}

std::vector<std::shared_ptr<Runner>> outside_solvers(const Arguments& args) {
  check_solver_options(args, {});
  const std::vector<std::string> words = args.texts("--solver");
  std::vector<OutsideSolver> given;
  std::vector<std::string> names;
  for (const std::string& word : words) {
    const auto folder = args.out / "runs" / fmt::format("solver-{}", given.size() + 1);
    const OutsideSolver& solver = given.emplace_back(outside_solver(args, word, folder));
    names.push_back(solver.is_function ? word : without_folders(solver.options.command));
  }
  std::vector<std::shared_ptr<Runner>> solvers;
  for (std::size_t k = 0; k < words.size(); ++k) {
    given[k].options.name = std::ranges::count(names, names[k]) > 1 ? words[k] : names[k];
    solvers.push_back(given[k].make(given[k].options));
  }
  return solvers;
}

reports::Report run_compare(const Arguments& args) {
  CompareOptions options{lineup_of(args), args.meshes};
  options.repeats =
      static_cast<int>(args.integer("--repeats", 1, most_repeats).value_or(options.repeats));
  if (args.has("--through")) {
    const std::vector<double> point = args.numbers("--through");
    if (point.size() != 2)
      throw std::invalid_argument(spelt("--through") + " takes X,Y, such as 0.8,0.8");
    options.through = {point[0], point[1]};
  }
  return compare(args.subject(), options);
}

}  // namespace

std::vector<Option> lineup_options(const std::vector<Option>& own) {
  std::vector<Option> options{
      list_option("--scheme", "Schemes (default: robust, unless there are only outside solvers)",
                  scheme_names()),
      list_option("--limiter", "Limiters, as for `shoal run`. Commas in brackets do not split it"),
      list_option("--velocity-limiter", "The same for the velocities alone"),
      list_option("--zeta", "Stabilisations, in m/s"),
      list_option("--cfl", "Courant numbers of the adaptive step"),
      {"--dt", "LIST", "Fixed time steps, in seconds"},
      {.name = "--solver",
       .value = "COMMAND",
       .help = "An outside solver, as for `shoal suite`; it may be repeated",
       .many = true},
      {"--timeout", "S", "Seconds allowed for each run of a --solver (default: 600)"}};
  options.insert(options.end(), own.begin(), own.end());
  for (Option& option : common_options({"--threads", "--simd"}))
    options.push_back(std::move(option));
  return options;
}

Lineup lineup_of(const Arguments& args) {
  Lineup lineup;
  lineup.run.end_time = args.run.end_time;
  lineup.run.floor = args.run.floor;
  lineup.run.sampling = args.run.sampling;
  lineup.run.threads = args.run.threads;
  lineup.run.simd = args.run.simd;
  lineup.run.progress = args.run.progress;
  lineup.run.cancel = args.front.with_program;
  std::ranges::transform(args.texts("--scheme"), std::back_inserter(lineup.schemes), scheme_named);
  lineup.limiters = args.texts("--limiter");
  lineup.velocity_limiters = args.texts("--velocity-limiter");
  lineup.zetas = args.numbers("--zeta", Range::not_negative);
  lineup.cfls = args.numbers("--cfl", Range::positive);
  lineup.dts = args.steps;
  lineup.solvers = outside_solvers(args);
  return lineup;
}

// A comparison with one entry, since that holds another solver to the checks of `grade`.
reports::Report converge_outside(const Arguments& args) {
  if (args.meshes.size() == 1)
    throw std::invalid_argument(spelt("--cells") + " needs two or more meshes");
  CompareOptions options{lineup_of(args), args.meshes};
  options.repeats = 1;
  const Case subject = args.subject();
  reports::Report report = compare(subject, options);
  report.title =
      fmt::format("Convergence of {} with {}", subject.name, options.lineup.solvers[0]->name());
  return report;
}

Command compare_command() {
  std::vector<Option> own =
      common_options({"CASE", "--end-time", "--floor", "--sampling"},
                     {{"--cells", "LIST",
                       "Meshes, each N or NXxNY (default: the case's, its half and its quarter)"},
                      {"--repeats", "N", "Each time is the median of so many runs (default: 3)"},
                      {.name = "--through",
                       .value = "X,Y",
                       .help = "The profiles pass through this point (default: the middle)",
                       .list = true}});
  return {.name = "compare",
          .summary = "Compare schemes, limiters and outside solvers on one case",
          .examples =
              "Every combination of the lists runs on every mesh. Examples:\n"
              "  shoal compare vortex --cells 32,64,128 --scheme second-order,robust\n"
              "  shoal compare riemann --scheme second-order --limiter paper,koren --cfl 0.2,0.4\n"
              "  shoal compare bay.json --scheme robust --solver ./mine --solver ./theirs",
          .options = lineup_options(own),
          .run = run_compare,
          .many_meshes = true};
}

}  // namespace shoal::verification
