// A sound solver of another kind than shoal's, for the tests of `suite` and `explore`:
//
//   peer_solver [OPTIONS] [--bug NAME] FOLDER    solves the task in FOLDER
//   peer_solver --bugs                           lists the bugs: name, kind, description
//
// The options choose among sound methods: --order 1|2, --flux hllc|hll|rusanov|roe,
// --limiter minmod|mc|van-leer|superbee, --ghosts, --euler and --split.
#include <cstdio>

#include "stepper.hpp"

namespace {

constexpr int failed = 1, unsupported = 77;

void list_bugs() {
  for (const auto& [name, kind, description] : peer::known_bugs)
    std::printf("%s %s %s\n", name.data(), kind.data(), description.data());
}

int choice(std::string_view word, std::initializer_list<std::string_view> known) {
  const auto* found = std::ranges::find(known, word);
  if (found == known.end()) throw std::invalid_argument("unknown value: " + std::string(word));
  return int(found - known.begin());
}

int run(int count, char** words) {
  using peer::Method;
  Method method;
  peer::Bug bug;
  std::string folder;
  for (int k = 1; k < count; ++k) {
    const std::string_view word = words[k];
    const auto value = [&] { return std::string_view(++k < count ? words[k] : ""); };
    if (word == "--bugs") {
      list_bugs();
      return 0;
    }
    if (word == "--order") {
      method.order = 1 + choice(value(), {"1", "2"});
    } else if (word == "--flux") {
      method.flux = Method::Flux(choice(value(), {"hllc", "hll", "rusanov", "roe"}));
    } else if (word == "--limiter") {
      method.limiter = Method::Limiter(choice(value(), {"minmod", "mc", "van-leer", "superbee"}));
    } else if (word == "--bug") {
      bug.planted = peer::Bug::find(value());
      if (bug.planted == peer::Bug::none) throw std::invalid_argument("--bugs lists the bugs");
    } else if (word.starts_with("--")) {
      *std::array{&method.ghosts, &method.euler, &method.split}.at(
          std::size_t(choice(word, {"--ghosts", "--euler", "--split"}))) = true;
    } else {
      folder = word;
    }
  }
  peer::Task task = peer::read_task(folder, bug);
  task.method = method;
  peer::write_result(folder, task, peer::solve(task));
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
