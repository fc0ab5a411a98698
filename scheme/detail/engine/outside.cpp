// The water beyond the open sides: the initial state along them, without the humps that touch them.
#include "scheme/detail/engine/openings.hpp"

namespace shoal::detail {
namespace {

using Place = std::array<int, 2>;

double miss(const InitialCell& calm, const InitialCell& cell) {
  return std::abs(calm.keeps_depth ? calm.h - cell.h : calm.level() - cell.level());
}

// How far the water differs from a cell's within a tenth of each axis, up to a shore. A stream down
// a slope keeps its depth, and any other water its level.
double unevenness(const Setup<double>& setup, Place place, InitialCell& cell) {
  std::array<double, 2> most{};
  for (const std::size_t way : {0U, 1U, 2U, 3U}) {
    Place p = place;
    for (std::size_t n = 0; n < std::max<std::size_t>(1, setup.widths[way / 2].size() / 10); ++n) {
      p[way / 2] += way % 2 == 0 ? -1 : 1;
      const InitialCell other = initial_cell(setup, p);
      if (other.h == 0) break;
      most = {std::max(most[0], std::abs(other.level() - cell.level())),
              std::max(most[1], std::abs(other.h - cell.h))};
    }
  }
  cell.keeps_depth = cell.velocity != std::array{0.0, 0.0} && most[1] < most[0];
  return most[cell.keeps_depth ? 1 : 0];
}

struct Link {
  InitialCell cell, *background;
  double uneven = HUGE_VAL;  // known at corners and shores
};

// Those are calm if the water near them varies by under 1 % of its range. Between two calm ones
// that agree, the background is theirs.
void find_backgrounds(std::span<const Link> ring) {
  // In water at rest that is nowhere so calm, the calmest counts, if it varies by under 10 %.
  const auto rank = [](const Link& link) { return std::pair(link.uneven, link.cell.level()); };
  const Link calmest = std::ranges::min(ring, {}, rank);
  double range = 0;
  for (const Link& link : ring) range = std::max(range, miss(calmest.cell, link.cell));
  const bool rests = calmest.cell.velocity == std::array{0.0, 0.0};
  std::vector<std::size_t> calm;
  for (std::size_t k = 0; k < ring.size(); ++k) {
    if (ring[k].uneven <= std::clamp(rests ? calmest.uneven : 0, 0.01 * range, 0.1 * range))
      calm.push_back(k);
  }
  for (std::size_t n = 0; n < calm.size(); ++n) {
    const std::size_t from = calm[n], to = calm[(n + 1) % calm.size()];
    const auto [a, b] = std::ranges::minmax(ring[from], ring[to], {}, rank);
    if (miss(a.cell, b.cell) > 0.01 * range) continue;
    for (std::size_t k = (from + 1) % ring.size(); k != to; k = (k + 1) % ring.size()) {
      // A hump on a stream changes its discharge. A backwater does not, and stays as it is.
      const InitialCell& own = ring[k].cell;
      const double speed = std::hypot(a.cell.velocity[X], a.cell.velocity[Y]);
      const double more = own.h * std::hypot(own.velocity[X], own.velocity[Y]) - a.cell.h * speed;
      if (miss(a.cell, own) > 1e-12 * (own.h + std::abs(own.bed)) &&
          std::abs(more) >= speed * std::abs(own.h - a.cell.h) / 2)
        *ring[k].background = a.cell;
    }
  }
}

}  // namespace

InitialCell initial_cell(const Setup<double>& setup, Place place) {
  if (!setup.is_water(place)) return {};
  InitialCell cell{std::apply(setup.depth, place), std::apply(setup.bed, place)};
  for (std::size_t a = 0; a < 2 && cell.h > 0; ++a) {
    Place before = place, after = place;
    --before[a];
    ++after[a];
    const bool low = setup.is_water(before), high = setup.is_water(after);
    const auto on = [&](bool own) { return std::apply(setup.velocity[a], own ? place : after); };
    if (low || high) cell.velocity[a] = (on(low) + on(!high)) / 2;
  }
  return cell;
}

// The cells along the sides form a ring. Each wet stretch of it is taken alone, as a ring too.
Backgrounds backgrounds(const Setup<double>& setup) {
  std::vector<Link> ring;
  Backgrounds all;
  for (const std::size_t side : {2U, 1U, 3U, 0U}) {  // anticlockwise
    const std::size_t axis = side / 2, first = ring.size(), count = setup.widths[1 - axis].size();
    const int cell = side % 2 == 0 ? 0 : static_cast<int>(setup.widths[axis].size()) - 1;
    const auto place = [&](std::size_t k) {
      return Site{axis, false, 0, static_cast<int>(k)}.place(cell);
    };
    all[side].resize(count);
    for (std::size_t k = 0; k < count; ++k)
      ring.push_back({initial_cell(setup, place(k)), &all[side][k]});
    const std::span line = std::span(ring).subspan(first);
    for (std::size_t k = 0; k < count; ++k) {
      if (line[k].cell.h > 0 &&
          (k == 0 || k + 1 == count || line[k - 1].cell.h * line[k + 1].cell.h == 0))
        line[k].uneven = unevenness(setup, place(k), line[k].cell);
    }
    if (side % 3 == 0) std::ranges::reverse(line);
  }
  const auto dry = [](const Link& link) { return link.cell.h == 0; };
  std::rotate(ring.begin(), std::ranges::find_if(ring, dry), ring.end());
  for (auto from = ring.begin(); (from = std::find_if_not(from, ring.end(), dry)) != ring.end();) {
    const auto first = std::exchange(from, std::find_if(from, ring.end(), dry));
    find_backgrounds({first, from});
  }
  return all;
}

}  // namespace shoal::detail
