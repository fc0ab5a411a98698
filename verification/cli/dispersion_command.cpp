// The options of `shoal dispersion`.
#include "verification/cli/command.hpp"
#include "verification/studies/dispersion/dispersion.hpp"

namespace shoal::verification {

Command dispersion_command() {
  const auto run = [](const Arguments& args) {
    DispersionOptions options{lineup_of(args), args.number("--froude").value_or(0),
                              args.number("--angle").value_or(0)};
    if (args.has("--wavelengths")) options.wavelengths = args.numbers("--wavelengths");
    options.stable_steps = !args.has("--waves-only");
    return dispersion(options);
  };
  return {
      .name = "dispersion",
      .summary = "Measure the amplitude and phase errors of small waves, and the stable step",
      .examples =
          "Every combination of the lists is measured. Examples:\n"
          "  shoal dispersion --scheme first-order,second-order,robust\n"
          "  shoal dispersion --limiter koren,fifth-order --froude 0.5 --angle 30\n"
          "  shoal dispersion --solver 'python3 examples/solvers/muscl.py'",
      .options = lineup_options(
          {{"--froude", "F", "Of the stream; negative if it runs against the waves (default: 0)"},
           {"--angle", "DEGREES", "Of the waves and the stream, from the x axis (default: 0)"},
           {.name = "--wavelengths",
            .value = "LIST",
            .help = "In cells, from 3 to 256 (default: 4,6,8,12,16,24,32,48,64)",
            .list = true},
           {"--waves-only", "", "Do not search for the longest stable steps"}}),
      .run = run,
      .many_meshes = true};
}

}  // namespace shoal::verification
