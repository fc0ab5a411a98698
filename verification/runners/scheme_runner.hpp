// Our own schemes, as a runner.
#pragma once

#include "verification/runners/runner.hpp"
#include "verification/simulation/simulate.hpp"

namespace shoal::verification {

class Checkpointer;

// With a communicator, run() is collective, and only the first rank gets fields.
class SchemeRunner final : public Runner {
 public:
  // A request's mesh replaces that of the options. With a checkpointer, the runs must be asked for
  // in the same order each time: those that an earlier process finished come back without fields.
  explicit SchemeRunner(RunOptions options = {}, std::vector<Observer> observers = {},
                        Checkpointer* checkpointer = nullptr);

  std::string name() const override;
  Answer run(const Case& subject, const Request& request) override;

 private:
  RunOptions options_;
  std::vector<Observer> observers_;
  Checkpointer* checkpointer_;
  std::size_t answered_ = 0;
};

}  // namespace shoal::verification
