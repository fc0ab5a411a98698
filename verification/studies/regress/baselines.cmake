# Compiles reference/baselines/*.json into the program, which then needs no checkout.
function(shoal_embed_baselines)
  file(GLOB baselines CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/reference/baselines/*.json)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${baselines})
  set(choices "")
  foreach(baseline IN LISTS baselines)
    get_filename_component(tier ${baseline} NAME_WE)
    file(READ ${baseline} text)
    string(APPEND choices "  if (tier == \"${tier}\") return R\"shoal_baseline(${text})shoal_baseline\";\n")
  endforeach()
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/baselines.cpp @ONLY CONTENT [=[
#include "verification/studies/regress/baseline.hpp"
std::string_view shoal::verification::built_in_baseline([[maybe_unused]] std::string_view tier) {
@choices@  return {};
}
]=])
  target_sources(shoal_verification PRIVATE ${PROJECT_BINARY_DIR}/baselines.cpp)
endfunction()
