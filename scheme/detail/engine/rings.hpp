// The few rows that a thread keeps of each thing that a stage computes.
#pragma once

#include <array>
#include <cstdint>

#include "scheme/detail/engine/plane.hpp"

namespace shoal::detail {

template <class T>
class Rings {
 public:
  static constexpr int step_rows = 16;  // more than lie between the first stage and the last

  explicit Rings(int width) : scratch_(width, all_rows, 0) {}

  // Gives a stage its rings, in the block's columns, and its input. Call it for each in turn.
  void bind(Stage<T>& s, const Stage<T>* before, bool segregated) {
    origin_ = s.origin;
    if (before == nullptr) {
      used_ = 0;
      // Those of one row are used up at once, so all stages share them.
      for (Rows<T>& row : single_) row = ring(1);
    }
    const int flux_rows = s.robust ? 4 : 2;
    s.mass_flux = {ring(flux_rows), ring(flux_rows)};
    s.normal_flux = {single_[0], ring(2)};
    s.tangential_flux = {single_[1], ring(2)};
    s.stress = s.face_decay = {single_[2], single_[3]};
    s.raised = single_[4];
    s.allowed = ring(2);
    s.gained = ring(2);
    // The first stage writes these. The last reads the first, and only the predictors the second.
    s.cell_resistance = before ? before->cell_resistance : ring(step_rows);
    s.cell_loss = before ? before->cell_loss : ring(state_rows);
    for (const auto rows :
         {&Stage<T>::contact, &Stage<T>::ledge, &Stage<T>::handed, &Stage<T>::passed})
      s.*rows = before ? before->*rows : std::array{ring(step_rows), ring(step_rows)};
    // These are read in their own row alone, and the last stage is at most seven behind the first.
    for (const auto rows : {&Stage<T>::mixing, &Stage<T>::pull, &Stage<T>::speed, &Stage<T>::drag})
      s.*rows = before ? before->*rows : std::array{ring(state_rows), ring(state_rows)};
    s.in = before ? before->out : s.start;
    if (!s.last) s.out = {ring(state_rows), {ring(state_rows), ring(state_rows)}};
    s.depth = s.last ? ring(2) : s.out.h;  // `out` has no room for the rim of the last stage
    s.pressure_depth = s.robust ? ring(2) : segregated ? s.depth : s.in.h;
  }

  // A copy of a stage whose mass fluxes and `handed` are its own. Call it after the last bind().
  Stage<T> with_own_fluxes(Stage<T> s) {
    s.mass_flux = {ring(1), ring(2)};
    s.handed = {ring(1), ring(1)};
    return s;
  }

 private:
  static constexpr int state_rows = 8;  // a stage reads seven rows of its input at once
  static constexpr int all_rows = 10 + 3 * 18 + 2 + 15 * state_rows + 9 * step_rows;

  Rows<T> ring(int rows) {
    T** const table = &table_.at(static_cast<std::size_t>(used_));
    for (int row = 0; row < rows; ++row) {
      const auto address = reinterpret_cast<std::uintptr_t>(scratch_[used_++]) -
                           static_cast<std::size_t>(origin_) * sizeof(T);
      table[row] = reinterpret_cast<T*>(address);  // NOLINT(performance-no-int-to-ptr)
    }
    return {table, rows - 1};
  }

  Plane<T> scratch_;
  std::array<T*, all_rows> table_{};
  std::array<Rows<T>, 5> single_;
  int origin_ = 0, used_ = 0;
};

}  // namespace shoal::detail
