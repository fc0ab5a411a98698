# Writes OUTPUT, the source file that says what was built, unless it is up to date.
set(commit unknown)
# An unpacked archive may lie inside someone else's repository, whose commit is not ours.
if(EXISTS ${SOURCE}/.git)
  execute_process(
    COMMAND git --no-optional-locks describe --always --abbrev=12 --dirty --exclude=*
    WORKING_DIRECTORY ${SOURCE} RESULT_VARIABLE failed OUTPUT_VARIABLE described
    OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(NOT failed)
    set(commit ${described})
  endif()
endif()
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT [[
#include "verification/support/version.hpp"

namespace shoal::verification {
Build this_build() { return {"@VERSION@", "@commit@", "@COMPILER@"}; }
}
]] @ONLY)
