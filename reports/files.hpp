// Files appear whole or not at all: a full disk or a kill never damages an earlier one.
// Every failure is a std::runtime_error whose one line names the file and the cause.
#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>

namespace shoal::reports {

// Creates the folder and proves that a file can be written in it. Call it before any work.
void prepare_folder(const std::filesystem::path& folder);
// The same for the folder of one file, which must be absent or a regular file.
void prepare_file(const std::filesystem::path& file);

// A hidden file beside `target`, which commit() syncs and renames. Without that it is removed.
// Fill it with write(), or hand path() to a library. What a killed process left is swept away.
class PendingFile {
 public:
  explicit PendingFile(const std::filesystem::path& target);
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  ~PendingFile();

  const std::filesystem::path& path() const { return temporary_; }
  void write(std::string_view bytes);  // buffered
  // Sends what is written so far to the disk, and frees the cache of what has arrived there.
  void start_saving();
  void commit();
  void commit_as(const std::filesystem::path& target);  // another name in the same folder

 private:
  std::filesystem::path target_, temporary_;
  std::FILE* stream_ = nullptr;
};

void write_file(const std::filesystem::path& file, std::string_view bytes);
std::string read_file(const std::filesystem::path& file, std::uintmax_t max_bytes = 256U << 20U);

}  // namespace shoal::reports
