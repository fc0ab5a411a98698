// The damping and the speed of one small wave under any solver. docs/comparing.md has the method.
#pragma once

#include <complex>

#include "verification/studies/compare/lineup.hpp"
#include "verification/studies/dispersion/box.hpp"

namespace shoal::verification::dispersing {

struct WaveReading {
  reports::Run run;  // the last that was made
  // (computed - exact frequency) / (k (|U| + c)). The real part is the error of the speed, and the
  // imaginary part is positive for growth. Absent if there is a fault, or the wave dies out.
  std::optional<std::complex<double>> error = {};
  std::string fault = {}, detail = {};  // why the solver gave no result: in short, and in full
};

// A wave's height in metres at which the solver's rounding matters no more than its nonlinearity.
// Either changes the error above by about that number. It takes one run.
double fitting_height(const Contender& contender, double froude, const WaveBox& box);

// One of our schemes must have a fixed step.
WaveReading read_wave(const Contender& contender, double froude, const WaveBox& box, double height);

}  // namespace shoal::verification::dispersing
