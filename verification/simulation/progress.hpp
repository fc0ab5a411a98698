// A progress bar with the time left, for a terminal on standard error or for the thread's Listener.
#pragma once

#include <chrono>
#include <string>

namespace shoal::verification {

class Progress {
 public:
  Progress(std::string label, bool wanted);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();  // clears the line

  void show(double fraction);  // cheap enough for every step

 private:
  std::string label_;
  bool visible_, drawn_ = false;
  double first_fraction_ = -1;  // a resumed run does not start at 0
  std::chrono::steady_clock::time_point start_, last_;
};

}  // namespace shoal::verification
