// When and where a NetCDF file's values lie: CF's time, and the meshes of UGRID and ANUGA.
#pragma once

#include "verification/input/netcdf/netcdf_file.hpp"
#include "verification/input/outputs/samples.hpp"

namespace shoal::verification {

// The variable that gives the times of `surface`, if there is one.
const NetcdfVariable* clock_of(const NetcdfFile& file, const NetcdfVariable& surface);
// The record to grade. `seconds` is the size of the clock's unit.
std::size_t choose_cf_record(const NetcdfFile& file, const NetcdfVariable& clock, double seconds,
                             const SampleRequest& request, Samples& samples);

struct NetcdfMesh {
  enum class Place { elsewhere, nodes, faces };  // the last is the best for grading

  const NetcdfVariable *x, *y, *corners;
  std::size_t face_axis = 0;  // of `corners`

  Place place_of(const NetcdfVariable& variable) const;
  PolygonMesh read(const NetcdfFile& file, Place place) const;
};

bool is_sww(const NetcdfFile& file);                        // ANUGA's
std::vector<NetcdfMesh> meshes_of(const NetcdfFile& file);  // those of two dimensions

}  // namespace shoal::verification
