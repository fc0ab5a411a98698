// The row passes on plain numbers of any type: scalar::row_passes<T, T>.
#pragma once

#include "scheme/detail/engine/pass.hpp"
#include "scheme/detail/formulas/scalar.hpp"

namespace shoal::detail::scalar {
#include "scheme/detail/engine/passes-inl.hpp"
}
