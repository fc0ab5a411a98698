// Puts a flux kernel of your own into shoal's micro-benchmarks. docs/kernels.md is the manual.
//
//   #define SHOAL_KERNEL "my_flux.hpp"
//   #include <shoal/kernel.hpp>
//
// Link with shoal::kernel, which has main(). Each kernel needs a source file of its own like this.
// The named file is compiled once for each SIMD target, inside a namespace. So it has no include
// guard and includes nothing: put the headers that it needs above these two lines. It defines
//
//   constexpr const char* name = "my flux";
//   template <class Cell> std::array<Real, N> flux(const Cell& at);     // through its low side
//   template <class Cell> std::array<Real, M> prepare(const Cell& at);  // optional; runs first
//
// with N and M from 1 to 8. Each is called for every cell, along x and along y. These give values
// n cells further along that axis and t cells across it, for n and t from -4 to 4:
//
//   at.h(n, t), at.u(n, t), at.v(n, t)   at the centre; u is along the axis and v across it
//   at.u_face(n, t), at.v_face(n, t)     staggered: on the low side along the axis, and across it
//   at.prepared(k, n, t)                 in flux(): value k of prepare() along the same axis
//   Cell::axis                           0 for x and 1 for y
//
// A Real holds one number for each of several cells, and is made from a double. It has + - * /,
// += -= *= /=, sqrt, abs, min and max. < <= > >= give a Condition, which has && || !,
// choose(condition, yes, no), and any(condition) and all(condition) over those cells.
#pragma once

#ifndef SHOAL_KERNEL
#error "define SHOAL_KERNEL as the name of the kernel's file, in quotes, before <shoal/kernel.hpp>"
#endif

#define SHOAL_FAST_KERNELS
#include <array>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "benchmarks/kernel/forms.hpp"
#include "scheme/detail/engine/plane.hpp"
#include "scheme/detail/engine/targets.hpp"
#include "verification/measures/counted.hpp"

#include "benchmarks/kernel/each_target-inl.hpp"
#include "scheme/detail/engine/dispatch.hpp"

namespace shoal::detail {
namespace {

namespace on_doubles {
namespace raw = scalar;
using Raw = double;
#include "benchmarks/kernel/form-inl.hpp"
}  // namespace on_doubles

// Inlining all the bookkeeping of these numbers into a pass would take the compiler many minutes.
#pragma push_macro("SHOAL_PASS")
#undef SHOAL_PASS
#define SHOAL_PASS [[gnu::cold]]
namespace on_counts {
namespace raw = counting;
using Raw = counting::Counted;
#include "benchmarks/kernel/form-inl.hpp"
}  // namespace on_counts
#pragma pop_macro("SHOAL_PASS")

// NOLINTBEGIN(misc-definitions-in-headers): each source that includes this enrols its own kernel
const benchmarks::FluxKernel& this_kernel() {
  static const benchmarks::FluxKernel kernel = [] {
    benchmarks::FluxKernel made{on_doubles::given::name, on_counts::form, {}};
    constexpr Targets<const benchmarks::Form> targets = SHOAL_FORMS(form, &on_doubles::form);
    for (const auto& target : targets) {
      if (target.runs()) made.forms[target.name] = *target.form;
    }
    return made;
  }();
  return kernel;
}
const benchmarks::Enrolment enrolment(this_kernel);
// NOLINTEND(misc-definitions-in-headers)

}  // namespace
}  // namespace shoal::detail
