// Studies, called without a command line.
#include <catch2/catch.hpp>

#include "verification/studies/converge/converge.hpp"
#include "verification/studies/grade/grade.hpp"
#include "verification/studies/regress/regress.hpp"
#include "verification/studies/run/run.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification {
namespace {

TEST_CASE("run, converge, grade and regress find the same error, with no command line") {
  const testing::TemporaryFolder folder;
  const Case subject = find_case("riemann");
  RunOptions options;
  options.cells = {100, 1};
  const auto error = [](const reports::Report& report, std::size_t k) {
    CHECK(verdict(report) == reports::Verdict::pass);
    return report.runs.at(k).errors.at("h").l1;
  };
  const double ran =
      error(run_case(subject, options, {folder.path(), reports::FieldFormat::csv}), 0);
  CHECK(error(converge(subject, {options, {{50, 1}, {100, 1}}, folder.path()}), 1) == ran);
  CHECK(error(grade(subject, {folder / "fields.csv"}, {{subject.end_time}}), 0) ==
        Approx(ran).epsilon(1e-12));
  CHECK(error(regress({.cases = {"riemann"}, .scheme = Scheme::robust}), 0) == ran);
}

}  // namespace
}  // namespace shoal::verification
