// How a problem is solved.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace shoal {

class Communicator;

enum class Scheme {
  first_order,   // segregated forward Euler, upwind
  segregated,    // segregated forward Euler, MUSCL
  second_order,  // Heun, MUSCL
  robust         // two predictors and a corrector, true dry cells, shock viscosity
};

// How a value is carried to a face.
enum class Limiter {
  upwind,
  paper,       // the one behind the paper's tables
  van_leer,    // three slopes, with zeta_plus and zeta_minus
  koren,       // third order
  fifth_order  // keeps smooth extrema
};

// A limiter phi(r). Of three values in the direction of the flow, K is upwind of the face, J behind
// it and L downwind. On a uniform grid r = (K - J)/(L - K), and the face has K + phi(r) (L - K)/2.
// It is called from several threads at once. It must be finite for every r up to 2^64 in size.
using LimiterFunction = std::function<double(double r)>;

struct Settings {
  Scheme scheme = Scheme::robust;
  std::optional<Limiter> limiter = {};   // default: default_limiter(scheme)
  double zeta_plus = 2, zeta_minus = 2;  // of Limiter::van_leer, in [0, 2]
  double zeta = 0;                       // stabilisation, m/s
  double floor = 0;  // least depth after each stage of the paper's schemes, m; `robust` has none

  // A fixed step, shortened uniformly to land on the end time and on Boundary::times. Without it
  // the step adapts.
  std::optional<double> dt = {};
  std::optional<double> cfl = {};     // of the adaptive step; default: default_cfl(scheme)
  std::optional<double> max_dt = {};  // bounds the adaptive step, so that it resolves the forcing

  int threads = 0;        // at most; 0: as many as OpenMP offers. No result depends on it.
  std::string simd = {};  // one of simd_targets(); default: the first. No field depends on it.
  Communicator* communicator = nullptr;  // shares the grid among processes; must outlive the solver

  LimiterFunction limiter_function = {};  // in place of `limiter`
  // Either one gives the velocities a limiter of their own. By default they have the depth's.
  std::optional<Limiter> velocity_limiter = {};
  LimiterFunction velocity_limiter_function = {};
};

Limiter default_limiter(Scheme scheme);
double default_cfl(Scheme scheme);

// The instruction sets that this processor runs, widest first. The last is always "scalar".
std::vector<std::string> simd_targets();

}  // namespace shoal
