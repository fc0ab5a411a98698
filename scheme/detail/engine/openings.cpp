// Finds the openings, and measures the cells behind them.
#include "scheme/detail/engine/openings.hpp"

namespace shoal::detail {
namespace {

using Kind = Boundary::Kind;
using Water = Opening::Water;

// The site has the grid's indices.
Opening opening_at(const Site& site, const Boundary& boundary, const Gap& gap,
                   const InitialCell& calm, const Setup<double>& setup, const Grid& grid) {
  const std::size_t axis = site.axis;
  const Axis &normal = axis == X ? grid.x : grid.y, &along = axis == X ? grid.y : grid.x;
  const auto width = [&](int n) {
    return setup.widths[axis][static_cast<std::size_t>(site.inner(n))];
  };
  Opening o{.site = site, .kind = boundary.kind, .width = width(0), .slope = boundary.slope};
  o.recessed = site.cell != (site.high ? normal.cells() - 1 : 0);
  o.length = setup.widths[1 - axis][static_cast<std::size_t>(site.along)];
  o.face = {1 - axis, {}, o.length + gap.before + gap.after};
  o.face.start[axis] = normal.edge(site.face());
  o.face.start[1 - axis] = along.edge(site.along) - gap.before;
  if (setup.drag) o.drag = std::apply(setup.drag, site.place(site.cell));

  std::array<InitialCell, 3> cells;
  for (int n = 0; n < 3 && setup.is_water(site.place(site.inner(n))); ++n) {
    cells[static_cast<std::size_t>(n)] = initial_cell(setup, site.place(site.inner(n)));
    if (n > 0) o.reach[n > 1 ? 1 : 0] = width(0) / (width(n - 1) + width(n));
  }
  const auto& [last, second, third] = cells;
  o.bed = last.bed;
  o.first_depth = last.h;
  o.inner_beds = {second.bed, third.bed};
  o.bed_rise = o.rise(last.bed, second.bed, third.bed);

  const auto lake = [&](double level) -> Water {
    const double h = level - o.bed;
    if (!(h > 0)) return {o.bed + std::min(o.bed_rise, 0.0)};
    return {level, h + scalar::limited_rise(-o.bed_rise, h)};
  };
  o.still = lake(o.bed);
  o.first = lake(last.level());
  if (last.velocity != std::array{0.0, 0.0}) {  // a stream goes on as it comes
    const bool wet = second.h > 0 && third.h > 0;
    o.first = {last.level() + (wet ? o.rise(last.level(), second.level(), third.level()) : 0),
               last.h + scalar::limited_rise(o.rise(last.h, second.h, third.h), last.h),
               site.outward(last.velocity[axis]), last.velocity[1 - axis]};
    // The discharge is continued from the inner face, whose velocity the last cell has.
    const auto q = [&](const InitialCell& cell) {
      return cell.h * site.outward(cell.velocity[axis]);
    };
    const double inner = o.first.out * std::lerp(last.h, second.h, o.reach[0]);
    if (2 * std::min(last.h, second.h) > std::max(last.h, second.h))
      o.first.out =
          (inner + (wet ? scalar::minmod(2 * (inner - q(second)), q(second) - q(third)) : 0)) /
          o.first.h;
  }
  if (is_open(o.kind)) o.still = o.first;
  if (is_open(o.kind) && calm.h > 0) {
    o.still = calm.keeps_depth ? Water{o.bed + o.bed_rise + calm.h, calm.h} : lake(calm.level());
    o.still.out = site.outward(calm.velocity[axis]);
    o.still.along = calm.velocity[1 - axis];
  }
  if (o.kind == Kind::wave && boundary.still) o.still = lake(*boundary.still);
  if (const auto [h, u, v] = boundary.outside; o.kind == Kind::far_field)
    o.still = {0, h, site.outward(axis == X ? u : v), axis == X ? v : u};
  o.given.fill(o.still);
  return o;
}

}  // namespace

Openings::Openings(const Setup<double>& setup, const Layout& layout, const CellTest& is_solid)
    : gravity_(setup.gravity), friction_(setup.friction) {
  const Grid grid = setup.grid();
  Backgrounds calm;
  for (const std::size_t side : {0U, 1U, 2U, 3U}) {
    const std::size_t axis = side / 2;
    const bool high = side % 2 == 1;
    const Extent &cells = layout[axis], &lines = layout[1 - axis];
    const std::vector<Gap> gaps = setup.gaps(grid, axis, high);
    const auto add = [&](const Site& site, const Boundary& boundary, const Gap& gap) {
      const Site global{axis, high, cells.global(site.cell), lines.global(site.along)};
      const auto line = static_cast<std::size_t>(global.along);
      const bool has_calm = gap.is_open() && is_open(boundary.kind);
      if (has_calm && calm[side].empty()) calm = backgrounds(setup);
      Opening& o = all.emplace_back(opening_at(
          global, boundary, gap, has_calm ? calm[side][line] : InitialCell(), setup, grid));
      o.site = site;
      o.part = parts_.size();
      o.part_of_side = gap.part;
      o.recessed = o.recessed || !gap.is_open();
      o.near = cells.known().contains(site.cell) && lines.known().contains(site.along);
      o.owned = cells.owned().contains(site.cell) && lines.owned().contains(site.along);
      o.image = global.along != site.along + lines.first;
    };
    const Range known = lines.known(), each = known.hull({-lines.first, lines.total - lines.first});
    const auto gap_of = [&](int k) { return gaps[static_cast<std::size_t>(lines.global(k))]; };
    const auto parts = parts_of(boundary_at(setup.boundaries, axis, high));
    for (int part = 0; part < std::ssize(parts); ++part) {
      const Boundary& boundary = parts[static_cast<std::size_t>(part)];
      for (int k = each.begin; k < each.end; ++k) {
        if (const Gap gap = gap_of(k); gap.is_open() && gap.part == part)
          add({axis, high, gap.cell - cells.first, k}, boundary, gap);
      }
      add_part(boundary, side_name(setup.turned ? 1 - axis : axis, high));
    }

    const Boundary edge{setup.mask_edge};
    for (int k = known.begin; k < known.end && edge.kind != Kind::wall; ++k) {
      for (Site site{axis, high, cells.known().begin, k}; site.cell < cells.known().end;
           ++site.cell) {
        const auto [i, j] = site.place(site.inner(-1));
        if (is_solid(i, j) && !std::apply(is_solid, site.place(site.cell)) &&
            !cells.outside(site.inner(-1)) && cells.global(site.cell) != gap_of(k).cell &&
            setup.masked(layout[X].global(i), layout[Y].global(j)))
          add(site, edge, {});
      }
    }
    add_part(edge, "");
  }
  share_out(step_start, nullptr);
}

// It has the openings that no part has yet.
void Openings::add_part(const Boundary& boundary, const char* side) {
  const std::size_t begin = parts_.empty() ? 0 : parts_.back().end;
  if (begin == all.size()) return;
  Part& part = parts_.emplace_back(Part{boundary, side, begin, all.size()});
  std::ranges::sort(part.boundary.places);
  sums_.resize(2 * parts_.size());
  std::vector<const Opening*> own;
  for (const Opening& o : of(part)) {
    if (!o.image) own.push_back(&o);
    part.lowest_bed = std::min(part.lowest_bed, o.bed);
    part.rough = part.rough && o.drag > 0;
  }
  if (!is_shared(boundary.kind)) return;
  part.middle = own[own.size() / 2]->face;
  for (const Opening* o : own) {
    part.quantum += 0x1p-36 * o->face.length;  // 2^53 of them are 131 km deep
    if (o->bed == part.lowest_bed) part.lowest_width += o->face.length;
  }
  for (const Opening* o : own) tally(*o, o->first_depth, o->first.out);
}

}  // namespace shoal::detail
