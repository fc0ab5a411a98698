// Bare matrices, which have no coordinates: as text, or in NumPy's .npy.
#include <fmt/format.h>

#include <algorithm>

#include "verification/input/outputs/formats.hpp"
#include "verification/input/outputs/scanner.hpp"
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

using Triple = std::array<std::size_t, 3>;  // by variable, row and column

// If the request says which variable is x, the matrices are the columns of a table.
void take_matrices(Samples& samples, const std::vector<double>& values, Triple shape,
                   Triple strides, const SampleRequest& request) {
  const bool table = names_positions(request.columns);
  const bool line = request.one_dimensional && std::min(shape[1], shape[2]) == 1;
  const RowOrder order = table || line ? RowOrder::south : request.rows.value_or(RowOrder::south);
  if (order == RowOrder::west || (line && shape[2] == 1)) {
    std::swap(shape[1], shape[2]);
    std::swap(strides[1], strides[2]);
  }
  const auto [variables, ny, nx] = shape;
  std::vector<NamedValues> arrays(variables);
  for (std::size_t k = 0; k < values.size(); ++k) {
    const std::size_t m = k / (ny * nx), j = k / nx % ny,
                      row = order == RowOrder::north ? ny - 1 - j : j;
    arrays[m].values.push_back(values[m * strides[0] + row * strides[1] + k % nx * strides[2]]);
  }
  if (table) return take_arrays(samples, std::move(arrays), request.columns, false);
  if (!line && !request.rows)
    samples.notes.push_back(samples.source + ": the first row is taken as the southern one; " +
                            option_name("rows") + " says otherwise.");
  const bool guessed = variables == 1 && request.columns.empty();
  if (guessed) arrays[0] = {"h", std::move(arrays[0].values), "its values"};
  take_arrays(samples, std::move(arrays), request.columns);
  samples.depth_may_be_level = guessed;
  samples.matrix = {nx, ny};
}

// What follows "'key':" in NumPy's header, which is a Python dictionary.
std::string_view npy_entry(std::string_view header, std::string_view key) {
  const auto colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos) reject("is damaged: its header lacks {}", key);
  return trimmed(header.substr(colon + 1));
}

NumberType npy_type(std::string_view entry) {
  const std::string_view code = entry.size() < 5 || entry[4] != entry[0] ? "" : entry.substr(2, 2);
  if (!is_listed(code, "f4 f8 i1 i2 i4 i8 u1 u2 u4 u8"))
    reject("holds the type {}; save a plain array of float64",
           in_quotes(entry.substr(0, entry.find(','))));
  return {code[0], static_cast<std::size_t>(code[1] - '0'), entry[1] == '>'};
}

}  // namespace

bool names_positions(const std::string& columns) {
  return std::ranges::any_of(fields_of(columns, ','), [](std::string_view item) {
    return role_named(std::string(item.substr(0, item.find('=')))) == Role::x;
  });
}

std::optional<Samples> read_matrix_samples(const std::filesystem::path& file,
                                           const SampleRequest& request) {
  if (names_positions(request.columns)) return {};
  // Unless `rows` says that it is one, a matrix is wider and shorter than a table of points.
  constexpr std::size_t least_columns = 8, most_rows_per_column = 8, longest_line = 16 << 20;
  const std::string source = file.string();
  std::ifstream in = open_input(file, max_table_bytes);
  LineReader lines(in, source, longest_line);
  std::vector<double> values;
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
    check_limit(rows * columns, max_graded_cells, "values");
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
  take_matrices(samples, values, {1, rows, columns}, {0, columns, 1}, request);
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

Samples read_npy_samples(const std::filesystem::path& file, const SampleRequest& request) {
  Samples samples(file.string(), "NumPy");
  const std::string bytes = whole_bytes(file);
  Scanner in(bytes, samples.source);
  const bool first_version = in.bytes(8)[6] == 1;
  const std::string_view header = in.bytes(in.numbers(1, {'u', first_version ? 2U : 4U})[0]),
                         tuple = npy_entry(header, "shape");
  const NumberType type = npy_type(npy_entry(header, "descr"));

  std::vector<std::size_t> shape;  // without the axes of length 1
  std::size_t count = 1;
  for (const std::string& word : words_of(tuple.substr(0, tuple.find(')')))) {
    const std::size_t size = stated_count(in.number(word), "values along an axis");
    count = stated_count(static_cast<double>(count * size), "values");
    if (size != 1) shape.push_back(size);
  }
  if (shape.size() == 1) shape.insert(shape.begin(), 1);
  if (count == 0 || shape.size() < 2 || shape.size() > 3)
    reject("must have the shape (ny, nx), or (variables, ny, nx)");
  const std::vector<double> stored = in.numbers(count, type);

  // The variables lie along an outer axis, of three or of a table's two: the one that is as long as
  // their list, or else the shorter.
  const bool table = names_positions(request.columns);
  const bool stacked = table || shape.size() == 3 || fields_of(request.columns, ',').size() > 1;
  if (!stacked) shape.insert(shape.begin(), 1);
  if (shape.size() == 2) shape.insert(shape.begin() + 1, 1);
  Triple strides{shape[1] * shape[2], shape[2], 1};
  if (npy_entry(header, "fortran_order").starts_with("True"))
    strides = {1, shape[0], shape[0] * shape[1]};
  const std::size_t listed =
      request.columns.find('=') == std::string::npos ? fields_of(request.columns, ',').size() : 0;
  if (constexpr std::size_t few = 8; shape[2] < shape[0] && shape[0] <= few && !table &&
                                     listed != shape[0] && listed != shape[2]) {
    const std::string doubt = fmt::format(
        "could have {} variables along its first axis, or {} along its last; list them all in "
        "order with {}",
        shape[0], shape[2], option_with("columns", "h,u,v"));
    if (!request.has_proportions(shape[1], shape[0]) || request.has_proportions(shape[2], shape[1]))
      throw Rejection(doubt);
    samples.notes.push_back(fmt::format("Warning: {} {}. The last fits the case, and is taken.",
                                        samples.source, doubt));
  }
  if (stacked && listed != shape[0] && (listed == shape[2] || shape[2] < shape[0])) {
    shape = {shape[2], shape[0], shape[1]};
    strides = {strides[2], strides[0], strides[1]};
  }
  check_limit(shape[0], max_table_columns, "variables");
  take_matrices(samples, stored, {shape[0], shape[1], shape[2]}, strides, request);
  return samples;
}

}  // namespace shoal::verification
