#include "reports/pages/legend.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/pages/line_breaks.hpp"
#include "reports/text.hpp"

namespace shoal::reports {
namespace {

constexpr double sample_length = 44, label_indent = sample_length + 10, column_gap = 20;
// For each point of the font's size. DejaVu Sans is a quarter wider than Computer Modern.
constexpr double pixels_per_em = 1.27 * 96 / 72;
constexpr int row_height(int font) { return font > 10 ? 24 : 17; }

}  // namespace

Legend::Legend(const std::vector<Curve>& curves, int picture_width) : width_(picture_width) {
  constexpr int few_rows = 10;
  lay_out(curves);
  if (rows_ <= few_rows) return;
  font_ = 10;
  lay_out(curves);
}

void Legend::lay_out(const std::vector<Curve>& curves) {
  const double em = pixels_per_em * font_;
  entries_.clear();
  double widest = 0;
  for (std::size_t k = 0; k < curves.size(); ++k) {
    if (curves[k].label.empty()) continue;
    entries_.push_back(
        {k, lines_within(curves[k].label, (width_ - column_gap - label_indent) / em)});
    for (const std::string& line : entries_.back().lines)
      widest = std::max(widest, em * width_in_ems(line));
  }
  column_width_ = label_indent + widest + column_gap;
  const auto room = static_cast<std::size_t>(std::max(1.0, width_ / column_width_));
  const std::size_t in_column = (entries_.size() + room - 1) / room;
  rows_ = 0;
  int row = 0;
  for (std::size_t k = 0; k < entries_.size(); ++k) {
    if (k % in_column == 0) row = 0;
    entries_[k].column = static_cast<int>(k / in_column);
    entries_[k].row = row;
    row += static_cast<int>(entries_[k].lines.size());
    rows_ = std::max(rows_, row);
    columns_ = entries_[k].column + 1;
  }
}

int Legend::height() const { return rows_ > 0 ? rows_ * row_height(font_) + 10 : 0; }

std::string Legend::commands(const std::vector<Stroke>& strokes, int picture_height) const {
  std::string text;
  for (const Entry& entry : entries_) {
    const double left =
        (width_ + column_gap - columns_ * column_width_) / 2 + entry.column * column_width_;
    int row = entry.row;
    const auto at = [&](double x) {
      return fmt::format("screen {}, {}", (left + x) / width_,
                         (6 + (rows_ - row - 0.5) * row_height(font_)) / picture_height);
    };
    const auto& [line, marks, colour] = strokes.at(entry.curve);
    if (!line.empty()) {
      text += fmt::format("set arrow from {} to {} nohead {} {}\n", at(0), at(sample_length), line,
                          colour);
    }
    if (!marks.empty())
      text += fmt::format("set label '' at {} point {} {}\n", at(sample_length / 2), marks, colour);
    for (const std::string& words : entry.lines) {
      text += fmt::format("set label {} at {} left noenhanced font ',{}'\n", gnuplot_text(words),
                          at(label_indent), font_);
      ++row;
    }
  }
  return text;
}

}  // namespace shoal::reports
