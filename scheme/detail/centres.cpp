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

}  // namespace shoal::detail
