// Field files, written a strip of rows at a time so that nobody need hold the whole grid.
//
//   auto writer = field_writer(FieldFormat::netcdf, folder, layout);
//   for each snapshot: writer->begin(time); then writer->write(strip) from south to north
//   for each of layout.maps: writer->write_map(name, first_row, values) from south to north
//   writer->finish();
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

namespace shoal::reports {

inline constexpr int field_format = 1;

// The NetCDF library serves one thread at a time. A writer holds this for as long as it lives.
inline std::recursive_mutex netcdf_library;

// netcdf: fields.nc holds everything.
// csv: fields.csv holds the last snapshot. Earlier ones are fields-0000.csv and so on, listed with
// their times in snapshots.csv. A map is NAME.csv.
enum class FieldFormat { netcdf, csv };

// A value for each cell that does not depend on time, such as the maximum depth.
struct MapDescription {
  std::string name, long_name, units;
};

// A coordinate system, as the attributes of a CF grid mapping. There is none without `wkt`.
struct GridMapping {
  std::string wkt, name;  // no name if CF has none for the projection
  std::map<std::string, std::vector<double>> parameters;
};

struct FieldLayout {
  std::vector<double> x_edges, y_edges;
  std::string case_name, scheme;
  std::string source, command;  // "shoal 0.1.0", and the command line
  bool staggered = true;        // strips carry u_face and v_face
  std::vector<MapDescription> maps;
  GridMapping mapping = {};
  std::string start = {};  // the date of time 0 in UTC, if any: "2024-03-01 06:00:00"
};

std::vector<double> centres_of(const std::vector<double>& edges);

// Whole rows, x running fastest. z, h, u and v are at cell centres: rows * nx values.
struct Strip {
  int first_row = 0, rows = 0;
  std::vector<double> z, h, u, v;
  std::vector<char> solid;     // rows * nx, or empty if no cell is solid
  std::vector<double> u_face;  // rows * (nx + 1)
  std::vector<double>
      v_face;  // (rows + 1) * nx: the faces south of each row, and north of the last
};

// Only whole files appear. A failure to write is a std::runtime_error; strips that
// are out of order, missing or of the wrong size are a std::logic_error.
class FieldWriter {
 public:
  virtual ~FieldWriter() = default;
  virtual void begin(double time) = 0;
  virtual void write(const Strip& strip) = 0;
  // Whole rows. NaN is solid or has no value.
  virtual void write_map(const std::string& name, int first_row,
                         const std::vector<double>& values) = 0;
  virtual void finish() = 0;
};

std::unique_ptr<FieldWriter> field_writer(FieldFormat format, const std::filesystem::path& folder,
                                          const FieldLayout& layout);

}  // namespace shoal::reports
