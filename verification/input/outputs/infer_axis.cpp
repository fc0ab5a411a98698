#include "verification/input/outputs/infer_axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <optional>

#include "verification/input/plausible.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

// How far printing, or single precision, may have moved the largest of the centres.
double rounding_of(const std::vector<double>& centres) {
  const double largest = std::max(-centres.front(), centres.back());
  const bool single = std::ranges::all_of(centres, is_single);
  int most_digits = 1;
  for (const double centre : centres) {
    while (most_digits < 15 &&
           std::strtod(fmt::format("{:.{}g}", centre, most_digits).c_str(), nullptr) != centre)
      ++most_digits;
  }
  const double last_digit = std::pow(10.0, std::floor(std::log10(largest)) + 1 - most_digits);
  return std::max(0.51 * last_digit, single ? 2.4e-7 * largest : 0);
}

// Centres that a code adds up in single precision stray by about a thousandth of a cell.
double allowed_offset(double width, double rounding) {
  return std::min(1e-3 * width + rounding, width / 4);
}

bool has_centres(const Axis& axis, const std::vector<double>& centres, double rounding) {
  return std::all_of(centres.begin(), centres.end(), [&](double centre) {
    const int i = axis.locate(centre);
    return std::abs(centre - axis.centre(i)) <= allowed_offset(axis.width(i), rounding);
  });
}

// Each centre mirrors one edge into the next, and the last must land on the domain's end.
std::optional<Axis> axis_by_reflection(const std::vector<double>& centres, const Axis& own) {
  std::vector<double> edges{own.edge(0)};
  for (const double centre : centres) {
    if (!(2 * centre - edges.back() > centre)) return {};
    edges.push_back(2 * centre - edges.back());
  }
  // Centres that come from a smooth mapping are not quite midpoints.
  if (std::abs(edges.back() - own.edges().back()) > 0.2 * (edges.back() - centres.back()))
    return {};
  edges.back() = own.edges().back();
  return Axis(edges);
}

// The mean of the gaps that are about the usual one.
double usual_gap(std::vector<double> gaps) {
  std::sort(gaps.begin(), gaps.end());
  const double median = gaps[(gaps.size() - 1) / 2];
  const auto end = std::ranges::upper_bound(gaps, 1.5 * median);
  return std::accumulate(gaps.begin(), end, 0.0) / static_cast<double>(end - gaps.begin());
}

}  // namespace

std::vector<double> distinct_positions(const std::vector<double>& positions, double length) {
  std::vector<double> distinct;
  std::unique_copy(positions.begin(), positions.end(), std::back_inserter(distinct));
  std::sort(distinct.begin(), distinct.end());
  const auto same = [&](double a, double b) { return std::abs(b - a) < 1e-6 * length; };
  distinct.erase(std::unique(distinct.begin(), distinct.end(), same), distinct.end());
  return distinct;
}

Axis infer_axis(const std::vector<double>& centres, const Axis& own,
                const std::function<Axis(int)>& resized, const std::string& place) {
  const double from = own.edge(0), to = own.edges().back(), slack = 1e-7 * own.length();
  const std::string span = fmt::format(
      "runs from {:.10g} to {:.10g} in {} values, and the case's domain from {:.10g} to {:.10g}",
      centres.front(), centres.back(), centres.size(), from, to);
  if (centres.front() < from - slack || centres.back() > to + slack)
    refuse(place, span + "; points lie outside it (ghost cells, another unit, or another case?)");
  if (centres.front() < from + slack || centres.back() > to - slack)
    refuse(place,
           "{}; points lie on its edge, but values must be given at cell centres, or at nodes from "
           "edge to edge",
           span);
  if (std::ssize(centres) > max_axis_cells)
    refuse(place, "{}; the limit is {} values", span, max_axis_cells);

  const int count = static_cast<int>(centres.size());
  const double rounding = rounding_of(centres);
  for (const Axis& axis : {resized(count), Axis(from, to, count)}) {
    if (has_centres(axis, centres, rounding)) return axis;
  }
  std::vector<double> gaps;
  for (std::size_t k = 1; k < centres.size(); ++k) gaps.push_back(centres[k] - centres[k - 1]);
  const double gap = gaps.empty() ? 2 * (centres[0] - from) : usual_gap(gaps);
  // Even centres that are merely shifted would also reflect, into cells of two alternating widths.
  const bool even = gaps.size() > 1 && std::all_of(gaps.begin(), gaps.end(), [&](double each) {
                      return std::abs(each - gap) <= 2 * allowed_offset(gap, rounding);
                    });
  if (const auto axis = even ? std::nullopt : axis_by_reflection(centres, own)) return *axis;

  // Whole rows of cells are absent: solid, or missing.
  if (const double cells = std::round(own.length() / gap);
      cells > count && cells <= max_axis_cells) {
    Axis axis(from, to, static_cast<int>(cells));
    if (has_centres(axis, centres, rounding)) return axis;
  }
  if (has_centres(own, centres, rounding)) return own;
  refuse(place, span + "; these are not the centres of cells that fill it. Are cells missing?");
}

}  // namespace shoal::verification
