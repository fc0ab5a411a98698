#include "verification/input/netcdf/stored_fields.hpp"

#include <algorithm>
#include <cmath>

#include "verification/input/netcdf/cf_geometry.hpp"
#include "verification/input/text.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {

StoredFields::StoredFields(const std::filesystem::path& file, std::optional<double> time)
    : file_(file),
      grid_{read_axis("x"), read_axis("y")},
      staggered_(file_.find("u_face") != nullptr) {
  const auto& clock = variable("time");
  constexpr std::size_t most_snapshots = 1'000'000;
  if (clock.shape.size() != 1 || clock.shape[0] == 0 || clock.shape[0] > most_snapshots)
    refuse(file_.source(), "has no list of snapshots");
  const std::vector<double> times = file_.read(clock, {0}, clock.shape);
  const double wanted = time.value_or(times.back());
  const auto nearest =
      std::ranges::min_element(times, {}, [&](double each) { return std::abs(each - wanted); });
  time_ = *nearest;
  snapshot_ = static_cast<std::size_t>(nearest - times.begin());
  if (!(std::abs(time_ - wanted) <= 1e-9 * std::abs(wanted))) {
    refuse(file_.source(),
           "has no snapshot at t = {:.10g} s; the nearest of its {} is at {:.10g} s. "
           "Take that, or write more with {}",
           wanted, times.size(), time_, option_name("every"));
  }
  const std::array names{"z", "h", staggered_ ? "u_face" : "u", staggered_ ? "v_face" : "v"};
  for (const Quantity quantity : {z, h, u, v}) {
    variables_[quantity] = &variable(names[quantity]);
    std::vector shape{times.size(), grid_.y.edges().size() - (staggered_ && quantity == v ? 0 : 1),
                      grid_.x.edges().size() - (staggered_ && quantity == u ? 0 : 1)};
    if (quantity == z) shape.erase(shape.begin());
    if (variables_[quantity]->shape != shape)
      refuse(file_.source(), in_quotes(names[quantity]) + " does not fit the file's grid");
  }
}

const NetcdfVariable& StoredFields::variable(const std::string& name) const {
  if (const auto* found = file_.find(name)) return *found;
  refuse(file_.source(),
         R"(has no {}, so it is no fields.nc of shoal's; give other )"
         R"(files as rasters under "depth", "u" and "v")",
         in_quotes(name));
}

Axis StoredFields::read_axis(const std::string& name) const {
  const auto& bounds = variable(name + "_bounds");
  if (bounds.shape.size() != 2 || bounds.shape[0] == 0 || bounds.shape[0] > max_axis_cells ||
      bounds.shape[1] != 2)
    refuse(file_.source(), in_quotes(bounds.name) + " does not hold the edges of cells");
  std::vector<double> edges = file_.read(bounds, {0, 0}, {bounds.shape[0], 1});
  edges.push_back(file_.read(bounds, {bounds.shape[0] - 1, 1}, {1, 1})[0]);
  try {
    return Axis(edges);
  } catch (const std::invalid_argument& error) {
    refuse(file_.source(), error.what());
  }
}

std::string StoredFields::mapping() const { return grid_mapping_of(file_, *variables_[z]); }

double StoredFields::at(Quantity quantity, int i, int j) const {
  constexpr int length = 1024;
  const int first = i - i % length;
  Stretch& held = held_[quantity][static_cast<std::size_t>(j % 4 + i / length % 2 * 4)];
  if (held.first != first || held.row != j) {
    const auto& stored = *variables_[quantity];
    std::vector start{snapshot_, static_cast<std::size_t>(j), static_cast<std::size_t>(first)};
    std::vector<std::size_t> count{1, 1,
                                   std::min<std::size_t>(length, stored.shape.back() - start[2])};
    if (quantity == z) {
      start.erase(start.begin());
      count.erase(count.begin());
    }
    held = {first, j, file_.read(stored, start, count)};
  }
  return held.values[static_cast<std::size_t>(i - first)];
}

double StoredFields::depth(double x, double y, double bed) const {
  const int i = grid_.x.locate(x), j = grid_.y.locate(y);
  const double depth = at(h, i, j), ground = at(z, i, j);
  if (std::isnan(depth) && !std::isnan(ground))
    refuse(file_.source(), "has no depth at x = {:.10g}, y = {:.10g}", x, y);
  if (!(depth > 0)) return 0;
  if (ground == bed) return depth;
  for (const auto& [a, b] : {std::pair(i - 1, j), {i + 1, j}, {i, j - 1}, {i, j + 1}}) {
    if (!Block{0, grid_.x.cells(), 0, grid_.y.cells()}.contains(a, b)) continue;
    const double drop = ground - at(z, a, b), fall = drop + depth - at(h, a, b);
    if (drop > 0 && 2 * fall > std::max(drop, depth)) return depth;
  }
  return std::max(depth + (ground - bed), 0.0);
}

double StoredFields::velocity(std::size_t axis, double x, double y) const {
  const int i = grid_.x.locate(x), j = grid_.y.locate(y);
  if (!staggered_) return std::isnan(at(z, i, j)) ? 0 : at(axis == 0 ? u : v, i, j);
  const auto share = [](const Axis& along, int k, double place) {
    return std::clamp((place - along.edge(k)) / (along.edge(k + 1) - along.edge(k)), 0.0, 1.0);
  };
  return axis == 0 ? std::lerp(at(u, i, j), at(u, i + 1, j), share(grid_.x, i, x))
                   : std::lerp(at(v, i, j), at(v, i, j + 1), share(grid_.y, j, y));
}

}  // namespace shoal::verification
