#include "reports/pages/publish.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "reports/files.hpp"
#include "reports/pages/pages.hpp"
#include "reports/pages/tables.hpp"
#include "reports/record/json.hpp"
#include "reports/text.hpp"

namespace shoal::reports {
namespace {

// Names that differ only in what a file's name cannot hold still get a file each.
std::string unused_stem(const std::string& name, std::set<std::string>& used) {
  std::string stem = file_stem(name);
  for (int k = 2; !used.insert(stem).second; ++k) stem = fmt::format("{}-{}", file_stem(name), k);
  return stem;
}

void write_tables(const std::vector<Table>& tables, const std::filesystem::path& folder) {
  std::set<std::string> used;
  for (const Table& table : tables) {
    if (used.empty()) prepare_folder(folder);
    const std::string stem = folder / unused_stem(table.name, used);
    write_file(stem + ".csv", csv_of(table));
    write_file(stem + ".md", markdown_of(table));
    write_file(stem + ".tex", latex_of(table));
  }
}

}  // namespace

std::vector<std::string> publish(const Report& report, const std::filesystem::path& folder) {
  prepare_folder(folder);
  write_file(folder / "report.json", json_of(report));
  write_tables(report.tables, folder / "tables");
  write_file(folder / "junit.xml", junit_of(report));

  const auto pictures = draw(report.figures, report.provenance.threads);
  std::set<std::string> used;
  std::map<std::string, std::vector<std::string>> undrawn;  // by problem
  for (std::size_t k = 0; k < pictures.size(); ++k) {
    const std::string name = unused_stem(report.figures[k].name, used) + ".png";
    if (pictures[k].png.empty()) {
      undrawn[pictures[k].problem].push_back(name);
    } else {
      prepare_folder(folder / "figures");
      write_file(folder / "figures" / name, pictures[k].png);
    }
  }
  write_file(folder / "index.html", html_of(report, pictures));

  std::vector<std::string> warnings;
  for (const auto& [problem, names] : undrawn) {
    const auto which =
        names.size() == 1 ? names[0] + " was" : fmt::format("{} figures were", names.size());
    warnings.push_back(
        fmt::format("{} not drawn: {}. All numbers are in report.json, from which "
                    "`shoal report` draws again",
                    which, problem));
  }
  return warnings;
}

}  // namespace shoal::reports
