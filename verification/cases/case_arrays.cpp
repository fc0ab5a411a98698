// A case file's fields as rows of numbers, or as {"array": ...}.
#include <fmt/format.h>

#include <cmath>

#include "verification/cases/case_values.hpp"
#include "verification/input/text.hpp"
#include "verification/support/nearest_name.hpp"

namespace shoal::verification {
namespace {

// The cell that holds a position, and the nearer one beside it with its share of the value.
struct CellPair {
  int own, other;
  double share = 0;
};

// The share grows linearly from 0 at the centre. With `even` it is 1/2 on the face, whatever the
// two widths; otherwise it would be 1 at the other centre.
CellPair cells_around(const Axis& axis, double at, bool even, bool wraps) {
  const int own = axis.locate(at), n = axis.cells();
  const double offset = at - axis.centre(own);
  const int other = offset > 0 ? own + 1 : own - 1;
  if (!wraps && (other < 0 || other == n)) return {own, own};
  const double reach = even ? 2 * (axis.edge(offset > 0 ? own + 1 : own) - axis.centre(own))
                            : axis.centre(other) - axis.centre(own);
  return {own, (other + n) % n, offset / reach};
}

// Exact for equal values and for a share of 0, and the same from both sides for a share of 1/2.
double blended(double own, double other, double share) {
  return own == other ? own : (1 - share) * own + share * other;
}

CellArray array_of_rows(const Node& node) {
  std::vector<Node> rows = node.items(1, max_axis_cells);
  if (!rows[0].is_array()) rows = {node};
  CellArray array{rows.size(), rows[0].items(1, max_axis_cells).size()};
  for (const Node& row : rows) {
    const std::vector<Node> items = row.items();
    if (items.size() != array.nx)
      row.refuse(fmt::format("has {} values, but the first row has {}", items.size(), array.nx));
    for (const Node& item : items) array.values.push_back(item.number());
  }
  return array;
}

}  // namespace

bool is_cell_array(const Node& node) {
  return node.is_array() || (node.is_object() && node.find("array"));
}

CellArray CaseValues::array(const Node& node) const {
  if (node.is_array()) return array_of_rows(node);
  allow_keys(node, {"array"});
  const std::string name = node["array"].text();
  if (origin_.arrays.contains(name)) return origin_.arrays.at(name);
  std::vector<std::string> names;
  for (const auto& entry : origin_.arrays) names.push_back(entry.first);
  node["array"].refuse(names.empty() ? "no arrays came with the case; write its rows here"
                                     : unknown_name("array", name.substr(0, 60), names));
}

Field CaseValues::array_field(const Node& node, const FieldKind& kind) {
  const auto given = std::make_shared<const CellArray>(array(node));
  const auto grid = std::make_shared<const Grid>(subject_.problem.grid);
  require_shape(*given, static_cast<std::size_t>(grid->y.cells()),
                static_cast<std::size_t>(grid->x.cells()), node.place(), "the grid");
  const std::vector<double>& values = given->values;
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (std::isfinite(values[k]) && (values[k] >= 0 || kind.signed_values)) continue;
    node.refuse(fmt::format("must {}, but [{}][{}] is {:g}",
                            std::isfinite(values[k]) ? "not be negative" : "be finite",
                            k / given->nx, k % given->nx, values[k]));
  }
  if (node.is_object())
    digest({reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double)});

  const auto value = [given, grid, kind, periodic = periodic_](double x, double y) {
    const auto at = [&](int i, int j) {
      return given->values[static_cast<std::size_t>(j) * given->nx + static_cast<std::size_t>(i)];
    };
    if (!kind.interpolated) return at(grid->x.locate(x), grid->y.locate(y));
    const bool velocity = kind.dimension == Dimension::speed;
    const CellPair across = cells_around(grid->x, x, velocity, velocity && (*periodic)[0]),
                   up = cells_around(grid->y, y, velocity, velocity && (*periodic)[1]);
    const auto in_row = [&](int j) {
      return blended(at(across.own, j), at(across.other, j), across.share);
    };
    return blended(in_row(up.own), in_row(up.other), up.share);
  };
  if (!kind.averaged()) return {value, Sampling::point};
  return {value, [=](const Rectangle& cell) {
            return mean_over_cells(*grid, cell, [&](int i, int j) {
              return value(grid->x.centre(i), grid->y.centre(j));
            });
          }};
}

}  // namespace shoal::verification
