#include "verification/simulation/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "verification/support/messages.hpp"

namespace shoal::verification {
namespace {

std::string rough_duration(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", seconds);
  if (seconds < 6000) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.3g} h", seconds / 3600);
}

}  // namespace

Progress::Progress(std::string label, bool wanted)
    : label_(std::move(label)),
      visible_(wanted && (thread_listener != nullptr || isatty(STDERR_FILENO) != 0)) {
  std::replace_if(
      label_.begin(), label_.end(), [](unsigned char c) { return c < ' '; }, ' ');
}

Progress::~Progress() {
  if (visible_ && thread_listener != nullptr) thread_listener->progress.clear();
  if (drawn_) std::fputs("\r\x1b[K", stderr);
}

void Progress::show(double fraction) {
  if (!visible_ || !(fraction >= 0 && fraction <= 1)) return;
  const auto now = std::chrono::steady_clock::now();
  if (first_fraction_ < 0) {
    first_fraction_ = fraction;
    start_ = last_ = now;
  }
  if (now - last_ < std::chrono::milliseconds(200) || fraction <= first_fraction_) return;
  last_ = now;
  const double left = std::chrono::duration<double>(now - start_).count() * (1 - fraction) /
                      (fraction - first_fraction_);
  constexpr int bar = 20;
  std::string line = fmt::format("[{:<{}}] {:3.0f} %  {} left  {}",
                                 std::string(static_cast<std::size_t>(fraction * bar), '#'), bar,
                                 100 * fraction, rough_duration(left), label_);
  if (thread_listener != nullptr) {
    thread_listener->progress = line;
    return;
  }
  winsize terminal{};  // a line that wraps cannot be drawn over
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &terminal) == 0 && terminal.ws_col > 0) {
    line = line.substr(0, terminal.ws_col - 1U);
  }
  std::fprintf(stderr, "\r%s\x1b[K", line.c_str());
  drawn_ = true;
}

}  // namespace shoal::verification
