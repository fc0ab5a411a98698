// What became of a run's water: the volume through each side, source and section, over time. All of
// it has the same bits on any number of ranks, and across a resume.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scheme/detail/meters.hpp"
#include "verification/cases/case.hpp"
#include "verification/simulation/observers/spread_volume.hpp"

namespace shoal::verification {

// A line of the balance, in m^3 and positive into the grid.
struct Item {
  // A `part` lies within the side before it. What falls on `solids` never arrives.
  enum Kind { side, part, rain, solids, infiltration, source, section } kind;
  std::string name;
  double delivered = 0;
  std::optional<double> asked = {};
  double gross = 0;  // what was asked, without its sign

  bool has_flow() const { return kind == side || kind == section; }
  bool fills() const { return kind != part && kind != solids && kind != section; }
};

struct PeakFlow {
  double flow = 0, time = 0;  // the first of the greatest magnitude
};

class Ledger {
 public:
  static bool is_needed(const Case& subject);
  // `problem` is the solver's. Collective.
  Ledger(const Case& subject, const Problem& problem, Solver& solver, Communicator* comm);

  void observe();  // after each step

  // A row has a time, and then for each item the volume so far and the flow. The flow is the mean
  // over the intervals before and after, so the trapezoid rule gives back the volume. Hence closing
  // an interval gives the row of its start. Both are empty if no time has passed. Collective.
  std::vector<double> close_interval();
  std::vector<double> last_row();

  std::vector<Item> items() const { return items_of(totals_); }  // up to the last interval
  const std::vector<PeakFlow>& peaks() const { return peaks_; }  // of each item
  double since() const { return since_; }                        // the time of the first row

  std::string memo() const;                             // for a checkpoint; collective
  void resume(const std::optional<std::string>& memo);  // without one, it starts now

 private:
  struct Line {
    Item item;
    std::size_t begin = 0, end = 0;  // its accounts
  };

  void list_sides(const Problem& problem);
  void list_sources(const Problem& problem);
  std::vector<detail::ExactSum> pending() const;  // over all ranks, three to an account
  std::vector<Item> items_of(const std::vector<double>& volumes) const;
  std::vector<double> row_before(const std::vector<double>& volumes, double duration);

  const Case& subject_;
  const Solver& solver_;
  Communicator* comm_;
  detail::Meters meters_;
  // The solver has only rain less infiltration. We sum the simpler one, and the rain on solids.
  bool sums_rain_;
  SpreadVolume summed_, on_solids_;
  std::vector<Line> lines_;

  std::vector<detail::Account> accounts_;  // of this interval: the meters', and those two
  std::vector<double> totals_, before_;    // as pending(): of all closed intervals, and of the last
  double since_ = 0, closed_ = 0, duration_before_ = 0;
  std::vector<PeakFlow> peaks_;
  std::int64_t seen_steps_ = 0;
};

}  // namespace shoal::verification
