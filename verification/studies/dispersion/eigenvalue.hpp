// One eigenvalue of the linear map between two sets of three complex vectors.
#pragma once

#include <algorithm>
#include <array>
#include <complex>

namespace shoal::verification::dispersing {

using Complex = std::complex<double>;
using Triple = std::array<Complex, 3>;
using Triples = std::array<Triple, 3>;

inline Complex determinant(const Triples& m) {
  Complex sum;
  for (std::size_t k = 0; k < 3; ++k)
    sum +=
        m[0][k] * (m[1][(k + 1) % 3] * m[2][(k + 2) % 3] - m[1][(k + 2) % 3] * m[2][(k + 1) % 3]);
  return sum;
}

// Of the map that takes each before[k] to after[k]: the eigenvalue nearest to the multiple of
// before[0] that after[0] holds. It is not finite if the vectors before are dependent.
inline Complex first_eigenvalue(const Triples& before, const Triples& after) {
  const Complex volume = determinant(before);
  const auto characteristic = [&](Complex z) {
    Triples shifted;
    for (std::size_t k = 0; k < 9; ++k)
      shifted[k / 3][k % 3] = z * before[k / 3][k % 3] - after[k / 3][k % 3];
    return determinant(shifted) / volume;
  };
  // The Durand-Kerner iteration. It gains a bit a round at a double root, and more elsewhere.
  const Complex seed(0.4, 0.9);
  Triple roots{1, seed, seed * seed};
  for (std::size_t turn = 0; turn < 300; ++turn) {
    Complex& z = roots[turn % 3];
    const Complex spread = (z - roots[(turn + 1) % 3]) * (z - roots[(turn + 2) % 3]);
    if (spread != 0.0) z -= characteristic(z) / spread;
  }
  const Complex own = determinant({after[0], before[1], before[2]}) / volume;  // Cramer's rule
  return *std::ranges::min_element(roots, {}, [&](Complex z) { return std::abs(z - own); });
}

}  // namespace shoal::verification::dispersing
