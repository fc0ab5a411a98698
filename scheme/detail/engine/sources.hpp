// The sources' values in the cells of a block and its halo, at the moments of a step.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <string>

#include "scheme/detail/engine/domain.hpp"

namespace shoal::detail {

// The water cells under a point source's disc, each with its share of the flow over its area.
struct Footing {
  int i, j;
  double density;
};
std::vector<Footing> footings_of(const PointSource& source, const Grid& grid,
                                 const std::function<bool(int, int)>& solid);

template <class T>
class SourceFields {
 public:
  struct Wet {
    Box box = {};
    double most = 0;
  };
  // At one moment. A cell's rate is `rain` and `water`, which has all the rest.
  struct Values {
    double rain = 0;
    Plane<T> water;
    std::array<Plane<T>, 2> push;
    std::vector<Wet> wet;
    std::vector<double> flows;  // of the points
  };

  SourceFields(const Setup<T>& setup, const Domain<T>& domain)
      : sources_(setup.sources),
        grid_(setup.grid()),
        domain_(domain),
        known_{domain.layout[X].known(), domain.layout[Y].known()} {
    if (setup.steady_source) {
      steady_ = domain.plane();
      for_water([&](int i, int j, int gi, int gj) {
        note(steady_wet_, i, j, steady_[j][i] = setup.steady_source(gi, gj));
      });
    }
    for (const PointSource& point : sources_.points) place(footings_of(point, grid_, setup.solid));
    const bool varies = everywhere() || !sources_.points.empty();
    for (Values& values : values_) {
      values.wet.reserve(1 + discs_.size());
      values.flows.resize(discs_.size());
      if (varies) values.water = domain.plane();
      for (Plane<T>& plane : values.push) {
        if (sources_.rates) plane = domain.plane();
      }
      if (varies && steady_.rows())
        for_water([&](int i, int j, int, int) { values.water[j][i] = steady_[j][i]; });
    }
  }

  // The uniform rain and the points' flows may be Simpson's mean over the `step` around `time`.
  void set_time(Moment moment, double time, std::optional<std::array<double, 2>> step = {}) {
    const auto value = [&](const Forcing& f, double x, double y) {
      const double middle = f(x, y, time);
      return finite(step ? simpson(f(x, y, step->front()), middle, f(x, y, step->back())) : middle,
                    time);
    };
    // Values that no other moment uses.
    std::size_t& slot = slots_[moment];
    for (std::size_t free = 0; std::ranges::count(slots_, slot) > 1; ++free) {
      if (std::ranges::count(slots_, free) == 0) slot = free;
    }
    Values& now = values_[slot];
    now.wet = {steady_wet_};
    now.rain = sources_.rain && sources_.uniform
                   ? value(sources_.rain, grid_.x.centre(0), grid_.y.centre(0))
                   : 0;
    if (now.rain > 0) now.wet.front().box = known_;
    const auto restart = [&](int i, int j) -> T& {
      return now.water[j][i] = steady_.rows() ? steady_[j][i] : T(0);
    };
    if (everywhere()) {
      for_water([&](int i, int j, int gi, int gj) {
        const double x = grid_.x.centre(gi), y = grid_.y.centre(gj);
        Rates rates = sources_.rates ? sources_.rates(x, y, time) : Rates();
        if (sources_.rain && !sources_.uniform) rates.h += sources_.rain(x, y, time);
        finite(rates.h + rates.hu + rates.hv, time);
        note(now.wet.front(), i, j, restart(i, j) += T(rates.h));
        if (!sources_.rates) return;
        now.push[X][j][i] = T(rates.hu);
        now.push[Y][j][i] = T(rates.hv);
      });
    } else {
      for (const auto& cells : discs_) {
        for (const Footing& cell : cells) restart(cell.i, cell.j);
      }
    }
    for (std::size_t k = 0; k < discs_.size(); ++k) {
      const PointSource& point = sources_.points[k];
      const double flow = now.flows[k] = value(point.flow, point.x, point.y);
      Wet& wet = now.wet.emplace_back();
      for (const Footing& cell : discs_[k]) note(wet, cell.i, cell.j, T(flow * cell.density));
      for (const Footing& cell : discs_[k]) now.water[cell.j][cell.i] += T(flow * cell.density);
    }
  }
  void copy_time(Moment from, Moment to) {
    if (to == step_start) last_start_ = slots_[to];
    slots_[to] = slots_[from];
  }

  // A predictor needs no values of its own.
  void bind(Stage<T>& stage, Moment moment) const {
    const Values& now = values_[slots_[moment == step_third ? step_middle : moment]];
    stage.rain = T(now.rain);
    stage.source = now.water.rows() ? now.water.rows() : steady_.rows();
    stage.push = {now.push[X].rows(), now.push[Y].rows()};
    stage.sources_momentum = stage.source || now.rain < 0;
  }

  // Calls visit(box, m/s) for the regions that gain water in the step, with the most that they
  // gain.
  template <class F>
  void for_gains(const F& visit) const {
    for (const Moment moment : {step_start, step_middle, step_end}) {
      const Values& now = values_[slots_[moment]];
      for (const Wet& wet : now.wet) {
        if (!wet.box[X].empty()) visit(wet.box, wet.most + std::max(now.rain, 0.0));
      }
    }
  }

  // Whether a function is asked in every cell.
  bool everywhere() const { return sources_.rates || (sources_.rain && !sources_.uniform); }
  Rows<T> steady() const { return steady_.rows(); }
  const std::vector<Footing>& disc(std::size_t point) const { return discs_[point]; }
  // The step that was last accepted took the mean of these two.
  std::array<const Values*, 2> of_last_step(std::size_t stages) const {
    const Values* middle = &values_[slots_[step_middle]];
    if (stages != 2) return {middle, middle};
    return {&values_[last_start_], &values_[slots_[step_end]]};
  }

 private:
  static double finite(double value, double time) {
    if (std::isfinite(value)) return value;
    throw std::invalid_argument("a source is not a finite number at t = " + std::to_string(time));
  }

  static void note(Wet& wet, int i, int j, const T& gain) {
    if (!(gain > 0)) return;
    wet = {{wet.box[X].hull({i, i + 1}), wet.box[Y].hull({j, j + 1})},
           std::max(wet.most, static_cast<double>(gain))};
  }

  template <class F>
  void for_water(const F& visit) const {
    for (int j = known_[Y].begin; j < known_[Y].end; ++j) {
      for (int i = known_[X].begin; i < known_[X].end; ++i) {
        if (domain_.is(water_cell, i, j))
          visit(i, j, domain_.layout[X].global(i), domain_.layout[Y].global(j));
      }
    }
  }

  // Keeps the cells that this block knows, with their periodic images.
  void place(const std::vector<Footing>& cells) {
    const auto images = [&](std::size_t axis, int global) {
      const Extent& extent = domain_.layout[axis];
      const int turns = extent.periodic ? extent.halo / extent.total + 1 : 0;
      std::vector<int> found;
      for (int turn = -turns; turn <= turns; ++turn) {
        if (const int local = global - extent.first + turn * extent.total;
            known_[axis].contains(local))
          found.push_back(local);
      }
      return found;
    };
    auto& disc = discs_.emplace_back();
    for (const Footing& cell : cells) {
      for (const int j : images(Y, cell.j)) {
        for (const int i : images(X, cell.i)) disc.push_back({i, j, cell.density});
      }
    }
  }

  Sources sources_;
  Grid grid_;
  const Domain<T>& domain_;
  Box known_;
  Plane<T> steady_;
  Wet steady_wet_;
  std::vector<std::vector<Footing>> discs_;  // in local indices
  std::array<Values, next_start + 1> values_;
  std::array<std::size_t, next_start + 1> slots_ = {};
  std::size_t last_start_ = 0;
};

}  // namespace shoal::detail
