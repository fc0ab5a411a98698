// Users' own cases, read from JSON. docs/case-files.md describes the format.
#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "verification/cases/case.hpp"
#include "verification/input/cell_array.hpp"

namespace shoal::verification {

struct CaseOrigin {
  std::string name = "case";          // starts each message; its stem is the case's default name
  std::filesystem::path folder = {};  // of relative paths
  std::map<std::string, CellArray> arrays = {};  // for {"array": NAME}; the case keeps copies
};

// Both throw std::runtime_error with one line that names the origin, the place and the cause. The
// case's fields and boundary values throw the same way when a formula has no finite value, or a
// series does not reach the time asked for. A case and its copies serve one thread at a time; cases
// that were read apart share nothing.
Case case_from_json(const std::string& text, const CaseOrigin& origin = {});
Case load_case(const std::filesystem::path& file);

}  // namespace shoal::verification
