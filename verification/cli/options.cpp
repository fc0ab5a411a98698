// From the words of a command line to Arguments.
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <stdexcept>

#include "verification/cli/command.hpp"
#include "verification/simulation/names.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

constexpr int max_threads = 1024;

std::vector<Option> shared_options() {
  return {
      {"CASE", "", "A name from `shoal cases`, or a .json file", {}, true},
      {"--scheme", "NAME", "The scheme", scheme_names()},
      {"--cells", "N|NXxNY", "The mesh; N is NxN, or Nx1 for a one-dimensional case"},
      {"--end-time", "T", "In seconds (default: the case's)"},
      {"--dt", "DT", "A fixed time step, in seconds"},
      {"--cfl", "C", "An adaptive time step with this Courant number"},
      {"--limiter", "NAME",
       fmt::format("Face values: {}, or a formula in r such as \"max(0, min(1, r))\" (default: the "
                   "scheme's)",
                   fmt::join(limiter_names(), ", "))},
      {"--velocity-limiter", "NAME", "The same for the velocities alone (default: --limiter)"},
      {"--zeta-plus", "Z", "Of the van-leer limiter, from 0 to 2 (default: 2)"},
      {"--zeta-minus", "Z", "Of the van-leer limiter, from 0 to 2 (default: 2)"},
      {"--zeta", "Z", "Stabilisation, in m/s"},
      {"--floor", "H", "Least depth of the paper's schemes, in metres"},
      {"--sampling", "HOW", "Cell means (the default) or values at points", sampling_names()},
      {"--threads", "N", "In each process (default: one for each core)"},
      {"--simd", "TARGET", "Instruction set (default: the first)", simd_targets()},
      {"--format", "FORMAT", "Of the field files (default: netcdf)", {"netcdf", "csv", "none"}}};
}

template <class Number>
std::optional<Number> whole_word_as(std::string_view word) {
  if (word.starts_with('+')) word.remove_prefix(1);
  Number value{};
  const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
  return error == std::errc() && end == word.end() ? std::optional(value) : std::nullopt;
}

Cells mesh_from_word(std::string_view word) {
  const auto count = [&](std::string_view digits) {
    const int cells = whole_word_as<int>(digits).value_or(0);
    if (cells < 1 || cells > max_axis_cells) {
      throw std::invalid_argument(
          fmt::format("{} takes N or NXxNY, each a whole number from 1 to {}, not '{}'",
                      spelt("--cells"), max_axis_cells, word));
    }
    return cells;
  };
  const std::size_t by = word.find_first_of("xX");
  return {count(word.substr(0, by)), by == std::string::npos ? 0 : count(word.substr(by + 1))};
}

std::vector<std::string> items_of(const std::string& list) {
  std::vector<std::string> items;
  for (std::size_t from = 0, to = 0; to != std::string::npos; from = to + 1) {
    from = std::min(list.find_first_not_of(' ', from), list.size());
    to = list.find(',', from);
    items.push_back(list.substr(from, to - from));
  }
  return items;
}

RunOptions run_options_of(const Arguments& args) {
  RunOptions run;
  if (args.has("--scheme")) run.scheme = scheme_named(args.text("--scheme"));
  if (args.has("--limiter")) choose_limiter(run, args.text("--limiter"));
  if (args.has("--velocity-limiter")) choose_velocity_limiter(run, args.text("--velocity-limiter"));
  if (args.has("--sampling")) run.sampling = sampling_named(args.text("--sampling"));
  if (!args.meshes.empty()) run.cells = args.meshes.front();
  run.end_time = args.number("--end-time", Range::not_negative);
  run.dt = args.number("--dt", Range::positive);
  run.cfl = args.number("--cfl", Range::positive);
  run.zeta = args.number("--zeta", Range::not_negative);
  run.floor = args.number("--floor", Range::not_negative);
  if (run.dt && run.cfl) {
    throw std::invalid_argument(fmt::format(
        "{} fixes the time step and {} adapts it: give only one", spelt("--dt"), spelt("--cfl")));
  }
  const auto slope_weight = [&](const std::string& name, double usual) {
    const double weight = args.number(name).value_or(usual);
    if (weight < 0 || weight > 2) {
      throw std::invalid_argument(fmt::format("{} is from 0 to 2, not {}", spelt(name), weight));
    }
    if (args.has(name) && run.limiter != Limiter::van_leer &&
        run.velocity_limiter != Limiter::van_leer) {
      throw std::invalid_argument(spelt(name) + " needs " + option_with("limiter", "van-leer"));
    }
    return weight;
  };
  run.zeta_plus = slope_weight("--zeta-plus", run.zeta_plus);
  run.zeta_minus = slope_weight("--zeta-minus", run.zeta_minus);
  run.threads = static_cast<int>(args.integer("--threads", 1, max_threads).value_or(0));
  run.simd = args.text("--simd");
  run.progress = !args.quiet;
  return run;
}

}  // namespace

std::string spelt(const std::string& name) { return option_name(name.substr(2)); }

std::vector<Option> common_options(const std::vector<std::string>& names, std::vector<Option> own) {
  const std::vector<Option> shared = shared_options();
  auto place = own.begin();
  for (const std::string& name : names) {
    const auto found = std::find_if(shared.begin(), shared.end(),
                                    [&](const Option& option) { return option.name == name; });
    if (found == shared.end()) throw std::logic_error(name + " is not a shared option");
    place = own.insert(place, *found) + 1;
  }
  return own;
}

std::vector<Option> simulation_options(std::vector<Option> own) {
  std::vector<std::string> names;
  for (const Option& option : shared_options()) {
    if (option.name != "--format") names.push_back(option.name);
  }
  return common_options(names, std::move(own));
}

std::optional<std::string> Arguments::find(const std::string& name) const {
  return has(name) ? std::optional(given.at(name).back()) : std::nullopt;
}

std::string Arguments::text(const std::string& name, const std::string& otherwise) const {
  return find(name).value_or(otherwise);
}

std::vector<std::string> Arguments::texts(const std::string& name) const {
  return has(name) ? given.at(name) : std::vector<std::string>();
}

std::optional<double> Arguments::number(const std::string& name, Range range) const {
  if (!has(name)) return {};
  const double value = whole_word_as<double>(text(name)).value_or(NAN);
  if (!std::isfinite(value) || (range == Range::positive && value <= 0) ||
      (range == Range::not_negative && value < 0)) {
    const char* bound = range == Range::finite     ? ""
                        : range == Range::positive ? " above 0"
                                                   : ", 0 or more";
    throw std::invalid_argument(
        fmt::format("{} takes a finite number{}, not '{}'", spelt(name), bound, text(name)));
  }
  return value;
}

std::optional<long long> Arguments::integer(const std::string& name, long long least,
                                            long long most) const {
  if (!has(name)) return {};
  const auto value = whole_word_as<long long>(text(name));
  if (!value || *value < least || *value > most) {
    throw std::invalid_argument(fmt::format("{} takes a whole number from {} to {}, not '{}'",
                                            spelt(name), least, most, text(name)));
  }
  return value;
}

void Arguments::refuse_any(const std::vector<std::string>& names, const std::string& cause) const {
  for (const std::string& name : names) {
    if (has(name)) throw std::invalid_argument(spelt(name) + ' ' + cause);
  }
}

Arguments arguments_of(const Command& command, Parsed parsed) {
  Arguments args;
  args.given = std::move(parsed.given);
  args.quiet = args.has("--quiet");
  if (args.has("--cells"))
    std::ranges::transform(items_of(args.text("--cells")), std::back_inserter(args.meshes),
                           mesh_from_word);
  if (args.has("--dt") && command.many_meshes) {
    for (const std::string& step : items_of(args.text("--dt"))) {
      args.given["--dt"] = {step};
      args.steps.push_back(*args.number("--dt", Range::positive));
    }
  }
  if (args.meshes.size() > 1 && !command.many_meshes) {
    throw std::invalid_argument(
        fmt::format("`shoal {}` takes one mesh in {}; `shoal converge` takes a list", command.name,
                    spelt("--cells")));
  }
  args.run = run_options_of(args);
  if (args.has("--out")) {
    args.out = args.text("--out");
    if (args.out.empty())
      throw std::invalid_argument(spelt("--out") + " needs the name of a folder");
  } else {
    args.out = command.default_out ? command.default_out(args)
                                   : std::filesystem::path("out") / command.name;
  }
  return args;
}

}  // namespace shoal::verification
