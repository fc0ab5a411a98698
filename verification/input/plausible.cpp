#include "verification/input/plausible.hpp"

#include <fmt/format.h>

#include <cmath>
#include <vector>

#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

// Their sizes, in increasing order.
std::vector<double> marker_sizes() {
  std::vector<double> sizes{127,   128,   255,        32766,      32767,     32768,
                            65534, 65535, 2147483647, 2147483648, 4294967295};
  for (const double digit : {7, 8, 9}) {
    for (double repeated = 11 * digit; repeated < 1e10; repeated = 10 * repeated + digit) {
      if (digit == 9 || repeated > 100) sizes.push_back(repeated);
      // With more digits, single precision would round 99.99... to 100.
      for (double shift = 10; digit == 9 && repeated < 1e7 && repeated / shift > 9.9; shift *= 10)
        sizes.push_back(repeated / shift);
    }
  }
  std::ranges::sort(sizes);
  return sizes;
}

}  // namespace

Plausible plausible_values(std::optional<Dimension> dimension) {
  constexpr double any = std::numeric_limits<double>::max();
  if (!dimension) return {{-any, any}};
  if (dimension == Dimension::length) return {{-12'000, 12'000}};  // the deepest trench has 11 km
  if (dimension == Dimension::speed) return {{-500, 500}};
  // A hundred times the heaviest minute on record.
  if (dimension == Dimension::rain) return {{-0.1, 0.1}, false, 999, 0};
  return {.limits = {-1e9, 1e9},
          .least_marker = 9999};  // a hydrograph may rise from 0 to 99 or 999
}

bool is_declared(double stored, double declared) {
  return stored == declared || (fits_single(declared) && stored == static_cast<float>(declared));
}

bool is_fill_value(double value) {
  return value == -9999 || value == -99999 || (std::isfinite(value) && std::abs(value) >= 1e30);
}

bool is_marker(double stored) {
  static const std::vector<double> sizes = marker_sizes();
  const double size = std::abs(stored);
  if (size < 9.9 || (stored > 0 && size < 99)) return false;
  return std::any_of(std::ranges::lower_bound(sizes, size * (1 - 1e-7)),
                     std::ranges::lower_bound(sizes, size * (1 + 1e-7)),
                     [&](double near) { return is_declared(size, near); });
}

bool MarkerScreen::add(double stored, std::int64_t place) {
  if (plausible_.vouched || (stored > 0 && stored < plausible_.least_marker) ||
      !is_marker(stored)) {
    others_.add(stored);
    return false;
  }
  markers_.try_emplace({std::abs(stored), stored}, Marker{stored, place});
  return true;
}

std::optional<MarkerScreen::Marker> MarkerScreen::stray() const {
  ValueRange real = others_;
  for (const auto& [size, marker] : markers_) {
    const double gap = std::max(real.least - marker.stored, marker.stored - real.greatest);
    const bool telling =
        marker.stored <= -999 ||
        (gap * unit_ > plausible_.least_gap &&
         (gap > real.greatest - real.least || (marker.stored < 0 && real.least >= 0)));
    if (!real.empty() && telling && gap > std::abs(marker.stored) / 2) return marker;
    real.add(marker.stored);
  }
  return {};
}

void refuse_unreal(std::string_view place, double stored, std::string_view why) {
  refuse(place,
         R"(the value {0} {1}. If it stands for no value, add "missing": {0} beside the file's )"
         R"(name; if it is real, give "limits": [LOW, HIGH] in SI units)",
         is_single(stored) ? fmt::to_string(static_cast<float>(stored)) : fmt::to_string(stored),
         why);
}

std::string beyond(const ValueRange& limits) {
  return fmt::format("cannot be real: in SI units it is outside {:g} to {:g}", limits.least,
                     limits.greatest);
}

}  // namespace shoal::verification
