#include "verification/simulation/names.hpp"

#include <algorithm>
#include <stdexcept>

#include "verification/support/nearest_name.hpp"

namespace shoal::verification {
namespace {

template <class Enum>
Enum enum_named(const char* kind, const std::string& name, const std::vector<std::string>& names) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) throw std::invalid_argument(unknown_name(kind, name, names));
  return static_cast<Enum>(found - names.begin());
}

}  // namespace

const std::vector<std::string>& scheme_names() {
  static const std::vector<std::string> names{"first-order", "segregated", "second-order",
                                              "robust"};
  return names;
}

const std::vector<std::string>& limiter_names() {
  static const std::vector<std::string> names{"upwind", "paper", "van-leer", "koren",
                                              "fifth-order"};
  return names;
}

const std::vector<std::string>& sampling_names() {
  static const std::vector<std::string> names{"mean", "point"};
  return names;
}

std::string name_of(Scheme value) { return scheme_names().at(static_cast<std::size_t>(value)); }
std::string name_of(Limiter value) { return limiter_names().at(static_cast<std::size_t>(value)); }
std::string name_of(Sampling value) { return sampling_names().at(static_cast<std::size_t>(value)); }

Scheme scheme_named(const std::string& name) {
  return enum_named<Scheme>("scheme", name, scheme_names());
}

Limiter limiter_named(const std::string& name) {
  return enum_named<Limiter>("limiter", name, limiter_names());
}

Sampling sampling_named(const std::string& name) {
  return enum_named<Sampling>("sampling", name, sampling_names());
}

}  // namespace shoal::verification
