#include <catch2/catch.hpp>
#include <cmath>

#include "verification/simulation/memory.hpp"
#include "verification/tests/basin.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification {
namespace {

TEST_CASE("the case's step, stabilisation and floor are for the paper's schemes alone") {
  Case basin = unstepped_basin();
  basin.step_divisor = 8;
  basin.zeta = 0.1;
  basin.floor = 1e-8;
  const Settings paper = settings_of(basin, on_one_thread(Scheme::second_order));
  CHECK((paper.dt == 0.25 / 8 && paper.zeta == 0.1 && paper.floor == 1e-8));
  const Settings robust = settings_of(basin, on_one_thread());
  CHECK((!robust.dt && robust.zeta == 0 && robust.floor == 0));
}

TEST_CASE("a stretched grid keeps its stretching on another mesh") {
  Case basin = unstepped_basin();
  basin.problem.grid.x = Axis({0, 1, 3, 7});
  const Problem problem = problem_of(basin, on_one_thread(Scheme::robust, Cells{6, 0}));
  CHECK(problem.grid.x.edges() == std::vector<double>{0, 0.5, 1, 2, 3, 5, 7});
  CHECK(problem.grid.y.uniform());
}

TEST_CASE("observers see the start and every step") {
  std::vector<std::int64_t> seen;
  const Outcome outcome =
      simulate(find_case("riemann"), on_one_thread(Scheme::first_order, Cells{10, 0}),
               {[&](Solver& solver) { seen.push_back(solver.steps()); }});
  CHECK(seen == std::vector<std::int64_t>{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10});
  CHECK(outcome.run.cells == Cells{10, 1});
}

TEST_CASE("the memory limit is the least of the process's control groups and those above them") {
  const testing::TemporaryFolder root;
  root.write("slurm/memory.max", "max\n");
  root.write("slurm/job_7/memory.max", "3000\n");
  root.write("slurm/job_7/step_0/memory.max", "max\n");
  root.write("slurm/job_8/memory.max", "10\n");
  root.write("memory/memory.limit_in_bytes", "9000\n");
  root.write("memory/slurm/job:7/memory.limit_in_bytes", "2000\n");
  const auto limit = [&](const std::string& groups) {
    return cgroup_memory_limit(root.write("groups", groups), root.path());
  };
  CHECK(limit("0::/slurm/job_7/step_0\n") == 3000);
  CHECK(limit("5:cpu:/slurm/job_8\n4:memory:/slurm/job:7\n") == 2000);
  CHECK(limit("4:memory:/docker/not-mounted\n") == 9000);
  CHECK(std::isinf(limit("0::/\n")));
}

}  // namespace
}  // namespace shoal::verification
