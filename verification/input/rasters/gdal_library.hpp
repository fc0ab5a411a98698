// GDAL brings in a hundred libraries, which would add 55 ms and 24 MB to every start of the
// program. So it is loaded on first use.
#pragma once

#include <string>

// One of GDAL's functions, with its true type.
#define SHOAL_GDAL(function) \
  (reinterpret_cast<decltype(&(function))>(::shoal::verification::gdal_symbol(#function)))

namespace shoal::verification {

// The first call registers the GeoTIFF driver alone, and keeps PROJ off the network.
void* gdal_symbol(const char* name);

std::string gdal_text(char* text);  // frees what GDAL allocated, which may be null
inline std::string text_or_empty(const char* text) { return text == nullptr ? "" : text; }

// Registers the drivers of vector files that hold their own data, and lists them for GDALOpenEx.
const char* const* vector_drivers();

}  // namespace shoal::verification
