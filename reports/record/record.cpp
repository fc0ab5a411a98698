#include "reports/record/record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace shoal::reports {
namespace {

Check judged_check(std::string name, double value, double limit, std::string statement, bool holds,
                   std::string failure = {}) {
  Check check;
  check.name = std::move(name);
  check.value = value;
  check.limit = limit;
  check.statement = std::move(statement);
  check.verdict = holds && std::isfinite(value) ? Verdict::pass : Verdict::fail;
  if (check.verdict == Verdict::fail) check.failure = std::move(failure);
  return check;
}

std::string counted(std::ptrdiff_t count, const char* noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace

Check at_most(std::string name, double value, double limit, std::string statement,
              std::string failure) {
  return judged_check(std::move(name), value, limit, std::move(statement), value <= limit,
                      std::move(failure));
}

Check at_least(std::string name, double value, double limit, std::string statement,
               std::string failure) {
  return judged_check(std::move(name), value, limit, std::move(statement), value >= limit,
                      std::move(failure));
}

Check known_within(std::string name, double value, double low, double high, std::string statement,
                   std::string reason) {
  Check check = judged_check(std::move(name), value, value < low ? low : high, std::move(statement),
                             low <= value && value <= high);
  if (check.verdict == Verdict::pass) {
    check.verdict = Verdict::known;
    check.reason = std::move(reason);
  } else {
    check.reason = fmt::format("This known deviation is no longer between {:g} and {:g}. {}", low,
                               high, reason);
  }
  return check;
}

Cell scientific(double value, int digits) {
  return {value, fmt::format("{:.{}e}", value, std::max(digits - 1, 0))};
}

Cell fixed(double value, int decimals) { return {value, fmt::format("{:.{}f}", value, decimals)}; }

Cell percent(double fraction) { return {fraction, fmt::format("{:+.1f} %", 100 * fraction)}; }

Verdict verdict(const Check& check) {
  const bool unexplained = check.verdict == Verdict::known && check.reason.empty();
  const bool numbers = std::isfinite(check.value) && !std::isnan(check.limit);
  return numbers && !unexplained ? check.verdict : Verdict::fail;
}

std::string fault(const Run& run) {
  if (!run.breakdown.empty()) return run.breakdown;
  for (const auto& [field, norms] : run.errors) {
    if (!std::isfinite(norms.l1) || !std::isfinite(norms.l2) || !std::isfinite(norms.linf)) {
      return "the error of " + field + " is not a finite number";
    }
  }
  return {};
}

Verdict verdict(const Report& report) {
  const auto fails = [](const Check& check) { return verdict(check) == Verdict::fail; };
  const auto faulty = [](const Run& run) { return !fault(run).empty(); };
  const bool failed = report.checks.empty() ||
                      std::any_of(report.checks.begin(), report.checks.end(), fails) ||
                      std::any_of(report.runs.begin(), report.runs.end(), faulty);
  return failed ? Verdict::fail : Verdict::pass;
}

const char* name_of(Verdict verdict) {
  return verdict == Verdict::pass ? "pass" : verdict == Verdict::known ? "known" : "fail";
}

std::string mesh_of(const Run& run) { return fmt::format("{}x{}", run.cells[0], run.cells[1]); }

std::string label_of(const Run& run) {
  const auto label = run.settings.find("label");
  return label == run.settings.end() ? run.scheme : label->second;
}

std::string name_of(const Run& run) {
  return fmt::format("{}/{}/{}", run.case_name, label_of(run), mesh_of(run));
}

std::string summary(const Report& report) {
  const auto count = [&](Verdict wanted) {
    return std::count_if(report.checks.begin(), report.checks.end(),
                         [&](const Check& check) { return verdict(check) == wanted; });
  };
  const auto faulty = std::count_if(report.runs.begin(), report.runs.end(),
                                    [](const Run& run) { return !fault(run).empty(); });
  const auto failed = count(Verdict::fail), known = count(Verdict::known);
  std::string text;
  if (faulty > 0) text += counted(faulty, "run") + " without a valid result, ";
  if (report.checks.empty()) return text + "no check ran";
  if (failed > 0) text += counted(failed, "check") + " failed, ";
  text += counted(count(Verdict::pass), "check") + " passed";
  if (known > 0) text += ", " + counted(known, "known deviation");
  return text;
}

}  // namespace shoal::reports
