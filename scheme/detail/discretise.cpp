#include "scheme/detail/discretise.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <stdexcept>
#include <string>

#include "scheme/detail/formulas/boundary.hpp"

namespace shoal::detail {
namespace {

constexpr int max_threads = 4096;

void require(bool holds, const std::string& what, const char* rule, double value) {
  if (!holds || !std::isfinite(value))
    throw std::invalid_argument(what + " must be " + rule + ", not " + shown(value));
}

void validate(const Boundaries& boundaries) {
  using Kind = Boundary::Kind;
  for (const std::size_t axis : {X, Y}) {
    for (const bool high : {false, true}) {
      const Boundary& side = boundary_at(boundaries, axis, high);
      const std::string name = std::string("the ") + side_name(axis, high) + " boundary";
      if (side.kind == Kind::periodic &&
          boundary_at(boundaries, axis, !high).kind != Kind::periodic) {
        throw std::invalid_argument(name + " is periodic, but the " + side_name(axis, !high) +
                                    " one is not");
      }
      if ((gives_level(side.kind) && !side.level) ||
          (gives_discharge(side.kind) && !side.discharge)) {
        throw std::invalid_argument(name + " lacks its level or discharge");
      }
      if (side.kind == Kind::given && !side.state)
        throw std::invalid_argument(name + " lacks its state");
      if (side.kind == Kind::slope)
        require(side.slope > 0, name + "'s slope", "positive", side.slope);
      for (const double time : side.times) require(true, name + "'s times", "finite", time);
      for (const double place : side.places) require(true, name + "'s places", "finite", place);
      require(side.outside.h >= 0, name + "'s depth", "zero or more", side.outside.h);
      require(true, name + "'s velocity", "finite", side.outside.u + side.outside.v);
    }
  }
}

void validate(const Sources& sources) {
  for (const double time : sources.times) require(true, "a source's times", "finite", time);
  for (const PointSource& point : sources.points) {
    if (!point.flow) throw std::invalid_argument("a point source lacks its flow");
    require(true, "a source's place", "finite", point.x + point.y);
    require(point.radius >= 0, "a source's radius", "zero or more", point.radius);
  }
}

// A level, a discharge or an outlet on a side that is solid all along would act as a wall.
void require_water_at_sides(const Setup<double>& setup) {
  for (const std::size_t axis : {X, Y}) {
    for (const bool high : {false, true}) {
      const auto cells = [&](std::size_t a) { return static_cast<int>(setup.widths[a].size()); };
      const int edge = high ? cells(axis) - 1 : 0;
      const Boundary::Kind kind = boundary_at(setup.boundaries, axis, high).kind;
      if (kind == Boundary::Kind::slope && !setup.drag) {
        throw std::invalid_argument(
            std::string("the ") + side_name(axis, high) +
            " boundary has a slope, but without friction there is no normal depth");
      }
      bool blocked = sets_flux(kind) && !is_open(kind);
      for (int k = 0; blocked && k < cells(1 - axis); ++k)
        blocked = axis == X ? setup.solid(edge, k) : setup.solid(k, edge);
      if (!blocked) continue;
      throw std::invalid_argument(std::string("the ") + side_name(axis, high) +
                                  " boundary has no water cell: every cell along it is solid or "
                                  "NODATA. Cut the grid to the "
                                  "valid terrain, or use a finer mesh if the opening is narrow");
    }
  }
}

}  // namespace

std::string shown(double value) {
  std::array<char, 32> text{};
  return {text.data(),
          std::to_chars(text.begin(), text.end(), value, std::chars_format::general, 6).ptr};
}

void validate(const Settings& s) {
  require(s.zeta >= 0, "zeta", "zero or more", s.zeta);
  require(s.floor >= 0, "the floor", "zero or more", s.floor);
  require(s.zeta_plus >= 0 && s.zeta_plus <= 2, "zeta+", "from 0 to 2", s.zeta_plus);
  require(s.zeta_minus >= 0 && s.zeta_minus <= 2, "zeta-", "from 0 to 2", s.zeta_minus);
  require(s.threads >= 0 && s.threads <= max_threads, "the number of threads", "from 0 to 4096",
          s.threads);
  if (s.dt) require(*s.dt > 0, "dt", "positive", *s.dt);
  if (s.cfl) require(*s.cfl > 0, "cfl", "positive", *s.cfl);
  if (s.max_dt) require(*s.max_dt > 0, "max_dt", "positive", *s.max_dt);
}

Setup<double> discretise(const Problem& p) {
  require(p.gravity > 0, "gravity", "positive", p.gravity);
  validate(p.boundaries);
  const Grid& grid = p.grid;
  const auto checked = [&grid](const char* name, bool may_be_negative, auto value_at) {
    return [=, &grid](int i, int j) {
      const double value = value_at(i, j);
      if (!std::isfinite(value) || (value < 0 && !may_be_negative)) {
        require(false,
                std::string(name) + " in the cell at (" + shown(grid.x.centre(i)) + ", " +
                    shown(grid.y.centre(j)) + ")",
                may_be_negative ? "finite" : "zero or more", value);
      }
      return value + 0.0;  // never -0
    };
  };
  const auto at_centre = [&grid](const Field& field) {
    return [&](int i, int j) { return field.on_cell(grid, i, j, Sampling::point); };
  };

  Setup<double> setup{};
  for (int i = 0; i < grid.x.cells(); ++i) setup.widths[X].push_back(grid.x.width(i));
  for (int j = 0; j < grid.y.cells(); ++j) setup.widths[Y].push_back(grid.y.width(j));
  setup.origin = {grid.x.edge(0), grid.y.edge(0)};
  setup.gravity = p.gravity;
  setup.boundaries = p.boundaries;
  setup.solid = [value = checked("`solid`", true, at_centre(p.solid))](int i, int j) {
    return value(i, j) != 0;
  };
  setup.bed = checked("the bed", true, at_centre(p.bed));
  const auto take_law = [&](const Field& field, const char* name, Friction law,
                            const auto& drag_of) {
    if (field.is_constant() && field(0, 0) == 0) return;
    if (setup.drag) throw std::invalid_argument("a problem has only one law of friction");
    setup.friction = law;
    setup.drag = [=, value = checked(name, false, at_centre(field))](int i, int j) {
      const double drag = drag_of(value(i, j));
      require(std::isfinite(drag), name, "positive", value(i, j));
      return drag;
    };
  };
  const double g = p.gravity;
  take_law(p.manning, "Manning's n", Friction::manning, [g](double n) { return g * n * n; });
  take_law(p.chezy, "Chezy's C", Friction::quadratic, [g](double c) { return g / (c * c); });
  take_law(p.darcy, "Darcy-Weisbach's f", Friction::quadratic, [](double f) { return f / 8; });
  take_law(p.linear, "the linear friction", Friction::linear, [](double rate) { return rate; });
  require_water_at_sides(setup);

  setup.sources = p.sources;
  validate(p.sources);
  if (!p.sources.steady.is_constant() || p.sources.steady(0, 0) != 0) {
    setup.steady_source = checked("the steady source", true, [&p](int i, int j) {
      return p.sources.steady.on_cell(p.grid, i, j, Sampling::mean);
    });
  }
  if (p.level) {
    const auto level = checked("the initial level", true, [&p](int i, int j) {
      return p.level->on_cell(p.grid, i, j, p.sampling);
    });
    setup.depth = [level, bed = at_centre(p.bed)](int i, int j) {
      return std::max(0.0, level(i, j) - bed(i, j));
    };
  } else {
    setup.depth = checked("the initial depth", false,
                          [&p](int i, int j) { return p.depth.on_cell(p.grid, i, j, p.sampling); });
  }

  // On a periodic side the dual cell is the two half cells at the ends of the axis.
  const auto on_face = [&p](std::size_t axis) {
    const bool wraps = boundary_at(p.boundaries, axis, false).kind == Boundary::Kind::periodic &&
                       p.sampling == Sampling::mean;
    return [&p, axis, wraps](int i, int j) {
      const Axis& along = axis == X ? p.grid.x : p.grid.y;
      const auto value = [&](int k) {
        return axis == X ? p.u.on_u_face(p.grid, k, j, p.sampling)
                         : p.v.on_v_face(p.grid, i, k, p.sampling);
      };
      const int k = axis == X ? i : j, n = along.cells();
      const double here = value(k);
      if (k > 0 || !wraps) return here;
      return here + (value(n) - here) * along.width(n - 1) / (along.width(n - 1) + along.width(0));
    };
  };
  setup.velocity = {checked("the initial u", true, on_face(X)),
                    checked("the initial v", true, on_face(Y))};
  return setup;
}

}  // namespace shoal::detail
