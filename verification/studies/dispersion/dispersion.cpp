// Measures each contender's waves and stable steps, and reports them.
#include "verification/studies/dispersion/dispersion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "verification/simulation/progress.hpp"
#include "verification/studies/dispersion/stable_step.hpp"
#include "verification/studies/dispersion/waves.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace dispersing {
namespace {

using reports::Cell, reports::Curve;

void require_within(const char* option, double value, double low, double high) {
  if (low <= value && value <= high) return;
  throw std::invalid_argument(
      fmt::format("{} is from {} to {}, not {}", option_name(option), low, high, value));
}

// The shortest waves first.
std::vector<WaveBox> boxes_for(const DispersionOptions& options) {
  constexpr std::size_t most_waves = 256;
  require_within("froude", options.froude, -100, 100);
  if (!std::isfinite(options.angle))
    throw std::invalid_argument(option_name("angle") + " must be finite");
  std::vector<double> lengths = options.wavelengths;
  if (lengths.empty() || lengths.size() > most_waves) {
    throw std::invalid_argument(fmt::format("{} takes 1 to {} lengths, not {}",
                                            option_name("wavelengths"), most_waves,
                                            lengths.size()));
  }
  for (const double length : lengths) require_within("wavelengths", length, 3, 256);
  std::ranges::sort(lengths);
  std::vector<WaveBox> boxes;
  for (const double length : lengths) {
    const WaveBox& box = boxes.emplace_back(box_for(length, options.angle));
    require_room(stream_case(box.cells, 0, box.direction()), {}, 2 * bytes_per_cell);
  }
  return boxes;
}

// The relative change of the amplitude in a period.
double amplitude_error(std::complex<double> error) {
  return std::expm1(2 * std::numbers::pi * error.imag());
}

class DispersionStudy {
 public:
  explicit DispersionStudy(const DispersionOptions& options)
      : options_(options), boxes_(boxes_for(options)) {}

  void measure(Contender contender) {
    Progress progress(contender.label, options_.lineup.run.progress);
    if (contender.ours) {
      RunOptions& run = *contender.ours;
      run.progress = false;
      run.end_time.reset();
      run.dt = own_step(run, options_.froude, boxes_.back().direction());
      run.cfl.reset();
    }
    const double height = fitting_height(contender, options_.froude, boxes_.front());
    std::vector<WaveReading> readings;
    for (const WaveBox& box : boxes_) {
      options_.lineup.run.cancel.poll();
      progress.show(static_cast<double>(readings.size()) / static_cast<double>(boxes_.size()));
      readings.push_back(read_wave(contender, options_.froude, box, height));
      record(contender.label, box, readings.back(), height);
      // Another run would overwrite the solver's log, and most likely end in the same way.
      if (contender.outside && !readings.back().fault.empty()) break;
    }
    add_curves(contender.label, readings);
    judge(contender.label, readings, height);
    if (contender.ours && options_.stable_steps) add_stable_steps(contender);
  }

  reports::Report finish() {
    report_.title = fmt::format("Small waves at a Froude number of {:g} and {:g} degrees",
                                options_.froude, options_.angle);
    const auto is_empty = [](const auto& row) { return row.back().text.empty(); };
    if (std::ranges::all_of(waves_.rows, is_empty)) {
      waves_.columns.pop_back();
      for (auto& row : waves_.rows) row.pop_back();
    }
    report_.tables.push_back(waves_);
    if (!steps_.rows.empty()) report_.tables.push_back(steps_);
    for (reports::Figure& figure : figures_) {
      figure.title +=
          fmt::format(", at Froude {:g} and {:g} degrees", options_.froude, options_.angle);
      if (!figure.curves.empty()) report_.figures.push_back(figure);
    }
    return report_;
  }

 private:
  void record(const std::string& label, const WaveBox& box, const WaveReading& reading,
              double height) {
    auto& quantities = report_.runs.emplace_back(reading.run).quantities;
    quantities = {{"wavelength", box.wavelength()},
                  {"angle", box.degrees()},
                  {"froude", options_.froude},
                  {"height", height}};
    auto& row = waves_.rows.emplace_back(std::vector<Cell>{label, reports::fixed(box.wavelength()),
                                                           reports::fixed(box.degrees(), 1)});
    if (const auto& error = reading.error) {
      row.push_back(reports::scientific(quantities["amplitude_error"] = amplitude_error(*error)));
      row.push_back(reports::scientific(quantities["phase_error"] = error->real()));
    }
    row.resize(waves_.columns.size());
    if (reading.error) return;
    row.back() = report_.runs.back().settings["outcome"] =
        reading.fault.empty() ? "dies out" : reading.fault;
  }

  void add_curves(const std::string& label, const std::vector<WaveReading>& readings) {
    std::array<Curve, 3> curves;
    curves.fill({label, {}, {}, Curve::Style::line_and_points});
    for (std::size_t k = 0; k < readings.size(); ++k) {
      const auto& error = readings[k].error;
      if (!error) continue;
      const std::array values{amplitude_error(*error), error->real(), std::abs(*error)};
      for (std::size_t n = 0; n < curves.size(); ++n) {
        curves[n].x.push_back(boxes_[k].wavelength());
        curves[n].y.push_back(values[n]);
      }
    }
    for (std::size_t n = 0; n < curves.size() && !curves[0].x.empty(); ++n)
      figures_[n].curves.push_back(curves[n]);
  }

  void judge(const std::string& label, const std::vector<WaveReading>& readings, double height) {
    const double noise = 10 * height;  // nonlinearity and rounding, each a few times the height
    const auto faulty = [](const WaveReading& reading) { return !reading.fault.empty(); };
    const auto first = std::ranges::find_if(readings, faulty);
    report_.checks.push_back(
        reports::at_most(label + ": waves without a result",
                         static_cast<double>(std::ranges::count_if(readings, faulty)), 0,
                         "The solver carries each small wave to the end time.",
                         "The solver gave no usable result for some waves."));
    if (first != readings.end()) {
      report_.checks.back().reason = first->detail;
      return;
    }
    if (height > 1e-5) {
      report_.notes.push_back(fmt::format(
          "{} writes few digits, so its errors are uncertain by about {:.0e}.", label, noise));
    }
    const auto growth = [](const WaveReading& reading) {
      return reading.error ? reading.error->imag() : 0;
    };
    if (const auto most = std::ranges::max_element(readings, {}, growth); growth(*most) > noise) {
      report_.notes.push_back(
          fmt::format("{} amplifies waves: one of {:.3g} cells grows by {:.2g} % in a period.",
                      label, boxes_[static_cast<std::size_t>(most - readings.begin())].wavelength(),
                      100 * amplitude_error(most->error.value())));
    }
    check_consistency(label, readings, noise);
  }

  // Between the longest wave, and the longest that is well shorter but still resolved.
  void check_consistency(const std::string& label, const std::vector<WaveReading>& readings,
                         double noise) {
    constexpr double resolved = 7.9,
                     least_ratio = 1.9;  // 8 cells and twice, as the boxes have them
    const double longest = boxes_.back().wavelength();
    const auto partner = std::find_if(boxes_.rbegin(), boxes_.rend(), [&](const WaveBox& box) {
      return resolved <= box.wavelength() && least_ratio * box.wavelength() <= longest;
    });
    if (partner == boxes_.rend()) {
      report_.notes.push_back(label +
                              ": convergence is not checked. That needs a wave of 8 cells or more, "
                              "and one twice as long.");
      return;
    }
    const auto size = [](const WaveReading& reading) {
      return reading.error ? std::abs(*reading.error) : NAN;
    };
    const double shorter = size(readings.rbegin()[partner - boxes_.rbegin()]);
    report_.checks.push_back(
        reports::at_most(label + ": error of the frequency falls", size(readings.back()),
                         std::max(shorter * std::sqrt(partner->wavelength() / longest), noise),
                         "The frequency's error is smaller for the longest wave than for a shorter "
                         "one, or too small to measure."));
    report_.checks.back().reason =
        "The limit asks for convergence at order 1/2; a consistent scheme has order 1 or more.";
  }

  void add_stable_steps(const Contender& contender) {
    const RunOptions& run = contender.ours.value();
    const std::array direction = boxes_.back().direction();
    const StableSteps limits = stable_steps(run, options_.froude, direction);
    const double scale = std::numbers::sqrt2 * wave_speed(), used = scale * run.dt.value();
    RunOptions adaptive = run;
    adaptive.dt.reset();
    adaptive.cfl = 1;
    const double cfl = limits.square / (scale * own_step(adaptive, options_.froude, direction));
    auto& row = steps_.rows.emplace_back(1, contender.label);
    for (const auto& [key, value] :
         {std::pair("step", used),
          std::pair("stable_step_1d", stable_step_in_line(run, options_.froude)),
          std::pair("stable_step", limits.square), std::pair("stable_cfl", cfl),
          std::pair("stable_step_any", limits.any)}) {
      row.emplace_back(value, value > 0 ? fmt::format("{:#.3g}", value) : "none");
      for (std::size_t k = 1; k <= boxes_.size(); ++k)
        report_.runs[report_.runs.size() - k].quantities[key] = value;
    }
    if (used > limits.square)
      report_.notes.push_back(contender.label +
                              " is unstable on this stream at the step that it takes.");
  }

  const DispersionOptions& options_;
  std::vector<WaveBox> boxes_;
  reports::Report report_;
  reports::Table waves_{
      "dispersion",
      "Relative errors of the amplitude after a period, and of the phase speed",
      {"solver", "cells per wavelength", "degrees", "amplitude", "phase", "outcome"},
      {}};
  reports::Table steps_{
      "stable-steps",
      "The step in use and the longest stable ones, as c δt √(1/δx² + 1/δy²)",
      {"solver", "in use", "one dimension", "square cells", "as CFL", "any direction and shape"},
      {}};
  reports::Scale lengths_{"cells per wavelength", true};
  std::array<reports::Figure, 3> figures_{
      {{"amplitude", "Amplitude", lengths_, {"relative amplitude change per period"}},
       {"phase", "Phase", lengths_, {"relative error of the phase speed"}},
       {.name = "frequency",
        .title = "Both errors together",
        .x = lengths_,
        .y = {"relative error of the complex frequency", true},
        .slopes = {1, 2}}}};
};

}  // namespace
}  // namespace dispersing

reports::Report dispersion(const DispersionOptions& options) {
  dispersing::DispersionStudy study(options);
  for (const Contender& contender : contenders_of(options.lineup)) study.measure(contender);
  return study.finish();
}

}  // namespace shoal::verification
