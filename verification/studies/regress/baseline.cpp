#include "verification/studies/regress/baseline.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "reports/record/document.hpp"

namespace shoal::verification {
namespace {

// Far finer than any tolerance, yet another machine's last bits seldom show in a diff.
reports::Json pinned_json(const Pinned& pinned) {
  const double rounded = std::strtod(fmt::format("{:.7g}", pinned.value).c_str(), nullptr);
  return pinned.bound ? reports::Json{{"at_most", rounded}} : reports::Json(rounded);
}

Pinned parse_pinned(const reports::Node& node) {
  const bool bound = node.is_object();
  const double value = (bound ? node["at_most"] : node).any_number();
  if (!std::isfinite(value)) node.refuse("must be a finite number");
  return {value, bound};
}

BaselineRun parse_baseline_run(const reports::Node& node) {
  BaselineRun run{node["case"].text(), node["scheme"].text(), node["cells"].cells(), {}};
  for (const auto& [field, norms] : node.members("errors")) {
    for (const auto& [norm, value] : norms.members()) {
      run.values[fmt::format("errors.{}.{}", field, norm)] = parse_pinned(value);
    }
  }
  for (const char* group : {"orders", "quantities", "work"}) {
    for (const auto& [name, value] : node.members(group)) {
      run.values[fmt::format("{}.{}", group, name)] = parse_pinned(value);
    }
  }
  return run;
}

}  // namespace

std::string baseline_name(const BaselineRun& run) {
  return fmt::format("{}/{}/{}x{}", run.case_name, run.scheme, run.cells[0], run.cells[1]);
}

std::string baseline_text(const Baseline& baseline) {
  reports::Json document = {{"format", baseline_format}, {"tier", baseline.tier}};
  for (const auto& [date, commit, reason, version] : baseline.accepted) {
    document["accepted"].push_back(
        {{"date", date}, {"commit", commit}, {"version", version}, {"reason", reason}});
  }
  for (const BaselineRun& run : baseline.runs) {
    reports::Json object = {{"case", run.case_name}, {"scheme", run.scheme}, {"cells", run.cells}};
    for (const auto& [key, pinned] : run.values) {
      const std::string group = key.substr(0, key.find('.')), name = key.substr(group.size() + 1);
      const auto dot = name.rfind('.');
      auto& slot = group == "errors" ? object[group][name.substr(0, dot)][name.substr(dot + 1)]
                                     : object[group][name];
      slot = pinned_json(pinned);
    }
    document["runs"].push_back(object);
  }
  return reports::json_text(document);
}

Baseline parse_baseline(const std::string& text, const std::string& file) {
  const reports::Node root = reports::parse_document(text, file, "baseline", baseline_format);
  Baseline baseline{root["tier"].text(), {}, {}};
  if (baseline.tier != "quick" && baseline.tier != "nightly") {
    root["tier"].refuse("must be quick or nightly");
  }
  for (const auto& node : root["accepted"].items()) {
    baseline.accepted.push_back({node.text("date"), node.text("commit"), node["reason"].text()});
    if (node.find("version")) baseline.accepted.back().version = node.text("version");
  }
  std::set<std::string> names;
  for (const auto& node : root["runs"].items()) {
    const std::string name = baseline_name(baseline.runs.emplace_back(parse_baseline_run(node)));
    if (!names.insert(name).second) node.refuse("repeats the run " + name);
  }
  if (baseline.runs.empty()) root["runs"].refuse("is empty");
  if (baseline.accepted.empty()) root["accepted"].refuse("is empty");
  return baseline;
}

}  // namespace shoal::verification
