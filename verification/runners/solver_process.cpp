#include "verification/runners/solver_process.hpp"

#include <fcntl.h>
#include <fmt/ranges.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <optional>
#include <sstream>
#include <thread>
#include <utility>

#include "verification/input/text.hpp"
#include "verification/runners/process_tree.hpp"
#include "verification/runners/program_runner.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

constexpr std::uintmax_t max_log_bytes = std::uintmax_t{256} << 20;

[[noreturn]] void refuse_to_start(const std::string& program, int error) {
  throw CannotStart(
      fmt::format("{}: cannot start {}: {}; name a program on the PATH or by its path, as in "
                  "./mine or 'python3 mine.py'",
                  option_name("solver"), in_quotes(program), std::strerror(error)));
}

// After `env NAME=VALUE`, a missing program would only show as the status of env.
void require_program_after_env(const std::vector<std::string>& words) {
  if (words[0] != "env") return;
  const char* const inherited = std::getenv("PATH");
  std::string path = inherited != nullptr ? inherited : "/bin:/usr/bin";
  auto word = words.begin() + 1;
  for (; word < words.end() - 1 && word->find('=') < word->find('/'); ++word) {
    if (word->starts_with("PATH=")) path = word->substr(word->find('=') + 1);
  }
  if (word == words.end() || word->starts_with('-')) return;
  std::istringstream folders(word->find('/') == std::string::npos ? path + ':' : ":");
  int error = ENOENT;
  for (std::string folder; std::getline(folders, folder, ':');) {
    const auto file = std::filesystem::path(folder) / *word;
    std::error_code unseen;
    if (is_regular_file(file, unseen) && access(file.c_str(), X_OK) == 0) return;
    if (exists(file, unseen)) error = EACCES;
  }
  refuse_to_start(*word, error);
}

pid_t start_solver(std::vector<std::string>& words, const std::filesystem::path& log,
                   std::string mark) {
  require_program_after_env(words);
  std::vector<char*> environment;
  for (char** entry = environ; *entry != nullptr; ++entry) environment.push_back(*entry);
  environment.insert(environment.end(), {mark.data(), nullptr});
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT | O_TRUNC,
                                   0666);
  posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
  posix_spawnattr_t settings;
  posix_spawnattr_init(&settings);
  sigset_t ignored_here;
  sigemptyset(&ignored_here);
  for (const int number : {SIGPIPE, SIGXFSZ}) sigaddset(&ignored_here, number);
  posix_spawnattr_setsigdefault(&settings, &ignored_here);
  posix_spawnattr_setflags(&settings, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
  pid_t id = 0;
  const int error =
      posix_spawnp(&id, pointers[0], &files, &settings, pointers.data(), environment.data());
  posix_spawnattr_destroy(&settings);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) refuse_to_start(words[0], error);
  return id;
}

// A solver and its process group, which end with this object at the latest. If the solver has to
// be ended, so is everything that it started.
class SolverGroup {
 public:
  static constexpr std::chrono::milliseconds pause{2};

  SolverGroup(std::vector<std::string>& words, const std::filesystem::path& log)
      : id_(start_solver(words, log, mark_)) {}
  SolverGroup(const SolverGroup&) = delete;
  SolverGroup& operator=(const SolverGroup&) = delete;
  ~SolverGroup() {
    if (id_ != 0) end();
  }

  // Without reaping it, so that its number still names its group.
  bool has_ended() const {
    siginfo_t info{};
    return waitid(P_PID, static_cast<id_t>(id_), &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           info.si_pid != 0;
  }

  // Returns the solver's status, unless something else has reaped it.
  std::optional<int> end() {
    using Clock = std::chrono::steady_clock;
    constexpr std::chrono::seconds grace(1);  // for a launcher such as mpirun to end its own
    const bool running = !has_ended();
    std::set<pid_t> tree;
    if (running) freeze(tree);
    kill(-id_, SIGTERM);
    for (const int number : {SIGTERM, SIGCONT}) send(tree, number);
    for (const auto limit = Clock::now() + grace; !has_ended() && Clock::now() < limit;)
      std::this_thread::sleep_for(pause);
    if (running) freeze(tree);
    kill(-id_, SIGKILL);
    send(tree, SIGKILL);
    int status = 0;
    pid_t reaped = waitpid(id_, &status, 0);
    while (reaped < 0 && errno == EINTR) reaped = waitpid(id_, &status, 0);
    id_ = 0;
    return reaped > 0 ? std::optional(status) : std::nullopt;
  }

 private:
  void send(const std::set<pid_t>& tree, int number) const {
    kill(id_, number);  // it may have left the group
    for (const pid_t id : tree) kill(id, number);
  }

  // A stopped process starts no other, so the search comes to an end.
  void freeze(std::set<pid_t>& tree) const {
    send(tree, SIGSTOP);
    while (grow_process_tree(tree, id_, mark_)) send(tree, SIGSTOP);
  }

  std::string mark_ = new_process_mark();
  pid_t id_;
};

}  // namespace

SolverExit run_solver(std::vector<std::string> words, const std::filesystem::path& log,
                      double timeout, const Cancel& cancel) {
  using Clock = std::chrono::steady_clock;
  const auto shield = cancel.shielded();
  cancel.poll();
  auto before = Clock::now();
  SolverGroup solver(words, log);
  SolverExit exit;
  while (exit.fault.empty() && !solver.has_ended()) {
    std::this_thread::sleep_for(SolverGroup::pause);
    // A pause that lasts far longer means that this process was suspended, as by Ctrl-Z.
    constexpr double longest_pause = 0.25;  // s
    const auto now = Clock::now();
    const std::chrono::duration<double> passed = now - std::exchange(before, now);
    exit.seconds += std::min(passed.count(), longest_pause);
    std::error_code absent;
    cancel.poll();
    if (exit.seconds > timeout) exit.fault = fmt::format("timed out after {:g} s", timeout);
    if (file_size(log, absent) > max_log_bytes && !absent)
      exit.fault = fmt::format("printed more than {} MiB", max_log_bytes >> 20);
  }
  const std::optional<int> ending = solver.end();
  cancel.poll();
  if (!exit.fault.empty()) return exit;
  if (!ending) refuse(words[0], "its exit status is lost, as it is when SIGCHLD is ignored");
  const int status = *ending;
  exit.unsupported = WIFEXITED(status) && WEXITSTATUS(status) == unsupported_status;
  if (WIFSIGNALED(status)) {
    exit.fault =
        fmt::format("crashed with signal {} ({})", WTERMSIG(status), strsignal(WTERMSIG(status)));
  } else if (WEXITSTATUS(status) != 0 && !exit.unsupported) {
    exit.fault = fmt::format("ended with status {}", WEXITSTATUS(status));
  }
  return exit;
}

std::string end_of_log(const std::filesystem::path& log) {
  constexpr std::streamoff most_bytes = 600;
  constexpr std::size_t most_lines = 6;
  std::ifstream in;
  if (is_regular_file(log)) in.open(log, std::ios::binary | std::ios::ate);
  in.seekg(std::max<std::streamoff>(in.tellg() - most_bytes, 0));
  std::vector<std::string> lines;
  for (std::string line; std::getline(in, line);) {
    line = std::string(trimmed(printable(line)));
    if (!line.empty()) lines.push_back(line);
    if (lines.size() > most_lines) lines.erase(lines.begin());
  }
  if (lines.empty()) return "It printed nothing.";
  return fmt::format("{} ends: {}", printable(log.string()), fmt::join(lines, " | "));
}

std::vector<std::string> command_words(const std::string& command) {
  std::vector<std::string> words;
  bool within = false;
  char quote = 0;
  for (std::size_t k = 0; k < command.size(); ++k) {
    const char c = command[k];
    const auto is_one_of = [](char sign, std::string_view signs) {
      return signs.find(sign) != std::string_view::npos;
    };
    if (quote == 0 && is_one_of(c, " \t\n")) {
      within = false;
      continue;
    }
    if (!std::exchange(within, true)) words.emplace_back();
    const char* const home = std::getenv("HOME");
    if (c == '\\' && k + 1 < command.size() &&
        (quote == 0 || (quote == '"' && is_one_of(command[k + 1], "\"\\$`")))) {
      words.back() += command[++k];
    } else if (quote == 0 ? is_one_of(c, "'\"") : c == quote) {
      quote = quote == 0 ? c : '\0';
    } else if (quote == 0 && is_one_of(c, "|&;<>$`")) {
      refuse(option_name("solver"),
             fmt::format("'{}' would need a shell, and none is used; put the command "
                         "in a script, or quote the sign",
                         c));
    } else if (quote == 0 && words.back().empty() && command.compare(k, 2, "~/") == 0 &&
               home != nullptr) {
      words.back() = home;
    } else {
      words.back() += c;
    }
  }
  if (quote != 0) refuse(option_name("solver"), "has a quote that is not closed");
  if (words.empty()) refuse(option_name("solver"), "needs a command, such as 'python3 mine.py'");
  const auto sets = [](const std::string& word) { return word.find('=') < word.find('/'); };
  if (std::ranges::all_of(words, sets))
    refuse(option_name("solver"), "needs a program after NAME=VALUE");
  if (sets(words[0])) words.insert(words.begin(), "env");
  return words;
}

}  // namespace shoal::verification
