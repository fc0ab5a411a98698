#include "verification/simulation/observers/recorder.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "reports/files.hpp"
#include "reports/pages/animation.hpp"
#include "reports/text.hpp"
#include "verification/measures/gauge_comparison.hpp"
#include "verification/measures/gauges.hpp"
#include "verification/measures/pictures.hpp"
#include "verification/simulation/observers/snapshot.hpp"
#include "verification/support/messages.hpp"
#include "verification/support/version.hpp"

namespace shoal::verification {
namespace {

using Entry = Journal::Entry;

constexpr int max_gauge_rows = 20'000, max_snapshots = 100'000;
constexpr int usual_frames = 50, max_frames = 200;
constexpr std::size_t max_gauge_curves = 8;  // more cannot be told apart

double frame_interval(const OutputOptions& output, double end_time) {
  return output.every
             ? *output.every * std::max(1.0, std::ceil(end_time / *output.every / max_frames))
             : end_time / usual_frames;
}

}  // namespace

std::optional<double> Schedule::take(double now) {
  if (!next_) return {};
  // 3 x 0.1 is the end time 0.3, not a time beside it.
  const bool last = *next_ * interval_ >= end_ * (1 - 1e-12);
  const double time = last ? end_ : *next_ * interval_;
  if (time > now) return {};
  next_ = last ? std::nullopt : std::optional(*next_ + 1);
  return time;
}

bool Schedule::take_all(double now) {
  bool any = false;
  while (take(now)) any = true;
  return any;
}

reports::FieldLayout field_layout(const Grid& grid, const reports::Run& run,
                                  const OutputOptions& output, bool staggered) {
  return {grid.x.edges(),
          grid.y.edges(),
          run.case_name,
          run.scheme,
          std::string("shoal ") + this_build().version,
          output.command,
          staggered,
          {}};
}

void require_disk(const OutputOptions& output, const reports::Run& planned) {
  if (!output.every) return;
  const double snapshots = std::ceil(planned.end_time / *output.every);
  if (snapshots > max_snapshots) {
    throw std::invalid_argument(fmt::format("--every {} makes {:g} snapshots; the limit is {}",
                                            *output.every, snapshots, max_snapshots));
  }
  // The field file alone, since a resumed run already has part of its journal.
  const double needed = snapshots * planned.cells[0] * planned.cells[1] * 5 * sizeof(double);
  std::error_code unknown;
  const auto room = static_cast<double>(std::filesystem::space(output.folder, unknown).available);
  if (output.format && needed > room) {
    throw std::invalid_argument(
        fmt::format("--every {} needs more than {:.1f} GB of disk, but {} has {:.1f} GB free",
                    *output.every, needed / 1e9, output.folder.string(), room / 1e9));
  }
}

Recorder::Recorder(const Case& subject, Outcome& outcome, OutputOptions output, Journal* journal,
                   Communicator* comm)
    : subject_(subject),
      solver_(outcome.solver),
      run_(outcome.run),
      output_(std::move(output)),
      journal_(journal),
      comm_(comm),
      gauge_times_(run_.end_time / max_gauge_rows, run_.end_time),
      snapshot_times_(output_.every.value_or(run_.end_time), run_.end_time),
      frame_times_(frame_interval(output_, run_.end_time), run_.end_time) {
  if (subject.flood_maps) maps_.emplace(outcome.solver, subject.arrival_depth);
}

std::span<double> Recorder::cell_state() { return maps_ ? maps_->state() : std::span<double>(); }

void Recorder::resume() {
  for (Schedule* times : {&gauge_times_, &snapshot_times_, &frame_times_}) {
    times->take_all(solver_.time());
  }
}

// The depth for a map; the surface for a profile, where the bed can be drawn under it.
reports::Figure Recorder::frame_at(double time) const {
  const Grid& grid = solver_.grid();
  const bool profile = grid.x.cells() == 1 || grid.y.cells() == 1;
  const auto value = values_of(solver_, profile ? Quantity::level : Quantity::depth, time);
  return field_figure("frame", "", profile ? "level (m)" : "depth (m)", grid, solver_.block(),
                      value, comm_);
}

void Recorder::observe() {
  const double now = solver_.time();
  const auto record = [&](Entry kind, std::span<const double> values) {
    if (journal_ != nullptr) journal_->append(kind, values);
  };
  if (maps_) maps_->observe();
  if (!subject_.gauges.empty() && gauge_times_.take_all(now)) {
    std::vector<double> row = read_gauges(solver_, subject_.gauges, comm_);
    row.insert(row.begin(), now);
    record(Entry::gauge_row, row);
  }
  while (const auto time =
             output_.every && output_.format ? snapshot_times_.take(now) : std::nullopt) {
    if (*time == run_.end_time) break;  // write_fields() takes that one from the solver
    record(Entry::snapshot_time, {&*time, 1});
    gather_snapshot(solver_, *time, comm_,
                    [&](int, std::span<const double> row) { record(Entry::snapshot_row, row); });
  }
  while (const auto time = output_.animate ? frame_times_.take(now) : std::nullopt) {
    const reports::Figure frame = frame_at(*time);
    std::vector<double> values =
        frame.image ? std::vector<double>(frame.image->values.begin(), frame.image->values.end())
                    : frame.curves.front().y;
    values.push_back(*time);
    record(Entry::frame, values);
  }
}

void Recorder::write_fields() {
  const Grid& grid = solver_.grid();
  reports::FieldLayout layout = field_layout(grid, run_, output_, true);
  if (maps_) {
    layout.maps = {{"max_depth", "maximum water depth", "m"},
                   {"arrival_time", "time at which the water arrived", "s"}};
  }
  std::unique_ptr<reports::FieldWriter> writer;
  StripMaker strips(grid.y.cells());
  double last_time = -1;
  if (journal_ != nullptr) {
    writer = reports::field_writer(*output_.format, output_.folder, layout);
    journal_->replay([&](Entry kind, std::span<const double> values) {
      if (kind == Entry::snapshot_time) writer->begin(last_time = values.front());
      if (kind == Entry::snapshot_row) strips.add(values, *writer);
    });
  }
  // After a breakdown the last good state may already be a snapshot.
  const bool fresh = writer && solver_.time() > last_time;
  if (fresh) writer->begin(solver_.time());
  gather_snapshot(solver_, solver_.time(), comm_, [&](int, std::span<const double> row) {
    if (fresh) strips.add(row, *writer);
  });
  for (std::size_t map = 0; map < layout.maps.size(); ++map) {
    gather_rows(grid, comm_, 1, std::bind_front(&FloodMaps::fill, &*maps_, FloodMaps::Map(map)),
                [&](int j, std::span<const double> row) {
                  writer->write_map(layout.maps[map].name, j, {row.begin(), row.end()});
                });
  }
  if (writer) writer->finish();
}

void Recorder::write_gauges(reports::Report& report) {
  const std::vector<Gauge>& gauges = subject_.gauges;
  reports::PendingFile file(output_.folder / "gauges.csv");
  file.write("time");
  for (const std::string& column : gauge_columns(gauges))
    file.write("," + reports::csv_text(column));
  if (subject_.start) file.write(",date");
  std::vector<double> time;
  std::vector<std::vector<double>> values(gauges.size());
  journal_->replay([&](Entry kind, std::span<const double> row) {
    if (kind != Entry::gauge_row) return;
    file.write(fmt::format("\n{}", fmt::join(row, ",")));
    if (subject_.start) file.write("," + iso_text(*subject_.start, row.front()));
    time.push_back(row.front());
    for (std::size_t g = 0; g < gauges.size(); ++g)
      values[g].push_back(compared_value(gauges[g], row.subspan(1 + g * values_per_gauge)));
  });
  file.write("\n");
  file.commit();

  reports::Figure figure{"gauge-levels", "Level at the gauges", {"time (s)"}, {"level (m)"}};
  for (std::size_t g = 0; g < gauges.size(); ++g) {
    add_gauge_comparison(report, gauges[g], time, values[g]);
    if (gauges[g].measured) continue;  // it has a figure of its own
    if (figure.curves.size() < max_gauge_curves) {
      figure.curves.push_back({gauges[g].name, time, values[g]});
    } else {
      figure.caption = "The other gauges are in gauges.csv.";
    }
  }
  if (!figure.curves.empty()) report.figures.push_back(std::move(figure));
}

void Recorder::write_animation(reports::Report& report) {
  reports::Figure frame = frame_at(solver_.time());
  if (!frame.image) {
    frame.curves.front().label = "surface";
    frame.curves.push_back(
        profile_of(solver_.grid(), solver_.block(), values_of(solver_, Quantity::bed), comm_));
    frame.curves.back().label = "bed";
  }
  if (journal_ == nullptr) return;
  std::vector<reports::Figure> frames;
  journal_->replay([&](Entry kind, std::span<const double> values) {
    if (kind != Entry::frame) return;
    frame.title = fmt::format("{}, t = {:.4g} s", run_.case_name, values.back());
    if (frame.image) {
      frame.image->values.assign(values.begin(), values.end() - 1);
    } else {
      frame.curves.front().y.assign(values.begin(), values.end() - 1);
    }
    frames.push_back(frame);
  });
  for (const auto& warning : reports::write_animation(frames, output_.folder / "animation.gif")) {
    tell(warning);
    report.notes.push_back(warning);
  }
}

void Recorder::add_flood_figures(reports::Report& report) const {
  const auto draw = [&](FloodMaps::Map map, const char* name, const char* title,
                        const char* label) {
    const auto value = by_rows(solver_.block(), std::bind_front(&FloodMaps::fill, &*maps_, map));
    report.figures.push_back(
        field_figure(name, title, label, solver_.grid(), solver_.block(), value, comm_));
  };
  draw(FloodMaps::max_depth, "max-depth", "Maximum depth", "depth (m)");
  draw(FloodMaps::arrival_time, "arrival-time", "Arrival time", "time (s)");
  report.figures.back().caption =
      fmt::format("When the depth had first risen by {:g} m. Blank where it never did.",
                  subject_.arrival_depth);
}

void Recorder::finish(reports::Report& report) {
  if (maps_) add_flood_figures(report);
  if (output_.format) write_fields();
  if (output_.animate) write_animation(report);
  if (journal_ != nullptr && !subject_.gauges.empty()) write_gauges(report);
}

}  // namespace shoal::verification
