#include "python/bindings/session.hpp"

#include <nanobind/stl/string.h>
#include <omp.h>

#include <utility>

#include "shoal/solver.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification::python {
namespace {

// A daemon thread that then asked for the GIL would abort the process.
void halt_if_python_has_ended() {
  while (Py_IsInitialized() == 0) std::this_thread::sleep_for(std::chrono::hours(1));
}

// What a command changes of its thread. A solver's function may start a command inside another.
struct ThreadSettings {
  Listener* listener;
  int threads = omp_get_max_threads();

  explicit ThreadSettings(Listener& own) : listener(std::exchange(thread_listener, &own)) {}
  ThreadSettings(const ThreadSettings&) = delete;
  ThreadSettings& operator=(const ThreadSettings&) = delete;
  ~ThreadSettings() {
    thread_listener = listener;
    omp_set_num_threads(threads);
    halt_if_python_has_ended();
  }
};

[[noreturn]] void raise_in_python(const std::exception_ptr& failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const nb::python_error&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const Breakdown& breakdown) {
    PyErr_SetString(nb::module_::import_("shoal").attr("Breakdown").ptr(), breakdown.what());
  } catch (const std::exception& error) {
    PyErr_SetString(PyExc_ValueError, reports::printable(error.what()).c_str());
  }
  throw nb::python_error();
}

}  // namespace

Session::Session(nb::handle display)
    : display_(display), listener_{[this](const std::string& notice) {
        in_python([&] { display_.attr("tell")(notice); });
      }} {}

void Session::run(const std::function<void()>& work) {
  set_option_style(OptionStyle::keywords);
  std::exception_ptr failure;
  try {
    const nb::gil_scoped_release unlocked;
    const ThreadSettings settings(listener_);
    work();
  } catch (const Cancelled& stop) {
    display_.attr("how_to_resume") = reports::printable(stop.message);
  } catch (const std::exception&) {
    failure = std::current_exception();
  }
  if (cause_ || failure) raise_in_python(cause_ ? cause_ : failure);
}

void Session::in_python(const std::function<void()>& action) {
  halt_if_python_has_ended();
  const nb::gil_scoped_acquire locked;
  try {
    action();
  } catch (const nb::python_error&) {
    if (!cause_) cause_ = std::current_exception();
    stopped_ = true;
  }
}

// Taking the GIL from a busy thread costs 5 ms, so it is taken seldom.
void Session::poll() {
  constexpr std::chrono::milliseconds interval(100);
  if (stopped_ || std::this_thread::get_id() != thread_ || Clock::now() - last_poll_ < interval)
    return;
  in_python([&] {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    display_.attr("show")(reports::printable(listener_.progress));
  });
  last_poll_ = Clock::now();
}

Cancel Session::cancel() {
  return {[this] {
    poll();
    return stopped_ ? 1 : 0;
  }};
}

}  // namespace shoal::verification::python
