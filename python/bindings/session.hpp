// Work without the GIL, which still shows its progress and stops at Ctrl-C.
#pragma once

#include <atomic>
#include <chrono>
#include <exception>
#include <functional>
#include <thread>

#include "python/bindings/arrays.hpp"
#include "verification/support/cancel.hpp"
#include "verification/support/messages.hpp"

namespace shoal::verification::python {

class Session {
 public:
  explicit Session(nb::handle display);  // a shoal._display.Display, which outlives this

  // Call it with the GIL, which `work` runs without. Raises whatever has stopped the work. What the
  // program would end with status 2 for becomes ValueError.
  void run(const std::function<void()>& work);

  // Takes the GIL, on any thread. An exception of Python's stops the work.
  void in_python(const std::function<void()>& action);
  Cancel cancel();  // for any thread

 private:
  using Clock = std::chrono::steady_clock;

  void poll();

  nb::handle display_;
  Listener listener_;
  std::thread::id thread_ = std::this_thread::get_id();
  Clock::time_point last_poll_ = Clock::now();
  std::atomic<bool> stopped_ = false;
  std::exception_ptr cause_;  // the GIL guards it
};

}  // namespace shoal::verification::python
