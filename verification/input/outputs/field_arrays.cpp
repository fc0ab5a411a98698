#include "verification/input/outputs/field_arrays.hpp"

#include <algorithm>

#include "verification/input/text.hpp"

namespace shoal::verification {

Samples samples_of(FieldArrays fields, const SampleRequest& request) try {
  Samples samples(fields.name, "arrays");
  const std::array staggered{fields.arrays.extract("u_face"), fields.arrays.extract("v_face")};
  if (fields.arrays.empty()) reject("has no arrays");
  const bool placed = !fields.x.empty();
  if (!placed && !fields.y.empty()) reject("has y, but no x");
  const auto& [first_name, first] = *fields.arrays.begin();
  const std::size_t nx = placed ? fields.x.size() : first.nx,
                    ny = placed ? std::max<std::size_t>(fields.y.size(), 1) : first.ny;
  std::vector<NamedValues> arrays;
  for (auto& [name, array] : fields.arrays) {
    require_shape(array, ny, nx, samples.source + ": " + name,
                  placed ? "the grid of its coordinates" : "the grid of " + in_quotes(first_name));
    arrays.push_back({name, std::move(array.values)});
  }
  take_arrays(samples, std::move(arrays), request.columns);
  for (const std::size_t up : {0U, 1U}) {
    if (staggered[up].empty()) continue;
    const CellArray& faces = staggered[up].mapped();
    FacePairs& pairs = samples.faces[up] = {.name = staggered[up].key(), .step = up == 1 ? nx : 1};
    require_shape(faces, ny + up, nx + 1 - up, samples.source + ": " + pairs.name,
                  "the grid of those faces");
    for (std::size_t k = 0; k < nx * ny; ++k) {
      const std::size_t face = up == 1 ? k : k + k / nx;
      pairs.first.push_back(faces.values[face]);
      pairs.second.push_back(faces.values[face + pairs.step]);
    }
  }
  if (fields.time) samples.offer_time(*fields.time, request.time);
  if (placed) samples.place_on_grid(fields.x, fields.y);
  if (!placed) samples.matrix = {nx, ny};
  return samples;
} catch (const Rejection& cause) {
  refuse(fields.name, cause.what());
}

}  // namespace shoal::verification
