// The polygons of one layer of a local vector file, read through GDAL.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "verification/input/polygons/polygons.hpp"
#include "verification/input/rasters/coordinate_system.hpp"

namespace shoal::verification {

inline constexpr std::uintmax_t max_vector_bytes = std::uintmax_t{2} << 30;
inline constexpr std::size_t max_vertices = 10'000'000;

class VectorFile {
 public:
  // `layer` may be empty if only one has geometries. It is not used for a drawing.
  VectorFile(const std::filesystem::path& file, const std::string& layer);

  std::vector<std::string> attributes() const;
  std::optional<CoordinateSystem> system() const;

  bool is_drawing() const { return drawing_; }  // a DXF, whose layers are the attribute "Layer"
  int drawing_unit() const { return drawing_unit_; }  // its $INSUNITS; 0 if it states none

  using Attributes = std::function<std::string(std::size_t)>;  // a feature's, as text
  // Those of the features that are `wanted`, in the file's order and coordinates, each with the
  // attribute of that index if there is one.
  std::vector<Polygon> polygons(std::optional<std::size_t> attribute,
                                const std::function<bool(const Attributes&)>& wanted);
  std::size_t others() const { return others_; }  // points, lines and empty shapes among them

 private:
  void add_shape(void* shape, std::vector<Polygon>& found);
  Polygon::Ring ring_of(void* line);

  std::string source_;
  std::shared_ptr<void> dataset_;
  void* layer_ = nullptr;
  bool drawing_ = false;  // its closed lines are its polygons
  int drawing_unit_ = 0;
  std::size_t others_ = 0, vertices_ = 0;
};

}  // namespace shoal::verification
