#include "verification/input/units.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <unordered_map>
#include <vector>

#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

// Keyed by the unit's words run together: "m/s" is "ms", and "m^2 s^-1" is "m2s1".
using UnitTable = std::unordered_map<std::string, double>;

void add_units(UnitTable& table, double factor, std::string_view names) {
  for (const auto& name : words_of(names)) table[name] = factor;
}

UnitTable quotients(const UnitTable& above, const UnitTable& below) {
  UnitTable table;
  for (const auto& [top, size] : above) {
    for (const auto& [bottom, divisor] : below) {
      if (divisor < 1) continue;  // "m/ms" has the key of "mm/s"
      for (const auto& per : {bottom, bottom + "1", "per" + bottom, "p" + bottom}) {
        table[top + per] = size / divisor;
      }
    }
  }
  return table;
}

// In the order of Dimension.
std::array<UnitTable, all_dimensions.size()> unit_tables() {
  UnitTable metre, length, time, area, volume;
  add_units(metre, 1, "m metre metres meter meters");
  length = metre;
  add_units(length, 1e-1, "dm");
  add_units(length, 1e-2, "cm centimetre centimetres centimeter centimeters");
  add_units(length, 1e-3, "mm millimetre millimetres millimeter millimeters");
  add_units(length, 1e-6, "um");
  add_units(length, 1e3, "km kilometre kilometres kilometer kilometers");
  add_units(length, 0.3048, "ft foot feet");
  add_units(length, 0.0254, "in inch inches");
  add_units(time, 1, "s sec secs second seconds");
  add_units(time, 1e-3, "ms msec millisecond milliseconds");
  add_units(time, 60, "min mins minute minutes");
  add_units(time, 3600, "h hr hrs hour hours");
  add_units(time, 86400, "d day days");
  for (const auto& [name, metres] : length) {
    area[name + "2"] = metres * metres;
    if (metres < 0.01 || metres > 1) continue;
    volume[name + "3"] = volume["cubic" + name] = metres * metres * metres;
  }
  add_units(volume, 1e-3, "l litre litres liter liters");

  const UnitTable rate = quotients(length, time);
  UnitTable speed = rate, rain = rate, discharge = quotients(area, time),
            flow = quotients(volume, time);
  speed["mph"] = 0.44704;
  add_units(speed, 1852.0 / 3600, "kn knot knots");
  add_units(rain, 1e-3, "kgm2s kgm2s1");
  discharge.merge(quotients(quotients({{"m3", 1}, {"l", 1e-3}}, {{"s", 1}, {"sec", 1}}), metre));
  discharge["m3ms"] = 1;
  add_units(flow, 1, "cms cumec cumecs");
  add_units(flow, 0.3048 * 0.3048 * 0.3048, "cfs cusec cusecs");
  add_units(length, 1, "masl maod");
  add_units(length, 0.3048, "internationalfoot internationalfeet ftintl");
  add_units(length, 1200.0 / 3937,
            "ussurveyfoot ussurveyfeet surveyfoot surveyfeet usfoot usfeet footus ftus usft");
  return {length, time, speed, discharge, flow, rain};
}

bool is_datum(std::string_view word) {
  return is_among(word, {"since",  "from", "after", "above", "asl",  "amsl", "msl",  "aod",
                         "od",     "ahd",  "nap",   "nn",    "nhn",  "ngf",  "navd", "navd88",
                         "ngvd29", "cd",   "acd",   "lat",   "mllw", "mhw",  "odn",  "taw"});
}

}  // namespace

std::string plain_signs(std::string_view text) {
  static constexpr std::array<std::array<std::string_view, 2>, 15> signs{{{"\uFF08", "("},
                                                                          {"\uFF09", ")"},
                                                                          {"\uFF3B", "["},
                                                                          {"\uFF3D", "]"},
                                                                          {"\u00B2", "2"},
                                                                          {"\u00B3", "3"},
                                                                          {"\u207B", "-"},
                                                                          {"\u00B9", "1"},
                                                                          {"\u00B7", " "},
                                                                          {"\u00A0", " "},
                                                                          {"\u00B5", "u"},
                                                                          {"\u03BC", "u"},
                                                                          {"m\xB2", "m2"},
                                                                          {"m\xB3", "m3"},
                                                                          {"\u00D7", " x"}}};
  std::string plain(text);
  for (const auto& [sign, ascii] : signs) {
    for (auto at = plain.find(sign); at != std::string::npos; at = plain.find(sign, at)) {
      plain.replace(at, sign.size(), ascii);
    }
  }
  return plain;
}

std::string_view si_unit(Dimension dimension) {
  constexpr std::array<std::string_view, all_dimensions.size()> units{"m",    "s",    "m/s",
                                                                      "m2/s", "m3/s", "m/s"};
  return units[static_cast<std::size_t>(dimension)];
}

std::string run_together(std::span<const std::string> words) {
  std::string joined;
  for (const auto& word : words) joined += word;
  return joined;
}

std::optional<double> look_up_unit(std::span<const std::string> words, Dimension dimension) {
  static const auto tables = unit_tables();
  const UnitTable& table = tables[static_cast<std::size_t>(dimension)];
  const auto found = table.find(run_together(words));
  return found == table.end() ? std::nullopt : std::optional(found->second);
}

std::optional<double> unit_factor(std::string_view unit, Dimension dimension) {
  const auto words = words_of(plain_signs(unit));
  if (const auto factor = look_up_unit(words, dimension)) return factor;
  // "in cm" is not in inches.
  const auto all = std::span(words).subspan(words.size() > 1 && words[0] == "in" ? 1 : 0);
  return look_up_unit(all.size() > 1 && is_datum(all[1]) ? all.first(1) : all, dimension);
}

bool is_unit(std::string_view text) {
  return std::ranges::any_of(all_dimensions,
                             [&](Dimension each) { return unit_factor(text, each).has_value(); });
}

bool is_strange_unit(std::string_view text) {
  std::string word = run_together(words_of(text));
  if (word.size() > 3 && word.ends_with('s')) word.pop_back();
  for (const std::string_view prefix :
       {"centi", "zenti", "milli", "mili", "deci", "dezi", "kilo", "micro", "mega", "hecto"}) {
    if (word.starts_with(prefix) &&
        is_among(word.substr(prefix.size(), 2), {"me", "m\xC3", "li", "se"}))
      return true;
  }
  return is_among(
      word,
      {"yd",     "yard",      "fathom",  "ftm",   "fth",   "furlong", "cubit",   "mile",   "nmi",
       "micron", "pied",      "fuss",    "zoll",  "hpa",   "kpa",     "mpa",     "pa",     "mbar",
       "dbar",   "psi",       "mmhg",    "cmh2o", "volt",  "mv",      "percent", "pct",    "wk",
       "week",   "fortnight", "month",   "yr",    "year",  "usec",    "nsec",    "jd",     "mjd",
       "stunde", "stunden",   "minuten", "tage",  "heure", "jour",    "hora",    "minuto", "minuti",
       "uur",    "kt",        "kts",     "kmph",  "kph",   "gal",     "gallon",  "gpm",    "gpd",
       "mgd",    "mld",       "kcfs",    "acre",  "acft",  "hm3",     "mcm"});
}

}  // namespace shoal::verification
