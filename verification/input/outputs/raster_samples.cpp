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
  stated_count(1.0 * pixels.size[0] * pixels.size[1], "pixels");
  const std::string quantity = quantity_of_raster(file, pixels);
  std::vector<NamedValues> arrays;
  arrays.push_back(
      {(quantity.empty() ? "h" : quantity) + (pixels.unit.empty() ? "" : " (" + pixels.unit + ")"),
       pixel_values(pixels), "its values"});
  // LISFLOOD-FP writes the velocities beside the depth; with some of its solvers, on the faces.
  for (const auto& [heading, ending] : {std::pair("u", ".Vx"), std::pair("v", ".Vy")}) {
    const auto beside = file_beside(file, ending);
    if (!beside || *beside == file || !is_ascii_grid(*beside)) continue;
    const Pixels other = open_ascii_grid(*beside);
    if (other.size == pixels.size && other.origin == pixels.origin && other.step == pixels.step)
      arrays.push_back({heading, pixel_values(other), ending});
  }
  take_arrays(samples, std::move(arrays), request.columns);
  samples.depth_may_be_level = quantity.empty() && request.columns.empty();
  samples.nan_is_fill[Role::depth] = samples.nan_is_fill[Role::level] = std::isnan(pixels.no_data);
  std::array<std::vector<double>, 2> centres;
  for (const std::size_t k : {0U, 1U}) {
    for (int i = 0; i < pixels.size[k]; ++i)
      centres[k].push_back(pixels.origin[k] + (i + 0.5) * pixels.step[k]);
  }
  samples.place_on_grid(centres[0], centres[1]);
  return samples;
}

}  // namespace shoal::verification
