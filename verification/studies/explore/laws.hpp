// What every solution of the shallow water equations obeys. docs/explore.md gives each limit.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "verification/studies/explore/trial.hpp"

namespace shoal::verification::exploration {

// How a run stands to a law.
struct Reading {
  double value, limit;
  std::string sentence;    // says what is broken, if it is
  bool converges = false;  // a sound solver may miss, by less on each finer mesh

  bool holds() const { return value <= limit; }
};
using Measured = std::optional<Reading>;  // none if the law says nothing about the case

struct Law {
  enum class Kind {
    absolute,  // no finer mesh excuses a miss
    direct,    // about the case's own run
    twin       // compares the start of that with another run
  };
  std::string name, statement;
  Kind kind;
  std::function<Measured(Trial&, int split)> measure;
};
const std::vector<Law>& all_laws();

struct Judgement {
  enum class Verdict { untried, holds, excused, broken };  // excused by a finer mesh
  Verdict verdict = Verdict::untried;
  Reading reading = {};  // on the case's own mesh

  bool is_broken() const { return verdict == Verdict::broken; }
};
// Unless it is `thorough`, no finer mesh is tried.
Judgement judge(const Law& law, Trial& trial, bool thorough = true);

// What the files of laws share.
std::vector<Law> side_laws();
std::vector<Law> twin_laws();
std::string place_of(const Posed& posed, std::size_t cell);
bool is_lake(const Posed& posed, const Drive& drive);
// The level of still water above which no energy can be gained; none if something drives the flow.
std::optional<double> level_of_rest(const Posed& posed, const Drive& drive);
double energy_above(double level, const Posed& posed, const Waters& waters);

}  // namespace shoal::verification::exploration
