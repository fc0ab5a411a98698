#include "verification/input/dates.hpp"

#include <fmt/chrono.h>

#include <algorithm>
#include <cmath>

#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

namespace chrono = std::chrono;

// Takes pieces off the front of a text in lower case.
struct DateScanner {
  std::string_view rest;

  template <class F>
  std::string_view run_of(const F& belongs) {
    const auto length =
        static_cast<std::size_t>(std::ranges::find_if_not(rest, belongs) - rest.begin());
    const std::string_view run = rest.substr(0, length);
    rest.remove_prefix(length);
    return run;
  }
  std::string_view digits() { return run_of(is_digit); }
  std::string_view letters() { return run_of(is_letter); }
  std::string_view any_of(std::string_view signs) {
    return run_of([&](char c) { return signs.find(c) != std::string_view::npos; });
  }
  bool take(std::string_view start) {
    if (!rest.starts_with(start)) return false;
    rest.remove_prefix(start.size());
    return true;
  }
};

int value_of_digits(std::string_view digits) {
  int value = 0;
  for (const char c : digits.substr(0, 9)) value = 10 * value + (c - '0');
  return value;
}

// From 1; 0 if `word` is not three or more letters of one of the names.
int place_among(std::string_view word, std::initializer_list<std::string_view> names) {
  const auto* found =
      std::ranges::find_if(names, [&](auto name) { return name.starts_with(word); });
  return word.size() < 3 || found == names.end() ? 0 : static_cast<int>(found - names.begin()) + 1;
}

bool scan_date(DateScanner& scan, Stamp& stamp) {
  // "20240301", also with the digits of a clock, which are left.
  if (const auto all = DateScanner(scan).digits();
      all.size() == 8 || all.size() == 12 || all.size() == 14) {
    const int date = value_of_digits(all.substr(0, 8));
    stamp = {{date / 10000, date / 100 % 100, date % 100}, {false, false, true}};
    return scan.take(all.substr(0, 8));
  }
  std::array<std::size_t, 3> widths{};  // 0 for a month's name
  std::array<std::string_view, 3> signs{};
  for (std::size_t k = 0; k < 3; ++k) {
    if (k > 0) signs[k] = scan.any_of("-/., ");
    const std::string_view digits = scan.digits();
    widths[k] = digits.size();
    stamp.parts[k] =
        digits.empty() ? place_among(scan.letters(), {"january", "february", "march", "april",
                                                      "may", "june", "july", "august", "september",
                                                      "october", "november", "december"})
                       : value_of_digits(digits);
    if (digits.empty() && stamp.parts[k] == 0) return false;
  }
  const bool named = widths[0] == 0 || widths[1] == 0;
  if (!named && (signs[1] != signs[2] || !is_among(signs[1], {"-", "/", "."}))) return false;
  const auto day = [&](std::size_t k) { return widths[k] == 1 || widths[k] == 2; };
  const auto year = [&](std::size_t k) { return widths[k] == 2 || widths[k] == 4; };
  stamp.orders = {day(0) && widths[1] <= 2 && year(2), widths[0] <= 2 && day(1) && year(2),
                  (named ? widths[0] == 4 : year(0)) && widths[1] <= 2 && day(2)};
  return stamp.has_date();
}

// `compact` allows ISO's "06", "0600" and "060000".
bool scan_clock(DateScanner& scan, Stamp& stamp, bool compact) {
  std::vector<std::string_view> parts{scan.digits()};
  while (parts.size() < 3 && scan.take(":")) parts.push_back(scan.digits());
  if (parts.size() == 1) {
    const std::string_view all = parts[0];
    if (!compact || all.empty() || all.size() % 2 != 0 || all.size() > 6) return false;
    parts.clear();
    for (std::size_t k = 0; k < all.size(); k += 2) parts.push_back(all.substr(k, 2));
  }
  std::array<int, 3> values{};
  for (std::size_t k = 0; k < parts.size(); ++k) {
    if (parts[k].empty() || parts[k].size() > (k == 0 ? 4U : 2U)) return false;
    values[k] = value_of_digits(parts[k]);
  }
  std::string fraction;
  if (parts.size() == 3 && (scan.take(".") || scan.take(","))) {
    fraction = scan.digits();
    if (fraction.empty()) return false;
  }
  fraction.resize(6, '0');
  scan.any_of(" ");
  const bool morning = scan.take("am") || scan.take("a.m.");
  if (morning || scan.take("pm") || scan.take("p.m.")) {
    if (values[0] > 12) return false;
    values[0] = values[0] % 12 + (morning ? 0 : 12);
  }
  stamp.clock = chrono::hours(values[0]) + chrono::minutes(values[1]) + chrono::seconds(values[2]) +
                chrono::microseconds(value_of_digits(fraction));
  return values[1] < 60 && values[2] <= 60;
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
  constexpr std::size_t longest = 64;
  if (text.size() > longest) return {};
  const std::string lower = lower_case(trimmed(text));
  DateScanner scan{lower};
  Stamp stamp;
  if (place_among(scan.letters(), {"monday", "tuesday", "wednesday", "thursday", "friday",
                                   "saturday", "sunday"}) == 0)
    scan.rest = lower;
  else
    scan.any_of(", ");
  bool compact = false;
  if (scan_date(scan, stamp)) {
    if (scan.rest.empty()) return stamp;
    compact = is_digit(scan.rest[0]) || scan.take("t");
    if (!compact && scan.any_of(", _").empty()) return {};
  } else {
    scan.rest = lower;
    stamp = {};
  }
  if (!scan_clock(scan, stamp, compact)) return {};
  const std::string_view zone = trimmed(scan.rest);
  if (zone.empty()) return stamp;
  // In "06:00 -12" the number is a value.
  const bool apart = lower[lower.size() - zone.size() - 1] == ' ';
  if (apart && zone.size() < 5 && !is_letter(zone[0])) return {};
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
  const std::string lower = lower_case(trimmed(text));
  DateScanner scan{lower};
  const std::string_view name = scan.letters();
  if (!is_among(name, {"", "z", "ut", "utc", "gmt"})) return {};
  scan.any_of(" ");
  if (scan.rest.empty()) return name.empty() ? std::nullopt : std::optional(chrono::minutes(0));
  const int sign = scan.take("+") ? 1 : scan.take("-") ? -1 : 0;
  std::string_view hours = scan.digits(), minutes = scan.take(":") ? scan.digits() : "00";
  if (hours.size() == 4) {
    minutes = hours.substr(2);
    hours.remove_suffix(2);
  }
  const int h = value_of_digits(hours), m = value_of_digits(minutes);
  if (sign == 0 || hours.empty() || minutes.size() != 2 || !scan.rest.empty() || h > 14 || m > 59)
    return {};
  return chrono::minutes(sign * (60 * h + m));
}

bool is_zone_name(std::string_view word) {
  const bool seasonal = word.size() >= 3 && word.size() <= 4 &&
                        std::ranges::all_of(word, is_letter) &&
                        (word.ends_with("st") || word.ends_with("dt"));
  return seasonal ? !is_listed(word, "test east last lost gust mist fast best post dist")
                  : is_listed(word, "cet eet wet met mez mesz hkt sgt msk local");
}

}  // namespace shoal::verification
