// For tests: a case given as JSON, run to its report and its files.
#pragma once

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <sstream>

#include "verification/cases/case_file.hpp"
#include "verification/studies/run/run.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification::testing {

inline Case case_in(const TemporaryFolder& folder, const nlohmann::json& keys) {
  return case_from_json(keys.dump(), {"case.json", folder.path()});
}

inline reports::Report run_in(const TemporaryFolder& folder, const nlohmann::json& keys,
                              RunOptions options = {}) {
  options.threads = 1;
  return run_case(case_in(folder, keys), options, {folder.path()}, {}, false);
}

inline std::string all_notes(const reports::Report& report) {
  std::string all;
  for (const std::string& note : report.notes) all += note + "\n";
  return all;
}

// The columns of a table of numbers, by their headings.
inline std::map<std::string, std::vector<double>> columns_of(const std::string& file) {
  std::istringstream lines(read_file(file));
  std::vector<std::string> names;
  std::map<std::string, std::vector<double>> columns;
  for (std::string line, cell; std::getline(lines, line);) {
    std::istringstream cells(line);
    const bool header = names.empty();
    for (std::size_t k = 0; std::getline(cells, cell, ','); ++k)
      header ? names.push_back(cell) : columns[names.at(k)].push_back(std::stod(cell));
  }
  return columns;
}

// Writes polygons, each a list of rings, as GeoJSON. The attribute `k` counts them from 1.
inline void write_polygons(const TemporaryFolder& folder, const std::string& name,
                           const std::vector<std::vector<Polygon::Ring>>& polygons) {
  nlohmann::json features = nlohmann::json::array();
  for (auto rings : polygons) {
    for (Polygon::Ring& ring : rings) ring.push_back(ring.front());
    features.push_back({{"type", "Feature"},
                        {"properties", {{"k", features.size() + 1}}},
                        {"geometry", {{"type", "Polygon"}, {"coordinates", rings}}}});
  }
  folder.write(name, nlohmann::json{{"type", "FeatureCollection"}, {"features", features}}.dump());
}

// Writes value(i, j) as a raster with its corner at the origin.
template <class F>
void write_pixels(const TemporaryFolder& folder, const std::string& name, Cells size, double pixel,
                  const F& value) {
  std::ostringstream text;
  text << "ncols " << size[0] << "\nnrows " << size[1] << "\nxllcorner 0\nyllcorner 0\ncellsize "
       << pixel << "\nNODATA_value -9999\n";
  for (int j = size[1] - 1; j >= 0; --j) {
    for (int i = 0; i < size[0]; ++i) text << value(i, j) << (i + 1 < size[0] ? ' ' : '\n');
  }
  folder.write(name, text.str());
}

}  // namespace shoal::verification::testing
