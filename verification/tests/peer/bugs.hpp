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

    // From here on, `explore` is not held to them: many only cost accuracy.
    {"dy-for-dx",             "geometry", "fluxes along x are divided by the first cell's width along y"},
    {"solids-ignored-x",      "geometry", "water flows into solid cells along x"},
    {"no-cross-flux-x",       "geometry", "the flux along x carries no momentum along y"},
    {"gravity-fixed",         "geometry", "gravity is 9.81, whatever the task says"},
    {"u-read-as-discharge",   "geometry", "the initial velocities are taken as discharges"},
    {"origin-ignored",        "geometry", "formulas count x and y from the south-west corner"},

    {"step-ignores-x",        "clock", "the time step leaves out the waves along x"},
    {"step-ignores-flow",     "clock", "the time step counts the speed of waves, but not the water's"},
    {"step-too-long",         "clock", "the Courant number is 1.3"},
    {"last-step-overshoots",  "clock", "the last step is not cut short"},
    {"last-step-dropped",     "clock", "the run ends with the last whole step"},
    {"clock-runs-ahead",      "clock", "the clock is advanced before the step, not after"},
    {"forward-euler",         "clock", "the second stage takes the rates of the first"},
    {"stage-not-halved",      "clock", "the second stage adds a whole step to the mean"},
    {"source-time-lags",      "clock", "both stages take the formulas at the start of the step"},

    {"speed-without-gravity", "waves", "Rusanov's speed has sqrt(h) for sqrt(g h)"},
    {"speed-without-abs",     "waves", "Rusanov's speed has u for |u|"},
    {"no-entropy-fix",        "waves", "Roe's flux has no entropy fix"},
    {"hll-unclipped",         "waves", "the HLL formula is used in supercritical flow too"},
    {"supercritical-left",    "waves", "supercritical flow to the left takes the left state's flux"},
    {"cross-downwind",        "waves", "the velocity along a face is taken from downwind"},
    {"cross-centred",         "waves", "the velocity along a face is the mean of both sides"},
    {"cross-from-left",       "waves", "the velocity along a face is always the left one"},
    {"advection-halved",      "waves", "the flux of momentum has h u^2/2 for h u^2"},

    {"no-limiter",            "limiters", "slopes are centred, and not limited"},
    {"no-limiter-y",          "limiters", "the same, along y only"},
    {"minmod-ignores-sign",   "limiters", "minmod keeps the smaller slope at an extremum"},
    {"maxmod",                "limiters", "minmod takes the greater slope"},
    {"slope-not-halved",      "limiters", "a face gets a whole cell's change"},
    {"slope-halved-twice",    "limiters", "a face gets a quarter of a cell's change"},
    {"no-slope-y",            "limiters", "there are no slopes along y"},
    {"no-slope-cross",        "limiters", "the velocity along a face has no slope"},
    {"no-slope-velocity",     "limiters", "the velocity across a face has no slope"},

    {"no-bed-steps-x",        "bed", "the bed's steps between cells are left out along x"},
    {"bed-slope-sign",        "bed", "the bed's slope within a cell pushes uphill"},
    {"bed-flat-in-cell",      "bed", "the bed is not reconstructed"},
    {"bed-clipped-at-zero",   "bed", "a bed below the datum is raised to it"},
    {"face-depth-abs",        "bed", "a negative depth at a face is reversed, not set to zero"},

    {"film-too-thick",        "drying", "water under 5 cm has no velocity"},
    {"film-deleted",          "drying", "water under 1 mm is removed"},
    {"depth-floor",           "drying", "every cell keeps 1 mm of water"},
    {"dry-face-closed-y",     "drying", "along y, no water passes a face that is dry on its low side"},

    {"west-wall-leaks",       "sides", "the west wall copies the last cell instead of reflecting it"},
    {"north-wall-still",      "sides", "the water beyond the north wall is at rest"},
    {"wall-no-slip",          "sides", "walls reverse both velocities, under Rusanov's flux"},
    {"periodic-off-by-one-y", "sides", "along y, the last cell is joined to the second"},
    {"west-open-is-wall",     "sides", "an open west side reflects"},
    {"south-level-is-open",   "sides", "a level on the south side is ignored"},
    {"east-discharge-as-u",   "sides", "a discharge on the east side is taken as a velocity"},
    {"discharge-abs",         "sides", "a negative discharge flows inward too"},
    {"state-drops-tangent",   "sides", "the water of a state has no velocity along the side"},
    {"state-sign-low",        "sides", "the velocity of a state is reversed on the west and south sides"},
    {"north-slope-is-wall",   "sides", "an outlet on the north side is closed"},

    {"friction-by-component", "friction", "each velocity is braked by its own size, not by the speed"},
    {"friction-by-discharge", "friction", "friction grows with the discharge, not the speed"},
    {"friction-whole-step",   "friction", "the second stage has a whole step of friction"},
    {"darcy-with-gravity",    "friction", "Darcy's law is multiplied by g"},
    {"chezy-without-depth",   "friction", "Chezy's law is not divided by the depth"},
    {"linear-ignored",        "friction", "linear friction is left out"},

    {"source-at-corner",      "sources", "formulas are taken at a cell's south-west corner"},
    {"source-hv-dropped",     "sources", "the source of h v is left out"},
    {"source-times-depth",    "sources", "the sources of momentum are multiplied by the depth"},
    {"rain-table-frozen",     "sources", "rain keeps the values of its first time"},
    {"infiltration-ignored",  "sources", "negative rain is left out"},
    {"point-first-only",      "sources", "only the first point source is read"},
    {"point-radius-ignored",  "sources", "a point source has no radius"},

    {"three-digits",          "output", "the result has three digits"},
    {"writes-discharge",      "output", "the columns u and v hold the discharges"},
    {"writes-level",          "output", "the column h holds the level"},
    {"writes-v-reversed",     "output", "v is written with the wrong sign"},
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
