// What a run records as it goes (gauge rows, snapshots, frames), in a file that only grows. A
// checkpoint notes how long the journal was, and resuming cuts it back to that: so a kill at any
// moment leaves neither a gap nor a repeat. The output files are made from it at the end.
#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace shoal::verification {

struct JournalMark {
  std::string name;  // of the file; empty while nothing is recorded
  std::int64_t length = 0;
  std::uint32_t checksum = 0;
};

class Journal {
 public:
  // Stored as numbers.
  enum class Entry { gauge_row = 0, snapshot_time = 1, snapshot_row = 2, frame = 3, water_row = 4 };

  // A new journal, or the one that a checkpoint marks. Throws if that is damaged.
  Journal(std::filesystem::path folder, JournalMark mark);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal();  // removes the file unless a checkpoint needs it

  void append(Entry kind, std::span<const double> values);
  void replay(const std::function<void(Entry, std::span<const double>)>& take);

  JournalMark sync();  // puts all of it on the disk, for a checkpoint to mark
  void keep();         // once that checkpoint is in place
  void remove_others() const;

 private:
  std::filesystem::path file() const { return folder_ / mark_.name; }
  void write(std::string_view bytes);
  void require(bool succeeded) const;

  std::filesystem::path folder_;
  JournalMark mark_;
  std::FILE* stream_ = nullptr;
  bool kept_ = false;
};

}  // namespace shoal::verification
