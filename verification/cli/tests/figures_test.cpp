#include <catch2/catch.hpp>

#include "verification/tests/support.hpp"

namespace shoal::verification::testing {
namespace {

TEST_CASE("--figures chooses the formats, and a mistyped one is refused before any work") {
  const TemporaryFolder folder;
  const auto run = [&](const std::string& formats) {
    return run_shoal(
        {"run", "riemann", "--cells", "20", "--figures", formats, "--out", folder.path()});
  };
  CHECK(refused(run("png,pfd"), "'pfd'"));
  CHECK(refused(run(""), "--figures"));
  CHECK(is_empty(folder.path()));
  REQUIRE(run("svg").status == 0);
  CHECK(exists(folder.path() / "figures/depth.svg"));
  CHECK(!exists(folder.path() / "figures/depth.png"));
}

}  // namespace
}  // namespace shoal::verification::testing
