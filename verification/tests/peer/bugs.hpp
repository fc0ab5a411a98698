// The mistakes that `--bug NAME` plants. Each is one line of the solver, `if (bug("NAME")) ...`,
// and the solver without those lines is the sound one.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace peer {

struct BugEntry {
  std::string_view name, kind, description;
};

inline constexpr auto known_bugs = std::to_array<BugEntry>({
    // clang-format off
    {"dx-for-dy",            "geometry", "fluxes along y are divided by the first cell's width along x"},
    {"even-x",               "geometry", "every cell is taken to be as wide as the first, along x"},
    {"even-y",               "geometry", "every cell is taken to be of the mean width, along y"},
    {"neighbours-width",     "geometry", "a face's flux is divided by the low cell's width for both cells"},
    {"step-ignores-y",       "geometry", "the time step leaves out the waves along y"},
    {"last-row-skipped",     "geometry", "the sweep along x stops one row short"},
    {"first-column-skipped", "geometry", "the sweep along y starts one column late"},
    {"solids-ignored-y",     "geometry", "water flows into solid cells along y"},
    {"wrong-face-y",         "geometry", "along y, a face takes the far face's values of the cell above it"},
    {"no-cross-flux-y",      "geometry", "the flux along y carries no momentum along x"},
    {"bed-shifted",          "geometry", "each cell reads the bed of the one before it in the file"},
    {"v-read-as-u",          "geometry", "the initial v is read from the column of u"},
    {"rows-flipped",         "geometry", "the result's rows are written from the north"},

    {"east-wall-leaks",      "sides", "the east wall copies the last cell instead of reflecting it"},
    {"south-wall-flips-u",   "sides", "the south wall reverses u instead of v"},
    {"solid-no-pressure",    "sides", "a solid's face has no flux at all, and so no pressure"},
    {"periodic-off-by-one",  "sides", "along x, the last cell is joined to the second"},
    {"periodic-x-only",      "sides", "periodic sides along y are walls"},
    {"south-north-swapped",  "sides", "the south and north sides are exchanged"},
    {"north-open-is-wall",   "sides", "an open north side reflects"},
    {"open-outside-still",   "sides", "the water outside an open side has no velocity"},
    {"level-as-depth",       "sides", "a side's level is taken as a depth"},
    {"level-first-bed",      "sides", "a side's level is taken over the bed of the grid's first cell"},
    {"discharge-sign-high",  "sides", "a discharge on the east or north side is positive outward"},
    {"discharge-as-total",   "sides", "a discharge per unit width is spread over the side as a total"},
    {"inlet-level-ignored",  "sides", "the level of a supercritical inlet is ignored"},
    {"state-not-rotated",    "sides", "the u of a state is taken as normal to the south and north sides"},
    {"slope-percent",        "sides", "an outlet's slope is taken to be in per cent"},
    {"side-table-reversed",  "sides", "a side's faces are read from the east or north"},
    {"side-table-frozen",    "sides", "a side keeps the values of its first time"},
    {"side-time-lags",       "sides", "both stages take a side's values at the start of the step"},

    {"no-bed-steps-y",       "sources", "the bed's steps between cells are left out along y"},
    {"no-bed-slope",         "sources", "the bed's slope within a cell exerts no force (second order)"},
    {"bed-gravity-fixed",    "sources", "the bed's force at a face has g = 9.81"},
    {"drag-gravity-fixed",   "sources", "Manning's and Chezy's laws have g = 9.81"},
    {"manning-exponent",     "sources", "Manning's law has h^(1/3) for h^(4/3)"},
    {"manning-not-squared",  "sources", "Manning's law has n for n^2"},
    {"chezy-not-squared",    "sources", "Chezy's law has C for C^2"},
    {"darcy-as-fanning",     "sources", "Darcy's law has f/2 for f/8"},
    {"linear-over-depth",    "sources", "linear friction is divided by the depth"},
    {"friction-u-only",      "sources", "friction leaves v alone"},
    {"friction-sign",        "sources", "friction speeds the water up"},
    {"friction-explicit",    "sources", "friction is explicit, and overshoots in thin water"},
    {"friction-first-cell",  "sources", "every cell has the first cell's roughness"},
    {"rain-one-stage",       "sources", "rain falls in the first stage only"},
    {"rain-wet-only",        "sources", "rain falls on wet cells only"},
    {"rain-transposed",      "sources", "the table of rain is read with y fastest"},
    {"sink-unlimited",       "sources", "a sink takes more than is there"},
    {"sink-keeps-momentum",  "sources", "water that is taken leaves its momentum behind"},
    {"point-area-dx2",       "sources", "a point source takes a cell's area as dx^2"},
    {"point-not-shared",     "sources", "each cell under a point source gets all of its flow"},
    // clang-format on
});

// The planted bug, if any. `bug("NAME")` compares two integers, and a misspelt name does not
// compile.
struct Bug {
  static constexpr std::size_t none = known_bugs.size();

  static constexpr std::size_t find(std::string_view name) {
    std::size_t index = 0;
    while (index < none && known_bugs[index].name != name) ++index;
    return index;
  }

  struct Name {
    consteval Name(const char* name) : index(find(known_bugs.at(find(name)).name)) {}
    std::size_t index;
  };

  bool operator()(Name name) const { return name.index == planted; }

  std::size_t planted = none;
};

}  // namespace peer
