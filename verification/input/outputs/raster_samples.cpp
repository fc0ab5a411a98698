// A raster holds one quantity: the depth, unless its name or `columns` says otherwise.

#include <cmath>

#include "verification/input/outputs/formats.hpp"
#include "verification/input/outputs/scanner.hpp"
#include "verification/input/rasters/pixels.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

std::vector<double> pixel_values(const Pixels& pixels) {
  std::vector<double> values = pixels.read({0, pixels.size[0], 0, pixels.size[1]});
  for (double& value : values) {
    const bool absent =
        value == pixels.no_data || (std::isnan(value) && std::isnan(pixels.no_data));
    value = absent ? Samples::missing : value * pixels.scale + pixels.offset;
  }
  return values;
}

// By the band's description, the ending or the stem. LISFLOOD-FP's endings are .wd and .elev.
std::string quantity_of_raster(const std::filesystem::path& file, const Pixels& pixels) {
  const std::string ending = lower_case(file.extension().string());
  if (ending == ".wd" || ending == ".elev") return ending == ".wd" ? "h" : "level";
  for (const std::string& name : {pixels.variable, ending, file.stem().string()}) {
    const auto role = role_named(name);
    if (role && !is_coordinate(*role) && (role <= Role::level || name.size() > 1))
      return name_of(*role);
  }
  return {};
}

}  // namespace

Samples read_raster_samples(const std::filesystem::path& file, const Pixels& pixels,
                            std::string_view format, const SampleRequest& request) {
  Samples samples(file.string(), format);
  stated_count(1.0 * pixels.size[0] * pixels.size[1], samples.source, "pixels");
  if (!std::isfinite(pixels.origin[0] + pixels.step[0] * pixels.size[0]) ||
      !std::isfinite(pixels.origin[1] + pixels.step[1] * pixels.size[1]))
    refuse(samples.source, "has no valid origin and pixel size");
  const std::string quantity = quantity_of_raster(file, pixels);
  std::vector<NamedValues> arrays;
  arrays.push_back(
      {(quantity.empty() ? "h" : quantity) + (pixels.unit.empty() ? "" : " (" + pixels.unit + ")"),
       pixel_values(pixels), "its values"});
  // LISFLOOD-FP writes the velocities beside the depth; with some of its solvers, on the faces.
  for (const auto& [heading, ending] : {std::pair("u", ".Vx"), std::pair("v", ".Vy")}) {
    const auto beside = file_beside(file, ending);
    const auto other = beside && *beside != file ? open_ascii_grid(*beside) : std::nullopt;
    if (other && other->size == pixels.size && other->origin == pixels.origin &&
        other->step == pixels.step)
      arrays.push_back({heading, pixel_values(*other), ending});
  }
  take_arrays(samples, std::move(arrays), request.columns);
  samples.depth_may_be_level = quantity.empty() && request.columns.empty();
  samples.nan_is_fill[Role::depth] = samples.nan_is_fill[Role::level] = std::isnan(pixels.no_data);
  for (int j = 0; j < pixels.size[1]; ++j) {
    for (int i = 0; i < pixels.size[0]; ++i) {
      samples.values[Role::x].push_back(pixels.origin[0] + (i + 0.5) * pixels.step[0]);
      samples.values[Role::y].push_back(pixels.origin[1] + (j + 0.5) * pixels.step[1]);
    }
  }
  return samples;
}

}  // namespace shoal::verification
