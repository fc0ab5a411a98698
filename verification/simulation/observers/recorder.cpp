#include "verification/simulation/observers/recorder.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "reports/files.hpp"
#include "reports/pages/animation.hpp"
#include "reports/record/document.hpp"
#include "reports/text.hpp"
#include "verification/measures/gauge_comparison.hpp"
#include "verification/measures/gauges.hpp"
#include "verification/simulation/observers/ledger_results.hpp"
#include "verification/simulation/observers/snapshot.hpp"
#include "verification/support/messages.hpp"
#include "verification/support/option_names.hpp"
#include "verification/support/version.hpp"

namespace shoal::verification {
namespace {

using Entry = Journal::Entry;

constexpr int max_gauge_rows = 20'000, max_snapshots = 100'000;
constexpr int usual_frames = 50, max_frames = 200;

double frame_interval(const OutputOptions& output, double end_time) {
  return output.every
             ? *output.every * std::max(1.0, std::ceil(end_time / *output.every / max_frames))
             : end_time / usual_frames;
}

// CF takes a date without a zone to be in UTC, and not every reader understands a zone.
std::string cf_date(const DateTime& time) {
  std::string text = brief_iso_text({time.shown - time.zone.value_or(std::chrono::minutes(0))});
  std::ranges::replace(text, 'T', ' ');
  return text;
}

// An earlier run's file would be taken for this one's. It is not removed: it may be the user's own.
void set_aside(const std::filesystem::path& file) {
  const std::filesystem::path old = file.string() + ".old";
  if (!is_regular_file(file) || !exists(file.parent_path() / "report.json")) return;
  rename(file, old);
  tell(fmt::format("{} is not from this run, and is renamed to {}", file.string(),
                   old.filename().string()));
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
                                  const OutputOptions& output, bool staggered,
                                  const Case& subject) {
  return {grid.x.edges(),
          grid.y.edges(),
          run.case_name,
          run.scheme,
          std::string("shoal ") + this_build().version,
          output.command,
          staggered,
          {},
          subject.mapping,
          subject.start ? cf_date(*subject.start) : ""};
}

void require_disk(const OutputOptions& output, const reports::Run& planned) {
  if (!output.every) return;
  const double snapshots = std::ceil(planned.end_time / *output.every);
  const std::string every = option_with("every", fmt::to_string(*output.every));
  if (snapshots > max_snapshots) {
    throw std::invalid_argument(
        fmt::format("{} makes {:g} snapshots; the limit is {}", every, snapshots, max_snapshots));
  }
  // The field file alone, since a resumed run already has part of its journal.
  const double needed = snapshots * planned.cells[0] * planned.cells[1] * 5 * sizeof(double);
  std::error_code unknown;
  const auto room = static_cast<double>(std::filesystem::space(output.folder, unknown).available);
  if (output.format && needed > room) {
    throw std::invalid_argument(
        fmt::format("{} needs more than {:.1f} GB of disk, but {} has {:.1f} GB free", every,
                    needed / 1e9, output.folder.string(), room / 1e9));
  }
}

Recorder::Recorder(const Case& subject, const RunOptions& options, Outcome& outcome,
                   OutputOptions output, Journal* journal)
    : subject_(subject),
      solver_(outcome.solver),
      run_(outcome.run),
      output_(std::move(output)),
      journal_(journal),
      comm_(options.comm),
      row_times_(run_.end_time / max_gauge_rows, run_.end_time),
      snapshot_times_(output_.every.value_or(run_.end_time), run_.end_time),
      frame_times_(frame_interval(output_, run_.end_time), run_.end_time),
      peak_levels_(subject.gauges.size(), std::numeric_limits<double>::lowest()) {
  if (Ledger::is_needed(subject))
    ledger_.emplace(subject, problem_of(subject, options), outcome.solver, comm_);
  if (subject.flood_maps) maps_.emplace(outcome.solver, subject.arrival_depth);
}

std::span<double> Recorder::cell_state() { return maps_ ? maps_->state() : std::span<double>(); }

Memos Recorder::memos() const {
  Memos memos{{"maps since", fmt::to_string(maps_since_.speed)},
              {"hazard since", fmt::to_string(maps_since_.hazard)}};
  if (maps_) memos["last step's start"] = fmt::to_string(maps_->last_step_start());
  if (has_peaks_) memos["peak levels"] = reports::Json(peak_levels_).dump();
  if (ledger_) memos["ledger"] = ledger_->memo();
  return memos;
}

void Recorder::resume(const Checkpoint& saved) {
  const double now = solver_.time();
  row_times_.take_all(now);
  frame_times_.take_all(now);
  // A run's last snapshot is not in the journal.
  snapshot_times_.take_all(
      now < saved.runs.back().end_time ? now : std::nextafter(now * (1 - 1e-12), -1.0));
  const auto memo = [&](const char* key) {
    return saved.memos.contains(key) ? std::optional(saved.memos.at(key)) : std::nullopt;
  };
  if (ledger_) ledger_->resume(memo("ledger"));
  const auto peaks = memo("peak levels");
  has_peaks_ = peaks || now == 0;
  if (peaks) peak_levels_ = reports::Node(*peaks, "the checkpoint's peak levels").numbers();
  peak_levels_.resize(subject_.gauges.size());
  maps_since_ = {saved.format > 1 ? std::stod(memo("maps since").value_or("0")) : now,
                 saved.format > 2 ? std::stod(memo("hazard since").value_or("0")) : now};
  if (!maps_) return;
  const int stored = saved.format > 2 || now == 0 ? FloodMaps::values_per_cell
                     : saved.format == 1          ? FloodMaps::max_speed
                                                  : FloodMaps::max_hazard;
  const auto step_start = memo("last step's start");
  maps_->resume(stored, step_start ? std::stod(*step_start) : now);
}

void Recorder::record(Entry kind, std::span<const double> values) {
  if (journal_ != nullptr && !values.empty()) journal_->append(kind, values);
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
  if (maps_) maps_->observe();
  if (ledger_) ledger_->observe();
  const bool due = row_times_.take_all(now);
  if (ledger_ && due) record(Entry::water_row, ledger_->close_interval());
  if (!subject_.gauges.empty() && due) {
    std::vector<double> row = read_gauges(solver_, subject_.gauges, comm_);
    for (std::size_t g = 0; g < peak_levels_.size(); ++g)
      peak_levels_[g] = std::max(peak_levels_[g], row[g * values_per_gauge]);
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
  reports::FieldLayout layout = field_layout(grid, run_, output_, true, subject_);
  if (maps_) layout.maps = flood_map_descriptions(maps_since_);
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

  std::vector<reports::Curve> levels;  // one with measurements has a figure of its own
  for (std::size_t g = 0; g < gauges.size(); ++g) {
    add_gauge_comparison(report, gauges[g], time, values[g]);
    if (!gauges[g].measured) levels.push_back({gauges[g].name, time, std::move(values[g])});
  }
  add_level_figures(report, std::move(levels));
}

void Recorder::write_animation(reports::Report& report, const Landscape& land) {
  reports::Figure frame = frame_at(solver_.time());
  if (!frame.image) {
    frame.curves.front().label = "surface";
    frame.curves.push_back(
        profile_of(solver_.grid(), solver_.block(), values_of(solver_, Quantity::bed), comm_));
    frame.curves.back().label = "bed";
  }
  if (journal_ == nullptr) return;
  std::vector<reports::Figure> frames;
  double deepest = 0;
  journal_->replay([&](Entry kind, std::span<const double> values) {
    if (kind != Entry::frame) return;
    frame.title = fmt::format("{}, t = {:.4g} s", run_.case_name, values.back());
    if (frame.image) {
      frame.image->values.assign(values.begin(), values.end() - 1);
      for (const double depth : frame.image->values) deepest = std::max(deepest, depth);
    } else {
      frame.curves.front().y.assign(values.begin(), values.end() - 1);
    }
    frames.push_back(frame);
  });
  for (reports::Figure& each : frames) {
    if (!each.image) continue;
    std::ranges::replace_if(
        each.image->values,
        [least = land.least_depth(deepest)](double depth) { return depth < least; }, NAN);
    land.put_under(each);
    land.colour_as_depth(each, deepest);
  }
  for (const auto& warning : reports::write_animation(frames, output_.folder / "animation.gif")) {
    tell(warning);
    report.notes.push_back(warning);
  }
}

void Recorder::measure(reports::Run& run) {
  if (ledger_) {
    record(Entry::water_row, ledger_->close_interval());
    record(Entry::water_row, ledger_->last_row());
    add_flow_quantities(run, *ledger_);
  }
  if (!has_peaks_ || !run.breakdown.empty()) return;
  for (std::size_t g = 0; g < peak_levels_.size(); ++g)
    run.quantities[subject_.gauges[g].name + ".peak_level"] = peak_levels_[g];
  if (maps_) run.quantities["flooded_area"] = flooded_area(solver_, *maps_, comm_);
}

void Recorder::finish(reports::Report& report, const Landscape& land) {
  if (ledger_) add_balance(report, *ledger_);
  if (ledger_ && journal_ != nullptr)
    write_discharges(report, subject_, *ledger_, *journal_, output_.folder);
  if (maps_) add_flood_results(report, subject_, solver_, *maps_, land, maps_since_, comm_);
  if (output_.format) write_fields();
  if (output_.animate) write_animation(report, land);
  if (journal_ == nullptr) return;
  if (!subject_.gauges.empty()) write_gauges(report);
  if (subject_.gauges.empty()) set_aside(output_.folder / "gauges.csv");
  if (!ledger_ || std::ranges::none_of(ledger_->items(), &Item::has_flow))
    set_aside(output_.folder / "discharges.csv");
  if (!output_.animate) set_aside(output_.folder / "animation.gif");
}

}  // namespace shoal::verification
