// The shoal program: picks the command, runs it, publishes its report and sets the exit status.
#include "verification/cli/program.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>
#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>

#include "reports/pages/publish.hpp"
#include "reports/pages/tables.hpp"
#include "reports/text.hpp"
#include "verification/cli/output_folder.hpp"
#include "verification/cli/signals.hpp"
#include "verification/input/text.hpp"
#include "verification/measures/checks.hpp"
#include "verification/simulation/mpi.hpp"
#include "verification/support/collective.hpp"
#include "verification/support/messages.hpp"
#include "verification/support/nearest_name.hpp"
#include "verification/support/version.hpp"

namespace shoal::verification {
namespace program {
namespace {

enum Status { passed = 0, check_failed = 1, bad_input = 2, broke_down = 3, signalled = 128 };

std::string overview(const std::vector<Command>& commands) {
  std::string text =
      "shoal solves the two-dimensional shallow water equations, and verifies solvers of them.\n"
      "Usage: shoal COMMAND [OPTIONS]\n\n";
  for (const Command& command : commands) {
    text += fmt::format("  {:<11}{}\n", command.name, command.summary);
  }
  return text +
         "\n`shoal COMMAND --help` lists a command's options; `shoal --version` names the build.\n"
         "Exit status: 0 all passed; 1 a check failed; 2 bad usage, input or output; 3 the\n"
         "simulation broke down.\n";
}

std::string command_line(const std::vector<std::string>& words, int ranks) {
  std::string line = ranks > 1 ? fmt::format("mpirun -n {}", ranks) : "";
  for (const std::string& word : words) line += (line.empty() ? "" : " ") + shell_word(word);
  return line;
}

// A reader that has seen enough, such as `head`, is no failure.
void print_result(const std::string& text) {
  std::fputs(text.c_str(), stdout);
  if ((std::fflush(stdout) != 0 || std::ferror(stdout) != 0) && errno != EPIPE) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

reports::FigureFormats figure_formats(const Arguments& args) {
  if (!args.has("--figures")) return {reports::FigureFormat::png};
  const auto& names = reports::format_names;
  reports::FigureFormats formats;
  for (const std::string& name : args.texts("--figures"))
    formats.insert(
        static_cast<reports::FigureFormat>(std::ranges::find(names, name) - names.begin()));
  return formats;
}

Status deliver(reports::Report report, const Arguments& args) {
  if (report.provenance.version.empty()) report.provenance = args.provenance;
  Status status = verdict(report) == reports::Verdict::pass ? passed : check_failed;
  for (const reports::Run& run : report.runs) {
    if (run.breakdown.empty()) continue;
    tell(run_name(run) + ": " + run.breakdown);
    status = broke_down;
  }
  publish_report(report, args);
  if (!args.quiet || status != passed) {
    // mpirun makes standard output a terminal even when its own goes to a file.
    const bool colour = isatty(STDOUT_FILENO) != 0 && isatty(STDERR_FILENO) != 0 &&
                        std::getenv("NO_COLOR") == nullptr;
    print_result(
        reports::terminal_text(report, colour) +
        fmt::format("Report: {}\n", reports::printable((args.out / "index.html").string())));
  }
  return status;
}

Status carry_out(const Command& command, Arguments args, const std::vector<std::string>& words,
                 Communicator* comm) {
  const bool root = is_root(comm);
  args.run.comm = comm;
  args.program = words.front();
  if (!command.parallel && !is_only_process())
    tell(fmt::format("only run and converge use several ranks; {} runs on one", command.name));
  begin_command(args, command_line(words, ranks_of(comm)));
  if (!command.publishes) {
    command.run(args);
    print_result("");
    return passed;
  }
  const auto shield = command.outlives_signal ? cancel_with_program().shielded() : nullptr;
  std::optional<OutputFolder> folder;
  if (root) folder.emplace(args.out, args.has("--resume"));
  reports::Report report = command.run(args);
  stop_mpi();
  return root ? deliver(std::move(report), args) : passed;
}

Status dispatch(const std::vector<std::string>& words) {
  const std::vector<Command> commands = all_commands();
  const auto chosen = std::ranges::find(commands, words.size() > 1 ? words[1] : "", &Command::name);
  const bool parallel = chosen != commands.end() && chosen->parallel;
  if (!parallel && !is_first_process()) return passed;
  Communicator* const comm = parallel ? start_mpi() : nullptr;
  const auto answer = [&](const std::string& text) {
    if (is_root(comm)) print_result(text);
    return passed;
  };
  if (words.size() < 2) throw std::invalid_argument("no command; `shoal --help` lists them");
  std::string name = words[1];
  std::vector<std::string> rest(words.begin() + 2, words.end());
  if (name == "--version") {
    const Build build = this_build();
    return answer(
        fmt::format("shoal {} (commit {}, {})\n", build.version, build.commit, build.compiler));
  }
  if (name == "help" || name == "--help" || name == "-h") {
    if (rest.empty()) return answer(overview(commands));
    name = rest.front();
    rest = {"--help"};
  }
  std::vector<std::string> names;
  for (const Command& command : commands) {
    names.push_back(command.name);
    if (command.name != name) continue;
    Parsed parsed = parse_words(command, rest);
    if (parsed.help) return answer(*parsed.help);
    return carry_out(command, arguments_of(command, std::move(parsed)), words, comm);
  }
  throw std::invalid_argument(unknown_name("command", name, names));
}

}  // namespace
}  // namespace program

void begin_command(Arguments& args, const std::string& asked) {
  if (args.run.threads > 0) omp_set_num_threads(args.run.threads);
  const Build build = this_build();
  args.provenance = {.version = build.version,
                     .commit = build.commit,
                     .compiler = build.compiler,
                     .simd = args.run.simd.empty() ? simd_targets().front() : args.run.simd,
                     .threads = omp_get_max_threads(),
                     .ranks = ranks_of(args.run.comm),
                     .command = asked,
                     .date = fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr)))};
}

void publish_report(const reports::Report& report, const Arguments& args) {
  for (const std::string& warning :
       reports::publish(report, args.out, program::figure_formats(args)))
    tell(warning);
}

int run_program(const std::vector<std::string>& words) {
  using namespace program;
  std::signal(SIGINT, SIG_DFL);   // a script's background job inherits it ignored
  std::signal(SIGCHLD, SIG_DFL);  // inherited as ignored, it would discard a solver's status
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);  // both become errors that we can name
  try {
    const Status status = dispatch(words);
    stop_mpi();
    return status;
  } catch (const Cancelled& stop) {  // its code is the signal
    if (!stop.message.empty()) abort_run(signalled + stop.code, stop.message);
    std::raise(stop.code);  // so that a shell's loop stops too
    return signalled + stop.code;
  } catch (const PeerFailure& failure) {
    abort_run(failure.status, failure.message);
    return failure.status;
  } catch (const Breakdown& breakdown) {
    abort_run(broke_down, breakdown.what());
    return broke_down;
  } catch (const std::bad_alloc&) {
    abort_run(bad_input, "out of memory; use fewer --cells");
  } catch (const std::exception& error) {
    abort_run(bad_input, error.what());
  }
  return bad_input;
}

}  // namespace shoal::verification
