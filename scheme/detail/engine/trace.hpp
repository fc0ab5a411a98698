// Records the inside of a step, for checks of the scheme's identities.
#pragma once

#include <array>
#include <vector>

#include "scheme/detail/engine/engine.hpp"

namespace shoal::detail {

// Indices are local to the block. For each axis, entry (i, j) is about the low side of cell (i, j),
// for 0 <= i <= columns and 0 <= j <= rows. Fluxes are per unit length. Entries that belong only
// to a wall's or a side's own face are meaningless, and dry land may be left as it was.
template <class T>
struct StageTrace {
  struct Edges {
    Plane<T> flow, value;  // the mass flux through the edge, and the depth or velocity there
    Plane<T> flux;         // of momentum, with stabilisation and viscosity; not for `face`
  };
  struct Along {
    Edges face;        // the face between cells (i, j) and the one behind
    Edges normal;      // the dual edge through the centre of the cell behind; carries this axis's
                       // velocity
    Edges tangential;  // the dual edge through the cell's south-west corner; carries the other one
    Plane<T> velocity;
  };
  Plane<T> h;  // with `velocity`, the stage's input
  std::array<Along, 2> axis;
  Plane<T> new_h;  // its output
};

// Fills `stages()` during each step of the engine, for as long as it lives. Fluxes are copied from
// the running passes; face values and dual flows, which those never store, come from the same
// formulas on the same input.
template <class T>
class Trace {
 public:
  explicit Trace(Engine<T>& engine) : engine_(engine), stages_(engine.domain().footprint.stages) {
    const auto plane = [&] { return Plane<T>(engine.cells(X), engine.cells(Y), 1); };
    for (StageTrace<T>& stage : stages_) {
      stage.h = plane();
      stage.new_h = plane();
      for (auto& along : stage.axis)
        along = {{plane(), plane(), {}},
                 {plane(), plane(), plane()},
                 {plane(), plane(), plane()},
                 plane()};
    }
    engine.tap = [this](std::size_t index, const Stage<T>& stage, const Box& tile, int j) {
      using scalar::PaperFaces, scalar::RobustFaces;
      StageTrace<T>& out = stages_[index];
      for (const Limited what : {of_depth, of_velocity}) {
        with_limiter(engine_.limiters()[what], [&]<Limiter limiter>() {
          if (!stage.robust) return record<PaperFaces<limiter>>(out, stage, tile, j, what);
          if (index == 0) return record<RobustFaces<0>>(out, stage, tile, j, what);
          if (index == 1) return record<RobustFaces<1>>(out, stage, tile, j, what);
          record<RobustFaces<2, limiter>>(out, stage, tile, j, what);
        });
      }
    };
  }
  Trace(const Trace&) = delete;
  Trace& operator=(const Trace&) = delete;
  ~Trace() { engine_.tap = nullptr; }

  const std::vector<StageTrace<T>>& stages() const { return stages_; }

 private:
  // A tile writes the low sides of its cells, and the high sides at the end of the block.
  template <class Faces>
  void record(StageTrace<T>& out, const Stage<T>& s, const Box& tile, int j, Limited what) const {
    const int end = tile[X].end + (tile[X].end == engine_.cells(X) ? 1 : 0);
    const auto side = [&](const auto& at) {
      auto& to = out.axis[at.along];
      const auto put = [&](const Plane<T>& plane, const T& value) {
        plane.rows()[at.j][at.i] = value;
      };
      if (what == of_depth) {
        put(to.face.flow, at(s.mass_flux[at.along]));
        return put(to.face.value, Faces::depth(at, scalar::mass_crossing<Faces::points>(at)));
      }
      put(to.velocity, at(s.in.velocity[at.along]));
      const auto dual = [&](const auto& edges, const T& flow, const T& value, const Rows<T>& flux) {
        put(edges.flow, flow / 2);
        put(edges.value, value);
        put(edges.flux, at(flux) / 2);
      };
      const auto normal = scalar::normal_crossing<Faces::points>(at),
                 tangential = scalar::tangential_crossing<Faces::tangential_points>(at);
      dual(to.normal, normal.flow, Faces::normal(at, normal), s.normal_flux[at.along]);
      dual(to.tangential, tangential.flow, Faces::tangential(at, tangential),
           s.tangential_flux[at.along]);
    };
    for (int i = tile[X].begin; i < end; ++i) {
      if (tile[Y].contains(j + 1) || j + 1 == engine_.cells(Y))
        side(scalar::Place<T, T, Y, false, true>{s, i, j + 1});
      if (!tile[Y].contains(j)) continue;
      side(scalar::Place<T, T, X, false, true>{s, i, j});
      out.h[j][i] = s.in.h[j][i];
      out.new_h[j][i] = s.depth[j][i];
    }
  }

  Engine<T>& engine_;
  std::vector<StageTrace<T>> stages_;
};

}  // namespace shoal::detail
