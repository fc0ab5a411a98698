#include "reports/pages/pixels.hpp"

#include <algorithm>
#include <cmath>

namespace shoal::reports {
namespace {

// The slope towards the light, from a pixel's neighbours that have a height.
std::vector<double> lit_slopes(const std::vector<double>& bed, int columns, int rows, double dx,
                               double dy) {
  const auto at = [&](int i, int j) {
    const bool inside = i >= 0 && i < columns && j >= 0 && j < rows;
    const int index = j * columns + i;
    return inside ? bed[static_cast<std::size_t>(index)] : NAN;
  };
  std::vector<double> slopes;
  slopes.reserve(bed.size());
  for (int j = 0; j < rows; ++j) {
    for (int i = 0; i < columns; ++i) {
      const auto rise = [here = at(i, j)](double before, double after) {
        if (std::isnan(before)) return std::isnan(after) ? 0 : after - here;
        return std::isnan(after) ? here - before : (after - before) / 2;
      };
      slopes.push_back(std::isnan(at(i, j)) ? NAN
                                            : rise(at(i - 1, j), at(i + 1, j)) / dx -
                                                  rise(at(i, j - 1), at(i, j + 1)) / dy);
    }
  }
  return slopes;
}

}  // namespace

Colour blend(Colour from, Colour to, double share) {
  Colour mixed = 0;
  for (const unsigned shift : {0U, 8U, 16U}) {
    const double low = from >> shift & 255U, high = to >> shift & 255U;
    mixed |= static_cast<Colour>(std::lround(low + share * (high - low))) << shift;
  }
  return mixed;
}

Colour colour_at(const std::vector<Colour>& stops, double share) {
  const double at = std::clamp(share, 0.0, 1.0) * static_cast<double>(stops.size() - 1);
  const auto stop = std::min(static_cast<std::size_t>(at), stops.size() - 2);
  return blend(stops[stop], stops[stop + 1], at - static_cast<double>(stop));
}

std::vector<double> resampled(const Image& image, int columns, int rows) {
  const auto share = [](std::int64_t k, std::int64_t from, std::int64_t to) {
    return std::pair(k * from / to, std::max((k + 1) * from / to, k * from / to + 1));
  };
  std::vector<double> pixels;
  for (int row = 0; row < rows; ++row) {
    const auto [j0, j1] = share(row, image.rows, rows);
    for (int column = 0; column < columns; ++column) {
      const auto [i0, i1] = share(column, image.columns, columns);
      double sum = 0;
      std::int64_t valued = 0;
      for (auto j = j0; j < j1; ++j) {
        for (auto i = i0; i < i1; ++i) {
          const double value = image.values[static_cast<std::size_t>(j * image.columns + i)];
          if (std::isnan(value)) continue;
          sum += value;
          ++valued;
        }
      }
      const bool shown = 2 * valued > (i1 - i0) * (j1 - j0);
      pixels.push_back(shown ? sum / static_cast<double>(valued) : std::nan(""));
    }
  }
  return pixels;
}

std::vector<double> over_relief(const Figure& figure, int columns, int rows) {
  if (!figure.image || !figure.relief || !figure.colour.range) return {};
  const Image& land = *figure.relief;
  const auto values = resampled(*figure.image, columns, rows);
  const auto slopes = lit_slopes(resampled(land, columns, rows), columns, rows,
                                 (land.x[1] - land.x[0]) / columns, (land.y[1] - land.y[0]) / rows);
  // Heights are exaggerated until a plain shows as much as mountains do.
  double sum = 0, count = 0;
  for (const double slope : slopes) {
    sum += std::isfinite(slope) ? std::abs(slope) : 0;
    count += std::isfinite(slope) ? 1 : 0;
  }
  const double usual = sum > 0 ? 1.5 * sum / count : 1;
  const auto scaled = [&](double value) {
    return figure.colour.logarithmic ? std::log(value) : value;
  };
  const double low = scaled((*figure.colour.range)[0]), high = scaled((*figure.colour.range)[1]);
  const auto stops = colour_map(figure);
  std::vector<double> channels;
  channels.reserve(3 * values.size());
  for (std::size_t k = 0; k < values.size(); ++k) {
    const double share = (scaled(values[k]) - low) / (high - low),
                 light = slopes[k] / (usual + std::abs(slopes[k]));
    const Colour colour = !std::isnan(share) ? colour_at(stops, share)
                          : std::isnan(light)
                              ? solid_colour
                              : blend(shaded_land, sunlit_land, std::min(0.62 + 0.62 * light, 1.0));
    for (const unsigned shift : {16U, 8U, 0U}) channels.push_back(colour >> shift & 255U);
  }
  return channels;
}

}  // namespace shoal::reports
