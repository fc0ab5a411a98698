#include "reports/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstring>
#include <memory>
#include <stdexcept>

namespace shoal::reports {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view pending_prefix = ".shoal-pending-";

[[noreturn]] void refuse_file(const char* action, const fs::path& file, const std::string& cause) {
  throw std::runtime_error(fmt::format("cannot {} '{}': {}", action, file.string(), cause));
}

fs::path folder_of(const fs::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

// A link is written through. A device or a folder is never replaced.
fs::path replaceable(const fs::path& file) {
  std::error_code error;
  if (!file.has_filename()) refuse_file("write", file, "it is not a file's name");
  if (!fs::exists(file, error)) return file;
  if (!fs::is_regular_file(file, error)) refuse_file("write", file, "it is not a regular file");
  return fs::is_symlink(file, error) ? fs::canonical(file) : file;
}

// A writer locks its pending file, so one that is unlocked and not brand new has lost its writer.
void sweep_pending(const fs::path& folder) {
  std::error_code error;
  for (const auto& entry : fs::directory_iterator(folder, error)) {
    if (!entry.path().filename().string().starts_with(pending_prefix)) continue;
    const int descriptor = open(entry.path().c_str(), O_RDWR | O_CLOEXEC | O_NOFOLLOW);
    if (descriptor < 0) continue;
    struct stat status = {};
    if (flock(descriptor, LOCK_EX | LOCK_NB) == 0 && fstat(descriptor, &status) == 0 &&
        status.st_size > 0) {
      unlink(entry.path().c_str());
    }
    close(descriptor);
  }
}

}  // namespace

void prepare_folder(const fs::path& folder) {
  if (folder.empty()) throw std::runtime_error("the output folder's name is empty");
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) refuse_file("create the folder", folder, error.message());
  sweep_pending(folder);
  std::string probe = (folder / pending_prefix).string() + "XXXXXX";
  const int descriptor = mkstemp(probe.data());
  if (descriptor < 0) refuse_file("write in the folder", folder, std::strerror(errno));
  unlink(probe.c_str());
  const int cause = ::write(descriptor, "\n", 1) == 1 ? 0 : errno;
  close(descriptor);
  if (cause != 0) refuse_file("write in the folder", folder, std::strerror(cause));
}

void prepare_file(const fs::path& file) { prepare_folder(folder_of(replaceable(file))); }

PendingFile::PendingFile(const fs::path& target) : target_(replaceable(target)) {
  static std::atomic<unsigned> serial = 0;
  do {
    temporary_ = folder_of(target_) / fmt::format("{}{}-{}", pending_prefix, getpid(), serial++);
    stream_ = std::fopen(temporary_.c_str(), "wbxe");
  } while (stream_ == nullptr && errno == EEXIST);
  if (stream_ == nullptr) refuse_file("write", target_, std::strerror(errno));
  flock(fileno(stream_), LOCK_EX | LOCK_NB);
}

PendingFile::~PendingFile() {
  if (stream_ == nullptr) return;
  unlink(temporary_.c_str());
  std::fclose(stream_);
}

void PendingFile::write(std::string_view bytes) {
  if (bytes.empty()) return;
  if (std::fwrite(bytes.data(), 1, bytes.size(), stream_) != bytes.size()) {
    refuse_file("write", target_, std::strerror(errno));
  }
}

void PendingFile::start_saving() {
#ifdef SYNC_FILE_RANGE_WRITE
  sync_file_range(fileno(stream_), 0, 0, SYNC_FILE_RANGE_WRITE);  // commit() reports a failure
  posix_fadvise(fileno(stream_), 0, 0, POSIX_FADV_DONTNEED);
#endif
}

void PendingFile::commit_as(const fs::path& target) {
  target_ = replaceable(target);
  commit();
}

void PendingFile::commit() {
  struct stat earlier = {};
  if (stat(target_.c_str(), &earlier) == 0) chmod(temporary_.c_str(), earlier.st_mode & 0777U);
  if (std::fflush(stream_) != 0 || fsync(fileno(stream_)) != 0 ||
      std::rename(temporary_.c_str(), target_.c_str()) != 0) {
    refuse_file("write", target_, std::strerror(errno));
  }
  std::fclose(stream_);
  stream_ = nullptr;
  const int folder = open(folder_of(target_).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

void write_file(const fs::path& file, std::string_view bytes) {
  PendingFile pending(file);
  pending.write(bytes);
  pending.commit();
}

std::string read_file(const fs::path& file, std::uintmax_t max_bytes) {
  const auto too_large = fmt::format("it is larger than the limit of {} bytes", max_bytes);
  std::error_code error;
  if (const auto size = fs::file_size(file, error); !error && size > max_bytes) {
    refuse_file("read", file, too_large);
  }
  const auto closer = [](std::FILE* stream) { std::fclose(stream); };
  const std::unique_ptr<std::FILE, decltype(closer)> stream(std::fopen(file.c_str(), "rbe"),
                                                            closer);
  if (!stream) refuse_file("read", file, std::strerror(errno));
  std::string bytes;
  std::array<char, 65536> buffer;
  while (const auto count = std::fread(buffer.data(), 1, buffer.size(), stream.get())) {
    if (bytes.size() + count > max_bytes) refuse_file("read", file, too_large);
    bytes.append(buffer.data(), count);
  }
  if (std::ferror(stream.get()) != 0) refuse_file("read", file, std::strerror(errno));
  return bytes;
}

}  // namespace shoal::reports
