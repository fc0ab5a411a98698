// A coordinate system as the CF conventions state it: appendix F, and crs_wkt.
#include <cpl_conv.h>
#include <ogr_srs_api.h>

#include <map>

#include "verification/input/rasters/coordinate_system.hpp"
#include "verification/input/rasters/gdal_library.hpp"

namespace shoal::verification {
namespace {

// CF's name of a projection, and its attributes with the parameters of WKT 1 that fill them.
struct CfProjection {
  const char* name;
  std::vector<std::pair<const char*, const char*>> parameters;
};

const std::map<std::string, CfProjection>& cf_projections() {
  constexpr const char *latitude = "latitude_of_projection_origin",
                       *meridian = "longitude_of_central_meridian", *parallel = "standard_parallel";
  static const std::map<std::string, CfProjection> all{
      {"Transverse_Mercator",
       {"transverse_mercator",
        {{latitude, "latitude_of_origin"},
         {meridian, "central_meridian"},
         {"scale_factor_at_central_meridian", "scale_factor"}}}},
      {"Lambert_Conformal_Conic_2SP",
       {"lambert_conformal_conic",
        {{latitude, "latitude_of_origin"},
         {meridian, "central_meridian"},
         {parallel, "standard_parallel_1"},
         {parallel, "standard_parallel_2"}}}},
      {"Albers_Conic_Equal_Area",
       {"albers_conical_equal_area",
        {{latitude, "latitude_of_center"},
         {meridian, "longitude_of_center"},
         {parallel, "standard_parallel_1"},
         {parallel, "standard_parallel_2"}}}},
      {"Lambert_Azimuthal_Equal_Area",
       {"lambert_azimuthal_equal_area",
        {{latitude, "latitude_of_center"},
         {"longitude_of_projection_origin", "longitude_of_center"}}}}};
  return all;
}

}  // namespace

reports::GridMapping CoordinateSystem::grid_mapping() const {
  void* const system = handle_.get();
  reports::GridMapping mapping;
  for (const char* format : {"FORMAT=WKT1", "FORMAT=WKT2"}) {
    const std::array<const char*, 2> options{format, nullptr};
    char* text = nullptr;
    SHOAL_GDAL(OSRExportToWktEx)(system, &text, options.data());
    if (text != nullptr && mapping.wkt.empty()) mapping.wkt = text;
    SHOAL_GDAL(VSIFree)(text);
  }
  const char* const method = SHOAL_GDAL(OSRGetAttrValue)(system, "PROJECTION", 0);
  const auto found = cf_projections().find(method == nullptr ? "" : method);
  if (found == cf_projections().end()) return mapping;
  mapping.name = found->second.name;
  const auto take = [&](const char* attribute, const char* parameter) {
    mapping.parameters[attribute].push_back(
        SHOAL_GDAL(OSRGetNormProjParm)(system, parameter, 0, nullptr));
  };
  for (const auto& [attribute, parameter] : found->second.parameters) take(attribute, parameter);
  for (const char* offset : {"false_easting", "false_northing"}) take(offset, offset);
  mapping.parameters["semi_major_axis"] = {SHOAL_GDAL(OSRGetSemiMajor)(system, nullptr)};
  mapping.parameters["inverse_flattening"] = {SHOAL_GDAL(OSRGetInvFlattening)(system, nullptr)};
  mapping.parameters["longitude_of_prime_meridian"] = {
      SHOAL_GDAL(OSRGetPrimeMeridian)(system, nullptr)};
  return mapping;
}

}  // namespace shoal::verification
