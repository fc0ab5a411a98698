// Chooses the ranges of axes, which gnuplot refuses to do for empty or constant data.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "reports/pages/plot.hpp"

namespace shoal::reports {
namespace {

using Interval = std::array<double, 2>;

// Of the values that an axis can show; in decades if it is logarithmic.
struct Extent {
  bool logarithmic = false;
  double low = std::numeric_limits<double>::infinity(), high = -low;

  void include(double value) {
    if (logarithmic) value = std::log10(value);
    if (!std::isfinite(value)) return;
    low = std::min(low, value);
    high = std::max(high, value);
  }

  // Widened by `margin` of its length at each end. Constant data get a band around them.
  Interval range(double margin, bool whole_decades = false) const {
    Interval ends = low <= high ? Interval{low, high} : Interval{0, 1};
    const double size = std::max(std::abs(ends[0]), std::abs(ends[1]));
    double pad = margin * (ends[1] - ends[0]);
    if (ends[1] - ends[0] <= 1e-12 * size || size < 1e-200) {
      pad = logarithmic ? 0.3 : size < 1e-200 ? 1 : 0.05 * size;
    }
    ends = {ends[0] - pad, ends[1] + pad};
    if (!logarithmic) return ends;
    if (whole_decades) ends = {std::floor(ends[0]), std::ceil(ends[1])};
    return {std::pow(10.0, ends[0]), std::pow(10.0, ends[1])};
  }
};

bool has_usable_range(const Scale& scale) {
  if (!scale.range) return false;
  const auto [low, high] = *scale.range;
  return std::isfinite(high - low) && low < high && (!scale.logarithmic || low > 0);
}

// Between a curve's ends, on log-log axes.
double log_slope(const Curve& curve) {
  if (curve.x.empty() || curve.y.size() != curve.x.size()) return std::nan("");
  return std::log(curve.y.back() / curve.y.front()) / std::log(curve.x.back() / curve.x.front());
}

// Each guide runs a little under the curve whose slope is nearest, ending at its smallest error.
void add_guides(Figure& figure) {
  std::vector<Curve> sloped;
  std::copy_if(figure.curves.begin(), figure.curves.end(), std::back_inserter(sloped),
               [](const Curve& curve) { return std::isfinite(log_slope(curve)); });
  if (sloped.empty() || !figure.x.logarithmic || !figure.y.logarithmic) figure.slopes.clear();
  double trend = 0;
  for (const Curve& curve : sloped) trend += log_slope(curve);
  for (const double order : figure.slopes) {
    const double slope = trend > 0 ? std::abs(order) : -std::abs(order);
    const Curve& near = *std::min_element(sloped.begin(), sloped.end(), [&](auto& a, auto& b) {
      return std::abs(log_slope(a) - slope) < std::abs(log_slope(b) - slope);
    });
    const double x0 = near.x.front(), x1 = near.x.back(), rise = std::pow(x1 / x0, slope);
    const double y0 = 0.6 * std::min(near.y.front(), near.y.back() / rise);
    figure.curves.push_back({fmt::format("order {:g}", std::abs(order)),
                             {x0, x1},
                             {y0, y0 * rise},
                             Curve::Style::guide});
  }
  figure.slopes.clear();
}

}  // namespace

std::vector<Figure> on_common_scales(std::span<const Figure> given) {
  std::vector<Figure> figures(given.begin(), given.end());
  if (figures.empty()) return figures;
  Extent x{given[0].x.logarithmic}, y{given[0].y.logarithmic}, colour{given[0].colour.logarithmic};
  bool marks = false;
  for (Figure& figure : figures) {
    add_guides(figure);
    const Interval window =
        has_usable_range(figure.x) ? *figure.x.range : Interval{-HUGE_VAL, HUGE_VAL};
    for (const Curve& curve : figure.curves) {
      marks = marks || curve.style == Curve::Style::points ||
              curve.style == Curve::Style::line_and_points;
      for (std::size_t k = 0; k < std::min(curve.x.size(), curve.y.size()); ++k) {
        x.include(curve.x[k]);
        if (window[0] <= curve.x[k] && curve.x[k] <= window[1]) y.include(curve.y[k]);
      }
    }
    if (!figure.image) continue;
    for (const double edge : figure.image->x) x.include(edge);
    for (const double edge : figure.image->y) y.include(edge);
    for (const double value : figure.image->values) {
      colour.include(value);
      if (figure.diverging) colour.include(-value);
    }
  }
  for (Figure& figure : figures) {
    if (!has_usable_range(figure.x)) figure.x.range = x.range(marks && !figure.image ? 0.03 : 0);
    if (!has_usable_range(figure.y))
      figure.y.range = y.range(figure.image ? 0 : 0.05, y.high - y.low < 2);
    if (!has_usable_range(figure.colour)) figure.colour.range = colour.range(0, true);
  }
  return figures;
}

}  // namespace shoal::reports
