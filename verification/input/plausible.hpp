// Tells real values from the numbers that stand for a missing one without saying so.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "verification/input/units.hpp"

namespace shoal::verification {

struct ValueRange {
  double least = std::numeric_limits<double>::infinity(), greatest = -least;

  void add(double value) {
    least = std::min(least, value);
    greatest = std::max(greatest, value);
  }
  bool empty() const { return least > greatest; }
  bool contains(double value) const { return value >= least && value <= greatest; }
};

// What a quantity can be, in SI units.
struct Plausible {
  ValueRange limits;
  bool vouched = false;      // the user gave the limits, so all that lies within them is real
  double least_marker = 99;  // smaller positive numbers are never taken for markers
  double least_gap = 5;      // between a marker and the rest: 99 cm beside 0 cm is a level
};
Plausible plausible_values(std::optional<Dimension> dimension);

// What programs write in place of a value: -9999, -99999, or 1e30 and more in size.
bool is_fill_value(double value);

// A number of the kind that files use for "no value": -999, 99.99, -8888, or an integer's limit.
bool is_marker(double stored);

// Whether a file's number is `declared`, which single precision may have rounded.
bool is_declared(double stored, double declared);

// Watches the numbers of one input. A marker is unreal if it stands far from all the others, so
// -999 is refused in a tide or on a plain, and accepted on an ocean's slope.
class MarkerScreen {
 public:
  struct Marker {
    double stored = 0;
    std::int64_t place = 0;  // the first, as the caller counts
  };

  // `unit` is the size of a stored 1 in SI.
  MarkerScreen(const Plausible& plausible, double unit) : plausible_(plausible), unit_(unit) {}
  bool add(double stored, std::int64_t place);  // whether it could be a marker
  std::optional<Marker> stray() const;

 private:
  Plausible plausible_;
  double unit_;
  ValueRange others_;
  // The smaller come first: one that is real vouches for those near it.
  std::map<std::array<double, 2>, Marker> markers_;
};

// Refuses `stored`, and names the keys that say what it is. `why` follows "the value N".
[[noreturn]] void refuse_unreal(std::string_view place, double stored, std::string_view why);
inline constexpr std::string_view far_from_others = "is far from all the others";
std::string beyond(const ValueRange& limits);  // as a `why`

inline bool fits_single(double v) { return std::abs(v) <= std::numeric_limits<float>::max(); }
inline bool is_single(double v) { return fits_single(v) && static_cast<float>(v) == v; }  // exactly

}  // namespace shoal::verification
