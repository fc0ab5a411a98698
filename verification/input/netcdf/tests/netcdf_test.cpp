#include <fmt/ranges.h>
#include <netcdf.h>

#include <cmath>
#include <random>

#include "verification/input/outputs/formats.hpp"
#include "verification/input/rasters/survey.hpp"
#include "verification/input/tests/files.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;
using testing::TemporaryFolder;
using testing::write_netcdf;

// A bed of whole numbers, stored in a way that is drawn at random. Pixel `hole` is missing.
class RandomBedFile {
 public:
  RandomBedFile(const std::string& path, unsigned seed) : random_(seed) {
    const int format = std::array{0, NC_64BIT_OFFSET, NC_64BIT_DATA, NC_NETCDF4}[pick(4)];
    type_ = std::array{NC_BYTE,   NC_SHORT, NC_INT,    NC_FLOAT,
                       NC_DOUBLE, NC_UBYTE, NC_USHORT, NC_INT64}[pick(
        format == NC_NETCDF4 || format == NC_64BIT_DATA ? 8 : 5)];
    size = {2 + pick(seed % 10 == 0 ? 300 : 6), 2 + pick(seed % 10 == 0 ? 40 : 6)};
    hole = pick(size[0] * size[1]);
    ok(nc_create(path.c_str(), format, &file_));
    const std::size_t fast = pick(2), naming = pick(4);
    std::vector<int> dimensions{define_axis(1 - fast, naming), define_axis(fast, naming)};
    if (pick(3) == 0)
      ok(nc_def_dim(
          file_, "time", 1,
          &*dimensions.emplace(dimensions.begin() + static_cast<std::ptrdiff_t>(pick(3)))));
    ok(nc_def_var(file_, "level", type_, static_cast<int>(dimensions.size()), dimensions.data(),
                  &bed_));
    define_encoding();
    ok(nc_enddef(file_));
    std::vector<double> stored(size[0] * size[1]);
    for (std::size_t k = 0; k < stored.size(); ++k) {
      std::array at{k % size[0], k / size[0]};
      for (const std::size_t a : {0U, 1U}) {
        const double centre = 1005.0 + 10 * static_cast<double>(at[a] + 100 * a);
        if (reversed_[a]) at[a] = size[a] - 1 - at[a];
        ok(nc_put_var1_double(file_, axes_[a], &at[a], &centre));
      }
      stored[at[1 - fast] * size[fast] + at[fast]] = on_disk(k == hole ? marker_ : number(k));
    }
    ok(nc_put_var_double(file_, bed_, stored.data()));
    ok(nc_close(file_));
  }

  double elevation(std::size_t k) const { return factor_ * (number(k) * scale_ + offset_); }
  std::array<std::size_t, 2> size{};
  std::size_t hole = 0;

 private:
  static void ok(int status) {
    if (status != NC_NOERR) FAIL(nc_strerror(status));
  }
  std::size_t pick(std::size_t count) { return random_() % count; }
  double number(std::size_t k) const { return least_ + static_cast<double>(k * 7 % 61); }
  double on_disk(double value) const {
    return value >= wrap_ / 2 && wrap_ > 0 ? value - wrap_ : value;
  }
  void text(int variable, const char* name, const std::string& value) {
    ok(nc_put_att_text(file_, variable, name, value.size(), value.data()));
  }
  void numbers(int variable, const char* name, nc_type type, std::vector<double> values) {
    for (double& value : values) value = type == type_ && variable == bed_ ? on_disk(value) : value;
    ok(nc_put_att_double(file_, variable, name, type, values.size(), values.data()));
  }

  int define_axis(std::size_t a, std::size_t naming) {
    const std::string letter = a == 0 ? "x" : "y",
                      name = naming == 0 ? letter : fmt::format("axis{}", a);
    int dimension = 0;
    ok(nc_def_dim(file_, name.c_str(), size[a], &dimension));
    ok(nc_def_var(file_, (naming == 3 ? letter : name).c_str(), pick(2) == 0 ? NC_FLOAT : NC_DOUBLE,
                  1, &dimension, &axes_[a]));
    if (naming == 1) text(axes_[a], "axis", a == 0 ? "X" : "Y");
    if (naming == 2) text(axes_[a], "standard_name", "projection_" + letter + "_coordinate");
    if (pick(2) == 0) numbers(axes_[a], "actual_range", NC_DOUBLE, {5, 9995});
    reversed_[a] = pick(2) == 0;
    return dimension;
  }

  void define_encoding() {
    const bool real = type_ == NC_FLOAT || type_ == NC_DOUBLE,
               bytes = type_ == NC_BYTE || type_ == NC_UBYTE;
    if ((type_ == NC_BYTE || type_ == NC_SHORT) && pick(2) == 0) {
      text(bed_, "_Unsigned", "true");
      wrap_ = bytes ? 256 : 65536;
    }
    least_ = wrap_ > 0 || type_ == NC_UBYTE || type_ == NC_USHORT ? (bytes ? 140 : 40000) : -40;
    if (pick(2) == 0)
      numbers(bed_, "scale_factor", pick(2) == 0 ? NC_FLOAT : NC_DOUBLE,
              {scale_ = pick(2) == 0 ? 0.125 : -0.0625});
    if (pick(2) == 0) numbers(bed_, "add_offset", NC_DOUBLE, {offset_ = -7.5});
    if (pick(2) == 0) text(bed_, "units", (factor_ = 0.01, "cm"));
    if (const std::size_t way = pick(3); way > 0) {
      text(bed_, "positive", way == 1 ? "up" : "DOWN");
      factor_ *= way == 1 ? 1 : -1;
    }
    const double below = least_ - 5, above = least_ + 70;
    const std::size_t kind = pick(bytes ? 6 : 7);
    marker_ = kind == 4 ? above : below;
    if (kind == 0 && real && pick(2) == 0) marker_ = NAN;
    if (kind == 0) numbers(bed_, "_FillValue", type_, {marker_});
    if (kind == 1 || kind == 2) numbers(bed_, "missing_value", type_, {above, below});
    if (kind == 2) numbers(bed_, "_FillValue", type_, {real ? NAN : above + 1});
    if (kind == 3) numbers(bed_, "valid_min", type_, {least_});
    if (kind == 4) numbers(bed_, "valid_max", type_, {least_ + 60});
    if (kind == 5) numbers(bed_, "valid_range", type_, {least_, least_ + 60});
    if (kind == 6) {
      marker_ = real                 ? NC_FILL_DOUBLE
                : type_ == NC_SHORT  ? NC_FILL_SHORT
                : type_ == NC_USHORT ? NC_FILL_USHORT
                : type_ == NC_INT    ? NC_FILL_INT
                                     : static_cast<double>(NC_FILL_INT64);
    }
  }

  std::mt19937 random_;
  int file_ = 0, bed_ = -1;
  nc_type type_ = NC_NAT;
  std::array<int, 2> axes_{};
  std::array<bool, 2> reversed_{};
  double least_ = 0, wrap_ = 0, marker_ = 0, scale_ = 1, offset_ = 0, factor_ = 1;
};

TEST_CASE("any combination of CF attributes gives back the bed, as a raster and for grading") {
  const TemporaryFolder folder;
  for (unsigned seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    const std::string path = folder / "r.nc";
    const RandomBedFile file(path, seed);
    const Raster raster({.file = path, .dimension = Dimension::length, .elevation = true});
    const Samples samples = read_netcdf_samples(path, {});
    REQUIRE(samples.size() == file.size[0] * file.size[1]);
    REQUIRE(raster.grid().x.edges().back() == 1000 + 10 * file.size[0]);
    REQUIRE(raster.grid().y.edge(0) == 2000);
    int wrong = 0;
    for (std::size_t n = 0; n < samples.size(); ++n) {
      const double x = samples.values[Role::x][n], y = samples.values[Role::y][n];
      const std::size_t k = static_cast<std::size_t>((y - 2000) / 10) * file.size[0] +
                            static_cast<std::size_t>((x - 1000) / 10);
      const double pixel = raster.nearest(x, y), sample = samples.values[Role::level][n];
      const bool right = k == file.hole ? std::isnan(pixel) && sample == Samples::missing
                                        : pixel == file.elevation(k) && sample == pixel;
      wrong += right ? 0 : 1;
    }
    CHECK(wrong == 0);
  }
}

// The bed's pixels from the south-west, with 0 for those that are missing.
std::vector<double> netcdf_bed(const std::string& variables, const std::string& data) {
  const TemporaryFolder folder;
  const Raster raster({.file = write_netcdf(folder, "dimensions: i = 3; j = 2; n = 2; variables: " +
                                                        variables + " data: " + data),
                       .dimension = Dimension::length,
                       .elevation = true});
  raster.require_true_scale(extent_of(raster.grid()));
  survey(raster, extent_of(raster.grid()), plausible_values(Dimension::length));
  std::vector<double> bed;
  for (const double y : {10, 20}) {
    for (const double x : {10, 20, 30})
      bed.push_back(std::isnan(raster.nearest(x, y)) ? 0 : raster.nearest(x, y));
  }
  return bed;
}

TEST_CASE("coordinates are found however CF allows them to be given") {
  const std::vector<double> bed{1, 2, 3, 4, 5, 6};
  const std::string plain = "i = 10, 20, 30; j = 10, 20; z = 1, 2, 3, 4, 5, 6;";
  CHECK(netcdf_bed("double i(i), j(j), z(j, i), i_bounds(i, n);", plain) == bed);
  CHECK(
      netcdf_bed(
          R"(double i(i), j(j), z(j, i), lon(j, i), lat(j, i); z:coordinates = "lat lon";)",
          plain +
              "lon = 4, 4.1, 4.2, 4.01, 4.11, 4.21; lat = 52, 52.01, 52.02, 52.1, 52.11, 52.12;") ==
      bed);
  const std::string two = "double x(i, j), y(i, j), z(i, j);",
                    rest = "y = 10, 20, 10, 20, 10, 20; z = 1, 4, 2, 5, 3, 6;";
  CHECK(netcdf_bed(two, "x = 10, 10, 20, 20, 30, 30;" + rest) == bed);
  CHECK_THROWS_WITH(netcdf_bed(two, "x = 10, 12, 20, 22, 30, 32;" + rest),
                    Contains("rotated or curved"));
  CHECK_THROWS_WITH(netcdf_bed("double i(i), j(j), z(n, j, i);", plain),
                    Contains("has 2 layers along \"n\""));
  CHECK_THROWS_WITH(netcdf_bed("double i(i), j(j), z(j, i);", "i = 10, 20, 35; j = 10, 20;"),
                    Contains("evenly spaced"));
  CHECK_THROWS_WITH(
      netcdf_bed(
          R"(double i(i), j(j), z(j, i); char crs; z:grid_mapping = "crs"; crs:grid_mapping_name = "mercator";
                                  crs:standard_parallel = 60.;)",
          plain),
      Contains("scale over the grid is off by up to 49.9 %"));
}

TEST_CASE("a NetCDF bed is missing, or a depth, only where the file shows it") {
  const auto bed = [](const std::string& variable, const std::string& data) {
    return netcdf_bed("double i(i), j(j); " + variable, "i = 10, 20, 30; j = 10, 20; " + data);
  };
  CHECK(bed("short z(j, i);", "z = 1, -9999, 3, 4, 5, 6;").at(1) == 0);
  CHECK(bed("short z(j, i);", "z = -9990, -9999, -10010, -9980, -9995, -10020;").at(1) == -9999);
  CHECK(bed("float z(j, i); z:missing_value = -999.9;", "z = 1, -999.9, 3, 4, 5, 6;").at(1) == 0);
  CHECK(bed("short z(j, i); z:scale_factor = 0.5; z:valid_range = 0.f, 10.f;",
            "z = 20, 21, 3, 4, 5, 6;") == std::vector<double>{10, 0, 1.5, 2, 2.5, 3});
  CHECK(bed(R"(float z(j, i); z:standard_name = "sea_floor_depth_below_geoid";)",
            "z = 1, 2, 3, 4, 5, 6;")
            .at(1) == -2);
  CHECK(bed("float depth(j, i);", "depth = -1, -2, -3, -4, -5, 1;").at(1) == -2);
  CHECK_THROWS_WITH(bed("float depth(j, i);", "depth = 1, 2, 3, 4, 5, -1;"),
                    Contains(R"("positive": "down")"));
}

TEST_CASE("an ocean model's bathymetry is not graded as the depth") {
  const TemporaryFolder folder;
  const std::string file =
      write_netcdf(folder, R"(dimensions: x = 2; variables: double x(x), h(x), zeta(x);
      h:standard_name = "sea_floor_depth_below_geoid"; data: x = 1, 2; h = 5, 6; zeta = 1, 2;)");
  const Samples samples = read_netcdf_samples(file, {});
  CHECK_FALSE(samples.has(Role::depth));
  CHECK(samples.values[Role::level] == std::vector<double>{1, 2});
  CHECK(read_netcdf_samples(file, {0, "z=h"}).values[Role::bed] == std::vector<double>{-5, -6});
}

}  // namespace
}  // namespace shoal::verification
