// The runs of one case that the laws ask for. Each is made once.
#pragma once

#include <functional>
#include <map>
#include <memory>

#include "verification/runners/runner.hpp"
#include "verification/studies/explore/drive.hpp"

namespace shoal::verification::exploration {

// `effort` is the work of its runs over that of a short case on its own mesh.
using RunnerFor = std::function<std::unique_ptr<Runner>(double effort)>;

struct Result {
  Posed posed;
  Answer answer;
  Waters end;  // empty unless the run has given finite values in the cells of the case

  double depth = 0;  // the greatest at the start or the end, m
  double noise = 0;  // the share of that which rounding leaves uncertain in a level
  double wave_speed() const { return std::sqrt(posed.problem.gravity * depth); }
  double least_depth() const;  // at the start or the end
  bool is_wet() const { return least_depth() > 0.05 * depth; }
  double crossing_time(bool of_longer_axis) const;
};

class Trial {
 public:
  // Runs may write in `folder`.
  Trial(Case subject, RunnerFor runners, std::filesystem::path folder)
      : subject_(std::move(subject)), runners_(std::move(runners)), folder_(std::move(folder)) {}

  // Each cell of the case is `split` along each axis. The run stops at `time` if that is sooner.
  const Result& run(int split = 1, double time = HUGE_VAL);
  // Of that run with a change, which `name` stands for.
  const Result& twin(const std::string& name, int split, double time,
                     const std::function<Posed(const Posed&)>& changed);
  const Drive& drive(int split = 1);  // over the whole time

 private:
  Result result_of(Posed posed, int split) const;
  const Posed& posed_on(int split);

  Case subject_;
  RunnerFor runners_;
  std::filesystem::path folder_;
  std::map<int, Posed> posed_;
  std::map<int, Drive> drives_;
  std::map<std::tuple<std::string, int, double>, Result> results_;
};

}  // namespace shoal::verification::exploration
