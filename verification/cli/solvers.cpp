// From --solver and --timeout to a runner.
#include "verification/cli/command.hpp"

namespace shoal::verification {

OutsideSolver outside_solver(const Arguments& args, const std::string& word,
                             const std::filesystem::path& folder) {
  const auto function = args.front.functions.find(word);
  const bool is_function = function != args.front.functions.end();
  ProgramOptions options{
      .command = is_function ? std::vector{function->second.source} : command_words(word),
      .folder = folder,
      .sampling = args.run.sampling,
      .cancel = args.front.with_program};
  options.timeout = args.number("--timeout", Range::positive).value_or(options.timeout);
  return {options, is_function ? function->second.make : program_runner, is_function};
}

void check_solver_options(const Arguments& args, const std::vector<std::string>& of_schemes,
                          const std::vector<std::string>& of_solvers) {
  if (args.has("--solver")) {
    args.refuse_any(of_schemes, "is for our own schemes, and cannot go with " + spelt("--solver"));
  } else {
    args.refuse_any(of_solvers, "needs " + spelt("--solver"));
  }
}

}  // namespace shoal::verification
