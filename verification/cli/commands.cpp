// Each command: its options and help, and the call of its study.
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "reports/record/json.hpp"
#include "verification/cli/command.hpp"
#include "verification/cli/signals.hpp"
#include "verification/input/tables/table_syntax.hpp"
#include "verification/measures/checks.hpp"
#include "verification/runners/program_runner.hpp"
#include "verification/simulation/names.hpp"
#include "verification/studies/converge/converge.hpp"
#include "verification/studies/grade/grade.hpp"
#include "verification/studies/lemmas/verify.hpp"
#include "verification/studies/regress/regress.hpp"
#include "verification/studies/reproduce/study.hpp"
#include "verification/studies/run/run.hpp"
#include "verification/studies/suite/suite.hpp"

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

RunOptions saving_on_signals(RunOptions options) {
  options.cancel = cancel_with_checkpoint();
  return options;
}

OutputOptions output_of(const Arguments& args) {
  OutputOptions output{args.out,
                       {},
                       args.number("--every", Range::positive),
                       args.has("--animate"),
                       args.provenance.command};
  if (args.text("--format", "netcdf") == "netcdf") output.format = reports::FieldFormat::netcdf;
  if (args.text("--format") == "csv") output.format = reports::FieldFormat::csv;
  if (output.every && !output.format && !output.animate) {
    throw std::invalid_argument("--every writes snapshots, which --format none leaves out");
  }
  return output;
}

double time_of(const Arguments& args, const Case& subject) {
  return args.number("--time", Range::not_negative)
      .value_or(args.run.end_time.value_or(subject.end_time));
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
    const Case subject = find_case(args.text("CASE"));
    return run_case(subject, saving_on_signals(args.run), output_of(args), checkpoints_of(args),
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
  const auto run = [](const Arguments& args) {
    if (args.steps.size() > 1) {
      if (args.meshes.size() > 1 || args.has("--resume") || args.has("--checkpoint-every"))
        throw std::invalid_argument("a list in --dt takes one mesh in --cells, and no checkpoints");
      return converge_in_time(find_case(args.text("CASE")), args.run, args.steps);
    }
    return converge(find_case(args.text("CASE")),
                    {saving_on_signals(args.run), args.meshes, args.out, checkpoints_of(args)});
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
                   args.has("--quick"), args.run.threads, args.run.simd});
  };
  return {"verify", "Check the schemes' discrete properties",
          "shoal verify\nshoal verify --quick --seed 7 --simd scalar",
          common_options({"--threads", "--simd"},
                         {{"--seed", "N", "The seed of the random states; by default 1"},
                          {"--quick", "", "Fewer states, and smaller runs"}}),
          run};
}

Command regress_command() {
  const auto run = [](const Arguments& args) {
    std::set<std::filesystem::path> files;
    const auto is_new = [&](const std::filesystem::path& file) {
      return files.insert(weakly_canonical(absolute(file))).second;
    };
    for (const char* name : {"report.json", "index.html", "junit.xml"}) is_new(args.out / name);
    for (const std::string option : {"--baseline", "--history"}) {
      if (args.has(option) && (args.text(option).empty() || !is_new(args.text(option)))) {
        throw std::invalid_argument(option + " needs a file of its own");
      }
    }
    return regress({args.texts("CASE"), args.find("--tier"),
                    args.has("--scheme") ? std::optional(args.run.scheme) : std::nullopt,
                    args.find("--baseline"), args.find("--history"), args.find("--accept"),
                    args.run, args.provenance});
  };
  return {
      "regress", "Compare errors, orders and invariants with a baseline",
      "  shoal regress\n"
      "  shoal regress --tier nightly --history history.jsonl\n"
      "  shoal regress bay.json --baseline bay-baseline.json --accept \"First results\"",
      common_options(
          {"--scheme", "--threads", "--simd"},
          {{.name = "CASE",
            .help = "Case files or names (default: every built-in case)",
            .many = true},
           {"--tier",
            "TIER",
            "quick (the default), or nightly: the full meshes and verify",
            {"quick", "nightly"}},
           {"--baseline", "FILE", "The baseline (default: the built-in one)"},
           {"--accept", "REASON", "Write these results to the --baseline file, and record why"},
           {"--history", "FILE", "Append to this history, and plot accuracy and time per commit"}}),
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

Command exact_command() {
  const auto run = [](const Arguments& args) {
    const Case subject = find_case(args.text("CASE"));
    RunOptions options = args.run;
    options.end_time = time_of(args, subject);
    return write_exact(subject, options, output_of(args));
  };
  return {"exact", "Write the exact fields; at time 0, the initial state",
          "shoal exact vortex --cells 64 --time 0 --format csv\n"
          "shoal exact riemann --cells 400 --sampling point",
          common_options({"CASE", "--cells", "--sampling", "--format", "--end-time", "--threads"},
                         {{"--time", "T", "The time in seconds; by default the case's end time"}}),
          run};
}

std::array<double, 2> shift_of(const Arguments& args) {
  const std::string text = args.text("--shift", "0,0");
  const FieldViews parts = fields_of(text, ',');
  std::array<double, 2> shift{};
  for (std::size_t k = 0; k < std::min<std::size_t>(parts.size(), 2); ++k)
    shift[k] = parse_number(parts[k]).value_or(NAN);
  if (parts.empty() || parts.size() > 2 || !std::isfinite(shift[0] + shift[1]))
    throw std::invalid_argument(
        fmt::format("--shift takes X,Y in metres, such as -1.2,0, not '{}'", text));
  return shift;
}

Command grade_command() {
  const std::vector<std::string> row_orders{"south", "north", "west"};
  const auto run = [row_orders](const Arguments& args) {
    const Case subject = find_case(args.text("CASE"));
    const auto files = args.texts("FILE");
    SampleRequest request{time_of(args, subject), args.text("--columns")};
    if (args.has("--rows"))
      request.rows = static_cast<RowOrder>(std::ranges::find(row_orders, args.text("--rows")) -
                                           row_orders.begin());
    return grade(subject, {files.begin(), files.end()},
                 {request, args.run.sampling, args.number("--expect-order", Range::positive),
                  args.number("--expect-velocity-order", Range::positive),
                  args.number("--max-error", Range::not_negative),
                  args.number("--max-velocity-error", Range::not_negative), shift_of(args)});
  };
  return {
      "grade", "Judge another solver's output",
      "shoal grade vortex h32.csv h64.csv h128.csv --expect-order 2\n"
      "shoal grade vortex _output/fort.q0001 --sampling point\n"
      "shoal grade riemann out.dat --columns x,h,u --max-error 0.002\n"
      "shoal grade monai.json _output/gauge*.txt",
      common_options(
          {"CASE", "--sampling", "--end-time", "--threads"},
          {{.name = "FILE",
            .help = "One for each mesh: a table, NetCDF, VTK, Clawpack, ANUGA, SELAFIN, ESRI grid, "
                    "GeoTIFF, .npy or matrix. Or gauges' series",
            .required = true,
            .many = true},
           {"--time", "T", "The time of the fields in seconds; by default the case's end time"},
           {"--columns", "LIST", "What the columns hold, in order (x,y,-,h) or by name (h=wd,u=3)"},
           {"--shift", "X,Y", "Add these metres to the file's coordinates"},
           {"--rows", "SIDE", "Where the first row of a matrix lies (default: south)", row_orders},
           {"--expect-order", "P",
            "Fail if the depth's order on the finest meshes is under P - 0.2"},
           {"--expect-velocity-order", "P", "The same for the velocity"},
           {"--max-error", "E",
            "Fail if the depth's L1 error on the finest mesh, or the mean difference at a gauge, "
            "is over E"},
           {"--max-velocity-error", "E", "The same for the velocity"}}),
      run};
}

Command suite_command() {
  const auto run = [](const Arguments& args) {
    SuiteOptions options{.command = command_words(args.text("--solver")),
                         .folder = args.out,
                         .order = args.text("--order", "2") == "1" ? 1 : 2,
                         .quick = args.has("--quick"),
                         .sampling = args.run.sampling,
                         .progress = !args.quiet,
                         .cancel = cancel_with_program()};
    options.timeout = args.number("--timeout", Range::positive).value_or(options.timeout);
    const std::string list = args.text("--cases");
    for (const std::string_view name : fields_of(list, ',')) options.cases.emplace_back(name);
    if (args.has("--cases") && options.cases.empty())
      throw std::invalid_argument("--cases needs names or case files, such as riemann,bay.json");
    return suite(options);
  };
  return {"suite", "Drive another solver through the cases, and give a scorecard",
          "The command gets one more argument: a folder with task.json and initial.csv. It\n"
          "writes result.* there, or exits with 77 to skip the case. Examples:\n"
          "  shoal suite --solver 'python3 examples/solvers/muscl.py' --quick\n"
          "  shoal suite --solver ./mine --order 1 --cases riemann,vortex,bay.json",
          common_options(
              {"--sampling", "--threads"},
              {{.name = "--solver",
                .value = "COMMAND",
                .help = "The program and its arguments; no shell runs it",
                .required = true},
               {"--cases", "LIST", "Names or case files (default: the catalogue)"},
               {"--order",
                "P",
                "The solver's order on smooth flow; 2, the default, stands for higher ones too",
                {"1", "2"}},
               {"--quick", "", "Two meshes instead of three, and by default only the short cases"},
               {"--timeout", "S", "Seconds allowed for each run (default: 600)"}}),
          run};
}

}  // namespace

std::vector<Command> all_commands() {
  return {cases_command(),  run_command(),     converge_command(), reproduce_command(),
          verify_command(), regress_command(), report_command(),   exact_command(),
          grade_command(),  suite_command(),   explore_command()};
}

}  // namespace shoal::verification
