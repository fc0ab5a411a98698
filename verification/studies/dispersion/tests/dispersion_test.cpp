// Measured waves and stable steps, against von Neumann's analysis of simple schemes.
#include "verification/studies/dispersion/dispersion.hpp"

#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <complex>
#include <nlohmann/json.hpp>
#include <numbers>

#include "reports/pages/tables.hpp"
#include "verification/runners/program_runner.hpp"
#include "verification/studies/dispersion/box.hpp"
#include "verification/studies/dispersion/stable_step.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification::testing::von_neumann {
namespace {

using Number = std::complex<double>;
using Vector = std::array<double, 2>;
constexpr double pi = std::numbers::pi;
constexpr Number i(0, 1);
const double c = std::sqrt(9.81);

Vector polar(double size, double degrees) {
  return {size * std::cos(degrees * pi / 180), size * std::sin(degrees * pi / 180)};
}

// The factors of one step on the forward and the backward wave, with upwind faces on the staggered
// grid. Advection multiplies each unknown by 1 + a, and gravity couples them by s.
std::array<Number, 2> staggered_factors(Scheme scheme, Vector k, Vector stream, double dt) {
  Number a;
  for (const int n : {0, 1})
    a -= dt * std::abs(stream[n]) * (1.0 - std::exp(-i * (stream[n] < 0 ? -k[n] : k[n])));
  const double s = 2 * c * dt * std::hypot(std::sin(k[0] / 2), std::sin(k[1] / 2));
  if (scheme == Scheme::second_order) {
    const auto heun = [](Number z) { return 1.0 + z + z * z / 2.0; };
    return {heun(a - i * s), heun(a + i * s)};
  }
  // The pressure takes the new depth: (factor - 1 - a)^2 = -s^2 factor.
  const Number middle = 1.0 + a - s * s / 2, apart = i * s * std::sqrt(1.0 + a - s * s / 4);
  return {middle - apart, middle + apart};
}

// The error of the complex frequency, as reported and as that factor of a step gives it.
std::pair<Number, Number> both_errors(
    const reports::Run& run, double dt,
    const std::function<Number(Vector k, Vector stream)>& factor) {
  const auto& q = run.quantities;
  const double k = 2 * pi / q.at("wavelength"), froude = q.at("froude");
  const Number frequency =
      i * std::log(factor(polar(k, q.at("angle")), polar(froude * c, q.at("angle")))) / dt;
  return {{q.at("phase_error"), std::log1p(q.at("amplitude_error")) / (2 * pi)},
          (frequency / (k * c) - (froude + 1)) / (std::abs(froude) + 1)};
}

std::vector<std::string> lax_friedrichs(double dt, int digits = 17, double gravity = 9.81) {
  const char* script = SHOAL_SOURCE_DIR "/verification/studies/dispersion/tests/lax_friedrichs.py";
  return {SHOAL_PYTHON,           "-S", script, fmt::to_string(dt), fmt::to_string(digits),
          fmt::to_string(gravity)};
}

reports::Report waves_of(const std::vector<std::string>& command, std::vector<double> lengths,
                         double froude = 0, double angle = 0) {
  const TemporaryFolder folder;
  return dispersion(
      {{.solvers = {std::make_shared<ProgramRunner>(ProgramOptions{command, folder.path()})}},
       froude,
       angle,
       std::move(lengths)});
}

TEST_CASE("the waves of the Euler and Heun schemes are those of their closed forms") {
  const auto flow = GENERATE(Vector{0, 0}, Vector{0, 45}, Vector{0.5, 30}, Vector{-1, 90},
                             Vector{-0.3, 200}, Vector{8, -63});
  for (const Scheme scheme : {Scheme::first_order, Scheme::second_order}) {
    const double dt = 0.25 / (c * (1 + std::abs(flow[0])));
    const auto report = dispersion({{.schemes = {scheme}, .limiters = {"upwind"}, .dts = {dt}},
                                    flow[0],
                                    flow[1],
                                    {3, 4.5, 8, 16},
                                    false});
    CHECK(verdict(report) == reports::Verdict::pass);
    REQUIRE(report.runs.size() == 4);
    for (const reports::Run& run : report.runs) {
      const auto [measured, expected] = both_errors(run, dt, [&](Vector k, Vector stream) {
        return staggered_factors(scheme, k, stream, dt)[0];
      });
      CAPTURE(flow, scheme, run.cells, measured, expected);
      CHECK(std::abs(measured - expected) < 1e-6);  // ten times the waves' height
    }
  }
}

TEST_CASE("an outside Lax-Friedrichs solver has the waves of its closed form") {
  struct Row {
    double froude, angle, length, courant;
    int digits;
    double tolerance;
  };
  // With whole steps, ten times the height. Otherwise one step in the 32 cells' travel may be
  // short, and it damps as much as a whole one: 3 % of an error of 0.03.
  const Row row = GENERATE(Row{0, 0, 8, 0.5, 17, 1e-6}, Row{0.5, 90, 12, 0.5, 17, 1e-6},
                           Row{-2, 45, 12 / std::sqrt(2), std::sqrt(0.125), 17, 1e-6},
                           Row{0, 180, 12, 0.5, 9, 3e-3}, Row{0, 0, 20, 0.9, 17, 1e-3});
  const double dt = row.courant / (c * (1 + std::abs(row.froude)));
  const auto report = waves_of(lax_friedrichs(dt, row.digits), {row.length}, row.froude, row.angle);
  const auto [measured, expected] =
      both_errors(report.runs.at(0), dt, [&](Vector k, Vector stream) {
        const double sx = std::sin(k[0]), sy = std::sin(k[1]);
        const double mean = row.angle == 45 ? std::cos(k[0]) : std::cos(k[0] + k[1]);
        return mean - i * dt * (stream[0] * sx + stream[1] * sy + c * std::hypot(sx, sy));
      });
  CAPTURE(row.froude, row.angle, measured, expected);
  CHECK(std::abs(measured - expected) < row.tolerance);
}

TEST_CASE("a solver fails if its waves do not converge, blow up or cannot be read") {
  const auto outcome = [](const reports::Report& report) {
    CHECK(verdict(report) == reports::Verdict::fail);
    return report.checks.back().name + ": " + report.checks.back().reason;
  };
  CHECK(verdict(waves_of(lax_friedrichs(0.5 / c), {8, 32})) == reports::Verdict::pass);
  CHECK(contains(outcome(waves_of(lax_friedrichs(0.5 / c, 17, 30), {8, 32})), "falls"));
  CHECK(contains(outcome(waves_of({"sh", "-c", R"(cp "$0/initial.csv" "$0/result.csv")"}, {8, 32})),
                 "falls"));
  CHECK(contains(outcome(waves_of(lax_friedrichs(3 / c), {16, 256})), "without a result"));
  CHECK(contains(
      outcome(waves_of({"sh", "-c", R"(cut -d, -f1,2,4 "$0/initial.csv" > "$0/result.csv")"}, {8})),
      "velocities"));
  CHECK(contains(outcome(waves_of({"sh", "-c", "exit 77"}, {8})), "skips"));
}

TEST_CASE("an unstable CFL number is a row, and the others are still measured") {
  const auto report = dispersion({{.cfls = {5, 0.5}}, 0, 0, {8}, false});
  CHECK(verdict(report) == reports::Verdict::fail);
  CHECK(report.runs.at(0).settings.at("outcome") == "broke down");
  CHECK(report.runs.at(1).quantities.contains("phase_error"));
}

TEST_CASE("a box holds whole waves of the length and direction asked for") {
  for (double angle = -370; angle < 370; angle += 7.37) {
    for (const double length : {3.0, 3.3, 7.1, 256.0}) {
      CAPTURE(angle, length);
      const auto box = dispersing::box_for(length, angle);
      const bool along_axis = std::abs(std::remainder(angle, 90)) <= 0.5;
      CHECK(std::abs(std::remainder(box.degrees() - angle, 360)) <= (along_axis ? 0.5 : 0.1));
      CHECK(std::abs(box.wavelength() / length - 1) <= 0.01);
      for (const int n : {0, 1})
        CHECK(std::abs(std::remainder(box.k[n] * box.cells[n], 2 * pi)) < 1e-12);
    }
  }
}

TEST_CASE("the longest stable steps in one dimension are those of the closed forms") {
  const auto [scheme, froude] =
      GENERATE(std::pair(Scheme::first_order, 0.0), std::pair(Scheme::first_order, 0.5),
               std::pair(Scheme::first_order, 3.0), std::pair(Scheme::second_order, 0.5));
  const auto stable = [scheme = scheme, froude = froude](double courant) {
    double most = 0;
    for (int n = 1; n <= 200; ++n) {
      for (const Number factor :
           staggered_factors(scheme, {n * pi / 200, 0}, {froude * c, 0}, courant / c))
        most = std::max(most, std::abs(factor));
    }
    return most <= 1 + 1e-12;
  };
  const double found =
      dispersing::stable_step_in_line({.scheme = scheme, .limiter = Limiter::upwind}, froude);
  CAPTURE(scheme, froude, found);
  CHECK(stable(0.99 * found));  // the manual promises 1 %
  CHECK(!stable(1.01 * found));
}

TEST_CASE("in still water second-order grows at any step, and the others have their limits") {
  const TemporaryFolder folder;
  const Result result = run_program({"env", "PATH=/none", SHOAL_PROGRAM, "dispersion", "--scheme",
                                     "first-order,second-order,robust", "--wavelengths", "4",
                                     "--out", folder.path()});
  REQUIRE(result.status == 0);
  CHECK(contains(result.out, "second-order amplifies waves"));
  CHECK(contains(result.out, "second-order is unstable"));
  CHECK(!contains(result.out, "first-order amplifies"));
  CHECK(!contains(result.out, "robust is unstable"));
  const auto runs = read_report(folder.path())["runs"];
  for (const char* key : {"stable_step_1d", "stable_step", "stable_step_any"}) {
    CHECK(runs[0]["quantities"][key] ==
          Approx(1).epsilon(0.01));  // forward-backward: omega dt <= 2
    CHECK(runs[1]["quantities"][key] == 0);
  }
  // docs/robust.md has this from the eigenvalues of the linearised step.
  CHECK(runs[2]["quantities"]["stable_step_any"] == Approx(1.76).epsilon(0.02));
}

TEST_CASE("the stable steps of robust are those that its manual gives", "[.long]") {
  // From the eigenvalues of the linearised step, which leave out the limiter; so to a tenth.
  const auto [froude, limit] = GENERATE(
      table<double, double>({{0.1, 1.61}, {0.2, 1.29}, {0.5, 1.05}, {1, 0.82}, {2, 0.54}}));
  const auto found = dispersion({{}, froude, 0, {8}}).runs.at(0).quantities;
  CHECK(found.at("stable_step_any") == Approx(limit).epsilon(0.1));
  CHECK(found.at("stable_cfl") >= 1);
}

TEST_CASE("dispersion prints no volumes, however few its runs") {
  const DispersionOptions one_wave{.lineup = {}, .wavelengths = {8}, .stable_steps = false};
  const std::string text = reports::terminal_text(dispersion(one_wave));
  CHECK(contains(text, "cells per wavelength"));
  CHECK_FALSE(contains(text, "Volume"));
}

TEST_CASE("dispersion refuses bad options by name, and can be cancelled") {
  const TemporaryFolder folder;
  for (const auto& [flag, value] : {std::pair("--froude", "1e3"), std::pair("--angle", "nan"),
                                    std::pair("--wavelengths", "2,8"),
                                    std::pair("--wavelengths", "8,"), std::pair("--cfl", "0.5,0")})
    CHECK(refused(run_shoal({"dispersion", flag, value, "--out", folder / "out"}), flag));
  CHECK_THROWS_AS(dispersion({{.run = {.cancel = {[] { return 2; }}}}}), Cancelled);
}

}  // namespace
}  // namespace shoal::verification::testing::von_neumann
