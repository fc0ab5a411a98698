// Records a run over time: gauges, flows, snapshots, flood maps and animation frames. It only reads
// the solver, so the solution is the same with or without it.
#pragma once

#include <filesystem>
#include <optional>
#include <span>

#include "reports/fields/fields.hpp"
#include "verification/measures/pictures.hpp"
#include "verification/simulation/checkpoints/checkpoint.hpp"
#include "verification/simulation/observers/flood_results.hpp"
#include "verification/simulation/observers/ledger.hpp"
#include "verification/simulation/simulate.hpp"

namespace shoal::verification {

// The times 0, interval, 2 interval, ... that come before the end, and then the end.
class Schedule {
 public:
  Schedule(double interval, double end) : interval_(interval), end_(end) {}
  std::optional<double> take(double now);  // the earliest that is due and has not been taken
  bool take_all(double now);               // whether any was

 private:
  double interval_, end_;
  std::optional<int> next_ = 0;
};

struct OutputOptions {
  std::filesystem::path folder;
  std::optional<reports::FieldFormat> format = {};
  std::optional<double> every = {};  // between snapshots, in seconds
  bool animate = false;
  std::string command = {};  // that made the files, for them to name
};

reports::FieldLayout field_layout(const Grid& grid, const reports::Run& run,
                                  const OutputOptions& output, bool staggered, const Case& subject);

// Throws std::invalid_argument if there would be too many snapshots, or no disk space for them.
void require_disk(const OutputOptions& output, const reports::Run& planned);

// Every member is collective. Only the first rank has a journal; without any, it just measures.
class Recorder {
 public:
  Recorder(const Case& subject, const RunOptions& options, Outcome& outcome,
           OutputOptions output = {}, Journal* journal = nullptr);

  std::span<double> cell_state();  // for checkpoints
  Memos memos() const;
  void resume(const Checkpoint& saved);  // the journal holds everything up to the solver's time
  void observe();

  // At the end, gives the run its peak levels and flows, and its flooded area.
  void measure(reports::Run& run);
  // Then writes the files, and adds figures and comparisons to a report that ends with this run.
  void finish(reports::Report& report, const Landscape& land);

 private:
  reports::Figure frame_at(double time) const;
  void record(Journal::Entry kind, std::span<const double> values);
  void write_fields();
  void write_gauges(reports::Report& report);
  void write_animation(reports::Report& report, const Landscape& land);

  const Case& subject_;
  const Solver& solver_;
  const reports::Run& run_;
  OutputOptions output_;
  Journal* journal_;
  Communicator* comm_;
  Schedule row_times_, snapshot_times_, frame_times_;
  std::optional<FloodMaps> maps_;
  MapsSince maps_since_;
  std::optional<Ledger> ledger_;
  std::vector<double> peak_levels_;  // of the gauges
  bool has_peaks_ = true;            // an old checkpoint has lost them
};

}  // namespace shoal::verification
