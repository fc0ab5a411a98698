#include "verification/input/dates.hpp"

#include <fmt/chrono.h>

#include <algorithm>
#include <cmath>
#include <regex>

#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

namespace chrono = std::chrono;

int whole_number(const std::string& digits) { return digits.empty() ? 0 : std::stoi(digits); }

// From 1; 0 if `word` starts the name of none.
int month_named(const std::string& word) {
  constexpr std::array<std::string_view, 12> names{"january",   "february", "march",    "april",
                                                   "may",       "june",     "july",     "august",
                                                   "september", "october",  "november", "december"};
  const auto* found =
      std::ranges::find_if(names, [&](auto name) { return name.starts_with(word); });
  return found == names.end() ? 0 : static_cast<int>(found - names.begin()) + 1;
}

// Takes a date off the front of `text`, if it has one.
Stamp take_date(std::string& text) {
  static const std::array forms{
      std::regex(R"((\d{1,4})([-/.])(\d\d?)\2(\d{1,4})(?!\d))"),
      std::regex(R"((\d{4})()(\d\d)(\d\d)(?=\d{4}|\D|$))"),
      std::regex(R"((\d{1,4})([-/., ]*)([a-z]{3,})[-/., ]*(\d{1,4})(?!\d))"),
      std::regex(R"(([a-z]{3,})([-/., ]*)(\d\d?)[-/., ]+(\d{1,4})(?!\d))")};
  std::smatch date;
  if (std::ranges::none_of(forms, [&](const std::regex& form) {
        return std::regex_search(text, date, form, std::regex_constants::match_continuous);
      }))
    return {};
  Stamp stamp;
  std::array<std::size_t, 3> widths{};  // 0 for a month's name
  for (std::size_t k = 0; k < 3; ++k) {
    const std::string part = date[k == 0 ? 1 : k + 2];
    widths[k] = is_digit(part[0]) ? part.size() : 0;
    stamp.parts[k] = widths[k] > 0 ? whole_number(part) : month_named(part);
    if (widths[k] == 0 && stamp.parts[k] == 0) return {};
  }
  const auto day = [&](std::size_t k) { return widths[k] == 1 || widths[k] == 2; };
  const auto year = [&](std::size_t k) { return widths[k] == 2 || widths[k] == 4; };
  stamp.orders = {day(0) && year(2), widths[0] <= 2 && day(1) && year(2),
                  (widths[1] == 0 ? widths[0] == 4 : year(0)) && day(2)};
  if (stamp.has_date()) text = date.suffix();
  return stamp;
}

}  // namespace

double seconds_between(const DateTime& from, const DateTime& to) {
  auto span = to.shown - from.shown;
  if (from.zone && to.zone) span -= *to.zone - *from.zone;
  return static_cast<double>(span.count()) / 1e6;
}

std::string iso_text(const DateTime& time, double later) {
  constexpr double longest = 4e11;  // s: more than all the years of four digits
  if (!(std::abs(later) < longest)) return {};
  const auto then = chrono::round<chrono::milliseconds>(
      time.shown + chrono::microseconds(std::llround(later * 1e6)));
  const auto second = chrono::floor<chrono::seconds>(then);
  const std::tm shown = fmt::gmtime(second.time_since_epoch().count());
  if (shown.tm_year + 1900 > 9999) return {};
  const auto ahead = time.zone.value_or(chrono::minutes(0)).count();
  const std::string zone = !time.zone   ? ""
                           : ahead == 0 ? "Z"
                                        : fmt::format("{}{:02}:{:02}", ahead < 0 ? '-' : '+',
                                                      std::abs(ahead) / 60, std::abs(ahead) % 60);
  return fmt::format("{:%FT%T}.{:03}{}", shown, (then - second).count(), zone);
}

std::string brief_iso_text(const DateTime& time) { return replaced(iso_text(time), ".000", ""); }

std::optional<DateTime> Stamp::read_as(DateOrder order) const {
  // Where the year, the month and the day stand.
  constexpr std::array<std::array<std::size_t, 3>, 3> places{{{2, 1, 0}, {2, 0, 1}, {0, 1, 2}}};
  const auto index = static_cast<std::size_t>(order);
  if (!orders[index]) return {};
  int year = parts[places[index][0]];
  if (year < 100) year += year < 69 ? 2000 : 1900;  // as POSIX does
  const auto part = [&](std::size_t k) { return static_cast<unsigned>(parts[places[index][k]]); };
  const chrono::year_month_day date{chrono::year(year), chrono::month(part(1)),
                                    chrono::day(part(2))};
  const auto time = clock.value_or(chrono::microseconds(0));
  if (!date.ok() || time > chrono::hours(24)) return {};
  return DateTime{chrono::local_days(date) + time, zone};
}

std::optional<Stamp> parse_stamp(std::string_view text) {
  static const std::regex weekday("^(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?[, ]*");
  // The hours, minutes, seconds and their fraction, with colons or without; "a" or "p"; the zone.
  static const std::string ending = R"((?:[.,](\d+))?)?)?(?: *([ap])\.?m\.?)?(.*))";
  static const std::regex extended(R"([t, _]*(\d{1,4})(?=:)(?::(\d\d?)(?::(\d\d?))" + ending),
      basic(R"(t?(\d\d)(?:(\d\d)(?:(\d\d))" + ending);
  constexpr std::size_t longest = 64;
  if (text.size() > longest || std::ranges::count_if(text, is_digit) < 2) return {};
  std::string rest = lower_case(trimmed(text));
  if (is_letter(rest[0])) rest = std::regex_replace(rest, weekday, "");
  Stamp stamp = take_date(rest);
  if (stamp.has_date() && rest.empty()) return stamp;
  if (!stamp.has_date() && !is_digit(rest[0])) return {};
  std::smatch clock;
  if (!std::regex_match(rest, clock, extended) &&
      !(stamp.has_date() && std::regex_match(rest, clock, basic)))
    return {};
  int hours = whole_number(clock[1]);
  const int minutes = whole_number(clock[2]), seconds = whole_number(clock[3]);
  if (minutes > 59 || seconds > 60 || (clock[5].matched && hours > 12)) return {};
  if (clock[5].matched) hours = hours % 12 + (clock[5] == "p" ? 12 : 0);
  stamp.clock = chrono::hours(hours) + chrono::minutes(minutes) + chrono::seconds(seconds) +
                chrono::microseconds(whole_number((clock.str(4) + "000000").substr(0, 6)));
  const std::string zone(trimmed(clock.str(6)));
  if (zone.empty()) return stamp;
  // In "06:00 -12" the number is a value.
  if (clock.str(6)[0] == ' ' && zone.size() < 5 && !is_letter(zone[0])) return {};
  stamp.zone = parse_zone(zone);
  if (!stamp.zone && !is_zone_name(zone)) return {};
  if (!stamp.zone) stamp.zone_name = zone;
  return stamp;
}

std::optional<DateTime> parse_iso_date(std::string_view text) {
  const auto stamp = parse_stamp(text);
  if (!stamp || stamp->orders[0] || !stamp->zone_name.empty()) return {};
  return stamp->read_as(DateOrder::year_first);
}

std::optional<chrono::minutes> parse_zone(std::string_view text) {
  static const std::regex form(R"((?:z|utc?|gmt)? *(?:([-+])(\d\d|\d(?!\d))(?::?(\d\d))?)?)");
  const std::string lower = lower_case(trimmed(text).substr(0, 64));
  std::smatch zone;
  if (lower.empty() || !std::regex_match(lower, zone, form)) return {};
  const int hours = whole_number(zone[2]), minutes = whole_number(zone[3]);
  if (hours > 14 || minutes > 59) return {};
  return chrono::minutes((zone[1] == "-" ? -1 : 1) * (60 * hours + minutes));
}

bool is_zone_name(std::string_view word) {
  const bool seasonal = word.size() >= 3 && word.size() <= 4 &&
                        std::ranges::all_of(word, is_letter) &&
                        (word.ends_with("st") || word.ends_with("dt"));
  return seasonal ? !is_listed(word, "test east last lost gust mist fast best post dist")
                  : is_listed(word, "cet eet wet met mez mesz hkt sgt msk local");
}

}  // namespace shoal::verification
