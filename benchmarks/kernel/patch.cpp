#include "benchmarks/kernel/patch.hpp"

#include <cmath>
#include <limits>
#include <sstream>
#include <stdexcept>

#include "scheme/detail/random.hpp"

namespace shoal::benchmarks {
namespace {

std::string fault_on(Patch patch, const char* water, const Form& form, const Form& scalar) {
  Patch expected = patch;
  expected.run(scalar);
  patch.run(form);
  for (const int axis : {0, 1}) {
    for (int k = 0; k < scalar.values.at(static_cast<std::size_t>(axis)); ++k) {
      for (int i = kernel_begin; i < kernel_end; ++i) {
        // No tolerance: nothing is fused, and each operation on a pack rounds as a double's does.
        const double found = patch.flux(axis, k, i), wanted = expected.flux(axis, k, i);
        if (found == wanted && std::isfinite(found)) continue;
        std::ostringstream text;
        text.precision(std::numeric_limits<double>::max_digits10);
        text << "value " << k << " of flux() along "
             << "xy"[axis] << " is " << found << " in cell " << i << " of " << water;
        if (std::isfinite(wanted)) text << ", but " << wanted << " in the scalar form";
        if (std::isfinite(found) && !std::isfinite(wanted))
          text << ", but the scalar form's is not finite";
        return text.str();
      }
    }
  }
  return {};
}

}  // namespace

void refuse_reach(int n, int t) {
  throw std::out_of_range("it reads the cell at (" + std::to_string(n) + ", " + std::to_string(t) +
                          "), but may reach only " + std::to_string(Layout::reach) + " cells");
}

void refuse_prepared(int k, int kept) {
  throw std::out_of_range("it reads prepared value " + std::to_string(k) + ", but " +
                          std::to_string(kept) + " have been prepared");
}

// What a kernel has yet to write is NaN.
template <class Value>
Patch::Patch(const Value& value) {
  Line unwritten{};
  unwritten.values.fill(std::nan(""));
  lines_.assign(Layout::offset(Layout::planes, 0) / unwritten.values.size(), unwritten);
  for (int plane = 0; plane < Layout::prepared; ++plane) {
    for (int j = -2 * Layout::reach; j <= 2 * Layout::reach; ++j) {
      for (int i = -rim; i < kernel_cells + rim; ++i)
        row()[Layout::offset(plane, j) + i] = value(plane, i, j);
    }
  }
}

Patch Patch::of_vortex() {
  const Problem vortex = vortex_problem(kernel_cells, false);
  const double width = vortex.grid.x.length() / kernel_cells;
  return Patch([&](int plane, int i, int j) {
    const double x = vortex.grid.x.edge(0) + width * (plane == Layout::staggered ? i : i + 0.5);
    const double y =
        vortex.grid.y.edge(kernel_row) + width * (plane == Layout::staggered + 1 ? j : j + 0.5);
    if (plane == Layout::depth) return vortex.depth(x, y);
    return plane == Layout::centred || plane == Layout::staggered ? vortex.u(x, y) : vortex.v(x, y);
  });
}

Patch Patch::rough(std::uint64_t seed) {
  detail::Random random(seed);
  return Patch([&](int plane, int /*i*/, int /*j*/) {
    return plane == Layout::depth ? random.between(0.5, 1, 53) : random.between(-5, 5, 50);
  });
}

void Patch::run(const Form& form) {
  for (int j = -Layout::reach; j <= Layout::reach; ++j)
    form.prepare(row() + Layout::offset(0, j), 0, kernel_cells);
  form.flux(row(), kernel_begin, kernel_end);
}

std::string first_fault(const Form& form, const Form& scalar) {
  // The vortex flows one way, so it alone would leave half of an upwind kernel untried.
  constexpr std::uint64_t rough_patches = 4;
  std::string fault = fault_on(Patch::of_vortex(), "the vortex", form, scalar);
  for (std::uint64_t seed = 1; seed <= rough_patches && fault.empty(); ++seed)
    fault = fault_on(Patch::rough(seed), "the rough water", form, scalar);
  return fault;
}

Work work_of(const FluxKernel& kernel) {
  Patch patch = Patch::of_vortex();
  patch.run(kernel.forms.at("scalar"));
  Work sum;
  // Each cell and pass is counted alone, since the compiled loops share nothing among them.
  for (int i = kernel_begin; i < kernel_end; ++i) {
    for (const Form::Pass pass : {kernel.counted.prepare, kernel.counted.flux}) {
      const Work one = verification::counted_work([&] { pass(patch.row(), i, i + 1); });
      sum = {sum.operations + one.operations, sum.bytes + one.bytes};
    }
  }
  constexpr double cells = kernel_end - kernel_begin;
  return {sum.operations / cells, sum.bytes / cells};
}

}  // namespace shoal::benchmarks
