// libFuzzer target: any bytes are either read as a table or refused in one line. See scripts/fuzz.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <sstream>
#include <stdexcept>
#include <string>

#include "verification/input/outputs/formats.hpp"
#include "verification/input/outputs/infer_axis.hpp"
#include "verification/input/tables/marks.hpp"
#include "verification/input/text.hpp"

namespace {

using namespace shoal;
using namespace shoal::verification;

void require(bool holds) {
  if (!holds) std::abort();
}

template <class F>
void read_or_refuse(const std::string& bytes, const F& read) {
  std::istringstream in(bytes);
  try {
    read(in);
  } catch (const std::runtime_error& refusal) {
    const std::string message = refusal.what();
    require(message.starts_with("table") && message == printable(message));
  }
}

void read_as_series(std::istream& in, const SeriesRequest& request) {
  const Series series = from_start(read_rows(in, "table", request), request.start);
  require(series.time.size() == series.value.size() && series.time.size() > 1);
  require(std::is_sorted(series.time.begin(), series.time.end()));
  for (const double value : series.value) require(std::isfinite(value));
  for (const double time : series.time) require(std::isfinite(time));
  // What we write as a date, we read again.
  const std::string date = series.start ? iso_text(*series.start) : "";
  if (!date.empty()) require(parse_iso_date(date).has_value());
}

void read_as_fields(std::istream& in, const std::string& columns) {
  const Samples samples = read_table_samples(in, "table", {1, columns});
  for (const auto& values : samples.values.values) {
    require(values.empty() || values.size() == samples.size());
  }
  const auto centres = distinct_positions(samples.values[Role::x], 1);
  const Axis axis = infer_axis(
      centres, Axis(), [](int n) { return Axis(0, 1, n); }, "table");
  require(axis.edge(0) == 0 && axis.edges().back() == 1);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  SeriesRequest request{.likely_name = "far", .measured = size % 4 < 2};
  if (size % 3 == 0) request.start = parse_iso_date("2024-03-01T00:00+01:00");
  if (size % 5 == 0) request.date_order = DateOrder::day_first;
  if (!request.measured) request.dimension = all_dimensions[2 + size % 7 % 4];
  if (size % 11 == 0) request.where = {{"site", "a"}};
  read_or_refuse(bytes, [&](std::istream& in) { read_marks(in, "table", {}); });
  read_or_refuse(bytes, [&](std::istream& in) { read_as_series(in, request); });
  read_or_refuse(bytes, [&](std::istream& in) { read_as_fields(in, size % 2 == 0 ? "" : "x,h"); });
  return 0;
}
