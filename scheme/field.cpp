// Cell means. The basic rule samples an interval at its ends, its middle and the two Gauss points,
// and is exact for quintics. How far the Gauss values lie from the parabola through the other
// three tells a smooth field from a jump or a kink. Every sum pairs mirror images first, so that
// a symmetric field gets symmetric means to the last bit.
#include "shoal/field.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "scheme/detail/mean.hpp"

namespace shoal {
namespace {

constexpr double gauss = 0.57735026918962576;  // 1/sqrt(3)
constexpr double epsilon = std::numeric_limits<double>::epsilon();
// Shares of the field's variation over the cell. A misfit below the first is curvature. Halving a
// smooth piece stops when it changes the mean by less than the second, and the result is some
// sixty times better. A jump or kink is chased until it matters by less than the third.
constexpr double curvature = 1e-3, settled = 1e-5, negligible = 1e-13;
// A share of the value itself: formulas that cancel are no more exact than this.
constexpr double noise = 1e-13;
// Halving cuts a smooth piece's misfit by eight, a kink's by two and a jump's not at all.
constexpr double smooth_gain = 3;
// Both halves of a piece may stay rough this many times in a row. It bounds the work on noise.
constexpr int max_forks = 3;
// A value this many variations from the mean shows that the first samples have missed a feature.
constexpr double surprise = 100;
constexpr int max_restarts = 8;  // each with quarters of the cell before

struct Interval {
  double middle, half;
  Interval(double from, double to) : middle((from + to) / 2), half((to - from) / 2) {}
  // The ends are sampled just inside, so that a jump on a cell's edge belongs to neither side.
  std::array<double, 3> simpson() const {
    const double inset = std::min(half / 2, 8 * epsilon * (std::abs(middle) + half));
    return {middle - (half - inset), middle, middle + (half - inset)};
  }
  std::array<double, 2> gaussian() const { return {middle - gauss * half, middle + gauss * half}; }
};

// The parabola through three equidistant values, at the Gauss point on the side `sign`.
double parabola(double low, double middle, double high, double sign) {
  return middle + sign * gauss / 2 * (high - low) + ((high - middle) + (low - middle)) / 6;
}

// The rule is of sixth order.
double extrapolated(double whole, double halved) { return halved + (halved - whole) / 63; }

struct Piece {
  double from, to, mean, misfit;
};

// Bounds on the misfit, and on the change from halving a smooth piece.
struct Tolerance {
  double misfit, change;
};

template <class F>
Piece sample_piece(const F& f, double from, double to) {
  const Interval span(from, to);
  const auto [a, m, b] = span.simpson();
  const auto [p, q] = span.gaussian();
  const double fa = f(a), fm = f(m), fb = f(b), fp = f(p), fq = f(q);
  const double misfit =
      std::abs(fp - parabola(fa, fm, fb, -1)) + std::abs(fq - parabola(fa, fm, fb, 1));

  return {from, to, fm + ((fa - fm) + (fb - fm)) / 15 + 0.3 * ((fp - fm) + (fq - fm)), misfit};
}

template <class F>
double refine(const F& f, const Piece& piece, Tolerance tolerance, int forks) {
  const double middle = (piece.from + piece.to) / 2;
  if (!(piece.misfit > tolerance.misfit) || middle <= piece.from || middle >= piece.to)
    return piece.mean;
  const Piece low = sample_piece(f, piece.from, middle), high = sample_piece(f, middle, piece.to);
  const double mean = (low.mean + high.mean) / 2;
  const auto [least, most] = std::minmax(low.misfit, high.misfit);
  if (smooth_gain * most < piece.misfit && std::abs(mean - piece.mean) < tolerance.change)
    return extrapolated(piece.mean, mean);
  if (smooth_gain * least > piece.misfit && ++forks > max_forks) return mean;
  tolerance.misfit *= 2;
  return (refine(f, low, tolerance, forks) + refine(f, high, tolerance, forks)) / 2;
}

// The mean of f(a, b) over b of its means over a. The outer tolerance clears the inner's noise.
template <class F>
double nested_mean(const F& f, double a0, double a1, double b0, double b1, Tolerance tolerance) {
  const auto line = [&](double b) {
    const auto along = [&](double a) { return f(a, b); };
    return refine(along, sample_piece(along, a0, a1), tolerance, 0);
  };
  return refine(line, sample_piece(line, b0, b1), {100 * tolerance.misfit, tolerance.change}, 0);
}

using Function = std::function<double(double, double)>;

// The same rule on a rectangle, from 13 points.
struct Patch {
  double mean, misfit, variation;
};

[[gnu::always_inline]] inline Patch sample_patch(const auto& f, const Rectangle& cell) {
  const Interval across(cell.x0, cell.x1), up(cell.y0, cell.y1);
  const auto xs = across.simpson(), ys = up.simpson();
  const auto xg = across.gaussian(), yg = up.gaussian();

  // Everything is relative to the centre's value.
  const double centre = f(xs[1], ys[1]);
  const auto at = [&](double x, double y) { return f(x, y) - centre; };
  const double sw = at(xs[0], ys[0]), s = at(xs[1], ys[0]), se = at(xs[2], ys[0]);
  const double w = at(xs[0], ys[1]), e = at(xs[2], ys[1]);
  const double nw = at(xs[0], ys[2]), n = at(xs[1], ys[2]), ne = at(xs[2], ys[2]);
  const std::array<double, 4> inner{at(xg[0], yg[0]), at(xg[1], yg[0]), at(xg[0], yg[1]),
                                    at(xg[1], yg[1])};
  const double rule = (((sw + ne) + (se + nw)) + 4 * ((w + e) + (s + n))) / 90 +
                      0.15 * ((inner[0] + inner[3]) + (inner[1] + inner[2]));

  const std::array values{sw, s, se, w, e, nw, n, ne, inner[0], inner[1], inner[2], inner[3]};
  if (std::ranges::all_of(values, [](double value) { return value == 0; }))
    return {centre + rule, 0, 0};
  double misfit = 0, least = 0, most = 0;
  for (const double value : values) {
    least = std::min(least, value);
    most = std::max(most, value);
  }
  for (std::size_t k = 0; k < inner.size() && most > least; ++k) {
    const double sx = k % 2 == 0 ? -1 : 1, sy = k < 2 ? -1 : 1;
    misfit += std::abs(inner[k] - parabola(parabola(sw, s, se, sx), parabola(w, 0, e, sx),
                                           parabola(nw, n, ne, sx), sy));
  }
  return {centre + rule, misfit, most - least};
}

std::array<Rectangle, 4> quarters_of(const Rectangle& cell) {
  const auto [x0, x1, y0, y1] = cell;
  const double x = (x0 + x1) / 2, y = (y0 + y1) / 2;
  return {{{x0, x, y0, y}, {x, x1, y, y1}, {x, x1, y0, y}, {x0, x, y, y1}}};
}

double mean_of(const auto& quarter) {
  return ((quarter(0U) + quarter(1U)) + (quarter(2U) + quarter(3U))) / 4;
}

// Quarters a patch for as long as that smooths it, and otherwise takes it line by line.
template <class F>
double refine(const F& f, const Rectangle& cell, const Patch& patch, Tolerance tolerance) {
  if (!(patch.misfit > 1e4 * tolerance.misfit)) return patch.mean;
  const auto [x0, x1, y0, y1] = cell;
  const std::array<Rectangle, 4> cells = quarters_of(cell);
  std::array<Patch, 4> quarters{};
  std::ranges::transform(cells, quarters.begin(),
                         [&](const Rectangle& part) { return sample_patch(f, part); });
  if (smooth_gain * std::max({quarters[0].misfit, quarters[1].misfit, quarters[2].misfit,
                              quarters[3].misfit}) <
      patch.misfit) {
    const double mean = mean_of([&](std::size_t k) { return quarters[k].mean; });
    if (std::abs(mean - patch.mean) < tolerance.change) return extrapolated(patch.mean, mean);
    return mean_of([&](std::size_t k) { return refine(f, cells[k], quarters[k], tolerance); });
  }
  const auto transposed = [&](double b, double a) { return f(a, b); };
  return (nested_mean(f, x0, x1, y0, y1, tolerance) +
          nested_mean(transposed, y0, y1, x0, x1, tolerance)) /
         2;
}

// The tolerances are shares of the variation among the first samples. If those have missed a
// feature, no work could meet them. So a surprise ends the work, and each quarter starts afresh.
double mean_over(const Function& f, const Rectangle& cell, int restarts) {
  const Patch patch = sample_patch(f, cell);
  if (!(patch.misfit > curvature * patch.variation)) return patch.mean;  // which passes a NaN on
  const double floor = noise * std::abs(patch.mean), usual = surprise * (patch.variation + floor);
  bool surprised = false;
  const auto watched = [&](double x, double y) {
    const double value = f(x, y);
    if (std::abs(value - patch.mean) > usual) surprised = true;
    return surprised ? NAN : value;
  };
  const double mean =
      refine(watched, cell, patch,
             {negligible * patch.variation + floor, settled * patch.variation + floor});
  if (!surprised) return mean;
  if (restarts == max_restarts) return patch.mean;
  return mean_of([&](std::size_t k) { return mean_over(f, quarters_of(cell)[k], restarts + 1); });
}

}  // namespace

double detail::mean_along(const std::function<double(double)>& f, double from, double to) {
  const Piece piece = sample_piece(f, from, to);
  const double size = std::abs(piece.mean) + piece.misfit;
  return refine(f, piece, {1e4 * negligible * size, 1e-3 * settled * size}, 0);
}

double Field::mean(const Rectangle& cell) const {
  if (!function_) return constant_;
  return mean_ ? mean_(cell) : mean_over(function_, cell, 0);
}

bool Field::takes_mean(Sampling sampling) const {
  return function_ && sampling == Sampling::mean && sampling_ == Sampling::mean;
}

double Field::on_cell(const Grid& grid, int i, int j, Sampling sampling) const {
  return takes_mean(sampling) ? mean(grid.cell(i, j)) : (*this)(grid.x.centre(i), grid.y.centre(j));
}

double Field::on_u_face(const Grid& grid, int i, int j, Sampling sampling) const {
  return takes_mean(sampling) ? mean(grid.u_cell(i, j)) : (*this)(grid.x.edge(i), grid.y.centre(j));
}

double Field::on_v_face(const Grid& grid, int i, int j, Sampling sampling) const {
  return takes_mean(sampling) ? mean(grid.v_cell(i, j)) : (*this)(grid.x.centre(i), grid.y.edge(j));
}

}  // namespace shoal
