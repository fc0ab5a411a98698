// Each law must hold for a sound solver, and be broken by a fault of its own kind.
#include "verification/studies/explore/laws.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <map>

#include "verification/cases/case_file.hpp"
#include "verification/studies/explore/explore.hpp"

namespace shoal::verification::exploration {
namespace {

using Verdict = Judgement::Verdict;

struct Fault {
  std::function<void(Case&)> misread = {};
  std::function<void(State&, const Case&)> in_cells = {};
  std::function<void(Answer&)> in_answer = {};
};

class FaultyRunner final : public Runner {
 public:
  explicit FaultyRunner(Fault fault) : fault_(std::move(fault)) {}
  std::string name() const override { return "faulty"; }
  Answer run(const Case& subject, const Request& request) override {
    Case read = subject;
    if (fault_.misread) fault_.misread(read);
    Answer answer = scheme_runners({})({}, 1)->run(read, request);
    for (State& water : answer.fields->states) {
      if (fault_.in_cells) fault_.in_cells(water, subject);
    }
    if (fault_.in_answer) fault_.in_answer(answer);
    return answer;
  }

 private:
  Fault fault_;
};

Verdict verdict_of(const std::string& law, const std::string& text, const Fault& fault = {}) {
  Trial trial(case_from_json(text), [&](double) { return std::make_unique<FaultyRunner>(fault); },
              {});
  return judge(*std::ranges::find(all_laws(), law, &Law::name), trial).verdict;
}

std::string pond(const std::string& keys) {
  return R"({"grid": {"x": [0, 160], "y": [0, 90], "cells": [16, 6]}, "end_time": 20, )" + keys +
         "}";
}
const std::string humped =
    R"j("bed": -1, "initial": {"level": "0.1*exp(-((x-60)/40)^2-((y-30)/40)^2)"})j";
const std::string hump_pond = pond(humped);
const std::string torus_pond = pond(humped + R"(, "boundaries": {"west": "periodic",
    "east": "periodic", "south": "periodic", "north": "periodic"})");
const std::string still_pond = pond(R"j("bed": "sin(x/20)-1.5", "initial": {"level": 0})j");
// Manning's law gives u = h^(2/3) sqrt(0.0009) / 0.03 = 1 m/s.
const std::string even_river = R"({"grid": {"x": [0, 160], "y": [0, 10], "cells": [16, 1]},
    "bed": "-0.0009*x", "friction": {"manning": 0.03}, "initial": {"depth": 1, "u": 1},
    "boundaries": {"west": {"discharge": 1}, "east": {"slope": 0.0009}}, "end_time": 200})";

}  // namespace

TEST_CASE("each law holds for a sound solver, and a fault of its kind breaks it") {
  using Is = const Case&;
  const std::map<std::string, std::pair<std::string, Fault>> faults{
      {"ending", {hump_pond, {.in_answer = [](Answer& a) { a.run.breakdown = "a NaN"; }}}},
      {"depth", {hump_pond, {.in_answer = [](Answer& a) { a.run.min_depth = -1e-9; }}}},
      {"volume",
       {pond(humped + R"(, "rain": 1e-5)"), {.misread = [](Case& c) { c.problem.sources = {}; }}}},
      {"lake", {still_pond, {.in_cells = [](State& w, Is) { w.v += 1e-4; }}}},
      {"energy", {hump_pond, {.in_cells = [](State& w, Is) { w.u *= 3; }}}},
      {"speed", {hump_pond, {.in_cells = [](State& w, Is) { w.v -= 5; }}}},
      {"stream", {even_river, {.misread = [](Case& c) { c.problem.manning = 0.04; }}}},
      {"level",
       {R"({"grid": {"x": [0, 160], "y": [0, 10], "cells": [16, 1]}, "bed": -1, "end_time": 40,
            "initial": {"level": 0}, "boundaries": {"east": {"level": 0.05}}})",
        {.misread =
             [](Case& c) {
               c.problem.boundaries.east.level = [](double, double, double) { return 0.03; };
             }}}},
      {"mirror", {hump_pond, {.in_cells = [](State& w, Is) { w.u += 0.02; }}}},
      {"transpose", {hump_pond, {.in_cells = [](State& w, Is) { w.v /= 2; }}}},
      {"datum",
       {hump_pond, {.in_cells = [](State& w, Is c) { w.u *= c.problem.bed(1, 1) > 0 ? 2 : 1; }}}},
      {"scale", {hump_pond, {.misread = [](Case& c) { c.problem.gravity = 9.81; }}}},
      {"shift", {torus_pond, {.misread = [](Case& c) { c.problem.boundaries = {}; }}}},
      {"current", {torus_pond, {.in_cells = [](State& w, Is) { w.u *= 0.9; }}}},
      {"friction",
       {pond(R"("bed": -1, "initial": {"level": 0, "u": 1}, "friction": {"chezy": 30},
                "boundaries": {"west": "periodic", "east": "periodic"})"),
        {.misread = [](Case& c) { c.problem.chezy = 0.0; }}}},
      {"step", {hump_pond, {.in_cells = [](State& w, Is c) { w.u *= c.max_dt ? 2 : 1; }}}}};
  for (const Law& law : all_laws()) {
    CAPTURE(law.name);
    const auto& [text, fault] = faults.at(law.name);
    CHECK(verdict_of(law.name, text) == Verdict::holds);
    CHECK(verdict_of(law.name, text, fault) == Verdict::broken);
  }
}

TEST_CASE("a law that says nothing about a case is not counted as tried") {
  for (const char* law : {"lake", "stream", "level", "shift", "current", "friction"})
    CHECK(verdict_of(law, hump_pond) == Verdict::untried);
  CHECK(verdict_of("energy", even_river) == Verdict::untried);
  // On any mesh, the water 1.5 m before this gap stands well above the level in it.
  CHECK(verdict_of("level", R"({"grid": {"x": [0, 5], "y": [0, 27], "cells": [5, 9]}, "bed": -1,
      "initial": {"level": 0}, "end_time": 9, "boundaries": {"north": {"discharge": 1},
      "south": {"from": 1, "to": 2, "level": 0}}})") == Verdict::untried);
  // The water comes in at the critical speed, and its bore is back at the side just at the end.
  CHECK(verdict_of("level", R"({"grid": {"x": [0, 10], "cells": [10, 1]}, "bed": -1,
      "initial": {"depth": 0}, "end_time": 6.7, "boundaries": {"west": {"level": 0.03}}})") ==
        Verdict::untried);
}

// On 2,240 cells, robust and the paper's segregated scheme agree that it grows 1.41-fold.
TEST_CASE("the law of energy allows for the waves that a first current sends to a level side") {
  const std::string patch = R"~({"grid": {"x": [0, 35], "cells": [140, 1]}, "bed": -1,
      "initial": {"level": 0, "u": "-1.57*max(0, 1-((x-19.2)/8.75)^2)^2"}, "end_time": 11.2,
      "boundaries": {"east": {"level": 0}}})~";
  const Fault hasty{.in_cells = [](State& w, const Case&) { w = {w.h, 3 * w.u, 3 * w.v}; }};
  CHECK(verdict_of("energy", patch) == Verdict::holds);
  CHECK(verdict_of("energy", patch, hasty) == Verdict::broken);
}

// The inflow brings its kinetic energy with it. Over the shelf, robust and the paper's scheme agree
// on fine meshes that a wave of 0.3 m gains several times its own.
TEST_CASE("the law of energy allows for a narrow or shallow opening, until its inflow is a jet") {
  const auto gap = [](const std::string& level) {
    return R"({"grid": {"x": [0, 1.3], "y": [0, 1.2], "cells": [13, 4]}, "bed": -0.05,
        "initial": {"level": 0}, "end_time": 1.86,
        "boundaries": {"south": {"from": 0.3, "to": 0.6, "level": )" +
           level + "}}}";
  };
  const auto shelf = [](const std::string& level) {
    return R"({"grid": {"x": [0, 150], "cells": [24, 1]}, "bed": "-0.3-0.7*x/150",
        "initial": {"level": 0}, "end_time": 60, "boundaries": {"west": {"level": )" +
           level + "}}}";
  };
  const Fault hasty{.in_cells = [](State& w, const Case&) { w = {w.h, 3 * w.u, 3 * w.v}; }};
  for (const std::string& basin : {gap("0.001"), shelf("0.03")}) {
    CHECK(verdict_of("energy", basin) == Verdict::holds);
    CHECK(verdict_of("energy", basin, hasty) == Verdict::broken);
  }
  for (const std::string& basin : {gap("0.015"), shelf("0.3")})
    CHECK(verdict_of("energy", basin) == Verdict::untried);
}

TEST_CASE("the step's error is a share of a tide that is slack at both ends of the run") {
  const char* const strip = R"j({"grid": {"x": [0, 0.8], "y": [0, 40], "cells": [1, 20]},
      "bed": -1, "initial": {"level": 0}, "end_time": 12.8, "max_dt": 0.32,
      "boundaries": {"west": {"level": "-0.03*sin(0.246*t)"}}})j";
  CHECK(verdict_of("step", strip) == Verdict::holds);
}

TEST_CASE("a wave of two cells across a long grid is refined until it is resolved") {
  const char* const pair = R"j({"grid": {"x": [0, 2.8], "y": [0, 20], "cells": [2, 10]},
      "bed": -1, "initial": {"level": "0.1*(x<1.4)"}, "end_time": 3.19,
      "boundaries": {"west": "periodic", "east": "periodic"}})j";
  CHECK(verdict_of("current", pair) == Verdict::excused);
}

TEST_CASE("a miss that a finer mesh removes is no fault") {
  const auto first_order = [](State& w, const Case& c) { w.u += 2e-4 * c.problem.grid.x.width(0); };
  CHECK(verdict_of("mirror", hump_pond, {.in_cells = first_order}) == Verdict::excused);
}

TEST_CASE("twins may differ by what a nudge of round-off grows to") {
  // The last digits of the depth decide a tenth of the velocity.
  const auto chaotic = [](State& w, const Case&) { w.u *= 1 + 0.1 * std::sin(1e17 * w.h); };
  CHECK(verdict_of("datum", hump_pond, {.in_cells = chaotic}) == Verdict::holds);
}

TEST_CASE("a twin is the same flow, with every kind of side and source") {
  const std::string text = R"j({"grid": {"x_edges": [3, 13, 25, 40, 52, 70], "y": [-10, 30],
      "cells": [5, 4]}, "bed": "0.002*x+0.003*y-1", "solid": "x>52 && y>20", "end_time": 15,
      "friction": {"LAW": VALUE}, "initial": {"level": "0.001*y", "u": 0.1, "v": -0.2},
      "boundaries": {"west": [{"from": -10, "to": 10, "flow": "2+t/9"}, {"from": 20, "to": 30,
      "level": "0.01*sin(t)"}], "east": {"slope": 0.001}, "south": {"wave": "0.0001*x*t",
      "still": 0}, "north": {"discharge": "0.001*x"}}, "rain": "1e-6*x*t", "infiltration": 1e-5,
      "sources": [{"flow": "0.1*t", "x": 20, "y": 5, "radius": 15}]})j";
  const auto [law, value] = GENERATE(std::pair("manning", "0.04"), std::pair("chezy", "25"),
                                     std::pair("darcy", "0.1"), std::pair("linear", "0.01"));
  std::string own = text;
  own.replace(own.find("LAW"), 3, law);
  own.replace(own.find("VALUE"), 5, value);
  Trial trial(case_from_json(own), [](double) { return scheme_runners({})({}, 1); }, {});
  const Change change{
      .mirror = true, .transpose = true, .length = 2, .height = 8, .gravity = 2, .datum = 5};
  const Result& twin =
      trial.twin("all", 1, HUGE_VAL, [&](const Posed& posed) { return change.applied(posed); });
  const Waters &direct = trial.run().end, undone = change.undone(trial.run().posed, twin.end);
  REQUIRE(direct.size() == 20);
  for (std::size_t k = 0; k < direct.size(); ++k) {
    // Round-off, over some tens of steps.
    CHECK(undone[k].h == Approx(direct[k].h).epsilon(0).margin(1e-11));
    CHECK(undone[k].u == Approx(direct[k].u).epsilon(0).margin(1e-11));
    CHECK(undone[k].v == Approx(direct[k].v).epsilon(0).margin(1e-11));
  }
}

}  // namespace shoal::verification::exploration
