// A uniform stream in a periodic box, which is what small waves run on.
#pragma once

#include <array>

#include "verification/cases/case.hpp"

namespace shoal::verification::dispersing {

// The water is 1 m deep, and cells are 1 m along x.
double wave_speed();  // m/s

// `direction` is a unit vector. Cells are `aspect` metres along y. The end time is yet to be set.
Case stream_case(Cells cells, double froude, std::array<double, 2> direction, double aspect = 1);

// A box of square cells that holds a whole number of waves along each axis.
struct WaveBox {
  Cells cells = {};
  std::array<double, 2> k = {};  // the wave vector, in radians a cell

  double wavenumber() const;
  double wavelength() const;  // in cells
  double degrees() const;     // from -180 to 180
  std::array<double, 2> direction() const;
};

// The smallest whose waves are within 1 % of the length and 0.1 degrees of the direction. Within
// 0.5 degrees of an axis the box would be vast, so there the waves run along it, in a single row.
WaveBox box_for(double wavelength, double degrees);

}  // namespace shoal::verification::dispersing
