#include "verification/cases/clock.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

// The offset from UTC of the start and the series that state none, if any series does.
std::optional<std::chrono::minutes> shared_zone(const std::vector<SeriesClock>& clocks,
                                                bool has_start) {
  const bool needed =
      has_start || std::ranges::any_of(clocks, [](const auto& each) { return !each.first.zone; });
  const SeriesClock *zoned = nullptr, *named = nullptr;
  for (const SeriesClock& each : clocks) {
    if (each.first.zone && zoned != nullptr && needed && each.first.zone != zoned->first.zone) {
      refuse(
          each.place,
          fmt::format(R"({} and {} are in different time zones, so give a "start" with its own, )"
                      R"(as in "2024-03-01T06:00Z")",
                      each.file, zoned->file));
    }
    if (each.first.zone) zoned = &each;
    if (each.zone_name.empty() || each.zone_name == "local") continue;
    if (named != nullptr && named->zone_name != each.zone_name) {
      refuse(each.place,
             fmt::format(R"({} and {} name different time zones; give each its offset from UTC, )"
                         R"(as in "time_zone": "+01:00")",
                         each.file, named->file));
    }
    named = &each;
  }
  return zoned != nullptr ? zoned->first.zone : std::nullopt;
}

}  // namespace

void settle_start(const std::vector<SeriesClock>& clocks, Case& subject) {
  if (clocks.empty()) return;
  const auto zone = shared_zone(clocks, subject.start.has_value());
  if (subject.start) {
    subject.start->zone = zone;
    if (zone)
      subject.notes.emplace_back(
          R"("start" names no time zone, and is taken to be in that of the series.)");
    return;
  }
  const auto first = [&](const SeriesClock& each) {
    return DateTime{each.first.shown, each.first.zone ? each.first.zone : zone};
  };
  const auto seconds = [&](const SeriesClock& each) {
    return seconds_between({{}, std::chrono::minutes(0)}, first(each));
  };
  // What drives the run must all have begun. Measurements count only if nothing else is dated.
  const SeriesClock& lead = *std::ranges::min_element(clocks, {}, [&](const SeriesClock& each) {
    return std::tuple(each.measured, each.since, each.measured ? seconds(each) : -seconds(each),
                      first(each).zone, each.file);
  });
  const auto agrees = [&](const SeriesClock& each) { return seconds(each) == seconds(lead); };
  // Times that all count from one date are on one clock as they stand.
  if (std::ranges::all_of(clocks, &SeriesClock::since) && std::ranges::all_of(clocks, agrees))
    return;
  subject.start = first(lead);
  const bool doubtful = (lead.measured || lead.since) && !std::ranges::all_of(clocks, agrees);
  subject.notes.push_back(
      fmt::format(R"({}here is no "start", so t = 0 is {}, {} {}.{})",
                  doubtful ? "Warning: t" : "T", brief_iso_text(*subject.start),
                  lead.since ? "the date in the heading of" : "the first row of", lead.file,
                  doubtful ? R"( Other series begin at other times, so add "start".)" : ""));
}

}  // namespace shoal::verification
