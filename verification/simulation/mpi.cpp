#include "verification/simulation/mpi.hpp"

#include <omp.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <stdexcept>
#include <vector>

#include "verification/support/messages.hpp"

#ifdef SHOAL_MPIEXEC
#include <mpi.h>
#endif

namespace shoal::verification {
namespace {

// What mpirun or srun says in the first of these variables, or `otherwise`.
int from_launcher(std::initializer_list<const char*> names, int otherwise) {
  for (const char* name : names) {
    if (const char* value = std::getenv(name)) return std::atoi(value);
  }
  return otherwise;
}
int launcher_rank() { return from_launcher({"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"}, -1); }

#ifdef SHOAL_MPIEXEC

// Every wait is non-blocking, so that the first rank can listen for a failure at the same time.
class MpiWorld final : public Communicator {
 public:
  MpiWorld() {
    setenv("OMPI_MCA_orte_execute_quiet", "1", 0);  // MPI_Abort would add a page to our one line
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    share_cores();
    requests_.reserve(usual_requests);
    requests_.push_back(MPI_REQUEST_NULL);
    if (rank_ == 0) {
      MPI_Irecv(&notice_, sizeof notice_, MPI_BYTE, MPI_ANY_SOURCE, failure_tag, MPI_COMM_WORLD,
                requests_.data());
    }
  }

  int rank() const override { return rank_; }
  int size() const override { return size_; }
  int neighbours() const { return neighbours_; }

  void exchange(std::span<const Message> sends, std::span<const Message> receives) override {
    for (const auto& [peer, values] : receives) {
      MPI_Irecv(values.data(), count(values), MPI_DOUBLE, peer, data_tag, MPI_COMM_WORLD, next());
    }
    for (const auto& [peer, values] : sends) {
      MPI_Isend(values.data(), count(values), MPI_DOUBLE, peer, data_tag, MPI_COMM_WORLD, next());
    }
    wait();
  }
  void max(std::span<double> values) override { reduce(values, MPI_MAX); }
  void sum(std::span<double> values) override { reduce(values, MPI_SUM); }

  void leave() {
    MPI_Ibarrier(MPI_COMM_WORLD, next());
    wait();
    if (rank_ == 0) {
      MPI_Cancel(requests_.data());
      MPI_Wait(requests_.data(), MPI_STATUS_IGNORE);
    }
    MPI_Finalize();
  }

  [[noreturn]] void fail(int status, const std::string& message) {
    if (rank_ == 0) {
      tell(message);
      std::fflush(nullptr);
      MPI_Abort(MPI_COMM_WORLD, status);
    } else {
      notice_.status = status;
      message.copy(notice_.line.data(), notice_.line.size() - 1);
      MPI_Ssend(&notice_, sizeof notice_, MPI_BYTE, 0, failure_tag, MPI_COMM_WORLD);
    }
    while (true) pause();
  }

 private:
  static constexpr int data_tag = 0, failure_tag = 1;
  static constexpr std::size_t usual_requests = 32;
  struct Notice {
    int status = 0;
    std::array<char, 2000> line = {};
  };

  static int count(std::span<double> values) { return static_cast<int>(values.size()); }
  MPI_Request* next() { return &requests_.emplace_back(); }

  void reduce(std::span<double> values, MPI_Op operation) {
    MPI_Iallreduce(MPI_IN_PLACE, values.data(), count(values), MPI_DOUBLE, operation,
                   MPI_COMM_WORLD, next());
    wait();
  }

  // requests_[0] is the notice of a failure.
  void wait() {
    for (std::size_t left = requests_.size() - 1; left > 0; --left) {
      int done = 0;
      MPI_Waitany(static_cast<int>(requests_.size()), requests_.data(), &done, MPI_STATUS_IGNORE);
      if (done == 0) throw PeerFailure{notice_.status, notice_.line.data()};
    }
    requests_.resize(1);
  }

  // A core that n ranks may use counts as 1/n of a thread for each.
  void share_cores() {
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &neighbours_);
    cpu_set_t mine{};
    sched_getaffinity(0, sizeof mine, &mine);
    std::array<int, CPU_SETSIZE> users{};
    for (std::size_t core = 0; core < users.size(); ++core) users[core] = CPU_ISSET(core, &mine);
    MPI_Allreduce(MPI_IN_PLACE, users.data(), CPU_SETSIZE, MPI_INT, MPI_SUM, machine);
    MPI_Comm_free(&machine);
    double share = 1e-9;  // against rounding down
    for (std::size_t core = 0; core < users.size(); ++core) {
      if (CPU_ISSET(core, &mine)) share += 1.0 / users[core];
    }
    if (std::getenv("OMP_NUM_THREADS") == nullptr) {
      omp_set_num_threads(std::max(1, static_cast<int>(share)));
    }
  }

  int rank_ = 0, size_ = 1, neighbours_ = 1;
  std::vector<MPI_Request> requests_;
  Notice notice_;
};

std::optional<MpiWorld> mpi_world;

#endif

}  // namespace

bool is_first_process() { return launcher_rank() <= 0; }
bool is_only_process() {
  return launcher_rank() < 0 ||
         from_launcher({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}, 0) == 1;
}

#ifdef SHOAL_MPIEXEC

Communicator* start_mpi() {
  if (!is_only_process() && mpi_world.emplace().size() == 1) stop_mpi();
  return mpi_world ? &*mpi_world : nullptr;
}

void stop_mpi() {
  if (mpi_world) mpi_world->leave();
  mpi_world.reset();
}

void abort_run(int status, const std::string& message) {
  if (mpi_world) mpi_world->fail(status, message);
  tell(message);
}

int ranks_on_this_machine() { return mpi_world ? mpi_world->neighbours() : 1; }

#else

Communicator* start_mpi() {
  if (!is_first_process())
    throw std::runtime_error("this program was built without MPI: start only one process");
  return nullptr;
}

void stop_mpi() {}
void abort_run(int, const std::string& message) { tell(message); }
int ranks_on_this_machine() { return 1; }

#endif

}  // namespace shoal::verification
