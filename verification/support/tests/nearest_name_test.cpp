#include "verification/support/nearest_name.hpp"

#include <catch2/catch.hpp>

namespace shoal::verification {
namespace {

TEST_CASE("a near name is suggested, and a far one gets the list") {
  const std::vector<std::string> known{"vortex", "riemann", "circular-dam-break"};
  CHECK(nearest_name("Reimann", known) == "riemann");
  CHECK(unknown_name("case", "circular", known) ==
        "unknown case 'circular'; did you mean 'circular-dam-break'?");
  CHECK_THAT(unknown_name("case", "tsunami", known), Catch::Contains("vortex, riemann"));
}

}  // namespace
}  // namespace shoal::verification
