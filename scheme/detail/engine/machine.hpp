// What depends on the processor or the system: threads, denormals and pages.
#pragma once

#include <cstddef>

namespace shoal::detail {

inline constexpr std::size_t huge_page = std::size_t{1} << 21U;  // bytes

// Tiles stride through memory, which with small pages misses the address cache in every row.
// `memory` starts a huge page.
void prefer_huge_pages(void* memory, std::size_t bytes);

int available_threads();
double clock_seconds();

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
