#include "verification/input/outputs/formats.hpp"

#include <array>

#include "verification/input/netcdf/netcdf_file.hpp"
#include "verification/input/outputs/scanner.hpp"
#include "verification/input/rasters/pixels.hpp"
#include "verification/input/tables/table.hpp"

namespace shoal::verification {
namespace {

void refuse_foreign_bytes(const std::string& source, std::string_view start) {
  static constexpr std::array<std::array<std::string_view, 2>, 8> known{{
      {"\x1F\x8B", "is compressed; unpack it with gunzip"},
      {"BZh9", "is compressed; unpack it with bunzip2"},
      {"\xFD"
       "7zXZ",
       "is compressed; unpack it with unxz"},
      {"\x28\xB5\x2F\xFD", "is compressed; unpack it with unzstd"},
      {"PK\3\4", "is a zip archive, a workbook or a .npz; unpack it, or save it as CSV or .npy"},
      {"MATLAB ", "is a MATLAB file; write the depths as text with writematrix"},
      {"#!TDV", "is Tecplot's binary format; write its ASCII format, with POINT packing"},
      {"\x89PNG", "is a picture; give the numbers that it was drawn from"},
  }};
  for (const auto& [magic, advice] : known) {
    if (start.starts_with(magic)) refuse(source, advice);
  }
  if (start.find('\0') != std::string_view::npos || trimmed(start).starts_with('{') ||
      trimmed(start).starts_with("<?xml")) {
    refuse(source,
           "is in no format that shoal reads. Write a table with the header x,y,h,u,v, or else "
           "NetCDF, VTK, Clawpack, SELAFIN, an ESRI grid, GeoTIFF or .npy");
  }
}

}  // namespace

Samples read_samples(const std::filesystem::path& file, const SampleRequest& request) {
  const std::string source = file.string();
  if (is_directory(file)) refuse(source, "is a folder; name the file in it that holds the fields");
  if (is_netcdf(file)) return read_netcdf_samples(file, request);
  const std::string start = start_of(file);
  if (is_selafin(start)) return read_selafin_samples(file, request);
  if (start.starts_with("\x93NUMPY")) return read_npy_samples(file, request);
  if (is_tiff(file)) return read_raster_samples(file, open_geotiff(file), "GeoTIFF", request);
  if (lower_case(Scanner(start, source).line()).starts_with("# vtk datafile"))
    return read_legacy_vtk_samples(file, request);
  if (start.find("<VTKFile") != std::string::npos) return read_xml_vtk_samples(file, request);
  if (is_clawpack(file, start)) return read_clawpack_samples(file, request);
  refuse_foreign_bytes(source, start);
  if (open_ascii_grid(file))
    return read_raster_samples(file, open_pixels({file}), "ESRI grid", request);
  if (auto matrix = read_matrix_samples(file, request)) return std::move(*matrix);
  std::ifstream in = open_input(file, max_table_bytes);
  return read_table_samples(in, source, request);
}

}  // namespace shoal::verification
