#include "scheme/detail/centres.hpp"

#include "scheme/detail/engine/engine.hpp"

namespace shoal::detail {

std::array<double, 2> centre_velocity(const Engine<double>& engine, bool before, int i, int j) {
  struct Piece {
    std::uint64_t stamp = 0;
    Box box;
    std::array<std::array<double, 2>, widest_strip> velocities;
  };
  thread_local std::array<Piece, 2> pieces;
  Piece& piece = pieces.at(before ? 1 : 0);
  const Strips& strips = engine.domain().strips;
  if (piece.stamp == engine.stamp() && piece.box[X].contains(i) && piece.box[Y].contains(j))
    return piece.velocities.data()[i - piece.box[X].begin];

  const int strip = i / strips.width;
  const int count = i == piece.box[X].end && piece.box[Y].contains(j) ? strips.width : max_lanes;
  const Range columns = Range{i, i + count}.within(strips.columns(strip));
  thread_local Rings<double> rings(widest_strip);
  Stage<double> s = engine.view(strip, before ? engine.other_state() : engine.state());
  rings.bind(s, nullptr, false);
  // The fluxes are those of a last stage, were the state its input.
  const Passes<double>& pass = engine.passes();
  const Runs faces(all_chunks, s.origin, columns.grown(0, 1));
  for (int row = j - 1; row <= j + 1 && s.robust; ++row) {
    s.near_solid = engine.domain().near_solid(strip, row);
    pass.contact(s, row, faces, all_chunks);
  }
  for (int row = j - 1; row <= j && s.robust; ++row) {
    s.near_solid = engine.domain().near_solid(strip, row);
    pass.robust[2].mass_flux(s, row, faces, all_chunks);
    engine.sides().set_fluxes(s, row, faces, step_start);
  }
  pass.centre(s, j, Runs(all_chunks, s.origin, columns));
  piece.stamp = engine.stamp();
  piece.box = {columns, Range{j, j + 1}};
  for (int k = columns.begin; k < columns.end; ++k)
    piece.velocities.data()[k - i] = {s.handed[X][j][k], s.handed[Y][j][k]};
  return piece.velocities.front();
}

Chunks SpeedMap::may_rise(const Unknowns<double>& state, int j, Runs cells, int origin) const {
  if (strides[X] != 1) return all_chunks;
  const double *u = state.velocity[X][j], *known = squares + j * strides[Y];
  const double *h = state.h[j], *worst = hazards + j * strides[Y];
  const double *south = state.velocity[Y][j], *north = state.velocity[Y][j + 1];
  Chunks found = 0;
  while (!cells.empty()) {
    const Range run = cells.take();
    for (int first = run.begin; first < run.end; first += max_lanes) {
      __builtin_prefetch(known + strides[Y] + first);
      __builtin_prefetch(worst + strides[Y] + first);
      if (run.end - first < max_lanes) return found | chunk_at(first - origin);
      std::uint64_t signs = 0;
      for (std::ptrdiff_t k = 0, i = first; k < max_lanes; ++k, ++i) {
        const double most = 4 * fastest_cell * fastest_cell *
                            (scalar::larger(u[i] * u[i], u[i + 1] * u[i + 1]) +
                             scalar::larger(south[i] * south[i], north[i] * north[i]));
        signs |= std::bit_cast<std::uint64_t>(known[i] - most) |
                 std::bit_cast<std::uint64_t>(worst[i] - h[i] * h[i] * most);
      }
      found |= (signs >> 63U) << chunk_number(first - origin);
    }
  }
  return found;
}

void SpeedMap::raise(int j, Runs cells, const double* h, const double* u, const double* v) const {
  const SpeedMap map = *this;  // which no store can change
  double *const known = squares + j * strides[Y], *const worst = hazards + j * strides[Y];
  while (!cells.empty()) {
    const Range run = cells.take();
    for (std::ptrdiff_t i = run.begin; i < run.end; ++i) {
      const std::ptrdiff_t k = i * map.strides[X];
      const double square = map.square(h[i], u[i], v[i]);
      known[k] = scalar::larger(square, known[k]);
      worst[k] = scalar::larger(h[i] * h[i] * square, worst[k]);
    }
  }
}

void keep_speeds(Engine<double>& engine, SpeedMap map) {
  if (engine.domain().turned) std::swap(map.strides[X], map.strides[Y]);
  engine.speeds = map;
}

}  // namespace shoal::detail
