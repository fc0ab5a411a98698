// What depends on the processor or the system: threads, denormals and pages.
#pragma once

#include <cstddef>
#include <cstdint>

namespace shoal::detail {

inline constexpr std::size_t huge_page = std::size_t{1} << 21U;  // bytes

// Tiles stride through memory, which with small pages misses the address cache in every row.
// `memory` starts a huge page.
void prefer_huge_pages(void* memory, std::size_t bytes);

int available_threads();
double clock_seconds();
std::uint64_t new_stamp();  // never 0, and never the same

// OpenMP's threads spin while they wait for one whose core another program has taken. So a team
// that does no better than half of it would is halved, and tried again later. Times are in seconds.
class Team {
 public:
  int size(int wanted, double now);
  void record(int threads, double work, double start, double end);  // `work` is processor time

 private:
  static constexpr double first_pause = 0.1;
  int most_ = 1 << 20;
  double credit_ = 0, pause_ = first_pause, retry_ = 0;
};

// Calls job(context, index, thread) for each index below `count`. During a job, denormal numbers
// are flushed to zero: they arise ahead of every wave, and slow many processors a hundredfold.
void share_jobs(std::size_t count, int threads, void (*job)(const void*, std::size_t, std::size_t),
                const void* context);

template <class Job>
void share_jobs(std::size_t count, int threads, const Job& job) {
  share_jobs(
      count, threads,
      [](const void* context, std::size_t index, std::size_t thread) {
        (*static_cast<const Job*>(context))(index, thread);
      },
      &job);
}

}  // namespace shoal::detail
