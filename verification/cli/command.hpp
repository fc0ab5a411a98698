// A command of the shoal program: its options as data, and a function that returns a report.
//
// The frame parses and checks the options, and proves --out writable, before it calls `run`. Then
// it adds the provenance, publishes and prints the report, and picks the exit status: 3 if a run
// broke down, 1 if the verdict is `fail`. An exception becomes one line on standard error and
// status 2 (3 for a Breakdown). Ctrl-C ends the process at once, so write whole files and rename.
//
// The Python package runs the same commands. So a message names an option through spelt(), and a
// command takes its cases, solvers and Cancel from the FrontEnd.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "reports/record/record.hpp"
#include "verification/cli/signals.hpp"
#include "verification/runners/program_runner.hpp"
#include "verification/simulation/observers/recorder.hpp"
#include "verification/simulation/simulate.hpp"

namespace shoal::verification {

struct Option {
  std::string name;        // "--tier", or "CASE" for a positional argument
  std::string value = {};  // its name in the help, such as "FILE"; empty for a flag or positional
  std::string help = {};
  std::vector<std::string> choices = {};  // all that it accepts, if there is such a list
  bool required = false;
  bool many = false;
  bool list = false;  // commas outside brackets part its values
};

// The shared options with these names, for a command to list among its own:
//   --scheme --limiter --zeta-plus --zeta-minus --cells --end-time --dt --cfl --zeta --floor
//   --sampling --threads --simd --format
// "CASE" is the positional argument for find_case(). --out and --quiet need not be listed.
std::vector<Option> common_options(const std::vector<std::string>& names,
                                   std::vector<Option> own = {});
// CASE and every shared option that sets RunOptions, then `own`.
std::vector<Option> simulation_options(std::vector<Option> own = {});

enum class Range { finite, not_negative, positive };

// An Option::name as the front end spells it: "--end-time", or "end_time".
std::string spelt(const std::string& name);

// What the words stand for, and how a study is stopped. The defaults are the command line's.
struct FrontEnd {
  Cancel with_checkpoint = cancel_with_checkpoint(), with_program = cancel_with_program();
  std::function<Case(const std::string&)> find = find_case;
  struct Function {
    SolverMaker make;
    std::string source;  // its file, whose git repository gives its version
  };
  std::map<std::string, Function> functions = {};  // by the word of their --solver
  // In place of the files of `grade`: the fields that are nearest to a time.
  std::function<std::vector<FieldArrays>(const Case&, double time)> fields = {};
  // In place of the command that shows a finding of `explore` again.
  std::function<std::string(const std::string& finding)> again = {};
};

// What the user asked for.
struct Arguments {
  RunOptions run;                 // from the shared options; `cells` is the first of `meshes`
  std::vector<Cells> meshes;      // --cells N,NXxNY,...; a lone N is {N, 0}, as RunOptions takes it
  std::vector<double> steps;      // --dt, where it takes a list
  std::filesystem::path out;      // exists, and is writable
  std::string program = "shoal";  // as the user called it
  bool quiet = false;
  reports::Provenance provenance;
  std::map<std::string, std::vector<std::string>> given;  // by Option::name
  FrontEnd front;

  Case subject() const { return front.find(text("CASE")); }
  bool has(const std::string& name) const { return given.contains(name); }
  std::optional<std::string> find(const std::string& name) const;
  std::string text(const std::string& name, const std::string& otherwise = {}) const;
  std::vector<std::string> texts(const std::string& name) const;
  // These throw std::invalid_argument, naming the option, unless it is absent or in range.
  std::optional<double> number(const std::string& name, Range range = Range::finite) const;
  std::vector<double> numbers(const std::string& name, Range range = Range::finite) const;
  std::optional<long long> integer(const std::string& name, long long least, long long most) const;
  // Throws std::invalid_argument("OPTION CAUSE") for the first of these that was given.
  void refuse_any(const std::vector<std::string>& names, const std::string& cause) const;
};

struct Command {
  std::string name, summary;
  std::string examples = {};  // ends the command's help
  std::vector<Option> options = {};
  // A report that already has a provenance (a version) keeps it.
  std::function<reports::Report(const Arguments&)> run = {};
  // --out when it is not given; by default out/NAME.
  std::function<std::filesystem::path(const Arguments&)> default_out = {};
  bool many_meshes = false;      // --cells and --dt take lists
  bool publishes = true;         // otherwise it has no --out, prints for itself and gives status 0
  bool parallel = false;         // otherwise the first rank runs it alone
  bool outlives_signal = false;  // Ctrl-C cancels it, and ends the program once the report is out
};

// From --format, --every and --animate.
OutputOptions output_of(const Arguments& args);

// One --solver. Its tasks go to `folder`, if it is a program.
struct OutsideSolver {
  ProgramOptions options;
  SolverMaker make;
  bool is_function;
};
OutsideSolver outside_solver(const Arguments& args, const std::string& word,
                             const std::filesystem::path& folder);
// Refuses the options `of_schemes` beside a --solver, and those `of_solvers` without one.
void check_solver_options(const Arguments& args, const std::vector<std::string>& of_schemes,
                          const std::vector<std::string>& of_solvers = {"--timeout"});

// The case of `exact`, with its --left and --right; and the time of `exact` and `grade`.
Case exact_subject(const Arguments& args);
double time_of(const Arguments& args, const Case& subject);

Command regress_command();
Command exact_command();
Command grade_command();
Command suite_command();
Command explore_command();
Command compare_command();
Command dispersion_command();

// The lists and the outside solvers that those two share, then `own`; and what they were given.
struct Lineup;
std::vector<Option> lineup_options(const std::vector<Option>& own);
Lineup lineup_of(const Arguments& args);
reports::Report converge_outside(const Arguments& args);  // `converge` with a --solver

std::vector<Command> all_commands();

struct Parsed {
  std::map<std::string, std::vector<std::string>> given;
  std::optional<std::string> help;  // if that is what was asked for
};

std::vector<Option> options_of(const Command& command);  // with --out, --figures and --quiet

// `words` follow the command's name; `given` has the values of each Option::name, whose lists and
// choices are still to be read. All three throw std::invalid_argument.
Parsed parse_words(const Command& command, std::vector<std::string> words);
Parsed parse_values(const Command& command, std::map<std::string, std::vector<std::string>> given);
Arguments arguments_of(const Command& command, Parsed parsed);

}  // namespace shoal::verification
