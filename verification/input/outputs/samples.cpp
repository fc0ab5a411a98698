#include "verification/input/outputs/samples.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "verification/input/headings.hpp"

namespace shoal::verification {

static double require_finite(Role role, double value) {
  if (!std::isfinite(value)) reject("{} is not finite everywhere", name_of(role));
  return value;
}

std::string Samples::place(std::size_t point) const {
  std::string text = source;
  if (!lines.empty()) text += fmt::format(", line {}", lines[point]);
  text += fmt::format(", x = {:.10g}", values[Role::x][point]);
  return has(Role::y) ? text + fmt::format(", y = {:.10g}", values[Role::y][point]) : text;
}

bool Samples::offer_time(double stated, double wanted) {
  if (!std::isfinite(stated)) reject("states a time that is not a finite number");
  times.add(stated);
  if (time && stated != *time && std::abs(stated - wanted) >= std::abs(*time - wanted))
    return false;
  time = stated;
  return true;
}

std::size_t Samples::choose_record(const std::vector<double>& stated, double offset,
                                   double wanted) {
  if (stated.empty()) reject("has no records; did the run start?");
  // Many codes must be given some date to start from, though it means nothing.
  const auto [first, last] = std::ranges::minmax(stated);
  const double end = wanted * (1 + time_slack);
  if (first <= end && !(last + offset >= 0 && first + offset <= end)) {
    notes.push_back(fmt::format(
        R"(Warning: the clock of {} does not fit the case's, so its times are taken to count from )"
        R"(the start of the run. Give the case the file's date as "start".)",
        source));
    offset = 0;
  }
  std::size_t record = 0;
  for (std::size_t k = 0; k < stated.size(); ++k) {
    // Days since a distant date hold a time to a microsecond.
    const double own = offset == 0 ? stated[k] : std::round((stated[k] + offset) * 1e6) / 1e6;
    if (offer_time(own, wanted)) record = k;
  }
  return record;
}

void Samples::take(Role role, const Assignment& assignment, const std::string& name) {
  names[role] = printable(name);
  if (role != Role::depth || assignment.requested) return;
  const std::string word = read_heading(name, Dimension::length).name;
  depth_may_be_level = word.ends_with("height") || (word == "h" && name.starts_with('H'));
}

void Samples::place_on_grid(const std::vector<double>& x, const std::vector<double>& y) {
  for (std::size_t k = 0; k < size(); ++k) {
    values[Role::x].push_back(require_finite(Role::x, x[k % x.size()]));
    if (!y.empty()) values[Role::y].push_back(require_finite(Role::y, y[k / x.size()]));
  }
}

bool is_same_time(double stated, double wanted) {
  return std::abs(stated - wanted) <= 1e-5 * wanted;
}

void take_arrays(Samples& samples, std::vector<NamedValues> arrays, const std::string& columns,
                 bool placed) {
  const Assignments found = assign_roles(arrays, columns, placed);
  for (const Role role : all_roles) {
    const auto& assignment = found[role];
    if (!assignment || role == Role::time || (placed && is_coordinate(role))) continue;
    NamedValues& array = arrays[assignment->column];
    const std::string &name = array.label(), number = std::to_string(assignment->column + 1);
    const double factor = factor_of(role, assignment->heading, name, number);
    samples.take(role, *assignment, name.empty() ? number : name);
    // Unless `columns` names it twice, the array is not needed again.
    const auto shares = [&](const auto& each) {
      return each && each->column == assignment->column;
    };
    const bool shared = std::ranges::count_if(found.values, shares) > 1;
    for (double& value : samples.values[role] = shared ? array.values : std::move(array.values))
      value = is_coordinate(role) ? require_finite(role, value * factor)
                                  : in_si_or_missing(value, factor);
  }
  if (samples.size() == 0) reject("has no values");
}

void PolygonMesh::add_cell(std::span<const double> corners) {
  auto& cell = cells.emplace_back();
  for (std::size_t k = 0; k < cell.size(); ++k) {
    const double node = corners[std::min(k, corners.size() - 1)];
    if (!(node >= 0 && node < static_cast<double>(nodes.size())))
      reject("is damaged: a cell has a corner that is not among its {} nodes", nodes.size());
    cell[k] = static_cast<std::uint32_t>(node);
  }
}

void place_on_mesh(Samples& samples, PolygonMesh mesh) {
  const std::size_t count = mesh.values_on_nodes ? mesh.nodes.size() : mesh.cells.size();
  if (count != samples.size() || mesh.cells.empty()) {
    reject("is damaged: it has {} values for {} nodes and {} cells", samples.size(),
           mesh.nodes.size(), mesh.cells.size());
  }
  auto &xs = samples.values[Role::x], &ys = samples.values[Role::y],
       &areas = samples.values[Role::area];
  for (const auto& [x, y] : mesh.nodes) {
    if (!(std::abs(x) + std::abs(y) < 1e30)) reject("has a node whose position is not finite");
    if (!mesh.values_on_nodes) continue;
    xs.push_back(x);
    ys.push_back(y);
    areas.push_back(0);
  }
  for (const auto& corners : mesh.cells) {
    // Two signed triangles from the first corner.
    const auto [x0, y0] = mesh.nodes[corners[0]];
    double area = 0, moment_x = 0, moment_y = 0;
    for (std::size_t k = 1; k < 3; ++k) {
      const auto &a = mesh.nodes[corners[k]], &b = mesh.nodes[corners[k + 1]];
      const double part = ((a[0] - x0) * (b[1] - y0) - (b[0] - x0) * (a[1] - y0)) / 2;
      area += part;
      moment_x += part * ((a[0] - x0) + (b[0] - x0)) / 3;
      moment_y += part * ((a[1] - y0) + (b[1] - y0)) / 3;
    }
    if (area == 0)
      reject("the cell at x = {:.10g}, y = {:.10g} has no area; the mesh must lie in the x-y plane",
             x0, y0);
    if (mesh.values_on_nodes) {
      const std::size_t sides = corners[2] == corners[3] ? 3 : 4;
      for (std::size_t k = 0; k < sides; ++k)
        areas[corners[k]] += std::abs(area) / static_cast<double>(sides);
    } else {
      xs.push_back(x0 + moment_x / area);
      ys.push_back(y0 + moment_y / area);
      areas.push_back(std::abs(area));
    }
  }
  samples.mesh = std::move(mesh);
}

double mean_rounding(const std::vector<double>& values) {
  constexpr int full_digits = 14, single_digits = 9;  // a change of unit spoils the 16th
  const auto counts = [](double value) {
    return std::isnormal(value) && value != Samples::missing;
  };
  int digits = 0, decimals = -400;
  bool single = true;
  for (const double value : values) {
    if (!counts(value)) continue;
    single = single && is_single(value);
    if (digits >= full_digits && !single) return 0;
    if (digits >= full_digits) continue;
    std::array<char, 32> text{};  // d.dddddddddddddde+NN
    std::to_chars(text.data(), text.data() + text.size() - 1, std::abs(value),
                  std::chars_format::scientific, full_digits);
    const auto last = std::string_view(text.data(), full_digits + 2).find_last_not_of("0.");
    const int own = std::max(static_cast<int>(last), 1);
    digits = std::max(digits, own);
    decimals = std::max(decimals, own - 1 - std::atoi(&text[full_digits + 3]));
  }
  const double relative =
      single || digits <= single_digits ? std::numeric_limits<float>::epsilon() : 0;
  double sum = 0;
  for (const double value : values) {
    if (!counts(value)) continue;
    const double last_place =
        std::max<double>(-decimals, std::floor(std::log10(std::abs(value))) + 1 - digits);
    sum += std::max(digits < full_digits ? std::pow(10.0, last_place) : 0,
                    relative * std::abs(value)) /
           2;
  }
  return sum == 0 ? 0 : sum / static_cast<double>(values.size());
}

}  // namespace shoal::verification
