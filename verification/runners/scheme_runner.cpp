#include "verification/runners/scheme_runner.hpp"

#include <cmath>
#include <utility>

#include "verification/measures/checks.hpp"
#include "verification/simulation/checkpoints/checkpointer.hpp"
#include "verification/simulation/names.hpp"
#include "verification/simulation/observers/recorder.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace {

std::optional<GradedField> gathered_fields(const Outcome& outcome, const Case& subject,
                                           const RunOptions& options) {
  const Solver& solver = outcome.solver;
  const Grid& grid = solver.grid();
  GradedField field;
  const auto fill = [&](int j, double* values) {
    const Row row = solver.row(j);
    for (std::size_t k = 0; k < row.depth.size(); ++k) {
      const State water = row.fluid[k] != 0 ? row.centre(k) : State{.h = NAN};
      for (const double value : {water.h, water.u, water.v}) *values++ = value;
    }
  };
  gather_rows(grid, options.comm, 3, fill, [&](int, std::span<const double> row) {
    field.states.reserve(row.size() / 3 * static_cast<std::size_t>(grid.y.cells()));
    for (std::size_t k = 0; k < row.size(); k += 3)
      field.states.push_back({row[k], row[k + 1], row[k + 2]});
  });
  if (!is_root(options.comm)) return {};
  field.source = run_name(outcome.run);
  field.time = solver.time();
  field.problem = problem_of(subject, options);
  field.positions = {reports::centres_of(grid.x.edges()), reports::centres_of(grid.y.edges())};
  field.has_velocity = true;
  std::int64_t count = 0;
  field.for_water([&](const MeshElement& cell, State) {
    field.area += cell.area;
    ++count;
  });
  set_grid_spacing(field, count, subject);
  return field;
}

Answer answer_of_run(const reports::Run& run) {
  if (run.breakdown.empty()) return {.run = run};
  return {.status = Answer::Status::failed,
          .reason = "broke down",
          .detail = run.breakdown,
          .run = run};
}

}  // namespace

SchemeRunner::SchemeRunner(RunOptions options, std::vector<Observer> observers,
                           Checkpointer* checkpointer)
    : options_(std::move(options)), observers_(std::move(observers)), checkpointer_(checkpointer) {}

std::string SchemeRunner::name() const { return name_of(options_.scheme); }

Answer SchemeRunner::run(const Case& subject, const Request& request) {
  const std::size_t turn = answered_++;
  if (checkpointer_ != nullptr && turn < checkpointer_->finished().size())
    return answer_of_run(checkpointer_->finished()[turn]);
  options_.cells = request.cells;
  Outcome outcome = set_up(subject, options_);
  std::optional<Recorder> recorder;
  std::vector<Observer> observers = observers_;
  if (request.peaks) {
    recorder.emplace(subject, options_, outcome);
    observers.emplace_back([&](Solver&) { recorder->observe(); });
  }
  if (checkpointer_ != nullptr) {
    const std::span<double> extra = recorder ? recorder->cell_state() : std::span<double>();
    if (const auto saved = checkpointer_->restore(outcome, extra); saved && recorder)
      recorder->resume(*saved);
    checkpointer_->run(outcome, subject, options_, observers, extra,
                       [&] { return recorder ? recorder->memos() : Memos(); });
  } else {
    run_to_end(outcome, subject, options_, observers);
  }
  if (recorder) recorder->measure(outcome.run);
  if (checkpointer_ != nullptr) checkpointer_->keep_finished(outcome.run);
  Answer answer = answer_of_run(outcome.run);
  if (request.fields) answer.fields = gathered_fields(outcome, subject, options_);
  return answer;
}

}  // namespace shoal::verification
