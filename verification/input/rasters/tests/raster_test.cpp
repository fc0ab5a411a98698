#include <fmt/format.h>

#include <cmath>

#include "verification/input/rasters/survey.hpp"
#include "verification/input/tests/files.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;
using testing::TemporaryFolder;
using testing::write_tiff;

const std::string grid_header =
    "ncols 3\nnrows 2\nxllcorner 500000\nyllcorner 5000000\ncellsize 10\n";
const std::string utm_32 =
    R"(PROJCS["UTM_32N",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],)"
    R"(PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],)"
    R"(PARAMETER["False_Easting",500000.0],PARAMETER["Central_Meridian",9.0],PARAMETER["Scale_Factor",0.9996],UNIT["Meter",1.0]])";

RasterRequest as_bed(const std::string& file) {
  return {.file = file, .dimension = Dimension::length, .elevation = true};
}

// Its pixels from the south-west, after every check that a case makes.
std::vector<double> checked_pixels(const RasterRequest& request) {
  const Raster raster(request);
  raster.require_true_scale(extent_of(raster.grid()));
  survey(raster, extent_of(raster.grid()), plausible_values(Dimension::length));
  std::vector<double> pixels;
  for (int j = 0; j < raster.grid().y.cells(); ++j) {
    for (int i = 0; i < raster.grid().x.cells(); ++i) pixels.push_back(raster.pixel(i, j));
  }
  return pixels;
}

std::vector<double> pixels_of_text(const std::string& text) {
  const TemporaryFolder folder;
  return checked_pixels(as_bed(folder.write("r.txt", text)));
}

TEST_CASE("a text grid gives the same pixels however it was written") {
  const std::string plain = grid_header + "4 5 6\n1 2 3\n";
  const std::string text = GENERATE_COPY(values<std::string>({
      "\xEF\xBB\xBF" + plain,
      testing::as_utf16(u"\uFEFF" + std::u16string(plain.begin(), plain.end()), true),
      "# survey of 2024\n" + grid_header + "  NODATA_value none\r4 5 6 # 7 8\r\r1 \"2\" 30D-1\x1A",
      ("NCOLS 0.3e+01\nnrows = 2\nxllcentre 500005\nyllcorner 5000000\ndx 10\ndy "
       "10\n4;5\n6;1;2\n3,0\n"),
      ("500005 5000015 4\n500015 5000015 5\n500025 5000015 6\n500005 5000005 1\n500015 5000005 "
       "2\n500025 5000005 3\n"),
      ("z (cm);Northing;Easting\n600;5000015;500025\n100;5000005;500005\n400;5000015;500005\n"
       "200;5000005;500015\n500;5000015;500015\n300;5000005;500025\n"),
  }));
  CAPTURE(text);
  const TemporaryFolder folder;
  const RasterRequest request = as_bed(folder.write("r.txt", text));
  CHECK(checked_pixels(request) == std::vector<double>{1, 2, 3, 4, 5, 6});
  const Raster raster(request);
  CHECK(raster.grid().x.edges() == std::vector<double>{500000, 500010, 500020, 500030});
  CHECK(raster.grid().y.edges() == std::vector<double>{5000000, 5000010, 5000020});
}

TEST_CASE("NaN and an absent point are missing pixels") {
  CHECK(std::isnan(pixels_of_text(grid_header + "nan 5 6\n1 2 3\n").at(3)));
  CHECK(std::isnan(pixels_of_text("0 0 1\n1 0 2\n1 1 4\n").at(2)));
}

TEST_CASE("a text grid that leaves a doubt is refused") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {grid_header + "1 2\n3 4\n5 6\n", "exchange these"},
      {grid_header + "cellsize 5\n4 5 6\n1 2 3\n", "line 6: cellsize is given twice"},
      {grid_header + "980 1,020 990\n970 960 950\n", "decimals or thousands"},
      {"ncols 2.5\nnrows 2\n1 2 3 4 5\n", "2.5 x 2 pixels"},
      {"ncols 1e9\nnrows 1e9\n1\n", "1 to 250000"},
      {"ncols 2\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n3\n4 5 6\n",
       "line 7: does not have the 2 values"},
      {"0 0 1\n1 0 1\n3 0 1\n0 1 1\n1 1 1\n3 1 1\n", "evenly spaced"},
      {"0 0 1\n1 0 1\n0 1 1\n1 1 1\n1 1 2\n", "two values at x = 1, y = 1"},
      {"lon,lat,z\n4,52,1\n5,52,1\n4,53,1\n5,53,1\n", "is in degrees"},
      {"x,y,depth\n0,0,1\n1,0,1\n0,1,1\n1,1,1\n", "seems to hold depths"},
  }));
  CAPTURE(text);
  CHECK_THROWS_WITH(pixels_of_text(text), Contains(message));
}

TEST_CASE("signed bytes keep their sign") {
  const TemporaryFolder folder;
  const testing::TestTiff tiff{
      .values = {-128, 5, 6, -1, -2, 3}, .signed_bytes = true, .no_data = -128};
  const auto pixels = checked_pixels(as_bed(write_tiff(folder / "r.tif", tiff)));
  CHECK(pixels.at(0) == -1);
  CHECK(std::isnan(pixels.at(3)));
}

TEST_CASE("the vertical unit and direction count wherever they are stated") {
  const TemporaryFolder folder;
  const std::string grid = folder.write("r.asc", grid_header + "4 5 6\n1 2 3\n");
  const auto with_prj = [&](const std::string& text) {
    folder.write("r.prj", text);
    return checked_pixels(as_bed(grid)).at(0);
  };
  const std::string vertical =
      R"(VERTCS["v",VDATUM["d"],PARAMETER["Vertical_Shift",0.0],PARAMETER["Direction",)";
  CHECK(with_prj(utm_32 + ',' + vertical + R"(1.0],UNIT["Foot",0.3048]])") == 0.3048);
  CHECK(with_prj(utm_32 + ",\r\n" + vertical + R"(-1.0],UNIT["Meter",1.0]])") == -1);
  CHECK(with_prj("Projection UTM\nZone 32\nDatum WGS84\nZunits FEET\nUnits METERS\nParameters\n") ==
        1200.0 / 3937);
  folder.write("r.asc.aux.xml",
               "<PAMDataset><PAMRasterBand><UnitType>cm</UnitType><Scale>2</Scale></"
               "PAMRasterBand></PAMDataset>");
  CHECK(with_prj(utm_32) == 0.02);

  // EPSG gives the foot to 15 digits.
  CHECK(checked_pixels(as_bed(write_tiff(folder / "a.tif", {"EPSG:26918+6360"}))).at(0) ==
        Approx(1200.0 / 3937).epsilon(1e-14));
  RasterRequest depths = as_bed(write_tiff(folder / "b.tif", {"EPSG:32632+5715"}));
  CHECK(checked_pixels(depths).at(0) == -1);
  depths.elevation = false;
  CHECK(checked_pixels(depths).at(0) == 1);
}

TEST_CASE("a .prj is obeyed or refused, and never ignored") {
  const TemporaryFolder folder, elsewhere;
  const std::string grid = folder.write("r.asc", grid_header + "4 5 6\n1 2 3\n");
  void* const system = OSRNewSpatialReference(nullptr);
  OSRImportFromEPSG(system, 2263);
  char* written = nullptr;
  OSRExportToWktEx(system, &written,
                   std::array<const char*, 3>{"FORMAT=WKT2_2018", "MULTILINE=YES"}.data());
  const std::string feet = written;
  CPLFree(written);
  OSRRelease(system);
  for (const std::string& text :
       {feet, "\xEF\xBB\xBF" + feet, testing::as_utf16(u"EPSG:2263", false)}) {
    folder.write("r.prj", text);
    CHECK_THROWS_WITH(Raster(as_bed(grid)), Contains("has coordinates in \"US survey foot\""));
  }
  std::filesystem::create_symlink(grid, elsewhere / "link.asc");
  CHECK_THROWS_WITH(Raster(as_bed(elsewhere / "link.asc")), Contains("US survey foot"));
  for (const std::string& text :
       {utm_32.substr(0, 100), std::string("unknown"), std::string("EPSG:1"), std::string(" \n")}) {
    elsewhere.write("link.PRJ", text);
    CHECK_THROWS_WITH(Raster(as_bed(elsewhere / "link.asc")),
                      Contains("link.PRJ: ") && Contains("cannot be read as a coordinate system"));
  }
}

TEST_CASE("a projection must be true to scale within 1 % in every direction") {
  const TemporaryFolder folder;
  const auto at = [&](const std::string& system, double x, double y) {
    return as_bed(write_tiff(folder / "it's.tif", {system, {x, 10, 0, y, 0, -10}}));
  };
  // Web Mercator stretches by 1 / cos(60°), less the ellipsoid's part.
  RasterRequest mercator = at("EPSG:3857", 1e6, 8399738);
  CHECK_THROWS_WITH(checked_pixels(mercator), Contains("off by up to 99.") &&
                                                  Contains("-t_srs EPSG:32632") &&
                                                  Contains("it'\\''s-warped.tif'"));
  mercator.metres = true;
  CHECK(checked_pixels(mercator).size() == 6);
  // Transverse Mercator: 0.9996 (1 + x² / 2R²) is 1.0075 at 800 km, and 1.012 at 1000 km.
  CHECK(checked_pixels(at("EPSG:32632", 1.3e6, 5e6)).size() == 6);
  CHECK_THROWS_WITH(checked_pixels(at("EPSG:32632", 1.5e6, 5e6)), Contains("off by up to 1.2 %"));
  // This one keeps areas, and shears.
  CHECK_THROWS_WITH(checked_pixels(at("+proj=sinu +datum=WGS84", 1e6, 5e6)),
                    Contains("scale over the grid"));
}

TEST_CASE("rasters share a coordinate system if their pixels lie in the same places") {
  const TemporaryFolder folder;
  folder.write("r.prj", utm_32);
  const Raster first(as_bed(folder.write("r.asc", grid_header + "4 5 6\n1 2 3\n")));
  const auto beside = [&](const std::string& system) {
    Raster(as_bed(write_tiff(folder / "b.tif", {system})))
        .require_system_of(first, extent_of(first.grid()));
  };
  for (const char* system : {"EPSG:32632", "EPSG:25832", "EPSG:32632+5703", ""})
    CHECK_NOTHROW(beside(system));
  for (const char* system : {"EPSG:32633", "EPSG:23032"})
    CHECK_THROWS_WITH(beside(system), Contains("must share a coordinate system"));
}

TEST_CASE("a pit that cannot be real is refused, and the Earth's extremes are not") {
  for (const std::string rows : {"4 -32768 6\n1 2 3", "4 -999 -999\n1 2 3", "4 9999 6\n1 2 3",
                                 "4 -5000 6\n1 2 3", "-4 -999 -6\n-1500 -2 -3"}) {
    CHECK_THROWS_WITH(pixels_of_text(grid_header + rows),
                      Contains("x = 500015, y = 5000015") && Contains("\"missing\": "));
  }
  for (const std::string rows :
       {"-10935 -10920 -10900\n-10890 -10880 -10870", "8849 8840 8820\n8800 8790 8780",
        "-990 -999 -1005\n-980 -999 -1001", "998 999 1000\n999.9 1001 1002",
        "-4000 -100 -100\n-4000 -100 -100", "-0.0999 0 0.099\n0 0 0"}) {
    CHECK(pixels_of_text(grid_header + rows).size() == 6);
  }
}

}  // namespace
}  // namespace shoal::verification
