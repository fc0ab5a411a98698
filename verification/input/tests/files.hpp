// For tests: input files, written by the tests themselves.
#pragma once

#include <cpl_string.h>
#include <gdal.h>
#include <gdal_frmts.h>
#include <ogr_srs_api.h>

#include <array>
#include <catch2/catch.hpp>
#include <sstream>
#include <string>
#include <vector>

#include "verification/input/tables/series.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification::testing {

inline Series series_in(const std::string& text, const SeriesRequest& request = {}) {
  std::istringstream in(text);
  return from_start(read_rows(in, "s.txt", request), request.start);
}

inline std::string as_utf16(const std::u16string& text, bool little) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(little ? unit & 0xFF : unit >> 8);
    bytes += static_cast<char>(little ? unit >> 8 : unit & 0xFF);
  }
  return bytes;
}

// From the body of a CDL text. Returns the path.
inline std::string write_netcdf(const TemporaryFolder& folder, const std::string& body,
                                const std::string& kind = "nc4") {
  const Result made = run_program({"ncgen", "-k", kind, "-o", folder / "r.nc",
                                   folder.write("r.cdl", "netcdf r {" + body + "}")});
  INFO(body << made.err);
  REQUIRE(made.status == 0);
  return folder / "r.nc";
}

// 3 x 2 pixels, the northern row first.
struct TestTiff {
  std::string system = {};
  std::array<double, 6> transform = {500000, 10, 0, 5000020, 0, -10};
  std::array<double, 6> values = {4, 5, 6, 1, 2, 3};
  bool signed_bytes = false;
  std::optional<double> no_data = {};
};

inline std::string write_tiff(const std::string& file, TestTiff tiff) {
  GDALRegister_GTiff();
  std::array<const char*, 2> options{tiff.signed_bytes ? "PIXELTYPE=SIGNEDBYTE" : nullptr, nullptr};
  const GDALDataType type = tiff.signed_bytes ? GDT_Byte : GDT_Float64;
  void* const dataset =
      GDALCreate(GDALGetDriverByName("GTiff"), file.c_str(), 3, 2, 1, type, options.data());
  GDALSetGeoTransform(dataset, tiff.transform.data());
  void* const system = OSRNewSpatialReference(nullptr);
  if (!tiff.system.empty()) {
    REQUIRE(OSRSetFromUserInput(system, tiff.system.c_str()) == OGRERR_NONE);
    GDALSetSpatialRef(dataset, system);
  }
  OSRRelease(system);
  void* const band = GDALGetRasterBand(dataset, 1);
  if (tiff.no_data) GDALSetRasterNoDataValue(band, *tiff.no_data);
  // The bytes go in as they are, whichever type this GDAL gives them.
  std::array<signed char, 6> bytes{};
  for (std::size_t k = 0; tiff.signed_bytes && k < 6; ++k)
    bytes[k] = static_cast<signed char>(tiff.values[k]);
  void* const data = tiff.signed_bytes ? static_cast<void*>(bytes.data()) : tiff.values.data();
  REQUIRE(GDALRasterIO(band, GF_Write, 0, 0, 3, 2, data, 3, 2, GDALGetRasterDataType(band), 0, 0) ==
          CE_None);
  GDALClose(dataset);
  return file;
}

}  // namespace shoal::verification::testing
