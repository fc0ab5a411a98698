#include "python/bindings/function_runner.hpp"

#include <fmt/format.h>
#include <nanobind/eval.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <future>
#include <utility>

#include "verification/runners/exact_files.hpp"
#include "verification/runners/task.hpp"

namespace shoal::verification::python {
namespace {

// Classes of shoal._task, which live as long as that module. The second derives from the first.
struct Stops {
  nb::handle stopped, timed_out;
};

// Raises an exception in the thread that made it, once the time is up or the study is cancelled.
// Python sees that between two of its instructions. Make and destroy it without the GIL.
class Watchdog {
 public:
  Watchdog(Stops stops, const ProgramOptions& options)
      : stops_(stops), thread_([this, &options] { watch(options); }) {}
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog() { done_.set_value(); }

  // With the GIL. Returns false if it has stopped the action.
  bool allow(const std::function<void()>& action) {
    armed_ = true;
    try {
      action();
      armed_ = false;
      if (fired_) nb::eval("None", nb::dict());  // takes an exception that is still pending
    } catch (const nb::python_error& error) {
      armed_ = false;
      if (!error.matches(stops_.stopped)) throw;
    }
    return !fired_;
  }

 private:
  void watch(const ProgramOptions& options) {
    using Seconds = std::chrono::duration<double>;
    const Seconds tick(0.02), grace(1);  // the function's `finally` blocks get the second
    const auto start = std::chrono::steady_clock::now();
    for (Seconds pause = tick; ended_.wait_for(pause) == std::future_status::timeout;) {
      const Seconds taken = std::chrono::steady_clock::now() - start;
      const bool late = taken.count() > options.timeout;
      if (!late && options.cancel.code() == 0) continue;
      const nb::gil_scoped_acquire locked;
      if (!locked || !armed_) continue;
      PyThreadState_SetAsyncExc(watched_, (late ? stops_.timed_out : stops_.stopped).ptr());
      fired_ = true;
      pause = grace;
    }
  }

  Stops stops_;
  unsigned long watched_ = PyThread_get_thread_ident();
  bool armed_ = false, fired_ = false;  // the GIL guards them
  std::promise<void> done_;
  std::future<void> ended_ = done_.get_future();
  std::jthread thread_;
};

reports::Strip start_of_task(const Problem& problem) {
  const Exact initial = initial_fields(problem);
  const int nx = problem.grid.x.cells();
  reports::Strip all;
  for (int j = 0; j < problem.grid.y.cells(); ++j) {
    reports::Strip row = exact_row(problem, initial, j);
    add_exact_faces(row, problem, initial);
    if (j > 0) all.v_face.erase(all.v_face.end() - nx, all.v_face.end());  // this row has them too
    using reports::Strip;
    for (const auto part :
         {&Strip::z, &Strip::h, &Strip::u, &Strip::v, &Strip::u_face, &Strip::v_face})
      (all.*part).insert((all.*part).end(), (row.*part).begin(), (row.*part).end());
    all.solid.insert(all.solid.end(), row.solid.begin(), row.solid.end());
  }
  return all;
}

class FunctionRunner final : public TaskRunner {
 public:
  FunctionRunner(ProgramOptions options, nb::handle function, Stops stops, Session& session)
      : TaskRunner(std::move(options)), function_(function), stops_(stops), session_(session) {}

 private:
  Attempt attempt(const Case& subject, const Request& request) override {
    options_.cancel.poll();
    const Task task = task_of(subject, request.cells, options_.sampling);
    reports::Strip start = start_of_task(task.problem);
    Attempt made{task.needs, {}, {}, {}};
    Watchdog watchdog(stops_, options_);
    session_.in_python([&] {
      nb::object reply;
      if (!watchdog.allow([&] { reply = function_(task.text, numpy_of(std::move(start))); }))
        made.exit.fault = fmt::format("timed out after {:g} s", options_.timeout);
      if (reply.is_valid()) take(reply, made, subject, request.cells);
    });
    options_.cancel.poll();
    session_.cancel().poll();  // the study's own Cancel may not know yet
    return made;
  }

  void take(nb::handle reply, Attempt& made, const Case& subject, Cells cells) const {
    made.exit.seconds = nb::cast<double>(reply.attr("seconds"));
    made.account = nb::cast<std::string>(reply.attr("account"));
    if (!made.exit.fault.empty()) return;
    made.exit.unsupported = nb::cast<bool>(reply.attr("unsupported"));
    made.exit.fault = nb::cast<std::string>(reply.attr("fault"));
    if (reply.attr("fields").is_none()) return;
    made.result = [this, &subject, cells, fields = fields_from(reply.attr("fields"))] {
      for (const auto& [name, array] : fields.arrays) {
        if (!fields.x.empty() || name.ends_with("_face")) continue;
        require_shape(array, static_cast<std::size_t>(cells[1]), static_cast<std::size_t>(cells[0]),
                      fields.name + ": " + name, "the task");
      }
      return field_of(fields, subject, {{subject.end_time}, options_.sampling});
    };
  }

  nb::handle function_;
  Stops stops_;
  Session& session_;
};

}  // namespace

SolverMaker function_runners(nb::handle function, Session& session) {
  const nb::module_ tasks = nb::module_::import_("shoal._task");
  const Stops stops{tasks.attr("Stopped"), tasks.attr("TimedOut")};
  return [function, stops, &session](ProgramOptions options) {
    return std::make_unique<FunctionRunner>(std::move(options), function, stops, session);
  };
}

}  // namespace shoal::verification::python
