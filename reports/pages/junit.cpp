#include <fmt/format.h>

#include <cmath>

#include "reports/pages/pages.hpp"
#include "reports/pages/tables.hpp"
#include "reports/text.hpp"

namespace shoal::reports {

std::string junit_of(const Report& report) {
  std::string cases;
  int tests = 0, failures = 0, errors = 0, skipped = 0;
  // CI servers group by class: the part of "vortex/robust/64x64/errors.h.l1" before the first '/'.
  const auto add = [&](const std::string& name, const char* element, const std::string& message,
                       const std::string& detail) {
    const auto slash = name.find('/');
    const std::string group =
        slash == std::string::npos ? "shoal" : "shoal." + name.substr(0, slash);
    const auto attribute = message.empty() ? "" : " message=\"" + xml_text(message) + "\"";
    cases +=
        fmt::format("    <testcase classname=\"{0}\" name=\"{1}\"><{2}{3}>{4}</{2}></testcase>\n",
                    xml_text(group), xml_text(name), element, attribute, xml_text(detail));
    ++tests;
  };
  for (const Check& check : report.checks) {
    const std::string reason = check.reason.empty() ? "" : " " + check.reason;
    if (verdict(check) == Verdict::fail) {
      add(check.name, "failure", measurement(check) + reason, requirement(check));
      ++failures;
    } else {
      add(check.name, "system-out", "",
          name_of(check.verdict) + (": " + measurement(check)) + reason);
    }
  }
  if (report.checks.empty()) {
    add("checks", "failure", "no check ran", "");
    ++failures;
  }
  double seconds = 0;
  for (const Run& run : report.runs) {
    if (std::isfinite(run.seconds)) seconds += run.seconds;
    if (run.settings.contains("skipped")) {
      add(name_of(run), "skipped", run.settings.at("skipped"), "");
      ++skipped;
    }
    if (fault(run).empty()) continue;
    add(name_of(run), "error", fault(run), "");
    ++errors;
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n"
      "  <testsuite name=\"{1}\" {0} skipped=\"{3}\">\n{2}  </testsuite>\n</testsuites>\n",
      fmt::format(R"(tests="{}" failures="{}" errors="{}" time="{:.3f}")", tests, failures, errors,
                  seconds),
      xml_text(report.title.empty() ? "shoal" : report.title), cases, skipped);
}

}  // namespace shoal::reports
