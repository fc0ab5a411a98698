// The faces through which water enters or leaves the grid, and what is given on them.
#pragma once

#include "scheme/detail/engine/domain.hpp"
#include "scheme/detail/formulas/side_laws.hpp"

namespace shoal::detail {

// A water cell and one of its faces. `n` counts inward from them, and `aside` along the side.
struct Site {
  std::size_t axis;
  bool high;
  int cell, along;  // its index along the axis, and across it

  int inner(int n) const { return high ? cell - n : cell + n; }
  int face(int n = 0) const { return inner(n) + (high ? 1 : 0); }
  std::array<int, 2> place(int k) const { return {axis == X ? k : along, axis == X ? along : k}; }
  auto outward(const auto& value) const { return high ? 0 + value : 0 - value; }  // never -0
  [[gnu::always_inline]] auto& in_cell(const auto& field, int n = 0, int aside = 0) const {
    return field.at(axis, inner(n), along + aside);
  }
  [[gnu::always_inline]] auto on_face(const auto& field, int n = 0, int aside = 0) const {
    return outward(field.at(axis, face(n), along + aside));
  }
  [[gnu::always_inline]] void put(const auto& field, const auto& out) const {
    field.at(axis, face(), along) = outward(out);
  }
};

struct Opening {
  using Water = scalar::Outside<double>;

  Site site;  // in the block's indices
  Boundary::Kind kind;
  std::size_t part = 0;
  int part_of_side = -1;  // as Gap::part; -1 on the edge of the mask
  Face face = {};
  bool recessed = false;  // it lies within the grid, before a cell of the mask
  bool near = true, owned = false, image = false;     // in the block or its halo; the block; a copy
  double width = 0, length = 0, drag = 0, slope = 0;  // of its cell; of a normal depth
  double bed = 0, bed_rise = 0, first_depth = 0;
  std::array<double, 2> inner_beds = {};
  std::array<double, 2> reach = {};  // half its width over the next two gaps; 0 without that cell
  Water first = {}, still = {};      // on the face at the start; and beyond it, without a wave
  std::array<Water, moments> given = {};

  // From the last cell's centre to the face, on the parabola through three cells. It is 0 at a
  // jump.
  template <class T>
  T rise(const T& last, const T& second, const T& third, bool limited = true) const {
    const T a = reach[0] * (last - second), b = reach[1] * (second - third),
            both = a + 0.75 * (a - b);
    return limited ? scalar::minmod<T>(both, 2 * a, 2 * b) : both;
  }
  // A recessed face reads only its own cell: a tile may end just behind it.
  bool has_slopes() const { return !recessed && reach[1] > 0; }
  template <class T>
  T depth_rise(const Rows<T>& h) const {
    if (!has_slopes()) return T(0);
    const T& last = site.in_cell(h);
    return scalar::limited_rise(rise(last, site.in_cell(h, 1), site.in_cell(h, 2)), last);
  }
};

// A cell of the initial state. It is dry or solid if h is 0.
struct InitialCell {
  double h = 0, bed = 0;
  std::array<double, 2> velocity = {};
  bool keeps_depth = false;  // where its water goes on over another bed; or else its level
  double level() const { return h + bed; }
};
InitialCell initial_cell(const Setup<double>& setup, std::array<int, 2> place);
// For the cells along the west, east, south and north sides, the undisturbed water beyond them.
// It is dry where that is the cell's own.
using Backgrounds = std::array<std::vector<InitialCell>, 4>;
Backgrounds backgrounds(const Setup<double>& setup);

// Every rank holds all those of the sides, and those of the mask's edge that are near.
class Openings {
 public:
  // `is_solid` takes the block's indices.
  Openings(const Setup<double>& setup, const Layout& layout, const CellTest& is_solid);

  void set_time(Moment moment, double time);
  void copy_time(Moment from, Moment to);
  // The middle alone delivers the water of a step of `robust`, so it takes the step's mean.
  void deliver_mean();
  double given_flow(const Opening& o) const { return parts_[o.part].value[step_middle]; }

  std::vector<Opening> all;

 protected:
  // Counts the water at an opening. Once all are counted, the flows are shared out. Collective.
  void tally(const Opening& o, double h, double out);
  void share_out(Moment moment, Communicator* communicator);

 private:
  struct Part {
    Boundary boundary;
    const char* side;
    std::size_t begin, end;  // in `all`
    Face middle = {};
    double lowest_bed = HUGE_VAL, lowest_width = 0, quantum = 0;
    bool rough = true;                                             // all its cells have friction
    std::array<double, moments> value = {}, area = {}, flow = {};  // given in its middle; counted
  };

  std::span<Opening> of(const Part& part) { return {&all[part.begin], part.end - part.begin}; }
  void add_part(const Boundary& boundary, const char* side);
  void share(const Part& part, Moment moment, double flow, double area);
  void share_levels(Moment moment);

  double gravity_;
  Friction friction_;
  std::vector<Part> parts_;
  std::vector<double> sums_;  // of each part's area and flow, in quanta
};

}  // namespace shoal::detail
