// The commands that judge any solver: their options and help, and the call of each study.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "reference/riemann.hpp"
#include "verification/cases/built_in.hpp"
#include "verification/cli/command.hpp"
#include "verification/input/tables/table_syntax.hpp"
#include "verification/studies/grade/grade.hpp"
#include "verification/studies/regress/regress.hpp"
#include "verification/studies/regress/solver_commit.hpp"
#include "verification/studies/suite/suite.hpp"

namespace shoal::verification {
namespace {

reference::Flow<double> riemann_state(const Arguments& args, const std::string& name) {
  std::vector<double> parts = args.numbers(name);
  if (parts.empty() || parts.size() > 3 || parts[0] < 0)
    throw std::invalid_argument(spelt(name) +
                                " needs a depth of 0 or more, and at most two velocities: H,U,V");
  parts.resize(3);
  return {parts[0], parts[1], parts[2]};
}

std::array<double, 2> shift_of(const Arguments& args) {
  const std::string text = args.text("--shift", "0,0");
  const FieldViews parts = fields_of(text, ',');
  std::array<double, 2> shift{};
  for (std::size_t k = 0; k < std::min<std::size_t>(parts.size(), 2); ++k)
    shift[k] = parse_number(parts[k]).value_or(NAN);
  if (parts.empty() || parts.size() > 2 || !std::isfinite(shift[0] + shift[1]))
    throw std::invalid_argument(
        fmt::format("{} takes X,Y in metres, such as -1.2,0, not '{}'", spelt("--shift"), text));
  return shift;
}

reports::Report regress_outside(const Arguments& args, RegressOptions options) {
  const OutsideSolver solver = outside_solver(args, args.text("--solver"), args.out / "runs");
  options.solver_commit = args.has("--commit")
                              ? std::string(trimmed(printable(args.text("--commit"))))
                              : solver_commit(solver.options.command, args.out / "git.log");
  if (options.solver_commit.empty())
    throw std::invalid_argument(spelt("--commit") + " needs a name");
  const auto runner = solver.make(solver.options);
  options.solver = runner.get();
  return regress(options);
}

}  // namespace

double time_of(const Arguments& args, const Case& subject) {
  return args.number("--time", Range::not_negative)
      .value_or(args.run.end_time.value_or(subject.end_time));
}

Case exact_subject(const Arguments& args) {
  Case subject = args.subject();
  if (args.text("CASE") != "riemann")
    args.refuse_any({"--left", "--right"}, "needs the case riemann");
  if (!args.has("--left") && !args.has("--right")) return subject;
  const auto left = riemann_state(args, "--left"), right = riemann_state(args, "--right");
  subject.one_dimensional = false;  // so that v is kept
  cases::follow(subject,
                reference::Riemann<double>(left, right, subject.problem.grid.x.length() / 2));
  subject.one_dimensional = subject.dry_land = true;
  auto& [west, east, south, north] = subject.problem.boundaries;
  west = east = south = north = Boundary::open();
  subject.notes.clear();  // they are of the walls
  return subject;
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
        throw std::invalid_argument(spelt(option) + " needs a file of its own");
      }
    }
    RegressOptions options{args.texts("CASE"),
                           args.find("--tier"),
                           args.has("--scheme") ? std::optional(args.run.scheme) : std::nullopt,
                           args.find("--baseline"),
                           args.find("--history"),
                           args.find("--accept"),
                           args.run,
                           args.provenance};
    options.find = args.front.find;
    check_solver_options(args, {"--simd"}, {"--timeout", "--commit", "--sampling"});
    return args.has("--solver") ? regress_outside(args, options) : regress(options);
  };
  return {
      "regress", "Compare errors, orders and invariants with a baseline",
      "  shoal regress\n"
      "  shoal regress --tier nightly --history history.jsonl\n"
      "  shoal regress bay.json --baseline bay-baseline.json --accept \"First results\"\n"
      "  shoal regress --solver ./mine --baseline mine.json --history history.jsonl",
      common_options(
          {"--scheme", "--threads", "--simd", "--sampling"},
          {{.name = "CASE",
            .help =
                "Case files or names (default: every built-in case; with --solver, the suite's)",
            .many = true},
           {"--tier",
            "TIER",
            "quick (the default), or nightly: the full meshes and verify",
            {"quick", "nightly"}},
           {"--baseline", "FILE", "The baseline (default: the built-in one)"},
           {"--accept", "REASON", "Write these results to the --baseline file, and record why"},
           {"--history", "FILE", "Append to this history, and plot accuracy and time per commit"},
           {"--solver", "COMMAND", "Another solver, as for `shoal suite`; it needs --baseline"},
           {"--timeout", "S", "Seconds allowed for each run of --solver (default: 600)"},
           {"--commit", "NAME",
            "The solver's version (default: the commit of its git repository)"}}),
      run};
}

Command exact_command() {
  const auto run = [](const Arguments& args) {
    const Case subject = exact_subject(args);
    RunOptions options = args.run;
    options.end_time = time_of(args, subject);
    return write_exact(subject, options, output_of(args));
  };
  return {
      "exact", "Write the exact fields; at time 0, the initial state",
      "shoal exact vortex --cells 64 --time 0 --format csv\n"
      "shoal exact riemann --cells 400 --sampling point\n"
      "shoal exact riemann --left 1,-0.5 --right 0 --time 0.05",
      common_options(
          {"CASE", "--cells", "--sampling", "--format", "--end-time", "--threads"},
          {{"--time", "T", "The time in seconds; by default the case's end time"},
           {.name = "--left",
            .value = "H,U,V",
            .help = "For riemann: the state at x < 0.5. Velocities that are left out are 0",
            .list = true},
           {.name = "--right", .value = "H,U,V", .help = "The state at x > 0.5", .list = true}}),
      run};
}

Command grade_command() {
  const std::vector<std::string> row_orders{"south", "north", "west"};
  const auto run = [row_orders](const Arguments& args) {
    const Case subject = args.subject();
    const auto files = args.texts("FILE");
    SampleRequest request{time_of(args, subject), args.text("--columns")};
    if (args.has("--rows"))
      request.rows = static_cast<RowOrder>(std::ranges::find(row_orders, args.text("--rows")) -
                                           row_orders.begin());
    const GradeOptions options{request,
                               args.run.sampling,
                               args.number("--expect-order", Range::positive),
                               args.number("--expect-velocity-order", Range::positive),
                               args.number("--max-error", Range::not_negative),
                               args.number("--max-velocity-error", Range::not_negative),
                               shift_of(args),
                               args.run.cancel};
    return args.front.fields
               ? grade_arrays(subject, args.front.fields(subject, request.time), options)
               : grade(subject, {files.begin(), files.end()}, options);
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
    OutsideSolver solver = outside_solver(args, args.text("--solver"), args.out);
    SuiteOptions options{.command = solver.options.command,
                         .folder = args.out,
                         .order = args.text("--order", "2") == "1" ? 1 : 2,
                         .quick = args.has("--quick"),
                         .timeout = solver.options.timeout,
                         .sampling = args.run.sampling,
                         .progress = !args.quiet,
                         .cancel = args.front.with_program,
                         .find = args.front.find};
    const std::string list = args.text("--cases");
    for (const std::string_view name : fields_of(list, ',')) options.cases.emplace_back(name);
    if (args.has("--cases") && options.cases.empty())
      throw std::invalid_argument(spelt("--cases") +
                                  " needs names or case files, such as riemann,bay.json");
    if (!solver.is_function) return suite(options);
    solver.options.name = args.text("--solver");
    return suite(options, *solver.make(solver.options));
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

}  // namespace shoal::verification
