#include "verification/studies/dispersion/box.hpp"

#include <cmath>
#include <numbers>
#include <optional>

namespace shoal::verification::dispersing {
namespace {

constexpr double whole_turn = 2 * std::numbers::pi, one_degree = whole_turn / 360;

// So many waves in so many cells, along one axis.
struct AxisWaves {
  int cells;
  double k;
};

// The fits of 1 to 64 waves whose wavenumber is about k. The last has over 190 cells, so that one
// cell more or less changes it by little.
std::vector<AxisWaves> fits_near(double k) {
  constexpr int most_waves = 64, fewest_cells = 12;  // wider than any usual stencil
  std::vector<AxisWaves> fits;
  for (int waves = 1; waves <= most_waves; ++waves) {
    const auto cells = static_cast<int>(std::lround(waves * whole_turn / std::abs(k)));
    if (cells >= fewest_cells)
      fits.push_back({cells, std::copysign(waves * whole_turn / cells, k)});
  }
  return fits;
}

}  // namespace

double wave_speed() { return std::sqrt(Problem().gravity); }

Case stream_case(Cells cells, double froude, std::array<double, 2> direction, double aspect) {
  Case stream;
  stream.name = "wave";
  stream.one_dimensional = cells[1] == 1;
  stream.problem.grid = {Axis(0, cells[0], cells[0]), Axis(0, aspect * cells[1], cells[1])};
  stream.problem.boundaries = Boundaries::all(Boundary::periodic());
  stream.problem.depth = 1;
  stream.problem.u = froude * wave_speed() * direction[0];
  stream.problem.v = froude * wave_speed() * direction[1];
  return stream;
}

double WaveBox::wavenumber() const { return std::hypot(k[0], k[1]); }
double WaveBox::wavelength() const { return whole_turn / wavenumber(); }
double WaveBox::degrees() const { return std::atan2(k[1], k[0]) / one_degree; }
std::array<double, 2> WaveBox::direction() const {
  return {k[0] / wavenumber(), k[1] / wavenumber()};
}

WaveBox box_for(double wavelength, double degrees) {
  degrees = std::remainder(degrees, 360);
  if (const double from_axis = std::remainder(degrees, 90); std::abs(from_axis) <= 0.5)
    degrees -= from_axis;
  const auto along = [&](double cosine) {
    return std::abs(cosine) < 1e-9 ? std::vector{AxisWaves{1, 0}}
                                   : fits_near(cosine * whole_turn / wavelength);
  };
  const auto area = [](const WaveBox& box) { return 1.0 * box.cells[0] * box.cells[1]; };
  const std::vector<AxisWaves> columns = along(std::cos(degrees * one_degree)),
                               rows = along(std::sin(degrees * one_degree));
  std::optional<WaveBox> best;
  for (const AxisWaves& x : columns) {
    for (const AxisWaves& y : rows) {
      const WaveBox box{{x.cells, y.cells}, {x.k, y.k}};
      const bool near = std::abs(box.wavelength() / wavelength - 1) <= 0.01 &&
                        std::abs(std::remainder(box.degrees() - degrees, 360)) <= 0.1;
      if (near && (!best || area(box) < area(*best))) best = box;
    }
  }
  return best.value();
}

}  // namespace shoal::verification::dispersing
