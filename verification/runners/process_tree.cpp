#include "verification/runners/process_tree.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

struct ProcessStatus {
  pid_t parent = 0;
  unsigned long long started = 0;  // clock ticks since the machine did
};

// Fields 4 and 22 of proc(5). They stay 0 for a process that has gone.
ProcessStatus status_of_process(pid_t id) {
  std::string line, skipped;
  std::getline(std::ifstream(fmt::format("/proc/{}/stat", id)), line, '\0');
  std::istringstream fields(line.substr(line.rfind(')') + 1));
  ProcessStatus status;
  fields >> skipped >> status.parent;
  for (int field = 5; field < 22; ++field) fields >> skipped;
  fields >> status.started;
  return status;
}

bool carries_mark(pid_t id, const std::string& mark) {
  std::ifstream environment(fmt::format("/proc/{}/environ", id));
  for (std::string entry; std::getline(environment, entry, '\0');) {
    if (entry == mark) return true;
  }
  return false;
}

}  // namespace

std::string new_process_mark() {
  static std::atomic<unsigned> count = 0;
  return fmt::format("SHOAL_RUN_{}={}-{}", getpid(), count++,
                     std::chrono::steady_clock::now().time_since_epoch().count());
}

bool grow_process_tree(std::set<pid_t>& tree, pid_t root, const std::string& mark) {
  const std::size_t before = tree.size();
  const auto since = status_of_process(root).started;
  std::error_code error;
  for (std::filesystem::directory_iterator entry("/proc", error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string name = entry->path().filename().string();
    const pid_t id = is_digit(name[0]) ? std::stoi(name) : 0;
    if (id == 0 || id == root || tree.contains(id)) continue;
    const auto [parent, started] = status_of_process(id);
    if (started >= since && (parent == root || tree.contains(parent) || carries_mark(id, mark)))
      tree.insert(id);
  }
  return tree.size() > before;
}

}  // namespace shoal::verification
