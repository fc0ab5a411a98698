#include "verification/input/rasters/pixels.hpp"

#include <cctype>
#include <cmath>
#include <pugixml.hpp>

#include "verification/input/netcdf/netcdf_file.hpp"
#include "verification/input/outputs/formats.hpp"
#include "verification/input/tables/table_syntax.hpp"

namespace shoal::verification {
namespace {

constexpr std::size_t max_side_bytes = 16 << 20;

// Where GDAL keeps what a text grid cannot say itself.
void read_auxiliary_file(const std::filesystem::path& file, Pixels& pixels) {
  pugi::xml_document document;
  if (!document.load_string(whole_text(file, max_side_bytes).c_str(),
                            pugi::parse_default | pugi::parse_trim_pcdata))
    refuse(file.string(), "is not XML; mend or remove it");
  const auto entry = [&](const std::string& path) -> std::string {
    return document.first_element_by_path(("PAMDataset/" + path).c_str()).text().get();
  };
  pixels.scale = parse_number(entry("PAMRasterBand/Scale")).value_or(1);
  pixels.offset = parse_number(entry("PAMRasterBand/Offset")).value_or(0);
  if (pixels.unit.empty()) pixels.unit = entry("PAMRasterBand/UnitType");
  if (!pixels.system && !entry("SRS").empty()) pixels.system.emplace(entry("SRS"), file.string());
}

}  // namespace

bool is_tiff(const std::filesystem::path& file) {
  std::string start = first_bytes(file, 4);
  std::erase(start, '\0');
  return is_among(start, {"II*", "MM*", "II+", "MM+"});
}

Pixels open_pixels(const RasterRequest& request) try {
  const std::filesystem::path& file = request.file;
  const bool netcdf = is_netcdf(file), tiff = is_tiff(file), text = !netcdf && !tiff;
  if (text) refuse_foreign_format(file, "convert it to GeoTIFF, as with `gdal_translate`");
  const bool grid = text && is_ascii_grid(file);
  if ((tiff || grid) && !request.variable.empty())
    reject(R"(is neither NetCDF nor a list of points, so it has no "variable" to choose)");
  Pixels pixels = netcdf ? open_netcdf_raster(file, request.variable)
                  : tiff ? open_geotiff(file)
                  : grid ? open_ascii_grid(file)
                         : open_point_grid(request);
  if (!std::isfinite(pixels.origin[0] + pixels.origin[1]) ||
      !std::isnormal(pixels.step[0] * pixels.step[1]))
    reject("has no valid origin and pixel size");
  if (const auto prj = file_beside(file, ".prj"); prj && !pixels.system)
    pixels.system.emplace(whole_text(*prj, max_side_bytes), prj->string());
  if (const auto auxiliary = file_beside(file, ".aux.xml"); auxiliary && text)
    read_auxiliary_file(*auxiliary, pixels);
  return pixels;
} catch (const Rejection& cause) {
  refuse(request.file.string(), cause.what());
}

std::array<int, 2> raster_size(double columns, double rows) {
  const auto fits = [](double n) { return n >= 1 && n <= max_axis_cells && n == std::floor(n); };
  if (fits(columns) && fits(rows)) return {static_cast<int>(columns), static_cast<int>(rows)};
  reject("has {} x {} pixels; a raster has 1 to {} along each axis", columns, rows, max_axis_cells);
}

double even_step(const std::vector<double>& centres, double slack, const std::string& name) {
  const double step = (centres.back() - centres[0]) / static_cast<double>(centres.size() - 1);
  for (std::size_t k = 0; k < centres.size(); ++k) {
    if (!(std::abs(centres[k] - centres[0] - static_cast<double>(k) * step) <
          slack * std::abs(step)))
      reject(
          "{} must have two or more evenly spaced values, but {:.10g} does not fit such a spacing; "
          "interpolate the data onto a regular grid first",
          name, centres[k]);
  }
  return step;
}

bool is_called_depth(const std::string& name) {
  return has_word(name, "depth depths sounding soundings") &&
         !has_word(name, "height elevation negative");
}

std::optional<std::filesystem::path> file_beside(const std::filesystem::path& file,
                                                 const std::string& ending) {
  std::string capitals = ending;
  for (char& c : capitals) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  for (const std::filesystem::path& raster : {file, std::filesystem::canonical(file)}) {
    for (const std::string& each : {ending, capitals}) {
      std::filesystem::path replaced = raster, added = raster;
      std::error_code absent;
      if (exists(added += each, absent)) return added;
      if (ending != ".aux.xml" && exists(replaced.replace_extension(each), absent)) return replaced;
    }
  }
  return {};
}

}  // namespace shoal::verification
