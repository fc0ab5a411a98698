// Cells at which a step notes the fluxes that it uses, and what the sources give. Meters reads
// them.
#pragma once

#include <algorithm>
#include <vector>

#include "scheme/detail/engine/domain.hpp"
#include "scheme/detail/sum.hpp"

namespace shoal::detail {

struct Dial {
  int i, j;
  std::array<double, 4> passed =
      {};             // m^2 along the axes, by its west, east, south and north faces
  double gained = 0;  // m
};

struct Dials {
  std::vector<Dial> all;        // row by row
  std::vector<ExactSum> gains;  // m^3 from the sources, for each slot of the tiling

  // The stage has a `share` in the step, and has just found the depths of the cells `own` of row j.
  void note(const Domain<double>& domain, const Stage<double>& s, double share, int j, Runs own,
            std::size_t slot) {
    const double duration = share * s.dt, times = share / s.weight;
    const double height = times * domain.width(Y, j);
    auto dial = std::ranges::lower_bound(all, j, {}, &Dial::j);
    while (!own.empty()) {
      const Range run = own.take();
      if (s.sourced) add_gains(gains[slot], s.gained[j], &domain.width(X, 0), height, run);
      for (; dial != all.end() && dial->j == j && dial->i < run.end; ++dial) {
        const int i = dial->i;
        if (i < run.begin) continue;
        const std::array fluxes{s.mass_flux[X][j][i], s.mass_flux[X][j][i + 1],
                                s.mass_flux[Y][j][i], s.mass_flux[Y][j + 1][i]};
        for (std::size_t face = 0; face < 4; ++face) dial->passed[face] += duration * fluxes[face];
        if (s.sourced) dial->gained += times * s.gained[j][i];
      }
    }
  }

 private:
  // Each volume is cut into whole multiples of 2^-22 and of 2^-65 m^3. Doubles add those exactly,
  // and so in any order, while a row gains less than 2^29 m^3.
  static void add_gains(ExactSum& to, const double* depths, const double* widths, double height,
                        Range run) {
    constexpr double coarse = 0x1.8p30, fine = 0x1.8p-13;
    double high = 0, low = 0;
#ifndef __clang__  // which warns where it cannot follow
#pragma omp simd reduction(+ : high, low)
#endif
    for (int i = run.begin; i < run.end; ++i) {
      const double volume = depths[i] * widths[i] * height, most = (volume + coarse) - coarse;
      high += most;
      low += ((volume - most) + fine) - fine;
    }
    to += high;
    to += low;
  }
};

}  // namespace shoal::detail
