// A coordinate system as CF's appendix F states it, read and written through its PROJ string.
#include <fmt/format.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "verification/input/netcdf/cf_geometry.hpp"
#include "verification/input/rasters/coordinate_system.hpp"
#include "verification/input/rasters/gdal_library.hpp"
#include "verification/input/tables/table_syntax.hpp"

namespace shoal::verification {
namespace {

constexpr const char *cf_meridian = "longitude_of_central_meridian",
                     *cf_origin = "longitude_of_projection_origin";

struct CfProjection {
  std::string_view name, method;  // CF's, and PROJ's
  const char* longitude = cf_origin;
};

constexpr std::array<CfProjection, 12> cf_projections{{
    {"albers_conical_equal_area", "aea", cf_meridian},
    {"azimuthal_equidistant", "aeqd"},
    {"lambert_azimuthal_equal_area", "laea"},
    {"lambert_conformal_conic", "lcc", cf_meridian},
    {"lambert_cylindrical_equal_area", "cea", cf_meridian},
    {"mercator", "merc"},
    {"oblique_mercator", "omerc"},
    {"orthographic", "ortho"},
    {"sinusoidal", "sinu"},
    {"stereographic", "stere"},
    {"transverse_mercator", "tmerc", cf_meridian},
    {"polar_stereographic", "stere", "straight_vertical_longitude_from_pole"},
}};

// CF's attributes, each with PROJ's keys for its values. Of two for one key, the first is written.
std::vector<std::pair<const char*, std::vector<std::string>>> cf_parameters(
    const CfProjection& of) {
  const std::string longitude = of.method == "omerc" ? "lonc" : "lon_0";
  constexpr const char* scale = "scale_factor_at_projection_origin";
  return {
      {"latitude_of_projection_origin", {"lat_0"}},
      {of.longitude, {longitude}},
      {of.longitude == cf_origin ? cf_meridian : cf_origin, {longitude}},
      {"standard_parallel", {is_among(of.method, {"aea", "lcc"}) ? "lat_1" : "lat_ts", "lat_2"}},
      {"azimuth_of_central_line", {"alpha"}},
      {of.method == "tmerc" ? "scale_factor_at_central_meridian" : scale, {"k_0"}},
      {scale, {"k_0"}},
      {"false_easting", {"x_0"}},
      {"false_northing", {"y_0"}},
      {"longitude_of_prime_meridian", {"pm"}},
      {"semi_major_axis", {"a"}},
      {"earth_radius", {"a"}},
      {"inverse_flattening", {"rf"}},
      {"semi_minor_axis", {"b"}}};
}

std::string proj_string_of(const NetcdfVariable& mapping) {
  const auto* found =
      std::ranges::find(cf_projections, mapping.text("grid_mapping_name"), &CfProjection::name);
  if (found == cf_projections.end()) return {};
  std::map<std::string, double> keys;
  for (const auto& [attribute, names] : cf_parameters(*found)) {
    const auto values = mapping.numbers(attribute);
    for (std::size_t k = 0; k < std::min(values.size(), names.size()); ++k)
      keys.emplace(names[k], values[k]);
  }
  if (keys.contains("lat_1")) keys.emplace("lat_2", keys["lat_1"]);
  if (keys["rf"] == 0 || keys.contains("b")) keys.erase("rf");
  std::string text =
      fmt::format("+proj={}{}", found->method, keys.contains("a") ? "" : " +ellps=WGS84");
  for (const auto& [key, value] : keys) text += fmt::format(" +{}={}", key, value);
  return text;
}

// Fills `keys` from a system's PROJ string. Returns its method, unless CF cannot state that form.
std::string proj_keys_of(void* system, const std::string& text,
                         std::map<std::string, double>& keys) {
  std::string method;
  for (const std::string_view word : fields_of(text, ' ')) {
    const std::string key(word.substr(1, word.find('=') - 1));
    if (key == "axis" || key == "no_uoff") return {};
    if (key == "proj") method = word.substr(6);
    if (const auto value = parse_number(word.substr(word.find('=') + 1)))
      keys[key == "k" ? "k_0" : key] = *value;
  }
  if (int north = 0; method == "utm") {
    const int zone = SHOAL_GDAL(OSRGetUTMZone)(system, &north);
    keys = {{"lat_0", 0},
            {"lon_0", 6 * zone - 183},
            {"k_0", 0.9996},
            {"x_0", 5e5},
            {"y_0", north != 0 ? 0 : 1e7}};
    method = "tmerc";
  } else if (method == "somerc") {
    keys.insert({{"lonc", keys["lon_0"]}, {"alpha", 90}});
    method = "omerc";
  }
  const bool sphere = keys.contains("a") && keys["a"] == keys["b"];  // as Web Mercator's map is
  keys.erase("b");
  keys["a"] = SHOAL_GDAL(OSRGetSemiMajor)(system, nullptr);
  keys["rf"] = sphere ? 0 : SHOAL_GDAL(OSRGetInvFlattening)(system, nullptr);
  keys["pm"] = SHOAL_GDAL(OSRGetPrimeMeridian)(system, nullptr);
  if (keys.contains("lat_ts") || method == "lcc") keys.erase("k_0");
  return keys.contains("gamma") && keys["gamma"] != keys["alpha"] ? "" : method;
}

}  // namespace

std::string grid_mapping_of(const NetcdfFile& file, const NetcdfVariable& variable) {
  // "crs", or "crs: x y wgs84: lat lon".
  for (std::string name : variable.names("grid_mapping")) {
    if (name.ends_with(':')) name.pop_back();
    const NetcdfVariable* mapping = file.find(name, true);
    if (!mapping || mapping->text("grid_mapping_name").ends_with("latitude_longitude")) continue;
    for (const char* key : {"crs_wkt", "spatial_ref", "esri_pe_string", "proj4_params", "proj4",
                            "proj4text", "epsg_code", "EPSG_code", "epsg", "EPSG"}) {
      auto [text, codes, real] = mapping->attribute(key);
      if (text.find_first_of("[+:") != std::string::npos && text != "EPSG:0") return text;
      if (!codes.empty() && codes[0] > 0) return fmt::format("EPSG:{}", codes[0]);
    }
    if (std::string text = proj_string_of(*mapping); !text.empty()) return text;
  }
  return {};
}

reports::GridMapping CoordinateSystem::grid_mapping() const {
  void* const system = handle_.get();
  reports::GridMapping mapping;
  for (const char* format : {"FORMAT=WKT1", "FORMAT=WKT2"}) {
    const std::array<const char*, 2> options{format, nullptr};
    char* text = nullptr;
    SHOAL_GDAL(OSRExportToWktEx)(system, &text, options.data());
    if (const std::string wkt = gdal_text(text); mapping.wkt.empty()) mapping.wkt = wkt;
  }
  // CF's cone has no scale, but one with a scale is also one with two parallels.
  const std::shared_ptr<void> cone(
      SHOAL_GDAL(OSRConvertToOtherProjection)(system, SRS_PT_LAMBERT_CONFORMAL_CONIC_2SP, nullptr),
      SHOAL_GDAL(OSRRelease));
  char* text = nullptr;
  SHOAL_GDAL(OSRExportToProj4)(cone ? cone.get() : system, &text);
  std::map<std::string, double> keys;
  const std::string method = proj_keys_of(system, gdal_text(text), keys);
  const bool polar = method == "stere" && std::abs(keys["lat_0"]) == 90;
  const auto* found = polar ? &cf_projections.back()
                            : std::ranges::find(cf_projections, method, &CfProjection::method);
  if (found == cf_projections.end()) return mapping;
  mapping.name = found->name;
  for (const auto& [attribute, names] : cf_parameters(*found)) {
    for (const std::string& name : names) {
      if (const auto entry = keys.extract(name))
        mapping.parameters[attribute].push_back(entry.mapped());
    }
  }
  return mapping;
}

}  // namespace shoal::verification
