#include "verification/tests/support.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <csignal>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <stdexcept>
#include <utility>

namespace shoal::verification::testing {

TemporaryFolder::TemporaryFolder() {
  std::string name = std::filesystem::temp_directory_path() / "shoal-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string TemporaryFolder::write(const std::string& name, const std::string& text) const {
  std::filesystem::create_directories((path_ / name).parent_path());
  std::ofstream(path_ / name, std::ios::binary) << text;
  return path_ / name;
}

std::string read_file(const std::filesystem::path& file) {
  std::ifstream in(file, std::ios::binary);
  if (!in) throw std::runtime_error("cannot read " + file.string());
  std::ostringstream text;
  text << in.rdbuf();
  return text.str();
}

nlohmann::json read_report(const std::filesystem::path& folder) {
  return nlohmann::json::parse(read_file(folder / "report.json"));
}

Process::Process(std::vector<std::string> words) {
  std::vector<char*> arguments(words.size() + 1);
  std::transform(words.begin(), words.end(), arguments.begin(), [](auto& w) { return w.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder_.path().c_str());
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "stdout", O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "stderr", O_WRONLY | O_CREAT, 0600);
  const int failed = posix_spawnp(&id_, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failed != 0) throw std::runtime_error("cannot start " + words[0]);
}

Process::~Process() {
  signal(SIGKILL);
  if (id_ > 0) waitpid(id_, nullptr, 0);
}

void Process::signal(int number) const {
  if (id_ > 0) kill(id_, number);
}

Result Process::wait() {
  int status = 0;
  waitpid(std::exchange(id_, 0), &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          read_file(folder_ / "stdout"), read_file(folder_ / "stderr")};
}

Result run_program(std::vector<std::string> words) { return Process(std::move(words)).wait(); }

Result run_shoal(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), SHOAL_PROGRAM);
  return run_program(std::move(arguments));
}

CommandLine joined_words(CommandLine first, const CommandLine& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

CommandLine on_ranks([[maybe_unused]] int ranks, const CommandLine& arguments) {
  CommandLine words{"env", "OMP_NUM_THREADS=1", "PATH=/nonexistent"};  // no time spent in gnuplot
#ifdef SHOAL_MPIEXEC
  if (ranks > 1) {
    words = joined_words(
        words, {"OMPI_MCA_plm=isolated", "OMPI_MCA_pml=ob1", "OMPI_MCA_btl=self,vader",
                "OMPI_MCA_oob_tcp_if_include=lo", "OMPI_MCA_odls_base_sigkill_timeout=0",
                "OMPI_MCA_mpi_yield_when_idle=1",
                "EVENT_NOEPOLL=1",  // or mpiexec may add a warning of its own to standard error
                "ASAN_OPTIONS=detect_leaks=0",  // Open MPI frees little of what it allocates
                SHOAL_MPIEXEC, "--allow-run-as-root", "--oversubscribe", "--bind-to", "none",
                "--quiet", "--timeout", "120", "-n", std::to_string(ranks)});
  }
#endif
  words.emplace_back(SHOAL_PROGRAM);
  return joined_words(words, arguments);
}

bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

bool refused(const Result& result, const std::string& part) {
  UNSCOPED_INFO("status " << result.status << ", standard error: " << result.err);
  return result.status == 2 && std::count(result.err.begin(), result.err.end(), '\n') == 1 &&
         contains(result.err, part);
}

}  // namespace shoal::verification::testing
