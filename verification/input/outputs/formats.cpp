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

Samples read_samples(const std::filesystem::path& file, const SampleRequest& request) {
  const std::string source = file.string();
  if (is_directory(file)) refuse(source, "is a folder; name the file in it that holds the fields");
  const std::string start = start_of(file),
                    remedy =
                        "write a table with the header x,y,h,u,v, or else NetCDF, VTK, Clawpack, "
                        "SELAFIN, an ESRI grid, GeoTIFF or .npy";
  if (start.starts_with("\x89HDF") && start.find("VTKHDF") != std::string::npos)
    refuse(source, "is VTKHDF, which shoal does not read; save it as a .vtu or .vti");
  if (is_netcdf(file)) return read_netcdf_samples(file, request);
  if (is_selafin(start)) return read_selafin_samples(file, request);
  if (start.starts_with("\x93NUMPY")) return read_npy_samples(file, request);
  if (is_tiff(file)) return read_raster_samples(file, open_geotiff(file), "GeoTIFF", request);
  if (lower_case(Scanner(start, source).line()).starts_with("# vtk datafile"))
    return read_legacy_vtk_samples(file, request);
  if (start.find("<VTKFile") != std::string::npos) return read_xml_vtk_samples(file, request);
  if (is_clawpack(file, start)) return read_clawpack_samples(file, request);
  refuse_foreign_format(file, remedy);
  if (start.find('\0') != std::string::npos || trimmed(start).starts_with('{') ||
      trimmed(start).starts_with("<?xml"))
    refuse(source, "is in no format that shoal reads; " + remedy);
  if (open_ascii_grid(file))
    return read_raster_samples(file, open_pixels({file}), "ESRI grid", request);
  if (auto matrix = read_matrix_samples(file, request)) return std::move(*matrix);
  std::ifstream in = open_input(file, max_table_bytes);
  return read_table_samples(in, source, request);
}

}  // namespace shoal::verification
