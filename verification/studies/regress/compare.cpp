#include "verification/studies/regress/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "verification/measures/work.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

using reports::Cell;
using reports::Check;
using reports::Verdict;

// In rising order of concern.
enum class Movement { same, improved, changed, worse, added, missing };
constexpr std::array movement_names = {"same", "improved", "changed", "worse", "new", "missing"};

const char* movement_name(Movement movement) {
  return movement_names.at(static_cast<std::size_t>(movement));
}

Check unmatched(const std::string& name, Movement movement) {
  const bool added = movement == Movement::added;
  Check check = reports::at_most(
      name, 1, 0, "The baseline and this run hold the same results.",
      added ? "This result is not in the baseline." : "A result of the baseline is missing.");
  check.reason = added ? "New: the baseline lacks it. Record it with " + option_name("accept") + "."
                       : "Missing: the baseline has it, but this run did not produce it.";
  return check;
}

std::pair<Check, Movement> judge_reading(const std::string& run, const std::string& key,
                                         const RunReading& now, const Pinned& pinned) {
  const std::string name = run + "/" + key;
  const double was = pinned.value;
  Check check;
  bool better = false;
  Movement failure = Movement::worse;
  if (pinned.bound) {
    check = reports::at_most(name, std::abs(now.value), was,
                             "The value stays at the level of round-off.");
  } else if (key.starts_with("errors.")) {
    const double slack = error_tolerance * was + now.noise;
    check = reports::at_most(
        name, now.value, was + slack,
        fmt::format("An error exceeds the baseline's by at most {:g} %.", 100 * error_tolerance));
    better = now.value < was - slack;
  } else if (key.starts_with("work.")) {
    const double slack = work_tolerance * was;
    check = reports::at_most(
        name, now.value, was + slack,
        fmt::format("The work exceeds the baseline's by at most {:g} %.", 100 * work_tolerance));
    better = now.value < was - slack;
  } else if (key.starts_with("orders.")) {
    check = reports::at_least(
        name, now.value, was - order_tolerance,
        fmt::format("An order is at most {:g} below the baseline's.", order_tolerance));
    better = now.value > was + order_tolerance;
  } else {
    const double slack = quantity_tolerance * std::abs(was) + now.noise;
    const auto statement = fmt::format(
        "The value differs from the baseline's by a relative {:g} at most.", quantity_tolerance);
    check = now.value < was ? reports::at_least(name, now.value, was - slack, statement)
                            : reports::at_most(name, now.value, was + slack, statement);
    failure = Movement::changed;
  }
  if (!pinned.bound) check.expected = was;
  const auto movement = check.verdict == Verdict::fail ? failure
                        : better                       ? Movement::improved
                                                       : Movement::same;
  if (!std::isfinite(now.value)) {
    check.reason = "The value is not a finite number.";
  } else if (movement != Movement::same && !pinned.bound) {
    check.reason = fmt::format("{}: {:+.3g} % against the baseline.", movement_name(movement),
                               100 * (now.value - was) / std::abs(was));
  }
  return {check, movement};
}

// The value, the baseline's, and the change.
std::vector<Cell> side_by_side(double now, const Pinned& pinned) {
  if (pinned.bound) return {reports::scientific(now), fmt::format("≤ {:.1e}", pinned.value), {}};
  const double change = (now - pinned.value) / std::abs(pinned.value);
  return {reports::scientific(now, 4),
          reports::scientific(pinned.value, 4),
          {change, fmt::format("{:+.2f} %", std::abs(change) < 5e-5 ? 0 : 100 * change)}};
}

void add_comparison_row(reports::Table& table, std::vector<Cell> row, std::vector<Cell> numbers,
                        Movement movement) {
  numbers.resize(3);
  row.insert(row.end(), numbers.begin(), numbers.end());
  row.emplace_back(movement_name(movement));
  table.rows.push_back(row);
}

void add_unmatched(Comparison& result, const std::string& run, const std::string& key,
                   Movement movement) {
  result.checks.push_back(unmatched(key.empty() ? run : run + "/" + key, movement));
  add_comparison_row(result.changes, {run, key}, {}, movement);
  if (key.empty()) add_comparison_row(result.runs, {run, ""}, {}, movement);
}

void compare_run(Comparison& result, const BaselineRun& pinned, const RunReadings& now) {
  const std::string run = baseline_name(pinned);
  Movement overall = Movement::same;
  for (const auto& [key, value] : pinned.values) {
    const auto reading = now.values.find(key);
    if (reading == now.values.end()) {
      add_unmatched(result, run, key, overall = Movement::missing);
      continue;
    }
    const auto [check, movement] = judge_reading(run, key, reading->second, value);
    result.checks.push_back(check);
    overall = std::max(overall, movement);
    if (movement == Movement::improved) ++result.improved;
    if (movement == Movement::same) continue;
    add_comparison_row(result.changes, {run, key}, side_by_side(reading->second.value, value),
                       movement);
  }
  for (const auto& [key, reading] : now.values) {
    if (pinned.values.contains(key) || key.starts_with("work.")) continue;  // 0.1.0 kept none
    add_unmatched(result, run, key, Movement::added);
    overall = std::max(overall, Movement::added);
  }
  const std::string key = now.run.errors.empty() ? "quantities.energy" : "errors.h.l1";
  const bool both = pinned.values.contains(key) && now.values.contains(key);
  add_comparison_row(
      result.runs, {run, key},
      both ? side_by_side(now.values.at(key).value, pinned.values.at(key)) : std::vector<Cell>(),
      overall);
}

// The size that a value would have if it were not round-off, from the depth, its wave speed and
// the domain.
struct NaturalSizes {
  double depth, speed, area, reach;

  double of_field(const std::string& name) const {
    return name == "u" || name == "v" ? speed : name == "q" ? depth * speed : depth;
  }
  double of_quantity(const std::string& name) const {
    if (const auto dot = name.rfind('.'); dot != std::string::npos)
      return of_field(name.substr(dot + 1));
    if (name.ends_with("energy")) return area * depth * speed * speed;
    if (name.starts_with("momentum")) return area * depth * speed;
    return name.starts_with("centroid") ? reach : depth;
  }
};

}  // namespace

RunReadings readings_of(const reports::Run& run, const Problem& problem) {
  RunReadings readings{run, {}};
  if (!run.breakdown.empty()) return readings;
  const Grid& grid = problem.grid;
  const double area = grid.x.length() * grid.y.length();
  const auto deepest = run.quantities.find("max_depth");
  const double depth =
      std::max(run.volume.initial / area, deepest == run.quantities.end() ? 0 : deepest->second);
  const NaturalSizes sizes{depth, std::sqrt(problem.gravity * depth), area,
                           std::max(grid.x.length(), grid.y.length())};
  for (const auto& [field, norms] : run.errors) {
    const double noise = round_off_share * sizes.of_field(field);
    readings.values["errors." + field + ".l1"] = {norms.l1, noise * area};
    readings.values["errors." + field + ".l2"] = {norms.l2, noise * std::sqrt(area)};
    readings.values["errors." + field + ".linf"] = {norms.linf, noise};
    // The order of an error near round-off means nothing.
    if (run.orders.contains(field) && norms.l1 > noise * area / error_tolerance) {
      readings.values["orders." + field] = {run.orders.at(field), 0};
    } else {
      readings.run.orders.erase(field);
    }
  }
  if (!run.errors.empty()) return readings;
  for (const auto& [name, value] : run.quantities) {
    if (name == "wet_area") continue;  // it jumps by whole cells
    readings.values["quantities." + name] = {value, round_off_share * sizes.of_quantity(name)};
  }
  return readings;
}

void add_work(RunReadings& readings, const Settings& settings, bool operations) {
  if (!readings.run.breakdown.empty()) return;
  readings.values["work.steps"] = {static_cast<double>(readings.run.steps)};
  if (!operations) return;
  readings.values["work.operations"] = {operations_of_step(settings, {})};
  readings.values["work.guarded_operations"] = {
      operations_of_step(settings, {.guarded = true, .friction = true})};
}

BaselineRun pin(const RunReadings& readings) {
  BaselineRun run{readings.run.case_name, readings.run.scheme, readings.run.cells, {}};
  for (const auto& [key, reading] : readings.values) {
    // A power of ten above twice the noise leaves room for another machine's round-off.
    const bool round_off = reading.noise > 0 && std::abs(reading.value) <= reading.noise;
    run.values[key] = {
        round_off ? std::pow(10.0, std::ceil(std::log10(2 * reading.noise))) : reading.value,
        round_off};
  }
  return run;
}

Comparison compare_with(const std::vector<BaselineRun>& baseline,
                        const std::vector<RunReadings>& runs) {
  const std::vector<std::string> columns = {"run",      "quantity", "now",
                                            "baseline", "change",   "status"};
  Comparison result{{},
                    {"baseline", "Runs against the baseline", columns, {}},
                    {"changes", "Changes from the baseline", columns, {}},
                    0};
  std::map<std::string, const BaselineRun*> awaited;
  for (const BaselineRun& run : baseline) awaited[baseline_name(run)] = &run;
  for (const RunReadings& now : runs) {
    const std::string name = reports::name_of(now.run);
    if (!now.run.breakdown.empty()) continue;
    if (const auto pinned = awaited.extract(name)) {
      compare_run(result, *pinned.mapped(), now);
    } else {
      add_unmatched(result, name, "", Movement::added);
    }
  }
  for (const auto& run : awaited) add_unmatched(result, run.first, "", Movement::missing);
  return result;
}

}  // namespace shoal::verification
