#include "verification/studies/explore/scenario.hpp"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <tuple>

#include "scheme/detail/random.hpp"

namespace shoal::verification::exploration {
namespace {

constexpr double most_work = 3e6;  // under a second for `robust`

// Values come from short lists, so that case files are easy to read, and no library rounds them.
class Dice : public detail::Random {
 public:
  explicit Dice(detail::Random random) : detail::Random(random) {}
  template <class T>
  T any(std::initializer_list<T> values) {
    return values.begin()[below(static_cast<int>(values.size()))];
  }
  int count() {
    const int size = below(10);
    return size < 2 ? 1 + below(4) : size < 7 ? 5 + below(15) : 20 + below(21);
  }
};

void draw_frame(Scenario& s, Dice& dice) {
  for (int& count : s.cells) count = dice.count();
  s.axis = dice.any<std::size_t>({0, 1});
  if (dice.one_in(6)) s.cells[1 - s.axis] = 1;
  s.reversed = dice.one_in(2);
  s.depth = dice.any({0.05, 0.3, 1.0, 1.0, 2.0, 10.0, 100.0});
  s.gravity = dice.any({9.81, 9.81, 9.81, 1.0, 3.7, 25.0});
  s.datum = dice.any({0.0, 0.0, 3.0, -40.0, 850.0});
  s.cell_width = dice.any({1.0, 2.0, 5.0, 10.0, 50.0});
  s.oblong = dice.any({1.0, 1.0, 1.0, 0.4, 0.7, 1.5, 3.0});
  for (bool& stretched : s.stretched) stretched = dice.one_in(6);
  s.crossings = dice.one_in(5) ? dice.any({50.0, 100.0, 200.0, 400.0})
                               : dice.any({0.3, 0.5, 1.0, 1.0, 2.0, 5.0, 12.0});
  for (double& share : s.place) share = dice.any({0.4, 0.45, 0.55, 0.6});
  s.pattern = dice.below(17);
  s.period = dice.any({0.7, 2.0, 9.0, 60.0});
  s.amplitude = dice.any({0.001, 0.001, 0.01, 0.05, 0.2, 0.5});
  s.roughness = dice.any({0.0005, 0.002, 0.005, 0.02});
  s.patchy_drag = dice.one_in(4);
}

void draw_land(Scenario& s, Dice& dice) {
  s.bed = dice.any({Bed::flat, Bed::flat, Bed::flat, Bed::slope, Bed::ramp, Bed::waves, Bed::mound,
                    Bed::step, Bed::rough});
  s.relief = dice.any({0.1, 0.3, 0.3, 0.7, 1.3, 2.0});
  if (dice.one_in(4)) s.solids = dice.any({Solids::block, Solids::scattered});
  if (dice.one_in(2)) s.drag = dice.any({Drag::manning, Drag::chezy, Drag::darcy, Drag::linear});
}

Opening drawn_opening(Dice& dice, std::initializer_list<Edge> kinds) {
  Opening opening{.kind = dice.any(kinds), .varies = dice.one_in(2), .uneven = dice.one_in(5)};
  opening.size = dice.any({0.01, 0.03, 0.1, 0.3}) * dice.any({1.0, 1.0, 1.0, -1.0});
  return opening;
}

void draw_side(std::array<Opening, 2>& side, Dice& dice, std::initializer_list<Edge> kinds) {
  side = {drawn_opening(dice, kinds), Opening()};
  if (!dice.one_in(5)) return;
  side[0].from = dice.any({0.0, 0.2});
  side[0].to = dice.any({0.45, 0.6});
  if (dice.one_in(2)) side[1] = drawn_opening(dice, kinds);
  side[1].from = dice.any({side[0].to, 0.75});
}

void draw_some_sides(Scenario& s, Dice& dice, std::initializer_list<Edge> kinds) {
  const int sure = dice.below(4), others = dice.any({2, 4, 100});
  for (int k = 0; k < 4; ++k) {
    if (k == sure || dice.one_in(others))
      draw_side(s.sides[static_cast<std::size_t>(k)], dice, kinds);
  }
}

// With sides that ask for nothing but still water.
void draw_passive_sides(Scenario& s, Dice& dice) {
  draw_some_sides(s, dice, {Edge::open, Edge::open, Edge::level, Edge::level, Edge::exact});
  for (auto& side : s.sides) {
    for (Opening& part : side) part.size = 0;
  }
}

void make_periodic(Scenario& s, std::size_t axis) {
  s.sides[2 * axis] = s.sides[2 * axis + 1] = {Opening{Edge::periodic}, Opening()};
}

void draw_sources(Scenario& s, Dice& dice) {
  if (dice.one_in(2)) s.rain = dice.any({Rain::even, Rain::patchy, Rain::shower});
  s.infiltration = dice.one_in(4);
  if (dice.one_in(3)) s.source = dice.any({0.2, 0.02, -0.05});
}

Start drawn_motion(Dice& dice) {
  return dice.any({Start::hump, Start::hump, Start::dam, Start::stream, Start::shear});
}

void draw_even_stream(Scenario& s, Dice& dice) {
  s.start = Start::even;
  s.amplitude = dice.any({0.25, 0.5, 1.4});
  s.crossings = std::min(s.crossings, 12.0);
  if (s.cells[s.axis] == 1) s.cells[s.axis] = 6;
  if (s.drag == Drag::none && dice.one_in(2)) s.drag = Drag::manning;
  const bool fast = s.amplitude > 1;
  const Edge inlet = fast ? Edge::inflow : dice.any({Edge::discharge, Edge::discharge, Edge::flow}),
             outlet = fast                   ? Edge::free
                      : s.drag == Drag::none ? Edge::level
                                             : dice.any({Edge::level, Edge::slope, Edge::slope});
  for (const bool upstream : {true, false}) {
    const Edge own = upstream ? inlet : outlet;
    s.sides[2 * s.axis + (upstream == s.reversed ? 1 : 0)][0].kind =
        dice.any({own, own, Edge::open, Edge::exact});
  }
}

// Each law asks for some calm or other, which independent choices would seldom give.
enum class Setting { lake, basin, torus, bay, coast, river, channel, catchment, anything };

void draw_flow(Scenario& s, Dice& dice) {
  switch (dice.any({Setting::lake, Setting::basin, Setting::torus, Setting::bay, Setting::bay,
                    Setting::coast, Setting::river, Setting::river, Setting::channel,
                    Setting::catchment, Setting::anything})) {
    case Setting::lake:
      if (s.bed == Bed::flat) s.bed = Bed::mound;
      if (dice.one_in(3)) draw_passive_sides(s, dice);
      return;
    case Setting::basin:
      s.start = drawn_motion(dice);
      if (dice.one_in(4)) make_periodic(s, s.axis);
      return;
    case Setting::torus:
      s.start = dice.one_in(3) ? Start::stream : drawn_motion(dice);
      if (!dice.one_in(4)) {
        s.bed = Bed::flat;
        s.solids = Solids::none;
        s.stretched = {};
      }
      for (const std::size_t axis : {0U, 1U}) make_periodic(s, axis);
      return;
    case Setting::bay:
      s.start = dice.any({Start::hump, Start::hump, Start::shear});
      return draw_passive_sides(s, dice);
    case Setting::coast:
      return draw_some_sides(s, dice, {Edge::wave, Edge::level, Edge::level, Edge::open});
    case Setting::river:
      s.start = dice.any({Start::dry, Start::rest});
      if (dice.one_in(2)) s.bed = dice.any({Bed::slope, Bed::ramp});
      draw_side(s.sides[2 * s.axis + (s.reversed ? 1 : 0)], dice,
                {Edge::discharge, Edge::discharge, Edge::discharge, Edge::flow, Edge::inflow});
      return draw_side(s.sides[2 * s.axis + (s.reversed ? 0 : 1)], dice,
                       {Edge::wall, Edge::wall, Edge::level, Edge::slope, Edge::free, Edge::open});
    case Setting::channel:
      return draw_even_stream(s, dice);
    case Setting::catchment:
      s.start = dice.any({Start::dry, Start::rest, Start::hump});
      draw_sources(s, dice);
      if (s.rain == Rain::none && s.source <= 0) s.rain = Rain::even;
      if (dice.one_in(3)) draw_some_sides(s, dice, {Edge::slope, Edge::free});
      return;
    case Setting::anything:
      s.start = drawn_motion(dice);
      draw_sources(s, dice);
      return draw_some_sides(s, dice,
                             {Edge::open, Edge::exact, Edge::wave, Edge::level, Edge::discharge,
                              Edge::flow, Edge::inflow, Edge::slope, Edge::free});
  }
}

void settle_opening(Opening& part, const Scenario& s) {
  // A stream of given depth needs a level bed under it, and would drown as a basin fills.
  if (part.kind == Edge::inflow && s.start != Start::even &&
      (s.bed != Bed::flat || s.crossings > 2))
    part.kind = Edge::discharge;
  if (part.kind == Edge::slope && s.drag == Drag::none) part.kind = Edge::free;
  const bool inlet = part.kind == Edge::discharge || part.kind == Edge::flow;
  if (inlet && s.start == Start::dry) part.size = std::abs(part.size);
  if (part.kind == Edge::wave) part.varies = true;
  if (!inlet && part.kind != Edge::level && part.kind != Edge::wave) part.size = 0;
  // A level that slopes along its side drives water round without end.
  if (part.size == 0 || part.kind == Edge::flow || (!inlet && s.crossings > 5)) part.uneven = false;
  if (part.size == 0) part.varies = false;
  if (part.kind == Edge::wall) part = {};
}

}  // namespace

double Scenario::work() const {
  const double longer = std::max(1.0 * cells[0], cells[1] * oblong);
  const double finest = cells[1] == 1 ? 1 : cells[0] == 1 ? oblong : std::min(1.0, oblong);
  return cells[0] * cells[1] * crossings * longer / finest;
}

Scenario settled(Scenario s) {
  if (s.start == Start::even) {
    s.bed = Bed::flat;
    s.solids = Solids::none;
    s.patchy_drag = false;
    constexpr double steepest = 0.02;  // the fall from cell to cell, in depths
    const double width = s.cell_width * (s.axis == 0 ? 1 : s.oblong);
    s.roughness = std::min(s.roughness, steepest / (width * s.amplitude * s.amplitude));
  }
  for (const std::size_t axis : {0U, 1U}) {
    if (s.cells[axis] == 1) s.stretched[axis] = false;
    auto &low = s.sides[2 * axis], &high = s.sides[2 * axis + 1];
    if ((low[0].kind == Edge::periodic) != (high[0].kind == Edge::periodic)) {
      (low[0].kind == Edge::periodic ? low : high) = {};
    }
    for (auto* side : {&low, &high}) {
      if ((*side)[0].kind == Edge::wall) *side = {(*side)[1], Opening()};
      if (s.cells[1 - axis] < 4) *side = {Opening((*side)[0]), Opening()};
      if (s.cells[1 - axis] < 4) std::tie((*side)[0].from, (*side)[0].to) = std::pair(0.0, 1.0);
      for (Opening& part : *side) settle_opening(part, s);
    }
  }
  if (s.cells[s.axis] == 1 && s.cells[1 - s.axis] > 1) s.axis = 1 - s.axis;
  if (s.cells[0] * s.cells[1] < 6) s.solids = Solids::none;
  if (s.cells[s.axis] == 1) s.bed = Bed::flat;
  if (s.bed == Bed::flat) s.relief = 0;
  if (s.drag == Drag::none) s.patchy_drag = false;
  return s;
}

Scenario drawn(std::uint64_t seed, std::uint64_t number) {
  Dice dice(detail::Random(detail::Random(seed).branch(0)).branch(number));
  Scenario s;
  draw_frame(s, dice);
  draw_land(s, dice);
  draw_flow(s, dice);
  // Most grids of one row are channels.
  for (const std::size_t axis : {0U, 1U}) {
    if (s.cells[axis] == 1 && !dice.one_in(4)) s.sides[2 * axis] = s.sides[2 * axis + 1] = {};
  }
  if (s.work() > most_work) s.crossings = std::floor(s.crossings * most_work / s.work());
  return settled(s);
}

}  // namespace shoal::verification::exploration
