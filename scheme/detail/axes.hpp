// The numbers of the two axes.
#pragma once

#include <cstddef>

namespace shoal::detail {

inline constexpr std::size_t X = 0, Y = 1;

}  // namespace shoal::detail
