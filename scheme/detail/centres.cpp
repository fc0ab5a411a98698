#include "scheme/detail/centres.hpp"

#include "scheme/detail/engine/engine.hpp"

namespace shoal::detail {
namespace {

// Calls visit(j, columns, u, v) for the chunks wanted(j) of a box within a strip. The fluxes are
// those of a last stage, were `state` its input.
template <class Wanted, class Visit>
void for_centres(const Engine<double>& engine, const Unknowns<double>& state, int strip,
                 const Box& box, const Wanted& wanted, const Visit& visit) {
  thread_local Rings<double> rings(widest_strip);
  Stage<double> s = engine.view(strip, state);
  rings.bind(s, nullptr, false);
  const Passes<double>& pass = engine.passes();
  const Runs cells(all_chunks, s.origin, box[X]), faces(all_chunks, s.origin, box[X].grown(0, 1));
  std::array<Chunks, 3> rows{};  // from j on
  Chunks rough = all_chunks;
  for (int j = box[Y].begin - 2; j < box[Y].end; ++j) {
    rows = {rows[1], rows[2], j + 2 < box[Y].end ? wanted(j + 2) : 0};
    if (s.robust) {
      const Runs next = faces.among(widened(rows[0] | rows[1] | rows[2]));
      const Chunks below = std::exchange(rough, pass.find_rough(s, j + 1, next));
      s.near_solid = engine.domain().near_solid(strip, j + 1);
      pass.contact(s, j + 1, next, rough);
      const Runs some = faces.among(widened(rows[0] | rows[1]));
      s.near_solid = engine.domain().near_solid(strip, j);
      pass.robust[2].mass_flux(s, j, some, below | rough | s.near_solid);
      engine.sides().set_fluxes(s, j, some, step_start);
    }
    pass.centre(s, j, cells.among(rows[0]));
    for (Runs runs = cells.among(rows[0]); !runs.empty();)
      visit(j, runs.take(), s.handed[X][j], s.handed[Y][j]);
  }
}

}  // namespace

std::array<double, 2> centre_velocity(const Engine<double>& engine, bool before, int i, int j) {
  struct Piece {
    std::uint64_t stamp = 0;
    Box box;
    std::array<std::array<double, 2>, widest_strip> velocities;
  };
  thread_local std::array<Piece, 2> pieces;
  Piece& piece = pieces.at(before ? 1 : 0);
  const Strips& strips = engine.domain().strips;
  if (piece.stamp != engine.stamp() || !piece.box[X].contains(i) || !piece.box[Y].contains(j)) {
    const int count = i == piece.box[X].end && piece.box[Y].contains(j) ? strips.width : max_lanes;
    piece.stamp = engine.stamp();
    piece.box = {Range{i, i + count}.within(strips.columns(i / strips.width)), Range{j, j + 1}};
    for_centres(
        engine, before ? engine.other_state() : engine.state(), i / strips.width, piece.box,
        [](int) { return all_chunks; },
        [&](int, Range run, const double* u, const double* v) {
          for (int k = run.begin; k < run.end; ++k) piece.velocities.data()[k - i] = {u[k], v[k]};
        });
  }
  return piece.velocities.data()[i - piece.box[X].begin];
}

void raise_speeds(const Engine<double>& engine, double film, double* squares,
                  std::ptrdiff_t row_stride) {
  const Unknowns<double> state = engine.state();
  const std::ptrdiff_t step = engine.domain().turned ? row_stride : 1;
  engine.share_tiles([&](const Tile& tile, std::size_t /*thread*/) {
    const Range columns = engine.domain().strips.columns(tile.strip);
    const auto may_rise = [&](int j) {
      const double *u = state.velocity[X][j], *known = squares + j * row_stride;
      const double *south = state.velocity[Y][j], *north = state.velocity[Y][j + 1];
      Chunks found = 0, wet = engine.activity().wet(tile.strip, j);
      if (step != 1) return wet;
      for (Runs runs(wet, columns.begin, columns); !runs.empty();) {
        const Range run = runs.take();
        for (int first = run.begin; first < run.end; first += max_lanes) {
          std::uint64_t signs = 0;
          const int last = std::min(first + max_lanes, run.end);
#ifndef __clang__  // which warns where it cannot follow
#pragma omp simd reduction(| : signs)
#endif
          for (int i = first; i < last; ++i) {
            const double most = scalar::larger(u[i] * u[i], u[i + 1] * u[i + 1]) +
                                scalar::larger(south[i] * south[i], north[i] * north[i]);
            signs |=
                std::bit_cast<std::uint64_t>(known[i] - 4 * fastest_cell * fastest_cell * most);
          }
          found |= std::signbit(std::bit_cast<double>(signs)) ? chunk_at(first - columns.begin) : 0;
        }
      }
      return found;
    };
    for_centres(engine, state, tile.strip, {columns, tile.rows}, may_rise,
                [&](int j, Range run, const double* u, const double* v) {
                  const double* h = state.h[j];
                  double* known = squares + j * row_stride;
                  for (int i = run.begin; i < run.end; ++i) {
                    const double counts = h[i] > film ? 4 : 0;
                    known[i * step] =
                        scalar::larger(counts * (u[i] * u[i] + v[i] * v[i]), known[i * step]);
                  }
                });
  });
}

}  // namespace shoal::detail
