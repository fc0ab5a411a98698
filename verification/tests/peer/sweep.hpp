// The flux and the bed's force along one row or column: collocated finite volumes with the
// hydrostatic reconstruction of Audusse et al. (2004).
#pragma once

#include "flux.hpp"
#include "task.hpp"

namespace peer {

struct Rates {
  State change;                   // of h, h u and h v, per second
  std::vector<double> crossings;  // per second: the fastest wave over the width, summed on the axes
};

class Sweep {
 public:
  Sweep(const Task& task, Index axis);

  // Adds this axis' terms.
  void add(const State& state, Moment now, Rates& rates);

 private:
  static constexpr Index nobody = ~Index{0};

  // One cell of the line in hand. Of each pair, the first is the low side's.
  struct Slot {
    Index cell = 0;
    double width = 0, bed = 0;
    std::array<Index, 2> neighbours{};  // nobody, at a side or a solid
    Water mean;
    std::array<Water, 2> faces;
    double rise = 0;  // of the bed, from the centre to the high face
    double speed = 0;
  };

  void load(const State& state, Index line);
  double limited(double below, double above) const;
  void reconstruct(Slot& slot) const;
  void exchange(Slot& low, Slot& high, State& change) const;
  void close(Slot& slot, Index line, bool high, Moment now, State& change) const;
  void deposit(Slot& slot, double outward, const Flux& flux, double h, double width,
               State& change) const;
  bool blocked(const Slot& slot) const;

  const Task& task_;
  Index axis_;
  bool periodic_;
  std::vector<Slot> slots_;
};

}  // namespace peer
