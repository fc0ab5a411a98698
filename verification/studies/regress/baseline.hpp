// Accepted values, and their file. schemas/baseline.schema.json describes it.
#pragma once

#include <array>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace shoal::verification {

inline constexpr int baseline_format = 1;

// A value to keep to, or a bound on the size of one that is only round-off.
struct Pinned {
  double value = 0;
  bool bound = false;
};

struct BaselineRun {
  std::string case_name, scheme;
  std::array<int, 2> cells = {};
  std::map<std::string, Pinned> values;  // "errors.h.l1", "orders.h", "quantities.energy"
};
std::string baseline_name(const BaselineRun& run);  // as reports::name_of(Run)

struct Acceptance {
  std::string date, commit, reason;
  std::string version = "0.1.0";  // which recorded none
};

struct Baseline {
  std::string tier;
  std::vector<Acceptance> accepted;  // oldest first
  std::vector<BaselineRun> runs;
};

std::string baseline_text(const Baseline& baseline);
// Throws std::runtime_error, naming the place, unless it is whole, finite and not empty.
Baseline parse_baseline(const std::string& text, const std::string& file);

// reference/baselines/TIER.json as it was when the program was built; empty if there was none.
std::string_view built_in_baseline(std::string_view tier);

}  // namespace shoal::verification
