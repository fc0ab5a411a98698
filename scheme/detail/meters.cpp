#include "scheme/detail/meters.hpp"

#include "scheme/detail/engine/engine.hpp"

namespace shoal::detail {
namespace {

// Calls visit(i, j, area) for the water cells of the engine's block.
template <class F>
void for_water_cells(const Engine<double>& engine, const F& visit) {
  const Domain<double>& domain = engine.domain();
  for (int j = 0; j < engine.cells(Y); ++j) {
    for (int i = 0; i < engine.cells(X); ++i) {
      if (domain.is(water_cell, i, j)) visit(i, j, domain.width(X, i) * domain.width(Y, j));
    }
  }
}

void ask(Account& account, double volume) {
  account.asked += volume;
  account.gross += std::abs(volume);
}

}  // namespace

Meters::Meters(Solver& solver, const Problem& problem,
               const std::vector<std::vector<Crossing>>& lines)
    : solver_(solver),
      dials_(std::make_unique<Dials>()),
      points_(problem.sources.points.size()),
      lines_(lines.size()) {
  Engine<double>& engine = solver.engine();
  for (std::size_t side = 0; side < 4; ++side) {
    first_part_[side + 1] =
        first_part_[side] +
        parts_of(boundary_at(problem.boundaries, side / 2, side % 2 == 1)).size();
  }

  // Until all cells are known, a link has the number of its own.
  const auto columns = static_cast<std::size_t>(engine.cells(X));
  std::vector<std::size_t> cells;
  const auto link = [&](std::vector<Link>& to, std::size_t which, int i, int j,
                        std::array<double, 4> weights) {
    if (!Block{0, engine.cells(X), 0, engine.cells(Y)}.contains(i, j) ||
        !engine.domain().is(water_cell, i, j))
      return;
    cells.push_back(static_cast<std::size_t>(j) * columns + static_cast<std::size_t>(i));
    to.push_back({which, cells.back(), weights});
  };
  for (std::size_t k = 0; k < lines_; ++k) {
    for (const Crossing& each : lines[k]) {
      const int i = each.i - solver.block().i0, j = each.j - solver.block().j0;
      const auto [west, east, south, north] = each.lengths;
      engine.domain().turned ? link(crossings_, k, j, i, {south, north, west, east})
                             : link(crossings_, k, i, j, each.lengths);
    }
  }
  for (std::size_t k = 0; k < points_; ++k) {
    for (const Footing& each : engine.sources()->disc(k))
      link(footings_, k, each.i, each.j, {each.density});
  }
  std::ranges::sort(cells);
  cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
  for (const std::size_t cell : cells)
    dials_->all.push_back({static_cast<int>(cell % columns), static_cast<int>(cell / columns)});
  for (std::vector<Link>* links : {&crossings_, &footings_}) {
    for (Link& each : *links)
      each.dial =
          static_cast<std::size_t>(std::ranges::lower_bound(cells, each.dial) - cells.begin());
  }
  asked_.resize(cells.size());
  engine.watch(dials_.get());

  if (!engine.sources()) return;
  std::array<ExactSum, 2> sums;
  const Rows<double> steady = engine.sources()->steady();
  for_water_cells(engine, [&](int i, int j, double area) {
    sums[0] += area;
    if (steady) sums[1] += area * steady[j][i];
  });
  sum_exactly(engine.communicator(), sums);
  if (engine.communicator() != nullptr && engine.communicator()->rank() > 0) return;
  water_area_ = sums[0].value();
  steady_flow_ = sums[1].value();
}

Meters::~Meters() { solver_.engine().watch(nullptr); }

void Meters::add_step(std::span<Account> to) {
  add_sides(to);
  if (solver_.engine().sources()) add_sources(to);
  for (const Link& link : crossings_) {
    const auto& passed = dials_->all[link.dial].passed;
    double volume = 0;
    for (std::size_t face = 0; face < 4; ++face) volume += link.weights[face] * passed[face];
    to[line(link.which)].delivered += volume;
  }
  for (Dial& dial : dials_->all) dial = {dial.i, dial.j};
}

void Meters::add_sides(std::span<Account> to) const {
  const Engine<double>& engine = solver_.engine();
  const Sides<double>& sides = engine.sides();
  const double dt = engine.constants().dt;
  std::size_t seen = SIZE_MAX;  // the part; the rank with its first face counts a whole flow
  for (std::size_t k = 0; k < sides.all.size(); ++k) {
    const Opening& o = sides.all[k];
    const std::size_t side = 2 * (engine.domain().turned ? Y : o.site.axis) + (o.site.high ? 1 : 0);
    Account& account =
        to[o.part_of_side < 0 ? mask_edge() : part(side, static_cast<std::size_t>(o.part_of_side))];
    account.delivered += sides.came_in(k);
    const bool first = !o.image && std::exchange(seen, o.part) != o.part;
    if (o.owned && gives_discharge(o.kind))
      ask(account, -dt * o.length * o.given[step_middle].flow);
    if (o.owned && first && o.kind == Boundary::Kind::flow) ask(account, dt * sides.given_flow(o));
  }
}

// All that adds water is delivered. What a cell lacks is shared among those that take from it, in
// proportion to what they asked.
void Meters::add_sources(std::span<Account> to) {
  const Engine<double>& engine = solver_.engine();
  const Domain<double>& domain = engine.domain();
  const SourceFields<double>& sources = *engine.sources();
  const auto values = sources.of_last_step(domain.footprint.stages);
  const auto in_step = [&, dt = engine.constants().dt](const auto& rate) {
    return dt * (rate(*values[0]) + rate(*values[1])) / 2;
  };
  const double rain = in_step([](const auto& then) { return then.rain; });
  const auto in_cell = [&](int i, int j) {
    return rain + in_step([=](const auto& then) { return then.water[j][i]; });
  };
  const auto of_link = [&](const Link& link) {
    return link.weights[0] * in_step([&](const auto& then) { return then.flows[link.which]; });
  };

  Account& rest = to[spread()];
  for (ExactSum& gain : dials_->gains) rest.delivered += std::exchange(gain, {});
  if (sources.everywhere()) {
    for_water_cells(engine, [&](int i, int j, double area) { rest.asked += area * in_cell(i, j); });
  } else {
    rest.asked += rain * water_area_ + engine.constants().dt * steady_flow_;
  }
  for (const Link& link : footings_) {
    asked_[link.dial][0] += of_link(link);
    asked_[link.dial][1] += std::min(of_link(link), 0.0);
  }
  for (const Link& link : footings_) {
    const Dial& dial = dials_->all[link.dial];
    const auto [net, taken] = asked_[link.dial];
    const double area = domain.width(X, dial.i) * domain.width(Y, dial.j);
    const double own = of_link(link), all = in_cell(dial.i, dial.j);
    const double share = own < 0 ? own / (taken + std::min(all - net, 0.0)) : 0;
    const double delivered = area * (own + share * (dial.gained - all));
    ask(to[point(link.which)], area * own);
    to[point(link.which)].delivered += delivered;
    rest.delivered += -delivered;
    if (sources.everywhere()) rest.asked += -area * own;
  }
  for (const Link& link : footings_) asked_[link.dial] = {};
}

}  // namespace shoal::detail
