#include "scheme/detail/discretise.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <string>

#include "scheme/detail/side_kinds.hpp"

namespace shoal::detail {
namespace {

constexpr int max_threads = 4096;

void require(bool holds, const std::string& what, const char* rule, double value) {
  if (!holds || !std::isfinite(value))
    throw std::invalid_argument(what + " must be " + rule + ", not " + shown(value));
}

[[gnu::cold]] void refuse_cell(const char* name, bool may_be_negative, double value, double x,
                               double y) {
  require(false, std::string(name) + " in the cell at (" + shown(x) + ", " + shown(y) + ")",
          may_be_negative ? "finite" : "zero or more", value);
}

bool is_zero(const Field& field) { return field.is_constant() && field(0, 0) == 0; }

std::string name_of(const Boundary& part, std::size_t axis, bool high) {
  std::string name = std::string("the ") + side_name(axis, high) + " boundary";
  if (std::isfinite(part.from)) name += " from " + shown(part.from, 10);
  if (std::isfinite(part.to)) name += " to " + shown(part.to, 10);
  return name;
}

void validate(const Boundary& part, const std::string& name) {
  using Kind = Boundary::Kind;
  if (((gives_level(part.kind) || part.kind == Kind::wave) && !part.level) ||
      (gives_discharge(part.kind) && !part.discharge)) {
    throw std::invalid_argument(name + " lacks its level or discharge");
  }
  if (part.kind == Kind::flow && !part.flow) throw std::invalid_argument(name + " lacks its flow");
  if (part.kind == Kind::given && !part.state)
    throw std::invalid_argument(name + " lacks its state");
  if (part.kind == Kind::slope) require(part.slope > 0, name + "'s slope", "positive", part.slope);
  for (const double time : part.times) require(true, name + "'s times", "finite", time);
  for (const double place : part.places) require(true, name + "'s places", "finite", place);
  require(part.outside.h >= 0, name + "'s depth", "zero or more", part.outside.h);
  require(true, name + "'s velocity", "finite", part.outside.u + part.outside.v);
  require(true, name + "'s still level", "finite", part.still.value_or(0));
}

void validate(const Boundaries& boundaries) {
  using Kind = Boundary::Kind;
  for (const std::size_t axis : {X, Y}) {
    for (const bool high : {false, true}) {
      const Boundary& side = boundary_at(boundaries, axis, high);
      const auto refuse = [&](const Boundary& part, const std::string& cause) {
        throw std::invalid_argument(name_of(part, axis, high) + cause);
      };
      if (side.kind == Kind::periodic &&
          boundary_at(boundaries, axis, !high).kind != Kind::periodic)
        refuse(side,
               std::string(" is periodic, but the ") + side_name(axis, !high) + " one is not");
      if (std::isfinite(side.from) || std::isfinite(side.to))
        refuse(side, " has ends, which only one of a side's parts may have");
      for (const Boundary& part : parts_of(side)) {
        validate(part, name_of(part, axis, high));
        if (&part == &side) continue;
        if (part.kind == Kind::periodic || part.kind == Kind::far_field || part.kind == Kind::parts)
          refuse(part, " is of a kind that only a whole side can have");
        if (!(part.from < part.to)) refuse(part, " must end after it starts");
        for (const Boundary* other = side.parts.data(); other != &part; ++other) {
          if (other->from < part.to && part.from < other->to)
            refuse(part, " overlaps " + name_of(*other, axis, high));
        }
      }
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

// A level, an inlet or an outlet that has no water cell would act as a wall.
void require_water_at_sides(const Setup<double>& setup) {
  using Kind = Boundary::Kind;
  const Grid grid = setup.grid();
  for (const std::size_t axis : {X, Y}) {
    for (const bool high : {false, true}) {
      const Boundary& side = boundary_at(setup.boundaries, axis, high);
      if (!sets_flux(side.kind)) continue;
      const std::vector<Gap> gaps = setup.gaps(grid, axis, high);
      int index = -1;
      for (const Boundary& part : parts_of(side)) {
        ++index;
        const auto refuse = [&](const char* cause) {
          throw std::invalid_argument(name_of(part, axis, high) + cause);
        };
        if (part.kind == Kind::wall) continue;
        if (part.kind == Kind::slope && !setup.drag)
          refuse(" has a slope, but without friction there is no normal depth");
        if (std::ranges::count(gaps, index, &Gap::part) == 0)
          refuse(" has no cell of its own: it is off the grid, or needs a finer mesh");
        const auto wet = [&](const Gap& gap) { return gap.part == index && gap.is_open(); };
        if (part.kind == Kind::open || part.kind == Kind::given || std::ranges::any_of(gaps, wet))
          continue;
        refuse(
            " has no water cell: every cell along it is solid or NODATA. Cut the grid to the "
            "valid terrain, set \"behind_nodata\", or use a finer mesh if the opening is narrow");
      }
    }
  }
}

void take_mask(const Problem& p, Setup<double>& setup) {
  using Kind = Boundary::Kind;
  const Kind edge = p.mask.edge;
  if (edge != Kind::wall && edge != Kind::open && edge != Kind::free)
    throw std::invalid_argument("the mask's edge must be a wall, open or free");
  if (edge == Kind::wall && !p.mask.sides_behind) return;
  setup.masked = [&p, solid = setup.solid](int i, int j) {
    return p.mask.outside.on_cell(p.grid, i, j, Sampling::point) != 0 && solid(i, j);
  };
  setup.behind_mask = p.mask.sides_behind;
  setup.mask_edge = edge;
}

}  // namespace

std::string shown(double value, int digits) {
  std::array<char, 32> text{};
  return {text.data(),
          std::to_chars(text.begin(), text.end(), value, std::chars_format::general, digits).ptr};
}

void validate(const Settings& s) {
  require(s.zeta >= 0, "zeta", "zero or more", s.zeta);
  require(s.floor >= 0, "the floor", "zero or more", s.floor);
  require(s.zeta_plus >= 0 && s.zeta_plus <= 2, "zeta+", "from 0 to 2", s.zeta_plus);
  require(s.zeta_minus >= 0 && s.zeta_minus <= 2, "zeta-", "from 0 to 2", s.zeta_minus);
  require(s.threads >= 0 && s.threads <= max_threads, "the number of threads", "from 0 to 4096",
          s.threads);
  if ((s.limiter && s.limiter_function) || (s.velocity_limiter && s.velocity_limiter_function))
    throw std::invalid_argument("a limiter is given both by its name and as a function");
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
      if (!std::isfinite(value) || (value < 0 && !may_be_negative))
        refuse_cell(name, may_be_negative, value, grid.x.centre(i), grid.y.centre(j));
      return std::isnormal(value) ? value : 0.0;  // never -0, or what a step would flush
    };
  };
  const auto at_centre = [&grid](const Field& field) {
    return [&](int i, int j) { return field(grid.x.centre(i), grid.y.centre(j)); };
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
    if (is_zero(field)) return;
    if (setup.drag) throw std::invalid_argument("a problem has only one law of friction");
    setup.friction = law;
    setup.drag = [=, value = checked(name, false, at_centre(field))](int i, int j) {
      const double drag = drag_of(value(i, j));
      require(std::isfinite(drag_scale * drag), name, "positive", value(i, j));
      return drag;
    };
  };
  const double g = p.gravity;
  take_law(p.manning, "Manning's n", Friction::manning, [g](double n) { return g * n * n; });
  take_law(p.chezy, "Chezy's C", Friction::quadratic, [g](double c) { return g / (c * c); });
  take_law(p.darcy, "Darcy-Weisbach's f", Friction::quadratic, [](double f) { return f / 8; });
  take_law(p.linear, "the linear friction", Friction::linear, [](double rate) { return rate; });
  take_mask(p, setup);
  require_water_at_sides(setup);

  setup.sources = p.sources;
  validate(p.sources);
  if (!is_zero(p.sources.steady)) {
    setup.steady_source = checked("the steady source", true, [&p](int i, int j) {
      return p.sources.steady.on_cell(p.grid, i, j, Sampling::mean);
    });
  }
  if (p.level) {
    const auto level = checked("the initial level", true, [&p](int i, int j) {
      return p.level->on_cell(p.grid, i, j, p.sampling);
    });
    setup.depth = [level, bed = at_centre(p.bed)](int i, int j) {
      const double depth = level(i, j) - bed(i, j);
      return depth < std::numeric_limits<double>::min() ? 0.0 : depth;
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
  for (const std::size_t axis : {X, Y}) {
    if (is_zero(axis == X ? p.u : p.v)) setup.velocity[axis] = [](int, int) { return 0.0; };
  }
  return setup;
}

}  // namespace shoal::detail
