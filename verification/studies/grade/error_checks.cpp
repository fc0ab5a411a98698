// What the errors on a series of meshes must satisfy.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "verification/simulation/names.hpp"
#include "verification/studies/grade/findings.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

// An order seen on a finite pair of meshes still feels the next term of the error.
constexpr double order_allowance = 0.2;
// An error that tends to a constant still falls a little. This order is 7 % for each halving.
constexpr double least_order = 0.1;

// From the coarsest mesh to the finest and, where the flow is smooth, on the finest pair too.
reports::Check falling_check(const std::vector<reports::Run>& runs, const std::string& key,
                             double floor, bool smooth) {
  const reports::Run& fine = runs.back();
  const auto allowed = [&](const reports::Run& coarse) {
    return coarse.errors.at(key).l1 /
           std::pow(std::max(refinement_ratio(coarse, fine), 1.0), least_order);
  };
  const double limit = std::min(allowed(runs.front()), allowed(runs[smooth ? runs.size() - 2 : 0]));
  auto check = reports::at_most(
      fmt::format("error({}) falls", key), fine.errors.at(key).l1, std::max(limit, floor),
      "The finest mesh has a clearly smaller error than the others, or one at round-off.");
  check.reason = fmt::format("The limit asks for convergence at order {}.", least_order);
  return check;
}

reports::Check order_check(const reports::Run& finest, const std::string& key, const char* noun,
                           double expected) {
  const bool measured = finest.orders.contains(key);
  auto check = reports::at_least(
      fmt::format("order of the {}", noun), measured ? finest.orders.at(key) : std::nan(""),
      expected - order_allowance,
      fmt::format("On the finest meshes the {} converges at the expected order.", noun));
  check.expected = expected;
  check.reason =
      measured
          ? fmt::format(
                "The limit is the expected order minus {}, to allow for meshes of finite size.",
                order_allowance)
          : fmt::format(
                "No order can be measured: a file or the case has no {}, an error is "
                "zero or NaN, or the meshes do not converge.",
                noun);
  return check;
}

reports::Check ceiling_check(const reports::Run& finest, const std::string& key, const char* noun,
                             double limit) {
  const bool measured = finest.errors.contains(key);
  auto check = reports::at_most(
      fmt::format("error of the {}", noun), measured ? finest.errors.at(key).l1 : std::nan(""),
      limit, fmt::format("On the finest mesh the {}'s L1 error is within the limit given.", noun));
  if (!measured) check.reason = fmt::format("The file or the case has no finite {}.", noun);
  return check;
}

}  // namespace

std::string excuse_for_order(const GradedField& coarse, const GradedField& fine,
                             const Case& subject, double error, double order, double ratio) {
  // Rounding alone leaves half its bound on average.
  if (error <= 2 * fine.rounding * fine.area) {
    return fmt::format(
        "The rounding of the depths in {}, by up to {:.1g} m, explains an error of this "
        "size, and so the poor order; write more digits.",
        fine.source, fine.rounding);
  }
  if (!subject.exact || fine.element(0).shape == MeshElement::Shape::point) return {};
  const Sampling other = fine.problem.sampling == Sampling::mean ? Sampling::point : Sampling::mean;
  const auto error_of = [&](const GradedField& field) {
    Exact exact = known_fields(subject, field.time).value_or(Exact());
    exact.has_velocity = false;
    return field.errors(exact, other, subject.dry_land).at("h").l1;
  };
  const double otherwise = error_of(fine),
               better = observed_order(error_of(coarse), otherwise, ratio);
  if (!(otherwise < error && (better > order + order_allowance || otherwise < error / 10)))
    return {};
  return fmt::format(
      "The sampling may explain the poor order: with {} the depth's error is {:.3g}{}.",
      option_with("sampling", name_of(other)), otherwise,
      std::isfinite(better) ? fmt::format(", and its order {:.2f}", better) : "");
}

void check_errors(reports::Report& report, const std::vector<GradedField>& fields,
                  const Case& subject, const GradeOptions& options) {
  const std::vector<reports::Run>& runs = report.runs;
  const reports::Run& finest = runs.back();
  const bool moved = verdict(report) == reports::Verdict::pass;
  const auto add = [&](reports::Check check) { report.checks.push_back(std::move(check)); };
  std::vector<std::size_t> of_depth_order;  // the checks that a poor order of the depth fails
  // On dry land a velocity means nothing, but a discharge does.
  for (const std::string key :
       {"h", subject.dry_land ? "q" : "u", subject.dry_land ? "" : "u_centres"}) {
    std::vector<reports::Run> measured;
    std::ranges::copy_if(runs, std::back_inserter(measured),
                         [&](const auto& run) { return run.errors.contains(key); });
    if (measured.size() < 2 || !finest.errors.contains(key)) continue;
    // An approximate solution leaves its mismatch. Velocities count against the speed of waves.
    const double share = std::max(noise_of(fields.back(), finest), subject.promise.mismatch);
    const double speed =
        key == "h" ? 1
                   : 10 * std::sqrt(subject.problem.gravity * finest.quantities.at("max_depth"));
    if (key == "h") of_depth_order.push_back(report.checks.size());
    add(falling_check(measured, key,
                      share * speed * (key[0] == 'u' ? fields.back().area : finest.volume.final),
                      subject.promise.cause == nullptr));
  }
  if (options.expected_order) {
    of_depth_order.push_back(report.checks.size());
    add(order_check(finest, "h", "depth", *options.expected_order));
  }
  std::vector velocities{std::pair("u", "velocity")};
  if (finest.errors.contains("u_centres"))
    velocities.emplace_back("u_centres", "centres' velocity");
  for (const auto& [key, noun] : velocities) {
    if (options.expected_velocity_order)
      add(order_check(finest, key, noun, *options.expected_velocity_order));
  }
  if (options.max_error) add(ceiling_check(finest, "h", "depth", *options.max_error));
  for (const auto& [key, noun] : velocities) {
    if (options.max_velocity_error)
      add(ceiling_check(finest, key, noun, *options.max_velocity_error));
  }

  if (!moved || !finest.orders.contains("h") || !finest.errors.contains("h")) return;
  const double order = finest.orders.at("h"), error = finest.errors.at("h").l1;
  if (order >= options.expected_order.value_or(2) - order_allowance ||
      error <= long_run_round_off * finest.volume.final)
    return;
  const std::string excuse =
      excuse_for_order(fields[fields.size() - 2], fields.back(), subject, error, order,
                       refinement_ratio(runs[runs.size() - 2], finest));
  if (excuse.empty()) return;
  report.notes.push_back(excuse);
  for (const std::size_t k : of_depth_order) {
    if (verdict(report.checks[k]) == reports::Verdict::fail)
      report.checks[k].reason += " " + excuse;
  }
}

}  // namespace shoal::verification
