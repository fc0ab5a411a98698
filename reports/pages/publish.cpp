#include "reports/pages/publish.hpp"

#include <fmt/format.h>

#include <map>
#include <set>
#include <utility>

#include "reports/files.hpp"
#include "reports/pages/latex.hpp"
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

void write_tables(const Report& report, const std::filesystem::path& folder) {
  std::vector<Table> tables = report.tables;
  for (const Table& table : {runs_table(report.runs), volume_table(report.runs)}) {
    if (!table.rows.empty()) tables.push_back(table);
  }
  std::set<std::string> used;
  for (const Table& table : tables) {
    if (used.empty()) prepare_folder(folder);
    const std::string stem = unused_stem(table.name, used);
    write_file(folder / (stem + ".csv"), csv_of(table));
    write_file(folder / (stem + ".md"), markdown_of(table));
    write_file(folder / (stem + ".tex"), latex_of(table, stem));
  }
}

}  // namespace

std::vector<std::string> publish(const Report& report, const std::filesystem::path& folder,
                                 const FigureFormats& formats) {
  prepare_folder(folder);
  write_file(folder / "report.json", json_of(report));
  write_tables(report, folder / "tables");
  write_file(folder / "junit.xml", junit_of(report));

  FigureFormats drawn = formats;
  drawn.insert(FigureFormat::png);  // for the page
  auto pictures = draw(report.figures, report.provenance.threads, drawn);
  std::set<std::string> used;
  std::map<std::string, std::vector<std::string>> undrawn;  // by problem
  bool prepared = false;
  for (std::size_t k = 0; k < pictures.size(); ++k) {
    const Figure& figure = report.figures[k];
    const std::string stem = unused_stem(figure.name, used);
    const auto write = [&](const std::string& name, const std::string& bytes) {
      if (!std::exchange(prepared, true)) prepare_folder(folder / "figures");
      write_file(folder / "figures" / name, bytes);
    };
    if (!figure.image) write(stem + ".csv", csv_of(figure));
    std::string missing;
    for (const FigureFormat format : drawn) {
      const std::string name = stem + "." + format_names.at(static_cast<std::size_t>(format));
      if (pictures[k].file(format).empty()) {
        missing = name;
      } else if (formats.contains(format)) {
        write(name, pictures[k].file(format));
      }
    }
    if (!missing.empty()) undrawn[pictures[k].problem].push_back(missing);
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
