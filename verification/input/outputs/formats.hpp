// The readers of other solvers' fields. Each throws std::runtime_error with one line.
#pragma once

#include <filesystem>
#include <istream>
#include <optional>
#include <string>
#include <string_view>

#include "verification/input/outputs/samples.hpp"

namespace shoal::verification {

// Tells the format by the content.
Samples read_samples(const std::filesystem::path& file, const SampleRequest& request);
// Refuses by its name a format that is known by its first bytes, but is not read. `remedy` serves
// where the format has none of its own.
void refuse_foreign_format(const std::filesystem::path& file, std::string_view remedy);

struct Pixels;

// `start` is a file's first bytes, in UTF-8 if it is text.
bool is_clawpack(const std::filesystem::path& file, std::string_view start);
bool is_selafin(std::string_view start);

Samples read_clawpack_samples(const std::filesystem::path& file, const SampleRequest& request);
Samples read_legacy_vtk_samples(const std::filesystem::path& file, const SampleRequest& request);
Samples read_netcdf_samples(const std::filesystem::path& path, const SampleRequest& request);
Samples read_npy_samples(const std::filesystem::path& file, const SampleRequest& request);
Samples read_raster_samples(const std::filesystem::path& file, const Pixels& pixels,
                            std::string_view format, const SampleRequest& request);
Samples read_selafin_samples(const std::filesystem::path& file, const SampleRequest& request);
Samples read_table_samples(std::istream& in, const std::string& source,
                           const SampleRequest& request);
Samples read_xml_vtk_samples(const std::filesystem::path& file, const SampleRequest& request);
// None if the text is rather a table of points.
std::optional<Samples> read_matrix_samples(const std::filesystem::path& file,
                                           const SampleRequest& request);

// Takes arrays of `rows` x `columns` values, row by row, that have no coordinates.
void take_matrices(Samples& samples, std::vector<NamedValues> arrays, std::size_t rows,
                   std::size_t columns, const SampleRequest& request);
bool names_positions(const std::string& columns);  // whether it says which is x

}  // namespace shoal::verification
