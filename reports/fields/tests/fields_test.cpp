#include <catch2/catch.hpp>

#include "reports/tests/support.hpp"

namespace shoal::reports::testing {
namespace {

using Catch::Contains;

TEST_CASE("xarray and ncdump read the fields that were written") {
  const Folder folder;
  write_sample_fields(FieldFormat::netcdf, folder);
  folder.check_in_python(R"(
import subprocess, numpy as np, xarray as xr
same = np.testing.assert_array_equal
d = xr.open_dataset("fields.nc")
same(d.time, [0, 1]); same(d.x, [0.5, 2.5]); same(d.y, [1, 3, 5]); same(d.y_face, [0, 2, 4, 6])
same(d.x_bounds, [[0, 1], [1, 4]])
cells = np.array([[0, 1], [10, np.nan], [20, 21]])
same(d.z, cells); same(d.h[0], cells + 0.1); same(d.u.sel(time=1), cells + 100.25)
same(d.v[1], cells + 100.5); same(d.max_depth, [[1, 2], [3, np.nan], [5, 6]])
same(d.u_face.sel(time=1, x_face=4), [102, 112, 122]); same(d.v_face[1, :, 1], [101, 111, 121, 131])
assert d.h.dims == ("time", "y", "x") and d.u.units == "m s-1" and d.shoal_format == 1
dump = subprocess.check_output(["ncdump", "fields.nc"], text=True)
assert ':Conventions = "CF-1.8"' in dump and 'h:units = "m"' in dump and "110.1, _," in dump
)");
}

TEST_CASE("CSV fields have 17 digits, no solid cell, and a file for each snapshot") {
  const Folder folder;
  write_sample_fields(FieldFormat::csv, folder);
  CHECK(folder.read("fields-0000.csv") ==
        "x,y,z,h,u,v\n0.5,1,0,0.10000000000000001,0.25,0.5\n2.5,1,1,1.1000000000000001,1.25,1.5\n"
        "0.5,3,10,10.1,10.25,10.5\n0.5,5,20,20.100000000000001,20.25,20.5\n"
        "2.5,5,21,21.100000000000001,21.25,21.5\n");
  CHECK_THAT(folder.read("fields.csv"), Contains("\n0.5,1,0,100.09999999999999,100.25,100.5\n"));
  CHECK(folder.read("snapshots.csv") == "time,file\n0,fields-0000.csv\n1,fields.csv\n");
  CHECK(folder.read("max_depth.csv") ==
        "x,y,max_depth\n0.5,1,1\n2.5,1,2\n0.5,3,3\n0.5,5,5\n2.5,5,6\n");
}

TEST_CASE("a field file with rows missing never appears") {
  const Folder folder;
  const auto writer = field_writer(FieldFormat::netcdf, folder.path,
                                   {{0, 1}, {0, 1, 2}, "", "", "", "", false, {}});
  writer->begin(0);
  CHECK_THROWS_AS(writer->write({1, 1, {0}, {1}, {0}, {0}, {}, {}, {}}), std::logic_error);
  writer->write({0, 1, {0}, {1}, {0}, {0}, {}, {}, {}});
  CHECK_THROWS_AS(writer->finish(), std::logic_error);
  CHECK_FALSE(exists(folder.path / "fields.nc"));
}

}  // namespace
}  // namespace shoal::reports::testing
