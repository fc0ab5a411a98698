// The row passes on plain doubles: the target that every processor runs.
#define SHOAL_FAST_KERNELS
#include "scheme/detail/engine/scalar_passes.hpp"

namespace shoal::detail {

Passes<double> scalar_passes(Limiter limiter, bool /*uniform*/) {
  return scalar::passes_on<double, double, false>(limiter);
}

}  // namespace shoal::detail
