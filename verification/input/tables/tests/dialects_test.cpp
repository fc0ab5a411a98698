// A known series, written in random dialects, is read rightly or refused.
#include <fmt/chrono.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <stdexcept>

#include "verification/input/tests/files.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

struct KnownUnit {
  std::string text, suffix;  // as in "Q (m3/s)" and "Q_m3s"
  double factor = 1;
};
struct KnownQuantity {
  Dimension dimension = Dimension::length;
  std::vector<std::string> names;
  std::vector<KnownUnit> units;  // SI first
};

const std::vector<KnownQuantity>& known_quantities() {
  constexpr double cubic_foot = 0.028316846592;
  static const std::vector<KnownQuantity> all{
      {Dimension::length,
       {"level", "Stage", "elevation", "value"},
       {{"m", "m"}, {"cm", "cm", 0.01}, {"MM", "mm", 1e-3}, {"feet", "ft", 0.3048}}},
      {Dimension::flow,
       {"flow", "Discharge", "Q", "value"},
       {{"m^3/s", "m3s"},
        {"l/s", "lps", 1e-3},
        {"ft3/s", "cfs", cubic_foot},
        {"kcfs", "kcfs", 1000 * cubic_foot},
        {"Ml/d", "Ml_per_day", 1000 / 86400.0}}},
      {Dimension::rain,
       {"rain", "Precipitation", "value"},
       {{"m/s", "m_s"}, {"mm/h", "mm_hr", 1e-3 / 3600}, {"in/hr", "in_per_hr", 0.0254 / 3600}}}};
  return all;
}

// What makes a file ambiguous.
enum class Doubt { none, rival, stations, strange_unit, other_quantity };

class DialectFile {
 public:
  explicit DialectFile(unsigned seed) : random_(seed) {
    const KnownQuantity quantity = pick(known_quantities());
    request.dimension = quantity.dimension;
    request.measured = quantity.dimension == Dimension::length && chance(2);
    doubt = chance(4) ? static_cast<Doubt>(1 + below(4)) : Doubt::none;
    separator_ = pick<std::string>({",", ", ", ";", "\t", " ", "   "});
    decimal_comma_ = separator_[0] != ',' && chance(3);
    headed_ = doubt != Doubt::none || !chance(8);
    const int step = pick<int>({60, 900, 3600, 86400});
    for (int k = 0, rows = 3 + below(chance(10) ? 70 : 6); k < rows; ++k) time.push_back(k * step);
    keys = request;
    add_times();
    add_values(quantity);
    for (int k = below(4); k > 0; --k) add_extra();
    if (headed_) std::ranges::shuffle(columns_, random_);
    write();
  }

  std::string text;
  std::vector<double> time, value;
  Doubt doubt = Doubt::none;
  SeriesRequest request, keys;  // `keys` settle the doubt

 private:
  struct Column {
    std::string heading, unit;
    std::vector<std::string> cells = {}, other_station = {};
  };
  using Columns = std::vector<Column>;  // that stay together

  int below(int count) { return static_cast<int>(random_() % static_cast<unsigned>(count)); }
  bool chance(int one_in) { return below(one_in) == 0; }
  template <class T>
  T pick(const std::vector<T>& among) {
    return among[random_() % among.size()];
  }
  std::string number(double x) const {
    return replaced(fmt::format("{:.2f}", x), ".", decimal_comma_ ? "," : ".");
  }
  template <class F>
  Column column(const std::string& heading, const std::string& unit, const F& cell) {
    Column made{heading, unit};
    for (const double t : time) made.cells.push_back(cell(t));
    made.other_station = made.cells;
    return made;
  }
  Column dates(const std::string& heading, const std::string& form) {
    return column(heading, "", [&](double t) {
      return fmt::format(fmt::runtime("{:" + form + '}'),
                         fmt::gmtime(first_date_ + std::lround(t)));
    });
  }

  void add_times() {
    first_date_ = 1'600'000'020 + 60 * below(1'000'000);
    const int form = below(headed_ ? 7 : 4);
    dated_ = form != 0 && form != 4;
    const auto elapsed = [&](const char* name, const char* unit, double size) {
      return column(name, unit, [=](double t) { return fmt::format("{}", t / size); });
    };
    if (form == 0) columns_.push_back({elapsed(chance(2) ? "time" : "t", "s", 1)});
    if (form == 1) columns_.push_back({dates("timestamp", "%FT%TZ")});
    if (form == 2) columns_.push_back({dates("datetime", "%F %R")});
    if (form == 3) columns_.push_back({dates("Date", "%d-%b-%Y"), dates("Time", "%T")});
    if (form == 4) columns_.push_back({elapsed("Time", "min", 60)});
    if (form == 5) columns_.push_back({dates("dd.mm.yyyy", "%d.%m.%Y"), dates("hh:mm", "%R")});
    if (form == 6) {
      columns_.push_back({dates("year", "%Y"), dates("month", "%m"), dates("day", "%d"),
                          dates("hour", "%H"), dates("minute", "%M")});
    }
  }

  Column noise(const std::string& heading, const std::string& unit) {
    const bool rising = chance(2);
    double last = 0;
    return column(heading, unit, [&](double) {
      return number(last = (rising ? last : 0) + (1 + below(900)) / 100.0);
    });
  }

  void add_values(const KnownQuantity& quantity) {
    enum Place { nowhere, remark, heading, suffix, own_column };
    const bool strange = doubt == Doubt::strange_unit;
    const int place = strange ? pick<int>({heading, own_column}) : below(headed_ ? 5 : 2);
    const KnownUnit unit = place == nowhere ? quantity.units[0] : pick(quantity.units);
    std::string stated = strange ? pick<std::string>({"smoots", "cubits", "degC"}) : unit.text;
    const bool tiny = quantity.dimension == Dimension::rain && unit.factor == 1;
    std::string name = pick(quantity.names);
    if (doubt == Doubt::rival) name = "upstream";
    if (doubt == Doubt::other_quantity) name = pick<std::string>({"salinity", "air_pressure"});
    Column values = column(name + (place == suffix ? '_' + unit.suffix : ""),
                           place == heading ? stated : "", [&](double) {
                             const double stored = (1 + below(900)) / 100.0;
                             value.push_back(stored * unit.factor * (tiny ? 1e-6 : 1));
                             return number(stored) + (tiny ? "e-6" : "");
                           });
    values.other_station = noise("", "").cells;
    columns_.push_back({values});
    if (place == own_column) {
      columns_.push_back({column(pick<std::string>({"unit", "Units", "unit_of_measure"}), "",
                                 [&](double) { return stated; })});
    }
    if (place == remark) {
      const auto form = pick<std::string>({"{}, {}", "All {} data are in {}", "{} [{}]"});
      remarks_.push_back(
          chance(4) ? "Units: " + stated
                    : fmt::format(fmt::runtime(form), headed_ ? name : quantity.names[0], stated));
    }
    if (doubt == Doubt::rival) columns_.push_back({noise("downstream", "")});
    if (doubt == Doubt::stations) {
      const bool numbered = chance(2);
      Column names = column(pick<std::string>({"station", "site_no", "which"}), "",
                            [=](double) { return numbered ? "417" : "weir"; });
      names.other_station.assign(time.size(), numbered ? "52" : "mill");
      keys.where = {{names.heading, names.cells[0]}};
      columns_.push_back({names});
    }
    if (doubt != Doubt::none) keys.value.column = name;
    if (strange) keys.value.unit = unit.text;
  }

  void add_extra() {
    const int kind = headed_ ? below(7) : 0;
    if (std::ranges::count(extras_, kind) > 0) return;
    extras_.push_back(kind);
    const std::vector<std::string> notes{"calm",      "wind 5 to 8 kn", "Pier 4 gauge, sensor 2",
                                         "see 3;4;5", "4 gulls 2",      "1,2,3 checked",
                                         "h\u00E9ron"};
    const std::string usual = pick(notes);
    const auto note = [&](double) { return chance(4) ? pick(notes) : usual; };
    const auto flag = [&](double) { return std::to_string(1 + below(3)); };
    if (kind == 0) columns_.push_back({column("remark", "", note)});
    if (kind == 1) columns_.push_back({noise("temperature", "degC")});
    if (kind == 2) columns_.push_back({noise("wave_period", "s")});
    if (kind == 3) columns_.push_back({column(dated_ ? "T" : "quality", "", flag)});
    if (kind == 4 && request.dimension != Dimension::rain)
      columns_.push_back({noise("rain", "in/hr")});
    if (kind == 5) columns_.push_back({column("logger_id", "", [](double) { return "8518750"; })});
    if (kind == 6) columns_.push_back({noise("battery", "")});
  }

  template <class F>
  std::string line_of(const F& cell) {
    std::vector<std::string> cells;
    for (const Columns& group : columns_) {
      for (const Column& each : group) {
        const std::string own = cell(each);
        const bool splits = own.find(separator_[0]) < own.size() && each.heading != "datetime";
        cells.push_back(splits || quoted_ ? '"' + own + '"' : own);
      }
    }
    return fmt::format("{}\n", fmt::join(cells, separator_));
  }

  void write() {
    quoted_ = chance(6);
    for (int k = below(3); k > 0; --k) {
      remarks_.push_back(pick<std::string>(
          {"Dover, Kent, England", "exported by the logger", "Run 3 of 12 in 2024", "provisional",
           "sensor 20 cm above the bed", "fields 4 and 5 hold flags only", "river km 25"}));
    }
    std::ranges::shuffle(remarks_, random_);
    const auto sign = pick<std::string>({"# ", "% ", "// ", "!"});
    for (const std::string& remark : remarks_) text += sign + remark + (chance(5) ? "\n\n" : "\n");
    const bool unit_row = chance(3) && std::ranges::any_of(columns_, [](const Columns& group) {
                            return group[0].unit == "s" || group[0].unit == "min";
                          });
    const std::string lead = chance(6) ? sign : "", brackets = chance(2) ? "()" : "[]";
    if (headed_) {
      text += lead + line_of([&](const Column& each) {
                if (unit_row || each.unit.empty()) return each.heading;
                return each.heading + ' ' + brackets[0] + each.unit + brackets[1];
              });
    }
    if (headed_ && unit_row)
      text +=
          lead + line_of([](const Column& each) { return each.unit.empty() ? "-" : each.unit; });
    const bool in_blocks = chance(2);
    std::string later;
    for (std::size_t k = 0; k < time.size(); ++k) {
      text += line_of([&](const Column& each) { return each.cells[k]; });
      if (doubt == Doubt::stations)
        (in_blocks ? later : text) +=
            line_of([&](const Column& each) { return each.other_station[k]; });
    }
    text = replaced(text + later, "\n", pick<std::string>({"\n", "\r\n", "\r"}));
    const int encoding = below(6);
    if (encoding == 0) text = "\uFEFF" + text;
    if (encoding == 1 || encoding == 2) text = replaced(text, "\u00E9", "\xE9");
    if (encoding != 2) return;
    std::u16string wide;
    for (const char c : text) wide += static_cast<unsigned char>(c);
    text = testing::as_utf16(wide, chance(2));
  }

  std::mt19937 random_;
  std::string separator_;
  bool decimal_comma_ = false, headed_ = false, dated_ = false, quoted_ = false;
  std::time_t first_date_ = 0;
  std::vector<Columns> columns_;
  std::vector<int> extras_;
  std::vector<std::string> remarks_;
};

// "right", "misread", or the refusal.
std::string outcome_of(const DialectFile& file, const SeriesRequest& request) {
  try {
    const Series read = testing::series_in(file.text, request);
    const auto near = [](double a, double b) { return std::abs(a - b) <= 1e-14 * std::abs(b); };
    return read.time == file.time && std::ranges::equal(read.value, file.value, near) ? "right"
                                                                                      : "misread";
  } catch (const std::runtime_error& refusal) {
    return refusal.what();
  }
}

void check_dialects(unsigned count) {
  unsigned refused = 0;
  for (unsigned seed = 0; seed < count; ++seed) {
    const DialectFile file(seed);
    CAPTURE(seed, replaced(file.text.substr(0, 600), "\r", "\n"));
    CHECK(outcome_of(file, file.keys) == "right");
    if (file.doubt == Doubt::none) continue;
    const std::string outcome = outcome_of(file, file.request);
    const auto* key = file.doubt == Doubt::stations       ? R"("where")"
                      : file.doubt == Doubt::strange_unit ? R"("unit")"
                                                          : R"("column")";
    // Numbered stations are a second column of numbers too.
    CHECK_THAT(outcome, Catch::Contains(key) || Catch::Contains(R"("column")"));
    ++refused;
  }
  CHECK(refused > count / 5);
}

TEST_CASE("a series in any dialect is read, or refused if it is ambiguous") {
  check_dialects(1000);
}

TEST_CASE("none of 100,000 series in random dialects is misread", "[.long]") {
  check_dialects(100'000);
}

}  // namespace
}  // namespace shoal::verification
