// One clock for all of a case's series, whatever their order.
#pragma once

#include <string>
#include <vector>

#include "verification/cases/case.hpp"

namespace shoal::verification {

// What a series says of the clock when it is read by itself.
struct SeriesClock {
  std::string file, place;
  DateTime first;         // its earliest row, or the date that it counts from
  bool measured = false;  // it need not cover the run
  bool since = false;     // as in "hours since 2024-03-01"
  std::string zone_name;
};

// Gives `subject` a start if it lacks one and a series is dated, and a time zone if a series has
// one. Refuses series whose clocks cannot be compared.
void settle_start(const std::vector<SeriesClock>& clocks, Case& subject);

}  // namespace shoal::verification
