#include "verification/simulation/observers/ledger_results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/files.hpp"
#include "reports/text.hpp"
#include "verification/measures/checks.hpp"
#include "verification/measures/gauge_comparison.hpp"

namespace shoal::verification {
namespace {

constexpr double worrying_shortfall = 0.01;
constexpr std::size_t most_shortfalls = 8, most_source_curves = 3;

reports::Cell volume_cell(double volume) { return {volume, fmt::format("{:.7g}", volume)}; }

std::string shortfall_warning(const Item& item, double share) {
  const double asked = item.asked.value_or(0);
  if (item.kind == Item::solids) {
    return fmt::format(
        "Warning: {:.7g} m³ of rain, or {:.3g} % of it, falls on solid cells and is lost. To keep "
        "it, raise the bed there instead, or add it as a source.",
        asked, 100 * share);
  }
  const std::size_t word = std::min(item.name.find(' '), item.name.size());
  const bool at_side = item.kind == Item::side || item.kind == Item::part;
  const std::string who = (item.kind == Item::source ? "" : "the ") +
                          std::string(item.name).insert(word, at_side ? " side" : "");
  const double sign = asked < 0 ? -1 : 1;
  return fmt::format(
      "Warning: {} was asked to {} {:.7g} m³, but {} {:.7g} m³, a shortfall of {:.7g} m³. {}", who,
      asked < 0 ? "take" : "add", sign * asked, asked < 0 ? "took" : "added",
      sign * item.delivered + 0.0, std::abs(item.delivered - asked),
      at_side ? "The outflow cannot exceed what the water there carries at critical speed."
              : "No cell gives more water than it holds.");
}

// Each source has a curve only if they are few.
reports::Figure balance_figure(const std::vector<Item>& items,
                               const std::vector<reports::Curve>& volumes) {
  reports::Figure figure{
      "balance",    "Volume balance",
      {"time (s)"}, {"volume (m³)"},
      {},           "What each has delivered so far, positive inward, and their sum."};
  const bool merged =
      std::ranges::count(items, Item::source, &Item::kind) > std::ptrdiff_t{most_source_curves};
  reports::Curve held{"change in the water held", volumes[0].x,
                      std::vector<double>(volumes[0].x.size())};
  reports::Curve sources{"sources", held.x, held.y};
  for (std::size_t k = 0; k < items.size(); ++k) {
    if (!items[k].fills()) continue;
    const auto add_to = [&](std::vector<double>& sum) {
      std::ranges::transform(sum, volumes[k].y, sum.begin(), std::plus());
    };
    add_to(held.y);
    merged&& items[k].kind == Item::source
        ? add_to(sources.y)
        : figure.curves.push_back(thinned_for_drawing(volumes[k]));
  }
  if (merged) figure.curves.push_back(thinned_for_drawing(sources));
  figure.curves.push_back(thinned_for_drawing(held));
  figure.curves.back().style = reports::Curve::Style::reference;
  return figure;
}

}  // namespace

void add_flow_quantities(reports::Run& run, const Ledger& ledger) {
  if (ledger.since() > 0) return;
  const std::vector<Item> items = ledger.items();
  double taken = 0;
  for (std::size_t k = 0; k < items.size(); ++k) {
    const Item& item = items[k];
    if (item.fills() && item.kind != Item::side) taken -= std::min(item.delivered, 0.0);
    if (!item.has_flow() || !run.breakdown.empty()) continue;
    run.quantities.insert({{item.name + ".volume", item.delivered},
                           {item.name + ".peak_flow", ledger.peaks()[k].flow},
                           {item.name + ".peak_flow_time", ledger.peaks()[k].time}});
  }
  run.volume.withdrawn = std::max(run.volume.withdrawn, taken);
}

void add_balance(reports::Report& report, const Ledger& ledger) {
  const std::vector<Item> items = ledger.items();
  reports::Table balance{"balance",
                         "What was asked and delivered (m³, positive inward)",
                         {"item", "asked", "delivered", "shortfall"},
                         {}};
  reports::Table peaks{"peak-flows",
                       "Peak flows (positive inward, or from left to right)",
                       {"place", "peak (m³/s)", "at (s)", "net volume (m³)"},
                       {}};
  double sum = 0, moved = 0, rain = 0;
  std::vector<std::string> warnings;
  for (std::size_t k = 0; k < items.size(); ++k) {
    const Item& item = items[k];
    const auto [flow, time] = ledger.peaks()[k];
    if (item.has_flow()) {
      peaks.rows.push_back({item.name,
                            {flow, fmt::format("{:.5g}", flow)},
                            {time, fmt::format("{:.6g}", time)},
                            volume_cell(item.delivered)});
    }
    if (item.kind == Item::section || (item.kind == Item::solids && item.gross == 0)) continue;
    sum += item.fills() ? item.delivered : 0;
    moved += std::abs(item.delivered);
    if (item.kind == Item::rain) rain = item.gross;
    auto& row = balance.rows.emplace_back(
        std::vector<reports::Cell>{item.name, {}, volume_cell(item.delivered), {}});
    if (!item.asked) continue;
    const double whole = item.gross + (item.kind == Item::solids ? rain : 0);
    const double share = whole > 0 ? std::abs(item.delivered - *item.asked) / whole : 0;
    row[1] = volume_cell(*item.asked);
    row[3] = {share, fmt::format("{:.1f} %", 100 * share)};
    if (share > worrying_shortfall) warnings.push_back(shortfall_warning(item, share));
  }
  if (const std::size_t count = warnings.size(); count > most_shortfalls) {
    warnings.resize(most_shortfalls);
    warnings.push_back(
        fmt::format("Warning: the balance has {} more shortfalls.", count - most_shortfalls));
  }
  report.notes.insert(report.notes.end(), warnings.begin(), warnings.end());
  if (!balance.rows.empty()) report.tables.push_back(balance);
  if (!peaks.rows.empty()) report.tables.push_back(peaks);

  if (ledger.since() > 0) {
    report.notes.push_back(fmt::format(
        "Warning: the run was resumed from a checkpoint without a balance, so the balance and "
        "discharges.csv cover only t = {:g} s onward.",
        ledger.since()));
    return;
  }
  const reports::Run& run = report.runs.back();
  const reports::Volume& volume = run.volume;
  const double most =
      std::max({moved, volume.initial, volume.final, volume.went_out, volume.withdrawn});
  const double left = std::abs(volume.final - volume.initial - volume.floor - sum);
  // The meters count in units of 2^-65 m^3, which only a microscopic case would notice.
  const double grain = 0x1p-63 * run.cells[0] * run.cells[1] * static_cast<double>(run.steps);
  report.checks.push_back(
      reports::at_most(run_name(run) + ": balance", left <= grain ? 0 : left / most, 1e-6,
                       "The items that the balance lists as delivered add up to the change in "
                       "volume. The value is the mismatch, as a share of the greatest volume."));
  report.checks.back().reason =
      "The limit is far above round-off, and below any item that would matter if it were left out.";
}

void write_discharges(reports::Report& report, const Case& subject, const Ledger& ledger,
                      Journal& journal, const std::filesystem::path& folder) {
  const std::vector<Item> items = ledger.items();
  std::vector<reports::Curve> volumes;
  std::vector<std::size_t> columns;
  for (const Item& item : items) {
    if (item.has_flow()) columns.push_back(volumes.size());
    volumes.push_back({item.name, {}, {}});
  }
  std::vector<reports::Curve> flows = volumes;
  journal.replay([&](Journal::Entry kind, std::span<const double> row) {
    const auto add = [&](reports::Curve& curve, double value) {
      curve.x.push_back(row[0]);
      curve.y.push_back(value);
    };
    for (std::size_t k = 0; k < items.size() && kind == Journal::Entry::water_row; ++k) {
      add(volumes[k], row[1 + 2 * k]);
      if (items[k].has_flow()) add(flows[k], row[2 + 2 * k]);
    }
  });
  if (items.empty()) return;
  const std::vector<double>& times = volumes[0].x;

  if (!columns.empty()) {
    reports::PendingFile file(folder / "discharges.csv");
    file.write("time");
    for (const std::size_t k : columns) file.write("," + reports::csv_text(items[k].name));
    file.write(subject.start ? ",date\n" : "\n");
    for (std::size_t n = 0; n < times.size(); ++n) {
      std::string line = fmt::to_string(times[n]);
      for (const std::size_t k : columns) line += fmt::format(",{}", flows[k].y[n]);
      file.write(line + (subject.start ? "," + iso_text(*subject.start, times[n]) : "") + "\n");
    }
    file.commit();
  }
  if (times.empty()) return;

  std::vector<reports::Curve> drawn;
  drawn.reserve(columns.size());
  for (const std::size_t k : columns) drawn.push_back(flows[k]);
  add_series_figures(report,
                     {"discharges",
                      "Discharges",
                      {"time (s)"},
                      {"flow (m³/s)"},
                      {},
                      "Positive inward at a side, and from left to right at a section."},
                     drawn);
  for (std::size_t k = 0, first = items.size() - subject.sections.size();
       k < subject.sections.size(); ++k) {
    const auto& [name, from, to, measured] = subject.sections[k];
    add_gauge_comparison(report, {name, (from[0] + to[0]) / 2, (from[1] + to[1]) / 2, measured},
                         times, flows[first + k].y);
  }
  if (std::ranges::any_of(items, &Item::fills))
    report.figures.push_back(balance_figure(items, volumes));
}

}  // namespace shoal::verification
