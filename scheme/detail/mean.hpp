// The mean of a function of one variable, by the rule of Field::mean.
#pragma once

#include <functional>

namespace shoal::detail {

double mean_along(const std::function<double(double)>& f, double from, double to);

}  // namespace shoal::detail
