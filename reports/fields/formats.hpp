// The formats behind field_writer(), which checks the strips for them.
#pragma once

#include "reports/fields/fields.hpp"

namespace shoal::reports {

std::unique_ptr<FieldWriter> netcdf_writer(const std::filesystem::path& folder,
                                           const FieldLayout& layout);
std::unique_ptr<FieldWriter> csv_writer(const std::filesystem::path& folder,
                                        const FieldLayout& layout);

}  // namespace shoal::reports
