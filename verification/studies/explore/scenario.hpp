// A small case as a few choices, which can be drawn at random and then simplified one at a time.
//
// Heights count in depths, times in the crossings of a wave, and places in shares of the domain. So
// a new scale, gravity or number of cells leaves the flow much as it was.
#pragma once

#include <array>
#include <cstdint>
#include <string>

namespace shoal::verification::exploration {

enum class Bed { flat, slope, ramp, waves, mound, step, rough };
enum class Solids { none, block, scattered };
// An `even` stream is steady: its bed and its sides follow from its speed and its friction.
enum class Start { rest, hump, dam, stream, shear, dry, even };
enum class Drag { none, manning, chezy, darcy, linear };
enum class Rain { none, even, patchy, shower };
enum class Edge { wall, periodic, open, exact, wave, level, discharge, flow, inflow, slope, free };

struct Opening {
  Edge kind = Edge::wall;
  double size = 0;      // of a level above still water, or the Froude number of a discharge
  bool varies = false;  // in time
  bool uneven = false;  // along the side
  double from = 0, to = 1;
};

struct Scenario {
  std::array<int, 2> cells = {1, 1};
  double depth = 1, gravity = 9.81, datum = 0;  // m, m/s^2, and the level of still water in m
  double cell_width = 10;                       // along x, in depths
  double oblong = 1;                            // a cell's height over its width
  std::array<bool, 2> stretched = {};
  double crossings = 1;  // of the longer axis

  // The bed, the dam and the stream run along this axis, from its high end if `reversed`.
  std::size_t axis = 0;
  bool reversed = false;
  std::array<double, 2> place = {0.5, 0.5};  // of the hump, the dam and the source
  int pattern = 0;                           // of whatever is irregular

  Bed bed = Bed::flat;
  double relief = 0;  // above 1, some land is dry
  Solids solids = Solids::none;
  Start start = Start::rest;
  double amplitude = 0.1;  // of the start: a height, or a Froude number

  std::array<std::array<Opening, 2>, 4> sides = {};  // west, east, south, north; each has two parts
  double period = 1;                                 // of all that varies, in crossings

  Drag drag = Drag::none;
  double roughness = 0.003;  // the bed's stress over the density and the speed squared
  bool patchy_drag = false;
  Rain rain = Rain::none;
  bool infiltration = false;
  double source = 0;  // what a point source adds over the run, as a share of the still water

  // The cells times the cells that a wave crosses: about the number of cell-steps.
  double work() const;
};

// Case `number` of a seed: the same on any machine.
Scenario drawn(std::uint64_t seed, std::uint64_t number);

// Takes back the choices that do not go together, or would not be physically ordinary.
Scenario settled(Scenario scenario);

// Its case file, with a key on each line.
std::string case_text(const Scenario& scenario);

}  // namespace shoal::verification::exploration
