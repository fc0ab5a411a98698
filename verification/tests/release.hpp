// For the tests of the files that earlier releases wrote.
#pragma once

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <sstream>

#include "verification/tests/support.hpp"

namespace shoal::verification::testing {

// A copy of a release's folder, in which commands may write.
struct Release : TemporaryFolder {
  explicit Release(const std::string& version) {
    copy(std::filesystem::path(SHOAL_SOURCE_DIR) / ("verification/tests/release-" + version),
         path(), std::filesystem::copy_options::recursive);
  }
  void succeeds(const CommandLine& arguments) const {
    const Result result = run_program(joined_words({"env", "-C", path()}, on_ranks(1, arguments)));
    INFO(result.out << result.err);
    REQUIRE(result.status == 0);
  }
  std::vector<std::string> lines(const std::string& name) const {
    std::istringstream text(read_file(path() / name));
    std::vector<std::string> all;
    for (std::string line; std::getline(text, line);) all.push_back(line);
    return all;
  }
  // One variable of a NetCDF file, with all its digits.
  std::string dumped(const std::string& name, const std::string& variable) const {
    const std::string text = run_program({"ncdump", "-p9,17", "-v", variable, *this / name}).out;
    return text.substr(text.find("\ndata:"));
  }
};

// Each value of `old` is in `now`, which may have more. `same_values` leaves out the timings.
inline void check_kept(const nlohmann::json& old, const nlohmann::json& now, bool same_values) {
  const auto wanted = old.flatten(), found = now.flatten();
  for (const auto& item : wanted.items()) {
    INFO(item.key());
    if (item.value().is_null()) continue;  // an empty list
    REQUIRE(found.contains(item.key()));
    if (same_values && !item.key().ends_with("/seconds")) CHECK(found[item.key()] == item.value());
  }
}

}  // namespace shoal::verification::testing
