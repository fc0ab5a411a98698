// Figures as pictures. A PNG is for a screen. PDF and SVG are for a page, and have no title.
#pragma once

#include <array>
#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "reports/pages/gnuplot.hpp"
#include "reports/record/record.hpp"

namespace shoal::reports {

using Colour = std::uint32_t;  // 0xRRGGBB

// Okabe and Ito's colours, which colour-blind readers can tell apart; then two more.
inline constexpr std::array<Colour, 8> curve_colours = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                                        0xE69F00, 0x56B4E9, 0x882255, 0x777733};
inline constexpr Colour solid_colour = 0x999999;

// Evenly spaced stops of viridis, or of a blue-white-red scale.
std::vector<Colour> colour_map(const Figure& figure);

// The figures with every range that is not given set to one that holds all their data.
std::vector<Figure> on_common_scales(std::span<const Figure> given);

Script script_of(const Figure& figure, FigureFormat format);

using FigureFormats = std::set<FigureFormat>;

// The files of a figure, and why one that was asked for is empty.
struct Picture {
  std::string png, pdf, svg, problem;

  std::string& file(FigureFormat format) {
    return format == FigureFormat::png ? png : format == FigureFormat::pdf ? pdf : svg;
  }
};
std::vector<Picture> draw(std::span<const Figure> figures, int threads = 1,
                          const FigureFormats& formats = {FigureFormat::png});

}  // namespace shoal::reports
