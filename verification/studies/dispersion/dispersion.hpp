// The errors of small waves in amplitude and phase, and the longest stable steps of our schemes.
#pragma once

#include "verification/studies/compare/lineup.hpp"

namespace shoal::verification {

struct DispersionOptions {
  Lineup lineup;
  double froude = 0;  // of the stream; negative if it runs against the waves
  double angle = 0;   // of the waves and the stream, in degrees from the x axis
  std::vector<double> wavelengths = {4, 6, 8, 12, 16, 24, 32, 48, 64};  // in cells
  bool stable_steps = true;
};

// A run for each contender and wavelength. docs/comparing.md has their keys.
reports::Report dispersion(const DispersionOptions& options);

}  // namespace shoal::verification
