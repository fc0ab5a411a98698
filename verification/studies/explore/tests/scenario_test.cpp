#include "verification/studies/explore/scenario.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <map>

#include "verification/cases/case_file.hpp"
#include "verification/studies/explore/features.hpp"

namespace shoal::verification::exploration {

TEST_CASE("random cases have every feature, and each can be taken out") {
  std::map<std::string, int> counts;
  for (std::uint64_t number = 0; number < 1000; ++number) {
    const Scenario scenario = drawn(7, number);
    for (const Feature& feature : all_features()) {
      if (!feature.has(scenario)) continue;
      ++counts[feature.name];
      if (feature.remove && feature.has(feature.without(scenario)))
        FAIL_CHECK(feature.name << " stays in case " << number);
    }
  }
  for (const Feature& feature : all_features()) {
    CAPTURE(feature.name);
    CHECK(counts[feature.name] >= 5);  // so that 200 cases are likely to have it
  }
}

TEST_CASE("a random case is a short case file") {
  for (std::uint64_t number = 0; number < 150; ++number) {
    const Scenario scenario = drawn(11, number);
    const std::string text = case_text(scenario);
    CAPTURE(text);
    CHECK(cells_of(case_from_json(text), {}) == scenario.cells);
    CHECK(std::ranges::count(text, '\n') <= 12);
    CHECK(case_text(settled(scenario)) == text);
  }
}

// The two compilers and their libraries must agree on it. It changes with the generator.
TEST_CASE("a seed gives the same cases on any machine") {
  const auto digest = [](std::uint64_t seed) {
    std::uint64_t sum = 0;
    for (std::uint64_t number = 0; number < 300; ++number) {
      for (const unsigned char letter : case_text(drawn(seed, number))) sum = 131 * sum + letter;
    }
    return sum;
  };
  CHECK(digest(1) == 17930578061737376819U);
  CHECK(digest(2) != digest(1));
}

}  // namespace shoal::verification::exploration
