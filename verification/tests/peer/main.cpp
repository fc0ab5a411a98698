// A sound solver of another kind than shoal's, for the tests of `suite` and `explore`:
//
//   peer_solver [--order 1|2] [--bug NAME] FOLDER    solves the task in FOLDER
//   peer_solver --bugs                               lists the bugs: name, kind, description
#include <cstdio>

#include "stepper.hpp"

namespace {

constexpr int failed = 1, bad_usage = 2, unsupported = 77;

void list_bugs() {
  for (const auto& [name, kind, description] : peer::known_bugs)
    std::printf("%s %s %s\n", name.data(), kind.data(), description.data());
}

int run(int count, char** words) {
  int order = 2;
  peer::Bug bug;
  std::string folder;
  bool understood = true;
  for (int k = 1; k < count && understood; ++k) {
    const std::string_view word = words[k], value = k + 1 < count ? words[k + 1] : "";
    if (word == "--bugs") {
      list_bugs();
      return 0;
    }
    if (word == "--order" && (value == "1" || value == "2")) {
      order = value == "1" ? 1 : 2;
      ++k;
    } else if (word == "--bug" && peer::Bug::find(value) != peer::Bug::none) {
      bug.planted = peer::Bug::find(value);
      ++k;
    } else {
      understood = folder.empty() && !word.starts_with("--");
      folder = word;
    }
  }
  if (!understood || folder.empty()) {
    std::fputs("usage: peer_solver [--order 1|2] [--bug NAME] FOLDER, or --bugs for the names\n",
               stderr);
    return bad_usage;
  }
  const peer::Task task = peer::read_task(folder, bug);
  peer::write_result(folder, task, peer::solve(task, order));
  return 0;
}

}  // namespace

int main(int count, char** words) {
  try {
    return run(count, words);
  } catch (const peer::Unsupported& what) {
    std::fprintf(stderr, "not supported: %s\n", what.what());
    return unsupported;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return failed;
  }
}
