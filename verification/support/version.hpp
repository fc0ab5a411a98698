// What was built. version.cmake writes the definition.
#pragma once

namespace shoal::verification {

struct Build {
  const char *version, *commit, *compiler;  // the commit is "unknown" outside a git checkout
};
Build this_build();

}  // namespace shoal::verification
