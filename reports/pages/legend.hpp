// The legend, in a band under the axes. gnuplot's own cannot break a label into lines, and runs off
// the picture when it has more rows than the axes are high.
#pragma once

#include <string>
#include <vector>

#include "reports/record/record.hpp"

namespace shoal::reports {

// How a curve is drawn, as gnuplot's options. It may lack a line or marks.
struct Stroke {
  std::string line = {}, marks = {}, colour = {};
};

// Lengths are in pixels.
class Legend {
 public:
  Legend(const std::vector<Curve>& curves, int picture_width);

  int height() const;
  // `strokes` are those of the curves.
  std::string commands(const std::vector<Stroke>& strokes, int picture_height) const;

 private:
  void lay_out(const std::vector<Curve>& curves);

  struct Entry {
    std::size_t curve;
    std::vector<std::string> lines;
    int column = 0, row = 0;
  };
  std::vector<Entry> entries_;
  int width_, font_ = 12, columns_ = 1, rows_ = 0;
  double column_width_ = 0;
};

}  // namespace shoal::reports
