// The collocated kernel, on the row through the vortex that the production passes get.
#include <cmath>

#include "benchmarks/hllc.hpp"
#include "benchmarks/suite.hpp"
#include "verification/measures/counted.hpp"

namespace shoal::detail::counting {
#include "benchmarks/hllc-inl.hpp"
}

namespace shoal::benchmarks {
namespace {

using detail::X, detail::Y;
constexpr int side = 192, middle = side / 2;

struct CollocatedVortex {
  Problem problem = vortex_problem(side, false);
  std::vector<detail::Plane<double>> planes;
  Collocated rows;

  CollocatedVortex() {
    const auto three = [&](int wrap) {
      Collocated::Three result;
      for (auto& one : result) one = {planes.emplace_back(side, side, 0).rows().origin, wrap};
      return result;
    };
    rows = {three(-1), {three(0), three(1)}, {three(0), three(1)}, problem.gravity};
    for (int j = 0; j < side; ++j) {
      for (int i = 0; i < side; ++i) {
        const double x = problem.grid.x.centre(i), y = problem.grid.y.centre(j);
        rows.state[0][j][i] = problem.depth(x, y);
        rows.state[1][j][i] = problem.u(x, y);
        rows.state[2][j][i] = problem.v(x, y);
      }
    }
  }

  // The largest distance from the true flux on a face, as a share of the true flux of momentum.
  double error(int i0, int i1) const {
    double most = 0;
    for (int i = i0; i < i1; ++i) {
      for (const std::size_t axis : {X, Y}) {
        const int j = axis == X ? middle : middle + 1;
        const double x = axis == X ? problem.grid.x.edge(i) : problem.grid.x.centre(i),
                     y = axis == X ? problem.grid.y.centre(j) : problem.grid.y.edge(j);
        const double h = problem.depth(x, y), u = problem.u(x, y), v = problem.v(x, y);
        std::array exact{1.0, u, v};
        for (double& flux : exact) flux *= h * (axis == X ? u : v);
        exact[1 + axis] += problem.gravity * h * h / 2;
        for (std::size_t k = 0; k < exact.size(); ++k) {
          const double share = std::abs(rows.flux[axis][k][j][i] - exact[k]) / exact[1 + axis];
          if (!(share <= most) && !std::isnan(most)) most = share;
        }
      }
    }
    return most;
  }
};

}  // namespace

void add_hllc() {
  for (const std::string& simd : simd_targets()) {
    add("kernel/collocated fluxes/muscl-hllc/simd:" + simd, 20'000, [=](benchmark::State& state) {
      static const CollocatedVortex vortex;
      const CollocatedKernel kernel = hllc_kernel(simd);
      kernel(vortex.rows, middle - 1, 8, side - 8);
      for ([[maybe_unused]] auto iteration : state) kernel(vortex.rows, middle, 8, side - 8);
      // The truncation error is a few parts in a thousand on this mesh.
      if (!(vortex.error(8, side - 8) < 0.01)) return state.SkipWithError("its fluxes are wrong");
      const auto work = [](int cells) {
        return verification::counted_work([&] {
          detail::counting::muscl_hllc<detail::counting::Counted>(vortex.rows, middle, middle,
                                                                  middle + cells);
        });
      };
      const Work one = work(1), two = work(2);
      count(state, side - 16, {two.operations - one.operations, two.bytes - one.bytes});
    });
  }
}

}  // namespace shoal::benchmarks
