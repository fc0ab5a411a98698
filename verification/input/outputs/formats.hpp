// The readers of other solvers' fields.
#pragma once

#include <filesystem>
#include <istream>
#include <optional>
#include <string>
#include <string_view>

#include "verification/input/outputs/samples.hpp"

namespace shoal::verification {

// Tells the format by the content. Throws std::runtime_error with one line.
Samples read_samples(const std::filesystem::path& file, const SampleRequest& request);
// Refuses by its name a format that is known by its first bytes, but is not read. `remedy` serves
// where the format has none of its own.
void refuse_foreign_format(const std::filesystem::path& file, std::string_view remedy);

bool names_positions(const std::string& columns);  // whether it says which is x
// Of a stream, as read_samples() does for a table in a file.
Samples read_table_samples(std::istream& in, const std::string& source,
                           const SampleRequest& request);

// The rest serves read_samples(), which names the file in their Rejections. `start` is a file's
// first bytes, in UTF-8 if it is text.
struct Pixels;
bool is_clawpack(const std::filesystem::path& file, std::string_view start);
Samples read_clawpack_samples(const std::filesystem::path& file, const SampleRequest& request);
Samples read_netcdf_samples(const std::filesystem::path& path, const SampleRequest& request);
Samples read_npy_samples(const std::filesystem::path& file, const SampleRequest& request);
Samples read_raster_samples(const std::filesystem::path& file, const Pixels& pixels,
                            std::string_view format, const SampleRequest& request);
Samples read_selafin_samples(const std::filesystem::path& file, const SampleRequest& request);
Samples read_vtk_samples(const std::filesystem::path& file, bool xml, const SampleRequest& request);
// None if the text is rather a table of points.
std::optional<Samples> read_matrix_samples(const std::filesystem::path& file,
                                           const SampleRequest& request);

}  // namespace shoal::verification
