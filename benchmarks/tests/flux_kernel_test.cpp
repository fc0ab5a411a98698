#include <catch2/catch.hpp>
#include <cmath>

#include "benchmarks/kernel/patch.hpp"

namespace shoal::benchmarks {
namespace {

using Catch::Contains;

const Form& scalar_hllc() { return muscl_hllc().forms.at("scalar"); }

// The scalar form, with `change` applied to the flux of mass along y.
template <double (*change)(double flux)>
Form changed_hllc() {
  Form form = scalar_hllc();
  form.flux = [](double* row, int begin, int end) {
    scalar_hllc().flux(row, begin, end);
    double& last = row[Layout::offset(Layout::flux + 1, 0) + end - 1];
    last = change(last);
  };
  return form;
}

TEST_CASE("the collocated kernel gives the true fluxes of the vortex, on every target") {
  const Problem vortex = vortex_problem(kernel_cells, false);
  const Grid& grid = vortex.grid;
  for (const std::string& simd : simd_targets()) {
    CAPTURE(simd);
    const Form& form = muscl_hllc().forms.at(simd);
    CHECK(first_fault(form, scalar_hllc()).empty());
    Patch patch = Patch::of_vortex();
    patch.run(form);
    for (int i = kernel_begin; i < kernel_end; ++i) {
      for (const int axis : {0, 1}) {
        const double x = axis == 0 ? grid.x.edge(i) : grid.x.centre(i),
                     y = axis == 0 ? grid.y.centre(kernel_row) : grid.y.edge(kernel_row);
        const double h = vortex.depth(x, y), u = (axis == 0 ? vortex.u : vortex.v)(x, y),
                     v = (axis == 0 ? vortex.v : vortex.u)(x, y);
        const std::array exact{h * u, h * u * u + vortex.gravity * h * h / 2, h * u * v};
        // The truncation error is a few parts in a thousand on this mesh.
        for (int k = 0; k < 3; ++k)
          REQUIRE(std::abs(patch.flux(axis, k, i) - exact.at(k)) < 0.01 * exact[1]);
      }
    }
  }
}

double next_number(double flux) { return std::nextafter(flux, 1e9); }
double never_backward(double flux) { return std::abs(flux); }
double no_number(double /*flux*/) { return std::nan(""); }

TEST_CASE("the check sees a last bit, a branch that the vortex never takes, and NaN") {
  CHECK_THAT(first_fault(changed_hllc<next_number>(), scalar_hllc()),
             Contains("value 0 of flux() along y") && Contains("cell 183 of the vortex"));
  CHECK_THAT(first_fault(changed_hllc<never_backward>(), scalar_hllc()), Contains("rough water"));
  CHECK_THAT(first_fault(changed_hllc<no_number>(), changed_hllc<no_number>()), Contains("nan"));
}

TEST_CASE("a kernel's operations are those of its formulas, for both axes") {
  constexpr int slope = 7, face_values = 6, hllc = 51;
  CHECK(work_of(muscl_hllc()).operations == 2 * (3 * slope + face_values + hllc));
}

}  // namespace
}  // namespace shoal::benchmarks
