#include "verification/simulation/observers/ledger.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <utility>

#include "reports/record/document.hpp"
#include "scheme/detail/side_kinds.hpp"
#include "verification/input/rasters/raster.hpp"
#include "verification/simulation/observers/section_cells.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace {

using detail::ExactSum;

enum Volume : std::size_t { delivered_volume, asked_volume, gross_volume, volumes_per_account };

// The case's sections, and then the periodic sides, drawn so that their flow is positive inward.
std::vector<std::vector<detail::Crossing>> metered_lines(const Case& subject,
                                                         const Problem& problem) {
  const auto [x0, x1, y0, y1] = extent_of(problem.grid);
  const std::array<Section, 4> sides{{{"", {x0, y0}, {x0, y1}},
                                      {"", {x1, y1}, {x1, y0}},
                                      {"", {x1, y0}, {x0, y0}},
                                      {"", {x0, y1}, {x1, y1}}}};
  std::vector<std::vector<detail::Crossing>> lines;
  lines.reserve(subject.sections.size() + sides.size());
  for (const Section& section : subject.sections) lines.push_back(crossings_of(section, problem));
  for (std::size_t k = 0; k < sides.size(); ++k) {
    const bool wraps =
        detail::boundary_at(problem.boundaries, k / 2, k % 2 == 1).kind == Boundary::Kind::periodic;
    lines.push_back(wraps ? crossings_of(sides[k], problem) : std::vector<detail::Crossing>());
    // What leaves for a solid cell on the far side crosses the edge of NODATA instead.
    std::erase_if(lines.back(), [&, &grid = problem.grid](const detail::Crossing& cell) {
      const int i = k < 2 ? grid.x.cells() - 1 - cell.i : cell.i,
                j = k < 2 ? cell.j : grid.y.cells() - 1 - cell.j;
      return problem.solid.on_cell(grid, i, j, Sampling::point) != 0;
    });
  }
  return lines;
}

int effort_of(const Spread& spread) { return !spread.varying ? 0 : spread.uniform ? 1 : 2; }

}  // namespace

bool Ledger::is_needed(const Case& subject) {
  const auto& [west, east, south, north] = subject.problem.boundaries;
  return !subject.sections.empty() || !subject.problem.sources.empty() || !subject.rain.empty() ||
         std::ranges::count(
             std::array{west.kind, east.kind, south.kind, north.kind, subject.problem.mask.edge},
             Boundary::Kind::wall) < 5;
}

Ledger::Ledger(const Case& subject, const Problem& problem, Solver& solver, Communicator* comm)
    : subject_(subject),
      solver_(solver),
      comm_(comm),
      meters_(solver, problem, metered_lines(subject, problem)),
      sums_rain_(effort_of(subject.rain) < effort_of(subject.infiltration)),
      summed_(
          sums_rain_ ? subject.rain : subject.infiltration, solver,
          [&](int i, int j) { return !solver.solid(i, j); }, comm),
      on_solids_(
          subject.rain, solver,
          [&](int i, int j) {
            return solver.solid(i, j) &&
                   problem.mask.outside.on_cell(problem.grid, i, j, Sampling::point) == 0;
          },
          comm),
      accounts_(meters_.accounts() + 2),
      totals_(volumes_per_account * accounts_.size()),
      before_(totals_) {
  list_sides(problem);
  list_sources(problem);
  for (std::size_t k = 0; k < subject.sections.size(); ++k)
    lines_.push_back(
        {{Item::section, subject.sections[k].name}, meters_.line(k), meters_.line(k + 1)});
  peaks_.resize(lines_.size());
}

void Ledger::list_sides(const Problem& problem) {
  using Kind = Boundary::Kind;
  const auto asks = [](const Boundary& part) {
    return detail::is_inlet(part.kind) ? std::optional(0.0) : std::nullopt;
  };
  for (std::size_t k = 0; k < 4; ++k) {
    const Boundary& side = detail::boundary_at(problem.boundaries, k / 2, k % 2 == 1);
    const std::string name = detail::side_name(k / 2, k % 2 == 1);
    const auto parts = detail::parts_of(side);
    if (std::ranges::count(parts, Kind::wall, &Boundary::kind) == std::ssize(parts)) continue;
    const std::size_t first = side.kind == Kind::periodic
                                  ? meters_.line(subject_.sections.size() + k)
                                  : meters_.part(k, 0);
    lines_.push_back({{Item::side, name, 0, parts.size() == 1 ? asks(parts[0]) : std::nullopt},
                      first,
                      first + parts.size()});
    for (std::size_t p = 0; p < parts.size() && parts.size() > 1; ++p) {
      if (parts[p].kind == Kind::wall) continue;
      const std::string ends = fmt::format(" from {:.10g} to {:.10g}", parts[p].from, parts[p].to);
      lines_.push_back({{Item::part, name + ends, 0, asks(parts[p])}, first + p, first + p + 1});
    }
  }
  if (problem.mask.edge != Kind::wall)
    lines_.push_back({{Item::side, "nodata"}, meters_.mask_edge(), meters_.mask_edge() + 1});
}

void Ledger::list_sources(const Problem& problem) {
  Sources spread = problem.sources;
  spread.points.clear();
  if (!subject_.rain.empty() || (!spread.empty() && subject_.infiltration.empty()))
    lines_.push_back({{Item::rain, spread.rates ? "manufactured source" : "rain"}});
  if (!subject_.rain.empty()) lines_.push_back({{Item::solids, "rain on solid cells"}});
  if (!subject_.infiltration.empty()) lines_.push_back({{Item::infiltration, "infiltration"}});
  for (std::size_t k = 0; k < problem.sources.points.size(); ++k) {
    const PointSource& point = problem.sources.points[k];
    const std::string name =
        fmt::format("source {} at ({:.10g}, {:.10g})", k + 1, point.x, point.y);
    lines_.push_back({{Item::source, name, 0, 0.0}, meters_.point(k), meters_.point(k + 1)});
  }
}

void Ledger::observe() {
  if (std::exchange(seen_steps_, solver_.steps()) == solver_.steps()) return;
  meters_.add_step(accounts_);
  summed_.add_step(accounts_[meters_.accounts()].asked);
  on_solids_.add_step(accounts_.back().asked);
}

std::vector<ExactSum> Ledger::pending() const {
  std::vector<ExactSum> sums;
  sums.reserve(totals_.size());
  for (const auto& [delivered, asked, gross] : accounts_)
    sums.insert(sums.end(), {delivered, asked, gross});
  detail::sum_exactly(comm_, sums);
  return sums;
}

// What the cells lack comes off the infiltration, and any more off a rain that is negative.
std::vector<Item> Ledger::items_of(const std::vector<double>& volumes) const {
  const auto at = [&](std::size_t account, Volume which) {
    return volumes[volumes_per_account * account + which];
  };
  const double net = at(meters_.spread(), asked_volume),
               summed = at(meters_.accounts(), asked_volume);
  const double arrived = at(meters_.spread(), delivered_volume);
  const double rain = sums_rain_ ? summed : net + summed,
               loss = sums_rain_ ? net - summed : 0 - summed;
  const double lost = std::clamp(arrived - rain, std::min(loss, 0.0), 0.0);
  const double on_solids = at(meters_.accounts() + 1, asked_volume);

  std::vector<Item> items;
  for (const Line& line : lines_) {
    Item& item = items.emplace_back(line.item);
    const auto set = [&](double asked, double delivered) {
      item = {item.kind, item.name, delivered, asked, std::abs(asked)};
    };
    if (item.kind == Item::rain) set(rain, arrived - lost);
    if (item.kind == Item::solids) set(on_solids, 0);
    if (item.kind == Item::infiltration) set(loss, lost);
    for (std::size_t k = line.begin; k < line.end; ++k) {
      item.delivered += at(k, delivered_volume);
      item.gross += at(k, gross_volume);
      if (item.asked) *item.asked += at(k, asked_volume);
    }
  }
  return items;
}

std::vector<double> Ledger::row_before(const std::vector<double>& volumes, double duration) {
  if (duration_before_ + duration == 0) return {};
  std::vector<double> row{closed_}, around = before_;
  std::ranges::transform(around, volumes, around.begin(), std::plus());
  const std::vector<Item> so_far = items(), lately = items_of(around);
  for (std::size_t k = 0; k < lines_.size(); ++k) {
    const double flow = lately[k].delivered / (duration_before_ + duration);
    row.insert(row.end(), {so_far[k].delivered, flow});
    if (std::abs(flow) > std::abs(peaks_[k].flow)) peaks_[k] = {flow, closed_};
  }
  return row;
}

std::vector<double> Ledger::close_interval() {
  const double duration = solver_.time() - closed_;
  if (duration == 0) return {};
  std::vector<double> volumes(totals_.size());
  std::ranges::transform(pending(), volumes.begin(), &ExactSum::value);
  std::ranges::fill(accounts_, detail::Account());
  std::vector<double> row = row_before(volumes, duration);
  std::ranges::transform(totals_, volumes, totals_.begin(), std::plus());
  before_ = std::move(volumes);
  duration_before_ = duration;
  closed_ = solver_.time();
  return row;
}

std::vector<double> Ledger::last_row() {
  return row_before(std::vector<double>(totals_.size()), 0);
}

std::string Ledger::memo() const {
  std::vector<double> digits, peaks;
  for (const ExactSum& sum : pending()) sum.append_to(digits);
  for (const auto& [flow, time] : peaks_) peaks.insert(peaks.end(), {flow, time});
  return reports::Json{{"since", since_},   {"closed", closed_}, {"duration", duration_before_},
                       {"totals", totals_}, {"before", before_}, {"pending", digits},
                       {"peaks", peaks}}
      .dump();
}

void Ledger::resume(const std::optional<std::string>& memo) {
  seen_steps_ = solver_.steps();
  since_ = closed_ = solver_.time();
  if (!memo) return;
  const reports::Node saved(*memo, "the checkpoint's balance");
  const auto list = [&](const char* key, std::size_t size) {
    auto values = saved[key].numbers();
    if (values.size() == size) return values;
    throw std::runtime_error("cannot resume: the checkpoint's balance does not fit the case");
  };
  since_ = saved["since"].number();
  closed_ = saved["closed"].number();
  duration_before_ = saved["duration"].number();
  totals_ = list("totals", totals_.size());
  before_ = list("before", totals_.size());
  const auto peaks = list("peaks", 2 * peaks_.size()),
             digits = list("pending", ExactSum::digits * totals_.size());
  for (std::size_t k = 0; k < peaks_.size(); ++k) peaks_[k] = {peaks[2 * k], peaks[2 * k + 1]};
  for (std::size_t k = 0; k < accounts_.size() && is_root(comm_); ++k) {
    const auto sum = [&](Volume which) {
      return ExactSum::from(&digits[ExactSum::digits * (volumes_per_account * k + which)]);
    };
    accounts_[k] = {sum(delivered_volume), sum(asked_volume), sum(gross_volume)};
  }
}

}  // namespace shoal::verification
