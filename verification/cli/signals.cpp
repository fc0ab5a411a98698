#include "verification/cli/signals.hpp"

#include <atomic>
#include <csignal>
#include <exception>
#include <map>
#include <mutex>
#include <vector>

namespace shoal::verification {
namespace {

class HeldSignals {
 public:
  static inline std::atomic<int> pending = 0;

  HeldSignals(const std::vector<int>& numbers, bool even_ignored) {
    const std::scoped_lock alone(mutex_);
    ++holders_;
    for (const int number : numbers) {
      if (before_.contains(number)) continue;
      const auto handler = std::signal(number, [](int received) { pending = received; });
      before_[number] = even_ignored ? SIG_DFL : handler;
      if (before_[number] == SIG_IGN) std::signal(number, SIG_IGN);
    }
  }
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals() {
    const std::scoped_lock alone(mutex_);
    if (--holders_ > 0) return;
    for (const auto& [number, handler] : before_) std::signal(number, handler);
    before_.clear();
    const int number = pending.exchange(0);
    if (number != 0 && std::uncaught_exceptions() == 0) std::raise(number);
  }

 private:
  static inline std::mutex mutex_;
  static inline int holders_ = 0;
  static inline std::map<int, void (*)(int)> before_;
};

Cancel cancel_on(const std::vector<int>& numbers, bool even_ignored) {
  return {[] { return HeldSignals::pending.load(); },
          [=] { return std::make_shared<HeldSignals>(numbers, even_ignored); }};
}

}  // namespace

// mpirun passes SIGUSR1 on without killing the ranks a second later, as it does after the others.
Cancel cancel_with_checkpoint() { return cancel_on({SIGINT, SIGTERM, SIGUSR1}, true); }

// The program has a process group of its own, which the terminal's signals do not reach.
Cancel cancel_with_program() { return cancel_on({SIGINT, SIGTERM, SIGHUP, SIGQUIT}, false); }

}  // namespace shoal::verification
