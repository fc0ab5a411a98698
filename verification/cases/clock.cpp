#include "verification/cases/clock.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

DateTime origin_of(const DatedSeries& series) { return series.clock.origin.value_or(DateTime()); }
bool is_zoned(const DatedSeries& series) { return origin_of(series).zone.has_value(); }

void require_one_zone_name(const std::vector<DatedSeries>& all) {
  const DatedSeries* named = nullptr;
  for (const DatedSeries& each : all) {
    if (is_among(each.clock.zone_name, {"", "local"})) continue;
    if (named != nullptr && named->clock.zone_name != each.clock.zone_name) {
      refuse(each.place,
             R"({} and {} name different time zones; give each its offset from UTC, )"
             R"(as in "time_zone": "+01:00")",
             each.file, named->file);
    }
    named = &each;
  }
}

// The offset from UTC of the start and the series that state none: that of the first which does.
std::optional<std::chrono::minutes> shared_zone(const std::vector<DatedSeries>& all,
                                                Case& subject) {
  const auto zone_of = [](const DatedSeries& each) { return origin_of(each).zone; };
  const auto lead = std::ranges::find_if(all, is_zoned);
  if (lead == all.end()) return {};
  const auto other = std::ranges::find_if(all, [&](const DatedSeries& each) {
    return is_zoned(each) && zone_of(each) != zone_of(*lead);
  });
  if (other != all.end() && (subject.start || !std::ranges::all_of(all, is_zoned))) {
    subject.notes.push_back(fmt::format(
        R"(Warning: {0} and {1} are in different time zones, and what names none is taken to be in )"
        R"(that of {0}. Give a "start" with its zone, as in "start": "{2}".)",
        lead->file, other->file,
        brief_iso_text({subject.start.value_or(origin_of(*lead)).shown, zone_of(*lead)})));
  } else if (subject.start) {
    subject.notes.emplace_back(
        R"("start" names no time zone, and is taken to be in that of the series.)");
  }
  return zone_of(*lead);
}

}  // namespace

void settle_start(const std::vector<DatedSeries>& all, Case& subject) {
  if (all.empty() || (subject.start && subject.start->zone)) return;
  require_one_zone_name(all);
  const auto zone = shared_zone(all, subject);
  if (subject.start) {
    subject.start->zone = zone;
    return;
  }
  const auto since = [](const DatedSeries& each) { return each.clock.kind == SeriesClock::since; };
  const auto first = [&](const DatedSeries& each) {
    const DateTime origin = origin_of(each);
    return DateTime{origin.shown, origin.zone ? origin.zone : zone};
  };
  const auto seconds = [&](const DatedSeries& each) {
    return seconds_between({{}, std::chrono::minutes(0)}, first(each));
  };
  // What drives the run must all have begun. Measurements count only if nothing else is dated.
  const DatedSeries& lead = *std::ranges::min_element(all, {}, [&](const DatedSeries& each) {
    return std::tuple(each.measured, since(each), each.measured ? seconds(each) : -seconds(each),
                      first(each).zone, each.file);
  });
  const auto agrees = [&](const DatedSeries& each) { return seconds(each) == seconds(lead); };
  // Times that all count from one date are on one clock as they stand.
  if (std::ranges::all_of(all, since) && std::ranges::all_of(all, agrees)) return;
  subject.start = first(lead);
  // A series without a zone is read in that of the start.
  if (zone && !std::ranges::all_of(all, is_zoned))
    subject.start = {first(lead).shown + *zone - first(lead).zone.value_or(*zone), zone};
  const bool doubtful = (lead.measured || since(lead)) && !std::ranges::all_of(all, agrees);
  subject.notes.push_back(
      fmt::format(R"({}here is no "start", so t = 0 is {}, {} {}.{})",
                  doubtful ? "Warning: t" : "T", brief_iso_text(*subject.start),
                  since(lead) ? "the date in the heading of" : "the first row of", lead.file,
                  doubtful ? R"( Other series begin at other times, so add "start".)" : ""));
}

}  // namespace shoal::verification
