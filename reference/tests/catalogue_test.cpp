// The solutions with friction, rain, a beach or a step, put into the equations at 50 digits.
#include <catch2/catch.hpp>

#include "reference/beach.hpp"
#include "reference/dam_breaks.hpp"
#include "reference/macdonald.hpp"
#include "reference/oblique_jump.hpp"
#include "reference/overland.hpp"
#include "reference/simple_wave.hpp"
#include "reference/tests/equations.hpp"
#include "reference/thacker.hpp"

namespace shoal::reference::testing {
namespace {

TEST_CASE("each of MacDonald's profiles is steady with its friction and rain, and only with them") {
  const Channel channel =
      GENERATE(Channel{Profile::subcritical, 2, 0.033},
               Channel{Profile::supercritical, 2.5, 0, 0.065, 0.001},
               Channel{Profile::transcritical, 2, 0, 0.042}, Channel{Profile::jump, 2, 0, 0.0425},
               Channel{Profile::short_supercritical, 2, 0, 0.1},
               Channel{Profile::short_transcritical, 2, 0, 0.1},
               Channel{Profile::short_jump, 2, 0, 0.1}, Channel{Profile::undulating, 2, 0, 0.1});
  const MacDonald<Wide> solution(channel);
  for (const double share : {0.31, 0.83}) {
    const Wide x = share * solution.length(), west = solution.bed(x - difference_step),
               east = solution.bed(x + difference_step);
    const WideBed bed = [&](const Wide& at, const Wide&) { return at < x ? west : east; };
    CHECK(residual(solution, bed, x, 0, 0, friction(channel.manning, channel.darcy), channel.rain) <
          differential_limit);
    CHECK(residual(solution, bed, x, 0, 0) > 1e-3);
    CHECK(size_of(MacDonald<double>(channel).bed(static_cast<double>(x)) - west) < 1e-12);
  }
  // The published constants of the jumps have six digits.
  const auto side = [&](bool beyond) {
    const Wide h = solution.depth(solution.seam(), beyond);
    return WideFlow{h, channel.discharge / h, 0};
  };
  CHECK(jump_residual(side(false), side(true), 0) < 1e-4);
}

TEST_CASE("a lens solves the equations in its bowl, with linear friction or none") {
  const SlidingLens<Wide> lens{10, 3000, 5000, 5, GENERATE(0, 0.001)};
  const WideBed bed = [&](const Wide& x, const Wide&) { return lens.bed(x); };
  for (const double t : {0.0, 700.0, 5000.0})
    CHECK(residual(lens, bed, 5400, 0, t, [&](const WideFlow& f) { return lens.tau * f.h; }) <
          differential_limit);
}

TEST_CASE("the wave on the beach solves the equations, and runs up by A / 4") {
  const BeachWave<Wide> wave;
  const WideBed bed = [&](const Wide& x, const Wide&) { return wave.bed(x); };
  Dice dice;
  for (int k = 0; k < 8; ++k)
    CHECK(residual(wave, bed, dice(-200, -16), 0, dice(0, 100)) < differential_limit);
  CHECK(residual(wave, bed, 14, 0, 1) < differential_limit);
  const BeachWave<double> narrow;
  CHECK((narrow.at(0)(14.9, 0).h > 0 && narrow.at(0)(15.1, 0).h == 0));
  CHECK((narrow.at(narrow.period() / 2)(-15.1, 0).h > 0 &&
         narrow.at(narrow.period() / 2)(-14.9, 0).h == 0));
  for (int k = 0; k < 200; ++k) CHECK(narrow.at(dice(0, 100))(dice(15.01, 50), 0).h == 0);
}

TEST_CASE("the simple wave and the shear that it carries solve the equations") {
  const SimpleWave<Wide> wave{2.2, 0.05, 0.8, 0.3};
  Dice dice;
  for (int k = 0; k < 8; ++k)
    CHECK(residual(wave, flat_bed, dice(-9, 9), 0, dice(0, 2)) < differential_limit);
}

TEST_CASE("Hunter's wave solves the equations") {
  const FloodWave<Wide> wave{0.7, 0.02};
  for (const double x : {1.0, 690.0})
    CHECK(residual(wave, flat_bed, x, 0, 1000, friction(wave.manning)) < differential_limit);
}

TEST_CASE("run-off solves the kinematic equations, while it rises and once it is steady") {
  const Runoff<Wide> sheet;
  for (const double t : {20.0, 600.0}) {
    const auto q = [&](const Wide& x) { return sheet.at(t)(x, 0).h * sheet.at(t)(x, 0).u; };
    const Wide d = difference_step, x = 60;
    CHECK(size_of((sheet.at(t + d)(x, 0).h - sheet.at(t - d)(x, 0).h + q(x + d) - q(x - d)) /
                      (2 * d) -
                  sheet.rain) < differential_limit);
    const WideFlow f = sheet.at(t)(x, 0);
    CHECK(size_of(friction(sheet.manning)(f) * f.u - gravity * f.h * sheet.slope) <
          algebraic_limit);
  }
}

TEST_CASE("Dressler's solution leaves a residual of second order in the friction") {
  const auto left_by = [](double chezy, double x) {
    const Braking braking = [=](const WideFlow& f) { return gravity * abs(f.u) / chezy / chezy; };
    return residual(Dressler<Wide>{6, 0, chezy}, flat_bed, x, 0, 10, braking);
  };
  for (const double x : {-60.0, 20.0})
    CHECK(left_by(1e5, x) / left_by(1e6, x) == Approx(1e4).epsilon(1e-4));
}

TEST_CASE("the dam break over a step meets the equations and the conditions of its waves") {
  const StepDamBreak<Wide> dam;
  CHECK(residual(dam, flat_bed, 4.5, 0, 1) < differential_limit);
  CHECK(jump_residual(dam.above, {1, 0, 0}, dam.shock_speed()) < algebraic_limit);
  CHECK(size_of(dam.below.h * dam.below.u - dam.above.h * dam.above.u) < algebraic_limit);
  const auto head = [](const WideFlow& f) { return f.h + f.u * f.u / 2 / gravity; };
  CHECK(size_of(head(dam.below) - head(dam.above) - 1) < algebraic_limit);
  CHECK(size_of(dam.below.h - 3.0923) < 1e-4);  // as SWASHES prints it
}

TEST_CASE("the oblique jump meets the jump conditions, and has the published depth") {
  const ObliqueJump<Wide> jump;
  const Wide size = sqrt(1 + jump.rise * jump.rise);
  const auto across = [&](const WideFlow& f) {
    return WideFlow{f.h, (jump.rise * f.u - f.v) / size, (f.u + jump.rise * f.v) / size};
  };
  CHECK(jump_residual(across(jump.before), across(jump.after), 0) < algebraic_limit);
  CHECK(size_of(jump.after.h - 1.5) < 5e-3);
}

}  // namespace
}  // namespace shoal::reference::testing
