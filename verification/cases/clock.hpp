// One clock for all of a case's series, whatever their order.
#pragma once

#include <string>
#include <vector>

#include "verification/cases/case.hpp"
#include "verification/input/tables/series.hpp"

namespace shoal::verification {

// A series whose clock has an origin.
struct DatedSeries {
  std::string file, place;
  bool measured = false;  // it need not cover the run
  SeriesClock clock;
};

// Gives `subject` a start if it lacks one and a series is dated, and a time zone if a series has
// one. Refuses series whose clocks cannot be compared.
void settle_start(const std::vector<DatedSeries>& all, Case& subject);

}  // namespace shoal::verification
