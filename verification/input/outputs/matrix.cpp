// A bare matrix of depths as text, and what it shares with NumPy's arrays.
#include <fmt/format.h>

#include <algorithm>

#include "verification/input/outputs/formats.hpp"
#include "verification/input/tables/table.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

// 0 if the line is not all numbers.
char separator_of_numbers(std::string_view line) {
  for (const char separator : {';', '\t', ',', ' '}) {
    const FieldViews fields = fields_of(line, separator);
    if ((separator == ' ' || line.find(separator) != std::string_view::npos) && !fields.empty() &&
        std::ranges::all_of(fields, [](auto field) { return parse_number(field).has_value(); }))
      return separator;
  }
  return 0;
}

}  // namespace

bool names_positions(const std::string& columns) {
  return std::ranges::any_of(fields_of(columns, ','), [](std::string_view item) {
    return role_named(std::string(item.substr(0, item.find('=')))) == Role::x;
  });
}

void take_matrices(Samples& samples, std::vector<NamedValues> arrays, std::size_t rows,
                   std::size_t columns, const SampleRequest& request) {
  const bool line = request.one_dimensional && std::min(rows, columns) == 1;
  const RowOrder order = !line          ? request.rows.value_or(RowOrder::south)
                         : columns == 1 ? RowOrder::west
                                        : RowOrder::south;
  if (!line && !request.rows) {
    samples.notes.push_back(samples.source + ": the first row is taken as the southern one; " +
                            option_name("rows") + " says otherwise.");
  }
  for (NamedValues& array : arrays) {
    std::vector<double> turned(array.values.size());
    for (std::size_t k = 0; k < turned.size(); ++k) {
      const std::size_t row = k / columns, column = k % columns;
      turned[order == RowOrder::west    ? column * rows + row
             : order == RowOrder::north ? (rows - 1 - row) * columns + column
                                        : k] = array.values[k];
    }
    array.values = std::move(turned);
  }
  const bool guessed = arrays.size() == 1 && request.columns.empty();
  if (guessed) arrays[0] = {"h", std::move(arrays[0].values), "its values"};
  take_arrays(samples, std::move(arrays), request.columns);
  samples.depth_may_be_level = guessed;
  samples.matrix = order == RowOrder::west ? std::array{rows, columns} : std::array{columns, rows};
}

std::optional<Samples> read_matrix_samples(const std::filesystem::path& file,
                                           const SampleRequest& request) {
  if (names_positions(request.columns)) return {};
  // Unless `rows` says that it is one, a matrix is wider and shorter than a table of points.
  constexpr std::size_t least_columns = 8, most_rows_per_column = 8, longest_line = 16 << 20;
  const std::string source = file.string();
  std::ifstream in = open_input(file, max_table_bytes);
  LineReader lines(in, source, longest_line);
  std::vector<NamedValues> arrays(1);
  std::vector<double>& values = arrays[0].values;
  std::size_t rows = 0, columns = 0;
  char separator = 0;
  bool mentions_x = false;
  std::string open_line;  // the first that ends in a separator
  std::string tab_line;   // the first with a tab that parts no two values
  for (std::string_view line; lines.next(line);) {
    if (is_comment(line) && rows == 0) mentions_x = mentions_x || has_word(line, "x dx xc");
    if (is_comment(line)) continue;
    const auto here = [&] { return at_line(source, lines.number()); };
    if (open_line.empty() && (trimmed(line).ends_with(',') || trimmed(line).ends_with(';')))
      open_line = here();
    if (tab_line.empty() &&
        (line.starts_with('\t') || line.ends_with('\t') || line.find("\t\t") < line.size()))
      tab_line = here();
    if (line.find_first_not_of(" \t,;") == std::string_view::npos) continue;
    if (rows == 0) separator = separator_of_numbers(line);
    if (separator == 0 && !request.rows) return {};
    if (separator == 0)
      refuse(here(), "{} is not a row of numbers; mend it, or start a title with #",
             in_quotes(line));
    const FieldViews fields = fields_of(line, separator);
    if (rows++ == 0) columns = fields.size();
    const bool likely = request.one_dimensional
                            ? columns == 1 || (rows == 1 && columns >= least_columns)
                            : columns >= least_columns && rows <= most_rows_per_column * columns;
    if (!request.rows && (!likely || (mentions_x && columns < 2 * least_columns))) return {};
    if (fields.size() != columns)
      refuse(here(), "has {} values, but the first row has {}", fields.size(), columns);
    if (rows * columns > max_graded_cells)
      refuse(source, "has more than the limit of {} values", max_graded_cells);
    for (const std::string_view field : fields) {
      const auto value = parse_number(field);
      if (!value) refuse(here(), in_quotes(field) + " is not a number");
      values.push_back(*value);
    }
  }
  if (values.empty()) return {};
  if (!open_line.empty())
    refuse(open_line, "ends in a separator, so a value may be missing; remove it, or write -9999");
  Samples samples(source, "matrix");
  take_matrices(samples, std::move(arrays), rows, columns, request);
  // Programs often write a tab after each value, and spreadsheets write one for an empty cell.
  const auto [nx, ny] = samples.matrix;
  const bool whole =
      request.one_dimensional ? nx + 1 != request.cells[0] : request.has_proportions(nx, ny);
  const char* const cause =
      "has a tab with no value beside it, so one may be missing; remove it, or write -9999";
  if (!tab_line.empty() && !whole) refuse(tab_line, cause);
  if (!tab_line.empty())
    samples.notes.push_back(fmt::format("Warning: {} {}.", printable(tab_line), cause));
  return samples;
}

}  // namespace shoal::verification
