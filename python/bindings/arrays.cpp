#include "python/bindings/arrays.hpp"

#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>

#include <memory>
#include <utility>

namespace shoal::verification::python {
namespace {

using Contiguous = nb::ndarray<const double, nb::c_contig, nb::device::cpu>;

}  // namespace

std::vector<double> values_from(nb::handle array) {
  const auto values = nb::cast<Contiguous>(array);
  return {values.data(), values.data() + values.size()};
}

std::map<std::string, CellArray> arrays_from(nb::handle dict) {
  std::map<std::string, CellArray> arrays;
  for (const auto& [name, array] : nb::cast<nb::dict>(dict)) {
    const auto shaped = nb::cast<nb::ndarray<nb::ro, nb::ndim<2>>>(array);
    arrays[nb::cast<std::string>(name)] = {shaped.shape(0), shaped.shape(1), values_from(array)};
  }
  return arrays;
}

FieldArrays fields_from(nb::handle fields) {
  const nb::object time = fields.attr("time");
  return {arrays_from(fields.attr("arrays")), values_from(fields.attr("x")),
          values_from(fields.attr("y")),
          time.is_none() ? std::nullopt : std::optional(nb::cast<double>(time)),
          nb::cast<std::string>(fields.attr("name"))};
}

nb::object numpy_of(std::vector<double> values) {
  using Values = std::vector<double>;
  auto held = std::make_unique<Values>(std::move(values));
  const nb::capsule owner(held.get(), [](void* own) noexcept { delete static_cast<Values*>(own); });
  Values& owned = *held.release();
  return nb::cast(nb::ndarray<nb::numpy, double>(owned.data(), {owned.size()}, owner));
}

nb::dict numpy_of(reports::Strip strip) {
  nb::dict arrays;
  arrays["z"] = numpy_of(std::move(strip.z));
  arrays["h"] = numpy_of(std::move(strip.h));
  arrays["u"] = numpy_of(std::move(strip.u));
  arrays["v"] = numpy_of(std::move(strip.v));
  arrays["u_face"] = numpy_of(std::move(strip.u_face));
  arrays["v_face"] = numpy_of(std::move(strip.v_face));
  arrays["solid"] = numpy_of(std::vector<double>(strip.solid.begin(), strip.solid.end()));
  return arrays;
}

}  // namespace shoal::verification::python
