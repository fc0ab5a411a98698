#include "scheme/detail/engine/machine.hpp"

#include <algorithm>
#include <atomic>
#include <ctime>

#include <omp.h>
#ifdef __linux__
#include <sys/mman.h>
#endif
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace shoal::detail {
namespace {

class FlushDenormals {
#ifdef __SSE2__
 public:
  FlushDenormals() { _mm_setcsr(saved_ | flush_results | flush_inputs); }
  ~FlushDenormals() { _mm_setcsr(saved_); }

 private:
  static constexpr unsigned flush_results = 0x8000, flush_inputs = 0x0040;
  unsigned saved_ = _mm_getcsr();
#elif defined(__aarch64__)
 public:
  FlushDenormals() {
    asm volatile("mrs %0, fpcr" : "=r"(saved_));
    set(saved_ | flush_to_zero);
  }
  ~FlushDenormals() { set(saved_); }

 private:
  static void set(std::uint64_t control) {
    asm volatile("msr fpcr, %0" : : "r"(control) : "memory");
  }
  static constexpr std::uint64_t flush_to_zero = 1U << 24U;
  std::uint64_t saved_ = 0;
#endif
};

double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

}  // namespace

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  madvise(memory, bytes - bytes % huge_page, MADV_HUGEPAGE);
#endif
}

int Team::size(int wanted, double now) {
  if (most_ < wanted && now > retry_) {
    most_ *= 2;
    retry_ = now + pause_;
  }
  return std::min(wanted, most_);
}

void Team::record(int threads, double work, double start, double end) {
  constexpr double least_gain = 1.1, most_credit = 0.03, most_debt = 0.005, longest_pause = 2;
  const int half = threads / 2;
  credit_ = std::min(credit_ + work / half - least_gain * (end - start), most_credit);
  if (credit_ == most_credit) pause_ = first_pause;
  if (credit_ > -most_debt) return;
  most_ = half;
  retry_ = end + pause_;
  pause_ = std::min(2 * pause_, longest_pause);
  credit_ = 0;
}

int available_threads() { return omp_get_max_threads(); }
double clock_seconds() { return omp_get_wtime(); }
std::uint64_t new_stamp() {
  static std::atomic<std::uint64_t> last = 0;
  return ++last;
}

void share_jobs(std::size_t count, int threads, void (*job)(const void*, std::size_t, std::size_t),
                const void* context) {
  thread_local Team team;
  const double start = threads > 1 ? clock_seconds() : 0;
  const int size =
      team.size(static_cast<int>(std::min(count, static_cast<std::size_t>(threads))), start);
  if (size <= 1) {
    [[maybe_unused]] const FlushDenormals flush;
    for (std::size_t index = 0; index < count; ++index) job(context, index, 0);
    return;
  }
  // Each thread starts with the job of its own number, whose data it may still have.
  std::atomic<std::size_t> taken = 0;
  double work = 0;
#pragma omp parallel num_threads(size) reduction(+ : work)
  {
    [[maybe_unused]] const FlushDenormals flush;
    const auto thread = static_cast<std::size_t>(omp_get_thread_num()),
               all = static_cast<std::size_t>(omp_get_num_threads());
    work -= thread_seconds();
    for (std::size_t index = thread; index < count; index = all + taken++)
      job(context, index, thread);
    work += thread_seconds();
  }
  team.record(size, work, start, clock_seconds());
}

}  // namespace shoal::detail
