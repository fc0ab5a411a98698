// ANUGA's .sww: NetCDF with triangles. The solver's own values are those at the centroids, whose
// names end in _c; the others are smoothed onto the nodes.
#include <algorithm>

#include "verification/input/netcdf/netcdf_file.hpp"
#include "verification/input/outputs/formats.hpp"
#include "verification/input/outputs/scanner.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

// The whole of a variable of one dimension, or a row of one of two.
std::vector<double> sww_row(const NetcdfFile& file, const NetcdfFile::Variable& variable,
                            std::size_t row = 0) {
  const std::size_t count =
      stated_count(static_cast<double>(variable.shape.back()), file.source(), "values");
  return variable.shape.size() == 1 ? file.read(variable, {0}, {count})
                                    : file.read(variable, {row, 0}, {1, count});
}

}  // namespace

bool is_sww(const NetcdfFile& file) {
  const auto has = [&](const char* name, std::size_t rank) {
    return file.find(name) != nullptr && file.find(name)->shape.size() == rank;
  };
  return has("volumes", 2) && file.find("volumes")->shape[1] == 3 && has("x", 1) && has("y", 1) &&
         has("time", 1) && file.find("x")->shape == file.find("y")->shape;
}

Samples read_sww_samples(const NetcdfFile& file, const SampleRequest& request) {
  Samples samples = samples_from(file.source(), "ANUGA");
  std::size_t record = 0;
  const std::vector<double> times = sww_row(file, *file.find("time"));
  if (times.empty()) refuse(samples.source, "has a mesh but no results; did the run start?");
  for (std::size_t k = 0; k < times.size(); ++k) {
    if (samples.offer_time(times[k], request.time)) record = k;
  }

  PolygonMesh mesh;
  const auto corner = [&](const char* name) {
    const std::vector<double> stated = file.numbers({}, name);
    return stated.empty() ? 0 : stated[0];
  };
  const std::vector<double> x = sww_row(file, *file.find("x")), y = sww_row(file, *file.find("y"));
  const double x0 = corner("xllcorner"), y0 = corner("yllcorner");
  for (std::size_t k = 0; k < x.size(); ++k) mesh.nodes.push_back({x[k] + x0, y[k] + y0});
  const NetcdfFile::Variable& volumes = *file.find("volumes");
  mesh.cells.resize(
      stated_count(static_cast<double>(volumes.shape[0]), samples.source, "triangles"));
  const std::vector<double> corners = file.read(volumes, {0, 0}, volumes.shape);
  for (std::size_t k = 0; k < 4 * mesh.cells.size(); ++k) {
    mesh.cells[k / 4][k % 4] =
        node_index(corners[k / 4 * 3 + std::min<std::size_t>(k % 4, 2)], x.size(), samples.source);
  }

  mesh.values_on_nodes = file.find("stage_c") == nullptr && file.find("height_c") == nullptr;
  if (mesh.values_on_nodes) {
    samples.notes.push_back(
        samples.source + ": it has only values smoothed onto the nodes; store the centroids' too.");
  }
  const std::string& along = (mesh.values_on_nodes ? *file.find("x") : volumes).dimensions[0];
  std::vector<NamedValues> arrays;
  for (const auto& variable : file.variables()) {
    if (variable.shape.empty() || variable.shape.size() > 2 || variable.dimensions.back() != along)
      continue;
    const std::string& name = variable.name;
    arrays.push_back({name.ends_with("_c") ? name.substr(0, name.size() - 2) : name,
                      sww_row(file, variable, record), name});
  }
  take_arrays(samples, std::move(arrays), request.columns);
  place_on_mesh(samples, std::move(mesh));
  return samples;
}

}  // namespace shoal::verification
