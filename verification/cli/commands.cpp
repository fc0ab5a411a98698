// The commands for our own schemes: their options and help, and the call of each study.
#include <fmt/ranges.h>

#include <algorithm>
#include <limits>

#include "reports/record/json.hpp"
#include "verification/cli/command.hpp"
#include "verification/measures/checks.hpp"
#include "verification/simulation/names.hpp"
#include "verification/studies/converge/converge.hpp"
#include "verification/studies/lemmas/verify.hpp"
#include "verification/studies/reproduce/study.hpp"
#include "verification/studies/run/run.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

std::vector<Option> with_checkpoint_options(std::vector<Option> options) {
  options.push_back({"--checkpoint-every", "SECONDS",
                     "Save the state this often, in wall time. Ctrl-C and SIGTERM always save it"});
  options.push_back({"--resume", "", "Continue from the checkpoint in --out, or extend it"});
  return options;
}

CheckpointOptions checkpoints_of(const Arguments& args) {
  return {args.number("--checkpoint-every", Range::positive), args.has("--resume"), args.quiet};
}

RunOptions saving_when_stopped(const Arguments& args) {
  RunOptions options = args.run;
  options.cancel = args.front.with_checkpoint;
  return options;
}

Command cases_command() {
  const auto run = [](const Arguments&) {
    std::size_t width = 0;
    for (const Case& known : built_in_cases()) width = std::max(width, known.name.size());
    std::string text =
        "Cases, with their default mesh (* has a solution to measure errors against)\n";
    for (std::size_t group = 0; group < group_titles.size(); ++group) {
      text += fmt::format("\n{}\n", group_titles[group]);
      for (const Case& known : built_in_cases()) {
        if (known.group != Group(group)) continue;
        text +=
            fmt::format("  {:<{}}  {:>9} {} {}\n", known.name, width,
                        mesh_name(cells_of(known, {})), known.exact ? '*' : ' ', known.description);
      }
    }
    const std::array schemes{"The paper's: segregated forward Euler, upwind",
                             "The paper's: segregated forward Euler, MUSCL",
                             "The paper's: Heun, MUSCL",
                             "The default: true dry cells, stable in still water, adaptive step"};
    text += "\nSchemes\n";
    for (std::size_t k = 0; k < schemes.size(); ++k) {
      text += fmt::format("  {:<{}}  {}\n", scheme_names()[k], width, schemes[k]);
    }
    fmt::print("{}\nLimiters\n  {}\n", text, fmt::join(limiter_names(), ", "));
    return reports::Report();
  };
  return {.name = "cases",
          .summary = "List the built-in cases and the schemes",
          .run = run,
          .publishes = false};
}

Command run_command() {
  const auto run = [](const Arguments& args) {
    const Case subject = args.subject();
    return run_case(subject, saving_when_stopped(args), output_of(args), checkpoints_of(args),
                    args.has("--monitor"));
  };
  return {.name = "run",
          .summary = "Run one simulation",
          .examples =
              "The default scheme is robust. Examples:\n"
              "  shoal run vortex --cells 128\n"
              "  shoal run partial-dam-break --cells 200 --every 1 --animate\n"
              "  mpirun -n 4 shoal run valley.json --checkpoint-every 600 --resume",
          .options = with_checkpoint_options(simulation_options(common_options(
              {"--format"},
              {{"--every", "T", "Write the fields every T seconds of simulated time"},
               {"--animate", "", "Make animation.gif"},
               {"--monitor", "",
                "Record and plot volume, least depth, CFL number and energy over time"}}))),
          .run = run,
          .parallel = true};
}

Command converge_command() {
  std::vector<Option> options = with_checkpoint_options(simulation_options());
  *std::ranges::find(options, "--cells", &Option::name) = {
      "--cells", "LIST", "Meshes, each N or NXxNY (default: the case's, its half and its quarter)"};
  *std::ranges::find(options, "--dt", &Option::name) = {
      "--dt", "LIST",
      "A fixed time step, in seconds; several, on one mesh, give the order in time"};
  // Scripts pass run and converge the same options.
  options.push_back(
      {"--format", "FORMAT", "No effect: converge writes no fields", {"netcdf", "csv", "none"}});
  options.push_back({"--solver", "COMMAND", "Another solver, as for `shoal suite`"});
  options.push_back({"--timeout", "S", "Seconds allowed for each run of --solver (default: 600)"});
  const auto run = [](const Arguments& args) {
    check_solver_options(args, {"--scheme", "--limiter", "--velocity-limiter", "--zeta", "--floor",
                                "--dt", "--cfl", "--simd", "--checkpoint-every", "--resume"});
    if (args.has("--solver")) return converge_outside(args);
    if (args.steps.size() > 1) {
      if (args.meshes.size() > 1 || args.has("--resume") || args.has("--checkpoint-every"))
        throw std::invalid_argument(
            fmt::format("a list in {} takes one mesh in {}, and no checkpoints", spelt("--dt"),
                        spelt("--cells")));
      return converge_in_time(args.subject(), args.run, args.steps);
    }
    return converge(args.subject(),
                    {saving_when_stopped(args), args.meshes, args.out, checkpoints_of(args)});
  };
  return {.name = "converge",
          .summary = "Measure errors and observed orders on a series of meshes",
          .examples =
              "The default scheme is robust. Without an exact solution, three meshes give\n"
              "Richardson's estimate. Examples:\n"
              "  shoal converge vortex --cells 32,64,128\n"
              "  shoal converge vortex --cells 32 --dt 0.008,0.004,0.002\n"
              "  shoal converge riemann --scheme second-order --cells 100,200,400",
          .options = options,
          .run = run,
          .many_meshes = true,
          .parallel = true};
}

Command reproduce_command() {
  return {
      "reproduce", "Reproduce the paper's tables and figures, and test its claims",
      "  shoal reproduce\n  shoal reproduce --quick --out out/quick",
      common_options({"--threads", "--simd"},
                     {{"--quick", "", "Use small meshes: seconds instead of a minute or two"}}),
      [](const Arguments& args) { return reproduce::whole_paper(args.has("--quick"), args.run); }};
}

Command verify_command() {
  const auto run = [](const Arguments& args) {
    const auto seed = args.integer("--seed", 0, std::numeric_limits<long long>::max());
    return verify({seed ? static_cast<std::uint64_t>(*seed) : VerifyOptions().seed,
                   args.has("--quick"), args.run.threads, args.run.simd, args.run.cancel,
                   args.has("--scheme") ? std::optional(args.run.scheme) : std::nullopt,
                   args.run.limiter, args.run.velocity_limiter});
  };
  return {"verify", "Check the schemes' discrete properties",
          "shoal verify\nshoal verify --quick --seed 7 --simd scalar\n"
          "shoal verify --scheme second-order --limiter 'max(0, min(1, r))'",
          common_options({"--scheme", "--limiter", "--velocity-limiter", "--threads", "--simd"},
                         {{"--seed", "N", "The seed of the random states; by default 1"},
                          {"--quick", "", "Fewer states, and smaller runs"}}),
          run};
}

Command report_command() {
  // Beside the file, but never over another report.
  const auto default_out = [](const Arguments& args) {
    const auto file = std::filesystem::absolute(args.text("FILE"));
    if (file.filename() == "report.json") return file.parent_path();
    return file.parent_path() / (file.stem().string() + "-report");
  };
  return {"report",
          "Draw the page, figures and tables of a report.json again",
          "  shoal report out/reproduce/report.json\n  shoal report old.json --out out/old",
          {{.name = "FILE", .help = "A report.json", .required = true}},
          [](const Arguments& args) { return reports::read_report(args.text("FILE")); },
          default_out};
}

}  // namespace

OutputOptions output_of(const Arguments& args) {
  OutputOptions output{args.out,
                       {},
                       args.number("--every", Range::positive),
                       args.has("--animate"),
                       args.provenance.command};
  if (args.text("--format", "netcdf") == "netcdf") output.format = reports::FieldFormat::netcdf;
  if (args.text("--format") == "csv") output.format = reports::FieldFormat::csv;
  if (output.every && !output.format && !output.animate) {
    throw std::invalid_argument(fmt::format("{} writes snapshots, which {} leaves out",
                                            spelt("--every"), option_with("format", "none")));
  }
  return output;
}

std::vector<Command> all_commands() {
  return {cases_command(),     run_command(),     converge_command(), reproduce_command(),
          verify_command(),    regress_command(), report_command(),   exact_command(),
          grade_command(),     suite_command(),   explore_command(),  compare_command(),
          dispersion_command()};
}

}  // namespace shoal::verification
