#include "verification/studies/regress/history.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <sstream>

#include "reports/files.hpp"
#include "reports/record/document.hpp"

namespace shoal::verification {
namespace {

constexpr std::size_t plotted_entries = 200;

// The folder is locked because the file itself is replaced.
class HistoryLock {
 public:
  explicit HistoryLock(const std::filesystem::path& folder)
      : descriptor_(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
    if (descriptor_ >= 0) flock(descriptor_, LOCK_EX);
  }
  HistoryLock(const HistoryLock&) = delete;
  HistoryLock& operator=(const HistoryLock&) = delete;
  ~HistoryLock() {
    if (descriptor_ >= 0) close(descriptor_);
  }

 private:
  int descriptor_;
};

std::string history_text(const std::filesystem::path& file) {
  return std::filesystem::exists(file) ? reports::read_file(file) : "";
}

HistoryEntry parse_history_line(const std::string& line, const std::string& place) {
  const reports::Node root = reports::parse_document(line, place, "history", history_format);
  HistoryEntry entry{root["commit"].text(), root["tier"].text(), {}};
  for (const auto& node : root["runs"].items()) {
    entry.runs.push_back({node["case"].text(),
                          node["scheme"].text(),
                          node["cells"].cells(),
                          node["seconds"].any_number(),
                          {}});
    if (const auto error = node.find("error")) entry.runs.back().error = error->any_number();
  }
  return entry;
}

// NaN if the entry lacks that run.
HistoryEntry::Run same_run_in(const HistoryEntry& entry, const HistoryEntry::Run& wanted) {
  const auto found = std::find_if(entry.runs.begin(), entry.runs.end(), [&](const auto& run) {
    return run.case_name == wanted.case_name && run.scheme == wanted.scheme &&
           run.cells == wanted.cells;
  });
  return found == entry.runs.end() ? HistoryEntry::Run{"", "", {}, std::nan(""), {}} : *found;
}

// Relative, since a change of 1 % would not show among errors of different sizes.
reports::Curve error_change(const std::vector<HistoryEntry>& entries,
                            const HistoryEntry::Run& run) {
  reports::Curve curve{run.case_name, {}, {}, reports::Curve::Style::line_and_points};
  double first = std::nan("");
  for (const HistoryEntry& entry : entries) {
    const double error = same_run_in(entry, run).error.value_or(std::nan(""));
    if (!std::isfinite(first)) first = error;
    curve.x.push_back(static_cast<double>(curve.x.size()));
    curve.y.push_back(100 * (error / first - 1));
  }
  return curve;
}

}  // namespace

std::vector<HistoryEntry> read_history(const std::filesystem::path& file) {
  std::istringstream lines(history_text(file));
  std::vector<HistoryEntry> history;
  int number = 0;
  for (std::string line; std::getline(lines, line);) {
    const auto place = fmt::format("{}, line {}", file.string(), ++number);
    if (line.find_first_not_of(" \t\r") == std::string::npos) continue;
    history.push_back(parse_history_line(line, place));
  }
  return history;
}

void append_history(const std::filesystem::path& file, const std::string& tier,
                    const std::string& commit, const reports::Report& report,
                    const std::vector<RunReadings>& runs) {
  const auto& from = report.provenance;
  reports::Json entry = {{"format", history_format},
                         {"date", from.date},
                         {"commit", commit},
                         {"tier", tier},
                         {"verdict", name_of(verdict(report))},
                         {"compiler", from.compiler},
                         {"simd", from.simd},
                         {"threads", from.threads},
                         {"runs", reports::Json::array()}};
  for (const auto& [run, values] : runs) {
    if (!run.breakdown.empty()) continue;
    reports::Json object = {{"case", run.case_name},
                            {"scheme", run.scheme},
                            {"cells", run.cells},
                            {"seconds", reports::json_number(run.seconds)}};
    const auto error = values.find("errors.h.l1");
    if (error != values.end() && !(error->second.value <= error->second.noise)) {
      object["error"] = reports::json_number(error->second.value);
    }
    entry["runs"].push_back(object);
  }
  const HistoryLock lock(std::filesystem::weakly_canonical(absolute(file)).parent_path());
  std::string text = history_text(file);
  if (!text.empty() && text.back() != '\n') text += '\n';
  text += entry.dump(-1, ' ', false, reports::Json::error_handler_t::replace) + '\n';
  reports::write_file(file, text);
}

std::vector<reports::Figure> history_figures(const std::vector<HistoryEntry>& history) {
  std::vector<HistoryEntry> entries;
  for (auto entry = history.rbegin(); entry != history.rend() && entries.size() < plotted_entries;
       ++entry) {
    if (entry->tier == history.back().tier) entries.insert(entries.begin(), *entry);
  }
  if (entries.empty()) return {};
  reports::Figure time;
  time.name = "history-time";
  time.title = "Time per commit";
  time.caption =
      "The stepping time of all the latest entry's runs. A gap is an entry that lacks one.";
  time.x.label = "commit";
  time.y.label = "seconds";
  for (const HistoryEntry& entry : entries) time.x.names.push_back(entry.commit.substr(0, 8));

  std::map<std::string, std::vector<HistoryEntry::Run>> schemes;
  for (const auto& run : entries.back().runs) schemes[run.scheme].push_back(run);
  std::vector<reports::Figure> figures;
  for (const auto& [scheme, runs] : schemes) {
    reports::Curve seconds{scheme, {}, {}, reports::Curve::Style::line_and_points};
    for (const HistoryEntry& entry : entries) {
      seconds.x.push_back(static_cast<double>(seconds.x.size()));
      double& sum = seconds.y.emplace_back();
      for (const auto& run : runs) sum += same_run_in(entry, run).seconds;
    }
    time.curves.push_back(seconds);

    reports::Figure accuracy;
    accuracy.name = "history-accuracy-" + scheme;
    accuracy.title = "Accuracy per commit: " + scheme;
    accuracy.caption =
        "The L1 error of the depth on each case's finest mesh, against its first value here. Lower "
        "is better.";
    accuracy.x = time.x;
    accuracy.y.label = "change of the error (%)";
    for (std::size_t k = 0; k < runs.size(); ++k) {
      const bool finest = k + 1 == runs.size() || runs[k + 1].case_name != runs[k].case_name;
      if (finest && runs[k].error) accuracy.curves.push_back(error_change(entries, runs[k]));
    }
    if (!accuracy.curves.empty()) figures.push_back(accuracy);
  }
  figures.push_back(time);
  return figures;
}

}  // namespace shoal::verification
