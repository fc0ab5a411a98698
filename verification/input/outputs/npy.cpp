// NumPy's .npy: a Python dictionary with the type, order and shape, then the numbers.
#include <fmt/format.h>

#include "verification/input/outputs/formats.hpp"
#include "verification/input/outputs/scanner.hpp"
#include "verification/input/tables/table.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

// What follows "'key':" in the header.
std::string_view npy_entry(std::string_view header, std::string_view key,
                           const std::string& source) {
  const auto colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos) refuse(source, "is damaged: its header lacks {}", key);
  return trimmed(header.substr(colon + 1));
}

NumberType npy_type(std::string_view entry, const std::string& source) {
  const std::string_view code = entry.size() < 5 || entry[4] != entry[0] ? "" : entry.substr(2, 2);
  if (!is_among(code, {"f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"})) {
    refuse(source, "holds the type {}; save a plain array of float64",
           in_quotes(entry.substr(0, entry.find(','))));
  }
  return {code[0], static_cast<std::size_t>(code[1] - '0'), entry[1] == '>'};
}

}  // namespace

Samples read_npy_samples(const std::filesystem::path& file, const SampleRequest& request) {
  const std::string bytes = whole_bytes(file), source = file.string();
  Scanner in(bytes, source);
  const bool first_version = in.numbers(8, {'u', 1})[6] == 1;
  const auto length = static_cast<std::size_t>(in.numbers(1, {'u', first_version ? 2U : 4U})[0]);
  if (length > in.rest().size()) refuse(source, "is cut short within its header");
  const std::string_view header = in.rest().substr(0, length),
                         tuple = npy_entry(header, "shape", source);
  const NumberType type = npy_type(npy_entry(header, "descr", source), source);

  std::vector<std::size_t> shape;  // without the axes of length 1
  std::size_t count = 1;
  for (const std::string& word : words_of(tuple.substr(0, tuple.find(')')))) {
    const std::size_t size = stated_count(in.number(word), source, "values along an axis");
    count = stated_count(static_cast<double>(count * size), source, "values");
    if (size != 1) shape.push_back(size);
  }
  if (shape.size() == 1) shape.insert(shape.begin(), 1);
  if (count == 0 || shape.size() < 2 || shape.size() > 3)
    refuse(source, "must have the shape (ny, nx), or (variables, ny, nx)");
  const std::vector<double> stored = Scanner(in.rest().substr(length), source).numbers(count, type);

  // The variables lie along an outer axis, of three or of a table's two: the one that is as long as
  // their list, or else the shorter.
  const bool table = names_positions(request.columns);
  const bool stacked = table || shape.size() == 3 || fields_of(request.columns, ',').size() > 1;
  if (!stacked) shape.insert(shape.begin(), 1);
  if (shape.size() == 2) shape.insert(shape.begin() + 1, 1);
  const bool fortran = npy_entry(header, "fortran_order", source).starts_with("True");
  std::array<std::size_t, 3> strides{shape[1] * shape[2], shape[2], 1};
  if (fortran) strides = {1, shape[0], shape[0] * shape[1]};
  const std::size_t listed =
      request.columns.find('=') == std::string::npos ? fields_of(request.columns, ',').size() : 0;
  Samples samples(source, "NumPy");
  if (constexpr std::size_t few = 8; shape[2] < shape[0] && shape[0] <= few && !table &&
                                     listed != shape[0] && listed != shape[2]) {
    const std::string doubt = fmt::format(
        "could have {} variables along its first axis, or {} along its last; list them all in "
        "order with {}",
        shape[0], shape[2], option_with("columns", "h,u,v"));
    if (!request.has_proportions(shape[1], shape[0]) || request.has_proportions(shape[2], shape[1]))
      refuse(source, doubt);
    samples.notes.push_back(fmt::format("Warning: {} {}. The last fits the case, and is taken.",
                                        samples.source, doubt));
  }
  if (stacked && listed != shape[0] && (listed == shape[2] || shape[2] < shape[0])) {
    shape = {shape[2], shape[0], shape[1]};
    strides = {strides[2], strides[0], strides[1]};
  }
  if (shape[0] > max_table_columns)
    refuse(source, "has more than the limit of {} variables", max_table_columns);
  std::vector<NamedValues> arrays(shape[0]);
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t variable = k / (shape[1] * shape[2]), row = k / shape[2] % shape[1];
    arrays[variable].values.push_back(
        stored[variable * strides[0] + row * strides[1] + k % shape[2] * strides[2]]);
  }
  if (table) {
    take_arrays(samples, std::move(arrays), request.columns, false);
  } else {
    take_matrices(samples, std::move(arrays), shape[1], shape[2], request);
  }
  return samples;
}

}  // namespace shoal::verification
