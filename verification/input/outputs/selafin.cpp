// TELEMAC's SELAFIN: Fortran records, in either byte order and precision. The mesh is followed by
// frames, each a time and then the nodes' values of every variable.
#include <fmt/format.h>

#include "verification/input/outputs/formats.hpp"
#include "verification/input/outputs/scanner.hpp"
#include "verification/input/tables/table.hpp"

namespace shoal::verification {
namespace {

// Each record has its length in bytes before and after it.
class FortranRecords {
 public:
  explicit FortranRecords(const std::filesystem::path& file)
      : in_(open_input(file)), size_(file_size(file)), big_endian_(in_.peek() == 0) {}

  std::uintmax_t at = 0;  // the start of the next
  bool done() const { return at >= size_; }

  std::size_t skip() {
    const std::size_t length = length_at(at);
    if (length_at(at + 4 + length) != length) damaged();
    at += length + 8;
    return length;
  }
  std::string text() {
    const std::size_t length = skip();
    return bytes_at(at - 4 - length, length);
  }
  std::vector<double> numbers(char kind, std::size_t count) {
    const std::string bytes = text();
    const std::size_t width = kind == 'f' && bytes.size() == 8 * count ? 8 : 4;
    if (bytes.size() != width * count) damaged();
    return decode_numbers(bytes, {kind, width, big_endian_});
  }

 private:
  [[noreturn]] void damaged() const {
    reject("is damaged or cut short near byte {}; did the run finish?", at);
  }
  std::string bytes_at(std::uintmax_t first, std::size_t count) {
    if (first + count > size_) damaged();
    std::string bytes(count, '\0');
    if (!in_.seekg(static_cast<std::streamoff>(first)).read(bytes.data(), std::ssize(bytes)))
      damaged();
    return bytes;
  }
  std::size_t length_at(std::uintmax_t first) {
    return static_cast<std::size_t>(decode_numbers(bytes_at(first, 4), {'u', 4, big_endian_})[0]);
  }

  std::ifstream in_;
  std::uintmax_t size_;
  bool big_endian_;
};

PolygonMesh read_selafin_mesh(FortranRecords& in) {
  const std::vector<double> parameters = in.numbers('i', 10);
  if (parameters[9] == 1) in.skip();  // the date
  const std::vector<double> sizes = in.numbers('i', 4);
  const std::size_t cells = stated_count(sizes[0], "elements"),
                    nodes = stated_count(sizes[1], "nodes");
  if (parameters[6] > 1 || (sizes[2] != 3 && sizes[2] != 4))
    reject("is not a mesh of triangles or quadrilaterals; give the 2D results file");
  const auto sides = static_cast<std::size_t>(sizes[2]);
  std::vector<double> corners = in.numbers('i', cells * sides);
  in.skip();  // the boundary's nodes
  const std::vector<double> x = in.numbers('f', nodes), y = in.numbers('f', nodes);
  PolygonMesh mesh{.values_on_nodes = true};
  for (std::size_t k = 0; k < nodes; ++k)
    mesh.nodes.push_back({x[k] + parameters[2], y[k] + parameters[3]});
  for (double& corner : corners) --corner;
  for (std::size_t k = 0; k < cells; ++k) mesh.add_cell({&corners[k * sides], sides});
  return mesh;
}

}  // namespace

Samples read_selafin_samples(const std::filesystem::path& file, const SampleRequest& request) {
  Samples samples(file.string(), "SELAFIN");
  FortranRecords in(file);
  in.skip();
  const std::vector<double> counts = in.numbers('i', 2);
  const std::size_t variables = stated_count(counts[0] + counts[1], "variables");
  check_limit(variables, max_table_columns, "variables");
  std::vector<NamedValues> arrays(variables);
  for (NamedValues& array : arrays) {
    std::string both = in.text();
    both.resize(32, ' ');
    array.name = trimmed(printable(both.substr(0, 16)));
    const std::string unit(trimmed(printable(both.substr(16))));
    array.heading = unit.empty() ? array.name : fmt::format("{} ({})", array.name, unit);
  }
  PolygonMesh mesh = read_selafin_mesh(in);

  std::uintmax_t chosen = 0;
  while (!in.done()) {
    if (samples.offer_time(in.numbers('f', 1)[0], request.time)) chosen = in.at;
    for (std::size_t k = 0; k < variables; ++k) in.skip();
  }
  if (chosen == 0) reject("has a mesh but no results; give the results file");
  in.at = chosen;
  for (NamedValues& array : arrays) array.values = in.numbers('f', mesh.nodes.size());
  take_arrays(samples, std::move(arrays), request.columns);
  place_on_mesh(samples, std::move(mesh));
  return samples;
}

}  // namespace shoal::verification
