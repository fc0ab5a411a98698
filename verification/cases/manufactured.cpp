#include "verification/cases/manufactured.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "verification/input/formulas/expression.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

using GraphPoint = Graph::Point;

// The grid, from the start to the end.
struct Span {
  GraphPoint from, to;
  GraphPoint at(const GraphPoint& share) const {
    return {std::lerp(from[0], to[0], share[0]), std::lerp(from[1], to[1], share[1]),
            std::lerp(from[2], to[2], share[2])};
  }
  template <class F>
  void sample(int across, int times, const F& visit) const {
    for (int k = 0; k <= times; ++k) {
      for (int j = 0; j <= across; ++j) {
        for (int i = 0; i <= across; ++i)
          visit(GraphPoint{1.0 * i / across, 1.0 * j / across, 1.0 * k / times});
      }
    }
  }
};

std::string point_name(const GraphPoint& p) {
  return fmt::format("x = {:.6g}, y = {:.6g}, t = {:.6g}", p[0], p[1], p[2]);
}

// Refuses an expression that is not positive throughout. It descends from the least of the samples,
// so that it finds a zero that is only touched.
void require_positive(Graph& graph, Expression e, const Span& span, const std::string& place,
                      const char* fault) {
  GraphPoint best{};
  double least = HUGE_VAL, most = 0;
  const auto look = [&](const GraphPoint& share) {
    graph.visit(span.at(share));
    const double value = std::isnan(graph[e]) ? -HUGE_VAL : graph[e];
    most = std::max(most, value);
    if (value >= least) return false;
    least = value;
    best = share;
    return true;
  };
  span.sample(40, 16, look);
  double step = 1.0 / 32;
  for (int tries = 0; tries < 2000 && step > 1e-14 && least > 0; ++tries) {
    bool moved = false;
    for (std::size_t way = 0; way < 6; ++way) {
      GraphPoint next = best;
      next[way / 2] = std::clamp(next[way / 2] + (way % 2 == 0 ? step : -step), 0.0, 1.0);
      moved = look(next) || moved;
    }
    if (!moved) step /= 2;
  }
  if (least <= 1e-12 * most)
    refuse(place, fmt::format("{} near {}", fault, point_name(span.at(best))));
}

// A wall holds the normal velocity at zero, and periodic sides join without a kink.
void require_fitting_sides(Graph& graph, const std::array<Expression, 4>& fields,
                           const Boundaries& sides, const Span& span, const std::string& place) {
  const std::array all{&sides.west, &sides.east, &sides.south, &sides.north};
  for (std::size_t which = 0; which < all.size(); ++which) {
    const std::size_t axis = which / 2;
    const bool wall = all[which]->kind == Boundary::Kind::wall;
    if (!wall && all[which]->kind != Boundary::Kind::periodic) continue;
    std::vector<Expression> held{fields[1 + axis]};
    for (std::size_t k = 0; k < fields.size() && !wall; ++k) {
      held.insert(held.end(), {fields[k], graph.derivative(fields[k], axis) *
                                              graph.number(span.to[axis] - span.from[axis])});
    }
    for (const Expression e : held) {
      span.sample(7, 5, [&](GraphPoint share) {
        const auto value = [&](double across) {
          share[axis] = across;
          graph.visit(span.at(share));
          return graph[e];
        };
        const double inside = value(share[axis]), other = wall ? 0 : value(1);
        if (std::abs(value(static_cast<double>(which % 2)) - other) <=
            1e-9 * (1 + std::abs(inside)))
          return;
        refuse(place, fmt::format(R"({} {} side at {}; make that side "exact")",
                                  wall ? "the velocity passes through the wall on the"
                                       : "the formulas are not periodic across the",
                                  std::array{"west", "east", "south", "north"}[which],
                                  point_name(span.at(share))));
      });
    }
  }
}

// The force of friction over the velocity.
Expression braking(Graph& graph, const Problem& problem, Expression coefficient, Expression h,
                   Expression speed) {
  const auto used = [](const Field& law) { return !law.is_constant() || law(0, 0) != 0; };
  const Expression g = graph.number(problem.gravity);
  if (used(problem.linear)) return coefficient * h;
  if (used(problem.darcy)) return coefficient / graph.number(8) * speed;
  if (used(problem.chezy)) return g / (coefficient * coefficient) * speed;
  return g * coefficient * coefficient * speed / graph.make(Op::power, h, graph.number(1.0 / 3));
}

}  // namespace

void set_exact(Case& subject, const ExactFormulas& formulas) {
  const auto varies = [](const std::optional<Formula>& f) { return f && f->uses("t"); };
  subject.steady = !varies(formulas.surface) && !varies(formulas.u) && !varies(formulas.v);
  subject.exact = [formulas](double t) {
    const auto at_time = [t](const std::optional<Formula>& f) -> Field {
      if (!f) return 0;
      if (!f->uses("x") && !f->uses("y")) return (*f)(0, 0, t);
      return [value = *f, t](double x, double y) { return value(x, y, t); };
    };
    Exact exact{.u = at_time(formulas.u),
                .v = at_time(formulas.v),
                .has_velocity = formulas.u || formulas.v};
    if (formulas.is_level) {
      exact.level = at_time(formulas.surface);
    } else {
      exact.depth = at_time(formulas.surface);
    }
    return exact;
  };
}

Boundary exact_boundary(const Case& subject) {
  return Boundary::with_state([exact = subject.exact, bed = subject.problem.bed, now = Exact(),
                               when = -1.0](double x, double y, double t) mutable {
    if (t != when) now = exact(when = t);
    return State{std::max(now.level ? (*now.level)(x, y) - bed(x, y) : now.depth(x, y), 0.0),
                 now.u(x, y), now.v(x, y)};
  });
}

void manufacture(Case& subject, const Manufactured& formulas, const std::string& place,
                 bool trusted) {
  Problem& problem = subject.problem;
  const Grid& grid = problem.grid;
  const Span span{{grid.x.edge(0), grid.y.edge(0), 0},
                  {grid.x.edges().back(), grid.y.edges().back(), subject.end_time}};
  const auto shared = std::make_shared<Graph>();
  Graph& graph = *shared;
  const auto read = [&](const std::optional<Formula>& formula) {
    if (!formula) return graph.number(0);
    const std::size_t known = graph.conditions.size();
    graph.visit(span.at({0.53, 0.47, 0.51}));
    const Expression e = graph.read(formula->text(), problem.gravity);
    if (trusted) return e;
    constexpr const char* kink =
        "must be smooth to be manufactured, but has a kink, a jump or a pole";
    for (std::size_t k = known; k < graph.conditions.size(); ++k)
      require_positive(graph, graph.conditions[k], span, formula->place(), kink);
    span.sample(7, 3, [&](const GraphPoint& share) {
      const GraphPoint p = span.at(share);
      graph.visit(p);
      if (!(std::abs(graph[e] - (*formula)(p[0], p[1], p[2])) <= 1e-9 * (1 + std::abs(graph[e]))))
        refuse(formula->place(), fmt::format("{} near {}", kink, point_name(p)));
    });
    return e;
  };
  const Expression z = read(formulas.bed), surface = read(formulas.exact.surface),
                   u = read(formulas.exact.u), v = read(formulas.exact.v),
                   coefficient = read(formulas.friction),
                   h = formulas.exact.is_level ? surface - z : surface;
  if (!trusted) {
    require_positive(graph, h, span, place,
                     "the depth must stay positive, but the formulas are dry");
    require_fitting_sides(graph, {h, u, v, z}, problem.boundaries, span, place);
  }

  // S_h = h_t + div(h u), and S_hu = u S_h + h (u_t + u . grad u + g grad(h + z)) + friction.
  const auto d = [&](Expression e, std::size_t variable) { return graph.derivative(e, variable); };
  const Expression mass = d(h, 2) + d(h * u, 0) + d(h * v, 1);
  const Expression brake =
      braking(graph, problem, coefficient, h, graph.make(Op::sqrt, u * u + v * v));
  const auto momentum = [&](Expression w, std::size_t axis) {
    const Expression level = formulas.exact.is_level ? surface : h + z;
    return w * (mass + brake) + h * (d(w, 2) + u * d(w, 0) + v * d(w, 1) +
                                     graph.number(problem.gravity) * d(level, axis));
  };
  const Expression east = momentum(u, 0), north = momentum(v, 1);
  subject.source_formulas = {graph.text(mass), graph.text(east), graph.text(north)};
  graph.conditions.push_back(h);
  problem.sources.rates = [shared, mass, east, north, place](double x, double y, double t) {
    shared->visit({x, y, t});
    for (const Expression condition : shared->conditions) {
      if (!((*shared)[condition] > 0))
        refuse(place, "the formulas have a kink or a dry point near " + point_name({x, y, t}));
    }
    return Rates{(*shared)[mass], (*shared)[east], (*shared)[north]};
  };
}

}  // namespace shoal::verification
