#include "scheme/detail/engine/machine.hpp"

#include <atomic>
#include <cstdint>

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

}  // namespace

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  madvise(memory, bytes - bytes % huge_page, MADV_HUGEPAGE);
#endif
}

int available_threads() { return omp_get_max_threads(); }
double clock_seconds() { return omp_get_wtime(); }

void share_jobs(std::size_t count, int threads, void (*job)(const void*, std::size_t, std::size_t),
                const void* context) {
  if (threads == 1 || count == 1) {
    [[maybe_unused]] const FlushDenormals flush;
    for (std::size_t index = 0; index < count; ++index) job(context, index, 0);
    return;
  }
  // Each thread starts with the job of its own number, whose data it may still have.
  std::atomic<std::size_t> taken = 0;
#pragma omp parallel num_threads(threads)
  {
    [[maybe_unused]] const FlushDenormals flush;
    const auto thread = static_cast<std::size_t>(omp_get_thread_num()),
               team = static_cast<std::size_t>(omp_get_num_threads());
    for (std::size_t index = thread; index < count; index = team + taken++)
      job(context, index, thread);
  }
}

}  // namespace shoal::detail
