// The folder --out, for as long as a command writes into it.
#pragma once

#include <filesystem>
#include <vector>

namespace shoal::verification {

// Proves it writable and keeps other processes out; a killed one's lock goes with it. Folders that
// this made are taken away again if they stay empty.
class OutputFolder {
 public:
  // Throws std::runtime_error if it is in use. A run that resumes is `patient` for 3 s, since the
  // ranks of a killed mpirun live on for a moment.
  OutputFolder(const std::filesystem::path& folder, bool patient);
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;
  ~OutputFolder();

 private:
  std::vector<std::filesystem::path> made_;
  int descriptor_;
};

}  // namespace shoal::verification
