#include "verification/measures/richardson.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "verification/measures/checks.hpp"
#include "verification/measures/norms.hpp"

namespace shoal::verification {
namespace {

using Trend = Extrapolation::Trend;

constexpr double gci_safety_factor = 1.25;  // the usual one for three meshes
// Shocks converge at order 1 or somewhat less, and few schemes reach more than 3. An order outside
// this range comes from terms that cancel by chance.
constexpr double least_credible_order = 0.5, most_credible_order = 3.5;
constexpr double settled_order_change = 0.3;  // from one triple of meshes to the next

// Empty if the meshes are in the asymptotic range, as far as they can show it.
std::string doubt_about(const Extrapolation& finest, const std::optional<Extrapolation>& coarser) {
  if (finest.trend == Trend::unchanged) return {};
  if (!finest.order) return finest.trend == Trend::oscillating ? "oscillates" : "does not converge";
  if (*finest.order < least_credible_order) return "order too low";
  if (*finest.order > most_credible_order) return "order too high";
  if (coarser &&
      !(coarser->order && std::abs(*coarser->order - *finest.order) <= settled_order_change)) {
    return "order not settled";
  }
  return {};
}

reports::Cell seven_digits(double value) { return {value, fmt::format("{:.7g}", value)}; }

}  // namespace

std::optional<double> order_of_differences(const std::array<double, 3>& spacing, double ratio) {
  // (h0^p - h1^p) / (h1^p - h2^p) grows with p, so bisection finds the one root.
  const double coarse = std::log(spacing[0] / spacing[1]), fine = std::log(spacing[1] / spacing[2]);
  if (!(coarse > 0 && fine > 0 && ratio > coarse / fine && std::isfinite(ratio))) return {};
  double low = 0, high = 64;
  for (int halving = 0; halving < 60; ++halving) {
    const double p = (low + high) / 2;
    (std::expm1(p * coarse) / -std::expm1(-p * fine) < ratio ? low : high) = p;
  }
  return high;
}

Extrapolation extrapolate(const std::array<MeshValue, 3>& meshes, double noise) {
  const auto& [coarse, middle, fine] = meshes;
  const double first = middle.value - coarse.value, second = fine.value - middle.value;
  Extrapolation result;
  if (std::abs(second) <= std::max(noise, 1e-12 * std::abs(fine.value))) {
    result.trend = Trend::unchanged;
    return result;
  }
  if (first / second < 0) result.trend = Trend::oscillating;
  result.order =
      order_of_differences({coarse.spacing, middle.spacing, fine.spacing}, first / second);
  if (!result.order) return result;
  const double remainder =
      second / std::expm1(*result.order * std::log(middle.spacing / fine.spacing));
  result.trend = Trend::monotone;
  result.limit = fine.value + remainder;
  if (fine.value != 0) result.gci = gci_safety_factor * std::abs(remainder / fine.value);
  return result;
}

void add_richardson(reports::Report& report, const std::vector<std::string>& quantities) {
  std::vector<reports::Run> runs;
  for (const auto& run : report.runs) {
    const auto same_mesh = [&](const reports::Run& other) { return other.cells == run.cells; };
    if (run.breakdown.empty() && std::none_of(runs.begin(), runs.end(), same_mesh))
      runs.push_back(run);
  }
  if (runs.size() < 3) {
    report.notes.emplace_back("Richardson extrapolation needs three meshes or more.");
    return;
  }
  std::sort(runs.begin(), runs.end(), [](const auto& a, const auto& b) {
    return 1.0 * a.cells[0] * a.cells[1] < 1.0 * b.cells[0] * b.cells[1];
  });
  runs.erase(runs.begin(), runs.end() - std::min<std::ptrdiff_t>(std::ssize(runs), 4));
  std::vector<double> spacing{1};
  for (std::size_t k = 1; k < runs.size(); ++k) {
    spacing.push_back(spacing.back() / refinement_ratio(runs[k - 1], runs[k]));
  }
  std::vector<std::string> names = quantities;
  if (names.empty()) {
    for (const auto& entry : runs.back().quantities) names.push_back(entry.first);
    std::erase(names, "mesh_size");
  }

  const std::size_t first = runs.size() - 3;
  reports::Table table{
      "richardson", "Richardson extrapolation and grid convergence index", {"quantity"}, {}};
  for (std::size_t k = first; k < runs.size(); ++k)
    table.columns.push_back(mesh_name(runs[k].cells));
  table.columns.insert(table.columns.end(), {"order", "extrapolated", "GCI", "asymptotic range"});
  std::vector<std::string> doubtful;
  for (const auto& name : names) {
    const auto has_it = [&](const reports::Run& run) { return run.quantities.contains(name); };
    if (!std::all_of(runs.begin(), runs.end(), has_it)) continue;
    const auto mesh = [&](std::size_t k) {
      return MeshValue{spacing[k], runs[k].quantities.at(name)};
    };
    // A quantity that symmetry makes zero is round-off of sums of the size of the volume.
    const double noise = 1e-13 * std::abs(runs.back().volume.final);
    const auto from = [&](std::size_t k) {
      return extrapolate({mesh(k), mesh(k + 1), mesh(k + 2)}, noise);
    };
    const Extrapolation finest = from(first);
    const std::string doubt =
        doubt_about(finest, first > 0 ? std::optional(from(0)) : std::nullopt);
    if (!doubt.empty()) doubtful.push_back(name);

    auto& row = table.rows.emplace_back(1, name);
    for (std::size_t k = first; k < runs.size(); ++k) row.push_back(seven_digits(mesh(k).value));
    row.push_back(finest.order ? reports::fixed(*finest.order) : "");
    row.push_back(finest.limit ? seven_digits(*finest.limit) : "");
    row.push_back(
        finest.gci ? reports::Cell(*finest.gci, fmt::format("{:.2g} %", 100 * *finest.gci)) : "");
    row.emplace_back(finest.trend == Trend::unchanged ? "unchanged"
                     : doubt.empty()                  ? "yes"
                                                      : "no: " + doubt);
  }
  if (table.rows.empty()) return;
  report.tables.push_back(std::move(table));
  if (!doubtful.empty()) {
    report.notes.push_back(
        fmt::format("The meshes are not in the asymptotic range for {}. Do not rely on the "
                    "extrapolation or the GCI there; refine further.",
                    fmt::join(doubtful, ", ")));
  } else if (first == 0) {
    report.notes.emplace_back(
        "The meshes are consistent with the asymptotic range. A fourth mesh would show whether the "
        "orders have settled.");
  } else {
    report.notes.emplace_back("The meshes are in the asymptotic range: the orders have settled.");
  }
}

}  // namespace shoal::verification
