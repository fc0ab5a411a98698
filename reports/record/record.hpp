// What a command found. Every file, picture and page is made from a Report alone.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace shoal::reports {

// `known` is a documented deviation: it carries its reason, and is itself bounded.
enum class Verdict { pass, fail, known };

struct Provenance {
  std::string version, commit, compiler, simd;
  int threads = 1, ranks = 1;
  std::string command;  // quoted for a POSIX shell
  std::string date;     // ISO 8601, UTC
};

struct Norms {
  double l1 = 0, l2 = 0, linf = 0;
};

struct Volume {
  double initial = 0, final = 0;
  double inflow = 0, floor = 0;  // net, through the sides; made by the depth floor
  double went_out = 0;           // through the sides
  double sources = 0,
         withdrawn = 0;  // net, from rain, infiltration and sources; all that they took
  double came_in() const { return inflow + went_out; }
};

struct Run {
  std::string case_name, scheme;
  std::array<int, 2> cells = {};
  double end_time = 0;
  std::int64_t steps = 0;
  double seconds = 0;  // of the stepping alone
  double min_depth = 0, max_speed = 0;
  Volume volume;
  std::map<std::string, Norms> errors;          // "h", "u" (both components), "q" (discharge)
  std::map<std::string, double> orders;         // L1, against the previous mesh
  std::map<std::string, double> quantities;     // integrals, probes and other measurements
  std::map<std::string, std::string> settings;  // limiter, step, zeta, sampling, file
  std::string breakdown;                        // why the run stopped early, if it did
  // The "limit" of the "final" energy above still water, or of the "speed" if the flow is driven.
  std::map<std::string, double> energy = {};
};

struct Check {
  std::string name;
  double value = 0, limit = 0;
  Verdict verdict = Verdict::fail;
  std::string statement;           // the requirement that it guards
  std::string reason;              // for the limit; for `known` and `fail`, the cause
  std::optional<double> expected;  // the paper's or the baseline's value
  std::string arithmetic, where;   // of the worst residual
  std::optional<std::int64_t> samples;
  std::string failure;  // what went wrong, in words; it is shown in place of the value and limit
};

// Checks that NaN and infinity never pass. `failure` is kept only if the check fails. Give it
// wherever the value is a mere count, or 1 for a fault.
Check at_most(std::string name, double value, double limit, std::string statement,
              std::string failure = {});
Check at_least(std::string name, double value, double limit, std::string statement,
               std::string failure = {});
// `known` while low <= value <= high, and `fail` outside.
Check known_within(std::string name, double value, double low, double high, std::string statement,
                   std::string reason);

// Text, or a number with the text that shows it.
struct Cell {
  std::string text;
  std::optional<double> number;
  Cell(std::string words = {}) : text(std::move(words)) {}
  Cell(const char* words) : text(words) {}
  Cell(double value, std::string shown) : text(std::move(shown)), number(value) {}
};
Cell scientific(double value, int digits = 3);  // 1.23e-04
Cell fixed(double value, int decimals = 2);     // 1.95
Cell percent(double fraction);                  // +1.2 %

struct Table {
  std::string name;  // the files' stem
  std::string title;
  std::vector<std::string> columns;
  std::vector<std::vector<Cell>> rows;
};

struct Curve {
  enum class Style {
    line,
    points,
    line_and_points,
    reference,
    guide
  };  // the last two: black, grey
  std::string label;
  std::vector<double> x, y;
  Style style = Style::line;
};

struct Scale {
  std::string label = {};  // with the unit
  bool logarithmic = false;
  std::optional<std::array<double, 2>> range = {};
  std::vector<std::string> names = {};  // of the positions 0, 1, 2... on a curve's x axis
};

// Values on equal pixels, row by row from the south-west. NaN is solid or has no value.
struct Image {
  int columns = 0, rows = 0;
  std::array<double, 2> x = {}, y = {};  // outer edges
  std::vector<float> values;
};

// A named point on a map.
struct Place {
  std::string label;
  double x = 0, y = 0;
};

// Curves, or a map if `image` is set.
struct Figure {
  std::string name = {};  // the file's stem
  std::string title = {};
  Scale x = {}, y = {};
  std::vector<Curve> curves = {};
  std::string caption = {};
  Scale colour = {};
  std::vector<double> slopes = {};  // orders to draw as guides on log-log axes
  std::optional<Image> image = {};
  bool diverging = false;  // colours centred on zero
  // The bed's elevation on the pixels of `image`. It is drawn shaded where that has no value.
  std::optional<Image> relief = {};
  std::vector<Place> places = {};
  bool blues = false;  // colours from pale to dark blue
};

struct Report {
  std::string title;
  Provenance provenance;
  std::vector<std::string> notes;  // shown under the verdict
  std::vector<Run> runs;
  std::vector<Check> checks;
  std::vector<Table> tables;
  std::vector<Figure> figures;
};

// The check's verdict, but `fail` if its value is not finite or it is `known` without a reason.
Verdict verdict(const Check& check);
// Why the run cannot pass: its breakdown, or an error that is not finite. Empty if it can.
std::string fault(const Run& run);
// Fails if a check failed, a run has a fault, or there is no check at all. Never `known`.
Verdict verdict(const Report& report);

// The setting "label", such as "second-order, koren", or else the scheme.
std::string label_of(const Run& run);

const char* name_of(Verdict verdict);
std::string mesh_of(const Run& run);        // "64x64"
std::string name_of(const Run& run);        // "vortex/second-order/64x64"
std::string summary(const Report& report);  // "28 checks passed, 2 known deviations"

}  // namespace shoal::reports
