#include "verification/input/polygons/vector_file.hpp"

#include <fmt/ranges.h>
#include <gdal.h>
#include <ogr_api.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "verification/input/outputs/formats.hpp"
#include "verification/input/rasters/gdal_library.hpp"
#include "verification/input/tables/table_syntax.hpp"
#include "verification/support/nearest_name.hpp"

namespace shoal::verification {
namespace {

std::shared_ptr<void> open_vectors(const std::string& name,
                                   const std::string& geometry_column = "WKT") {
  // GML is read without a schema, which could name others, and nothing is written beside it.
  const std::string no_schema = "XSD=" + name + "/none",
                    column = "GEOM_POSSIBLE_NAMES=" + geometry_column;
  const std::array<const char*, 5> options{no_schema.c_str(), "WRITE_GFS=NO", "DOWNLOAD_SCHEMA=NO",
                                           column.c_str(), nullptr};
  const char* const* drivers = vector_drivers();
  SHOAL_GDAL(CPLErrorReset)();
  void* const opened =
      SHOAL_GDAL(GDALOpenEx)(name.c_str(), GDAL_OF_VECTOR, drivers, options.data(), nullptr);
  return opened == nullptr ? nullptr : std::shared_ptr<void>(opened, SHOAL_GDAL(GDALClose));
}

std::shared_ptr<void> next_feature(void* layer) {
  return {SHOAL_GDAL(OGR_L_GetNextFeature)(layer), SHOAL_GDAL(OGR_F_Destroy)};
}

std::string attribute_of(void* feature, std::size_t index) {
  return std::string(trimmed(SHOAL_GDAL(OGR_F_GetFieldAsString)(feature, static_cast<int>(index))));
}

// Of a CSV file: the column that holds polygons as WKT, in the first row that has one.
std::string wkt_column(void* layer, const std::vector<std::string>& names,
                       const std::string& source) {
  std::vector<std::string> found;
  for (std::shared_ptr<void> row; found.empty() && (row = next_feature(layer));) {
    for (std::size_t k = 0; k < names.size(); ++k) {
      const std::string cell = attribute_of(row.get(), k);
      const auto bracket = cell.find('(');
      if (bracket != std::string::npos &&
          has_word(cell.substr(0, bracket), "polygon multipolygon curvepolygon"))
        found.push_back(names[k]);
    }
  }
  if (found.size() > 1)
    refuse(source, "has polygons in the columns {}; name the one to use WKT",
           fmt::join(found, " and "));
  return found.empty() ? "" : found[0];
}

}  // namespace

VectorFile::VectorFile(const std::filesystem::path& file, const std::string& layer)
    : source_(file.string()) {
  const std::string name = canonical(file),
                    ending = lower_case(canonical(file).extension().string());
  if (name.starts_with("/vsi"))
    refuse(source_, "has a path that GDAL would not take as a plain file's");
  const bool folder = is_directory(file);
  if (!folder) open_input(file, max_vector_bytes);
  if (folder && ending != ".gdb") refuse(source_, "is a folder; name the file in it");
  const std::string start = folder ? "" : lower_case(first_bytes(file, 1 << 20));
  const auto says = [&](const char* words) { return start.find(words) != std::string::npos; };
  // MapInfo's views and seamless tables are lists of other files, and a KMZ may be one.
  const bool lists =
      ending == ".kmz" || (ending == ".tab" && (says("create view") || says("isseamless")));
  if (!lists) dataset_ = open_vectors(name);
  if (!dataset_) {
    if (!folder) refuse_foreign_format(file, "convert it with `ogr2ogr -f GPKG`");
    refuse(source_,
           "is damaged, or is no vector file that holds its own data; convert "
           "it with `ogr2ogr -f GPKG`. {}",
           !lists && SHOAL_GDAL(CPLGetLastErrorType)() == CE_Failure
               ? SHOAL_GDAL(CPLGetLastErrorMsg)()
               : "");
  }
  const std::string driver =
      SHOAL_GDAL(GDALGetDriverShortName)(SHOAL_GDAL(GDALGetDatasetDriver)(dataset_.get()));
  layer_ = SHOAL_GDAL(GDALDatasetGetLayer)(dataset_.get(), 0);
  if (driver == "CSV" && SHOAL_GDAL(OGR_L_GetGeomType)(layer_) == wkbNone) {
    const auto again = open_vectors(name, wkt_column(layer_, attributes(), source_));
    if (again) dataset_ = again;
  }
  drawing_ = driver == "DXF";
  if (drawing_) {
    const auto words = words_of(start.substr(std::min(start.find("$insunits"), start.size()), 64));
    drawing_unit_ = words.size() > 2 ? std::atoi(words[2].c_str()) : 0;
    return;
  }
  layer_ = nullptr;
  void* const opened = dataset_.get();
  std::vector<std::string> names;
  for (int k = 0; k < SHOAL_GDAL(GDALDatasetGetLayerCount)(opened); ++k) {
    void* const each = SHOAL_GDAL(GDALDatasetGetLayer)(opened, k);
    if (SHOAL_GDAL(OGR_L_GetGeomType)(each) == wkbNone ||
        (driver == "LIBKML" && SHOAL_GDAL(OGR_L_GetFeatureCount)(each, 1) == 0))
      continue;
    names.emplace_back(SHOAL_GDAL(OGR_L_GetName)(each));
    if (layer.empty() || names.back() == layer) layer_ = each;
  }
  if (names.empty()) refuse(source_, "has no geometries");
  if (layer_ == nullptr) refuse(source_, unknown_name("layer", layer, names));
  if (layer.empty() && names.size() > 1)
    refuse(source_, R"(choose a "layer" among {})", fmt::join(names, ", "));
}

std::vector<std::string> VectorFile::attributes() const {
  void* const definition = SHOAL_GDAL(OGR_L_GetLayerDefn)(layer_);
  std::vector<std::string> names(
      static_cast<std::size_t>(SHOAL_GDAL(OGR_FD_GetFieldCount)(definition)));
  int index = 0;
  for (std::string& name : names)
    name = SHOAL_GDAL(OGR_Fld_GetNameRef)(SHOAL_GDAL(OGR_FD_GetFieldDefn)(definition, index++));
  return names;
}

std::optional<CoordinateSystem> VectorFile::system() const {
  void* const handle = SHOAL_GDAL(OGR_L_GetSpatialRef)(layer_);
  if (handle == nullptr) return {};
  CoordinateSystem found(handle);
  // A GeoPackage has a name for having none.
  if (lower_case(found.name).starts_with("undefined")) return {};
  return found;
}

std::vector<Polygon> VectorFile::polygons(std::optional<std::size_t> attribute,
                                          const std::function<bool(const Attributes&)>& wanted) {
  std::vector<Polygon> found;
  SHOAL_GDAL(OGR_L_ResetReading)(layer_);
  SHOAL_GDAL(CPLErrorReset)();
  for (int number = 1;; ++number) {
    const auto feature = next_feature(layer_);
    const auto place = [&] { return fmt::format("{}, feature {}", source_, number); };
    if (SHOAL_GDAL(CPLGetLastErrorType)() == CE_Failure)
      refuse(place(), "GDAL cannot read it. {}", SHOAL_GDAL(CPLGetLastErrorMsg)());
    if (!feature) return found;
    if (!wanted(std::bind_front(attribute_of, feature.get()))) continue;
    const std::size_t first = found.size();
    add_shape(SHOAL_GDAL(OGR_F_GetGeometryRef)(feature.get()), found);
    if (!attribute || found.size() == first) continue;
    const std::string text = attribute_of(feature.get(), *attribute);
    const double value = parse_number(text).value_or(NAN);
    if (!std::isfinite(value)) {
      refuse(place(), "its {} is {}; give every polygon a number",
             in_quotes(attributes()[*attribute]), text.empty() ? "missing" : in_quotes(text));
    }
    for (std::size_t k = first; k < found.size(); ++k) found[k].value = value;
  }
}

void VectorFile::add_shape(void* shape, std::vector<Polygon>& found) {
  if (shape == nullptr || SHOAL_GDAL(OGR_G_IsEmpty)(shape) != 0) {
    ++others_;
    return;
  }
  const std::shared_ptr<void> straight(SHOAL_GDAL(OGR_G_GetLinearGeometry)(shape, 0, nullptr),
                                       SHOAL_GDAL(OGR_G_DestroyGeometry));
  if (straight) shape = straight.get();
  const auto type = SHOAL_GDAL(OGR_GT_Flatten)(SHOAL_GDAL(OGR_G_GetGeometryType)(shape));
  const int count = SHOAL_GDAL(OGR_G_GetGeometryCount)(shape);
  const auto part = [&](int k) { return SHOAL_GDAL(OGR_G_GetGeometryRef)(shape, k); };
  if (type == wkbPolygon || type == wkbTriangle) {
    found.emplace_back();
    for (int k = 0; k < count; ++k) found.back().rings.push_back(ring_of(part(k)));
  } else if (count > 0) {
    for (int k = 0; k < count; ++k) add_shape(part(k), found);
  } else if (const auto ring = drawing_ && type == wkbLineString ? ring_of(shape) : Polygon::Ring();
             ring.size() > 3 && ring.front() == ring.back()) {
    found.push_back({{ring}});
  } else {
    ++others_;
  }
}

Polygon::Ring VectorFile::ring_of(void* line) {
  const auto count = static_cast<std::size_t>(SHOAL_GDAL(OGR_G_GetPointCount)(line));
  vertices_ += count;
  if (vertices_ > max_vertices) {
    refuse(source_,
           "has more than {} vertices, which is the limit; cut out the area "
           "with `ogr2ogr -spat`",
           max_vertices);
  }
  Polygon::Ring ring(count);
  if (count == 0) return ring;
  constexpr int stride = sizeof ring[0];
  SHOAL_GDAL(OGR_G_GetPoints)(line, &ring[0][0], stride, &ring[0][1], stride, nullptr, 0);
  for (const auto& [x, y] : ring) {
    if (!(std::abs(x) + std::abs(y) < 1e15)) refuse(source_, "has a vertex that is not finite");
  }
  return ring;
}

}  // namespace shoal::verification
