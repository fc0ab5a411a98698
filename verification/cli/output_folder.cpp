#include "verification/cli/output_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <stdexcept>
#include <thread>

#include "reports/files.hpp"

namespace shoal::verification {

OutputFolder::OutputFolder(const std::filesystem::path& folder, bool patient) {
  std::error_code error;
  for (auto part = folder; part.has_relative_path() && !exists(part, error);
       part = part.parent_path()) {
    made_.push_back(part);
  }
  reports::prepare_folder(folder);
  descriptor_ = open(folder.c_str(), O_RDONLY | O_CLOEXEC);
  // A file system without locks is let through.
  for (int tries = patient ? 60 : 0;
       flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK; --tries) {
    if (tries == 0) {
      close(descriptor_);
      throw std::runtime_error("another run is writing into " + folder.string() +
                               "; wait for it, or choose another --out");
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
}

OutputFolder::~OutputFolder() {
  for (const auto& part : made_) rmdir(part.c_str());
  close(descriptor_);
}

}  // namespace shoal::verification
