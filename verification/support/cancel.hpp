// How a caller stops a study.
#pragma once

#include <functional>
#include <memory>
#include <string>

namespace shoal::verification {

// Ends a study that was asked to stop. It is no std::exception, so that no handler of faults takes
// it for one.
struct Cancelled {
  int code = 1;              // what Cancel::asked gave; on several ranks, the greatest
  std::string message = {};  // how to continue, if a checkpoint was saved
};

struct Cancel {
  // Positive once the study is to stop. It is called on the study's thread: at each step, and while
  // a program runs. Either all ranks have one, or none.
  std::function<int()> asked = {};
  // Called where a study must not be ended from outside, because it has a checkpoint to save or a
  // program to end. The study keeps the result for that long.
  std::function<std::shared_ptr<void>()> shield = {};

  int code() const { return asked ? asked() : 0; }
  void poll() const {
    if (const int given = code(); given != 0) throw Cancelled{given};
  }
  std::shared_ptr<void> shielded() const { return shield ? shield() : nullptr; }
};

}  // namespace shoal::verification
