// A surveyed peak level.
#pragma once

#include <string>

namespace shoal::verification {

struct Mark {
  std::string name;
  double x = 0, y = 0, level = 0;
};

}  // namespace shoal::verification
