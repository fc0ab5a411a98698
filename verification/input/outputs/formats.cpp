#include "verification/input/outputs/formats.hpp"

#include "verification/input/netcdf/netcdf_file.hpp"
#include "verification/input/outputs/scanner.hpp"
#include "verification/input/rasters/pixels.hpp"
#include "verification/input/tables/table.hpp"

namespace shoal::verification {

void refuse_foreign_format(const std::filesystem::path& file, std::string_view remedy) {
  struct Foreign {
    std::string_view mark, name, remedy = {};  // a mark after * may stand anywhere near the start
  };
  static const std::vector<Foreign> known{
      {"\x1F\x8B", "a compressed file", "unpack it with gunzip"},
      {"BZh9", "a compressed file", "unpack it with bunzip2"},
      {"\3757zXZ", "a compressed file", "unpack it with unxz"},
      {"\x28\xB5\x2F\xFD", "a compressed file", "unpack it with unzstd"},
      {"PK\3\4", "a zip archive, a workbook, a KMZ or a .npz", "unpack it, or save it as CSV"},
      {"MATLAB ", "a MATLAB file", "write the values as text with writematrix"},
      {"#!TDV", "Tecplot's binary format", "write its ASCII format, with POINT packing"},
      {"\x89PNG", "a picture", "give the numbers that it was drawn from"},
      {"\xFF\xD8\xFF", "a picture", "give the numbers that it was drawn from"},
      {"*<Xdmf", "XDMF"},
      {"*<VRTDataset", "a GDAL VRT"},
      {"*\nFoamFile", "an OpenFOAM file"},
      {"$MeshFormat", "a Gmsh file"},
      {"MESH2D", "an SMS 2DM mesh"},
      {"DHI_DFS_", "a MIKE DFS file"},
      {"\x0E\x03\x13\x01", "HDF4"},
      {{"GRIB\0", 5}, "GRIB"},
      {"PAR1\x15", "Parquet"},
      {"\xD0\xCF\x11\xE0", "an Excel workbook"},
      {"DSAA", "a Surfer grid"},
      {"DSRB", "a Surfer grid"},
      {"north:", "a GRASS ASCII grid"},
      {"EHFA_HEADER", "an Erdas Imagine raster"},
      {"LASF", "a LAS point cloud"},
      {"AC10", "AutoCAD's DWG", "save it as ASCII DXF"}};
  const std::string start = start_of(file);
  for (const Foreign& format : known) {
    if (format.mark[0] == '*' ? start.find(format.mark.substr(1)) == std::string::npos
                              : !start.starts_with(format.mark))
      continue;
    refuse(file.string(), "is {}, which shoal does not read; {}", format.name,
           format.remedy.empty() ? remedy : format.remedy);
  }
}

Samples read_samples(const std::filesystem::path& file, const SampleRequest& request) try {
  using namespace std::string_view_literals;
  constexpr std::string_view remedy =
      "write a table with the header x,y,h,u,v, or else NetCDF, VTK, Clawpack, SELAFIN, an ESRI "
      "grid, GeoTIFF or .npy";
  if (is_directory(file)) reject("is a folder; name the file in it that holds the fields");
  const std::string start = start_of(file), first = start.substr(0, 4);
  if (first == "\x89HDF" && start.find("VTKHDF") != std::string::npos)
    reject("is VTKHDF, which shoal does not read; save it as a .vtu or .vti");
  if (is_netcdf(file)) return read_netcdf_samples(file, request);
  // A title of 80 bytes, with that length before and after it.
  if (is_among(first, {"\0\0\0P"sv, "P\0\0\0"sv}) && start.find(first, 84) == 84)
    return read_selafin_samples(file, request);
  if (start.starts_with("\x93NUMPY")) return read_npy_samples(file, request);
  if (is_tiff(file)) return read_raster_samples(file, open_geotiff(file), "GeoTIFF", request);
  const bool legacy = lower_case(Scanner(start).line()).starts_with("# vtk datafile");
  if (legacy || start.find("<VTKFile") != std::string::npos)
    return read_vtk_samples(file, !legacy, request);
  if (is_clawpack(file, start)) return read_clawpack_samples(file, request);
  refuse_foreign_format(file, remedy);
  if (start.find('\0') != std::string::npos || trimmed(start).starts_with('{') ||
      trimmed(start).starts_with("<?xml"))
    reject("is in no format that shoal reads; {}", remedy);
  if (is_ascii_grid(file))
    return read_raster_samples(file, open_pixels({file}), "ESRI grid", request);
  if (auto matrix = read_matrix_samples(file, request)) return std::move(*matrix);
  std::ifstream in = open_input(file, max_table_bytes);
  return read_table_samples(in, file.string(), request);
} catch (const Rejection& cause) {
  refuse(file.string(), cause.what());
}

}  // namespace shoal::verification
