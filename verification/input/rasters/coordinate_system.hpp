// A raster's coordinate system, through GDAL and PROJ.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "reports/fields/fields.hpp"
#include "shoal/grid.hpp"

namespace shoal::verification {

class CoordinateSystem {
 public:
  struct Unit {
    std::string name;
    double metres = 1;
  };

  // From WKT of any dialect, ESRI's old list of keywords, "EPSG:N" or a PROJ string. Refuses other
  // text at `place`.
  CoordinateSystem(const std::string& text, const std::string& place);
  explicit CoordinateSystem(void* gdal_handle);  // which is copied

  std::string name;
  bool in_degrees = false;
  Unit horizontal;
  std::optional<Unit> vertical;
  bool down = false;  // the vertical axis

  // Of the lengths on the map over those on the ground, in any direction and anywhere in the area,
  // the ratio that is furthest from 1. It is 1 for a system that is not tied to the Earth.
  double worst_scale(Rectangle area) const;
  // How far apart two systems put the same coordinates, in metres; 0 if either is not on Earth.
  double distance_to(const CoordinateSystem& other, Rectangle area) const;

  bool on_earth() const;
  // Of x and y, or longitude and latitude. It gives NaN where there is no answer.
  using Transformation = std::function<std::array<double, 2>(double, double)>;
  Transformation transformation_to(const CoordinateSystem& other) const;

  reports::GridMapping grid_mapping() const;  // of the horizontal part

  // As gdalwarp takes them: this system's horizontal part, and one that is true to scale there.
  std::string argument() const;
  std::string true_projection(Rectangle area) const;

 private:
  void describe();

  std::shared_ptr<void> handle_;  // of the horizontal part
};

}  // namespace shoal::verification
