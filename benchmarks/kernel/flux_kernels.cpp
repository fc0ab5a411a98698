// Checks, times and counts the kernels that were written against <shoal/kernel.hpp>.
#include <stdexcept>

#include "benchmarks/kernel/patch.hpp"

namespace shoal::benchmarks {
namespace {

void time_kernel(benchmark::State& state, const FluxKernel& kernel, const std::string& simd) {
  static std::map<std::string, Work> counts;
  const Form form = kernel.forms.at(simd);
  if (const std::string fault = first_fault(form, kernel.forms.at("scalar")); !fault.empty())
    return fail(state, fault);
  if (!counts.contains(kernel.name)) counts[kernel.name] = work_of(kernel);
  Patch patch = Patch::of_vortex();
  patch.run(form);
  double* const row = patch.row();
  // A sweep over the grid prepares one new row for each row of fluxes.
  for ([[maybe_unused]] auto iteration : state) {
    form.prepare(row, kernel_begin, kernel_end);
    form.flux(row, kernel_begin, kernel_end);
  }
  count(state, kernel_end - kernel_begin, counts.at(kernel.name));
  state.SetLabel(simd == "scalar" ? "finite" : "as scalar");
}

}  // namespace

std::vector<Enrolment::Source>& Enrolment::all() {
  static std::vector<Source> sources;
  return sources;
}

void add_flux_kernels(const std::string& simd) {
  std::vector<const FluxKernel*> kernels{&muscl_hllc()};
  for (const Enrolment::Source source : Enrolment::all()) {
    if (&source() != &muscl_hllc()) kernels.push_back(&source());
  }
  for (const FluxKernel* kernel : kernels) {
    // A colon would be read as one of the benchmark's settings.
    if (kernel->name.empty() || kernel->name.find(':') != std::string::npos)
      throw std::invalid_argument("a kernel's name is empty or has a colon: '" + kernel->name +
                                  "'");
    if (!kernel->forms.contains(simd)) continue;
    add("kernel/" + kernel->name + "/simd:" + simd, kernel_iterations,
        [=](benchmark::State& state) {
          try {
            time_kernel(state, *kernel, simd);
          } catch (const std::out_of_range& error) {
            fail(state, error.what());
          }
        });
  }
}

}  // namespace shoal::benchmarks
