#include "reports/pages/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <future>
#include <set>

#include "reports/pages/legend.hpp"
#include "reports/pages/lettering.hpp"
#include "reports/pages/pixels.hpp"
#include "reports/record/image.hpp"
#include "reports/text.hpp"

namespace shoal::reports {
namespace {

// In pixels. Those of PDF and SVG are half a point, which makes these figures 12 cm wide, as the
// text of a LaTeX article is, with lettering of 8 to 9 points.
constexpr int line_height = 24, map_left = 110, map_right = 170, map_bottom = 75;

struct Sheet {
  FigureFormat format;
  bool screen = format == FigureFormat::png;
  int width = screen ? 840 : 680, plot_height = screen ? 400 : 340;
};

std::array<double, 2> ends_of(const Scale& scale) {
  return scale.range.value_or(std::array{0.0, 1.0});
}

std::vector<std::string> title_lines(const Figure& figure, const Sheet& sheet) {
  auto lines = wrapped(printable(figure.title), 68);
  lines.resize(sheet.screen ? std::clamp<std::size_t>(lines.size(), 1, 3) : 0);
  return lines;
}

int title_height(const Figure& figure, const Sheet& sheet) {
  const auto lines = static_cast<int>(title_lines(figure, sheet).size());
  return lines > 0 ? line_height * (1 + lines) : line_height * 2 / 3;
}

// The scales give letters, lines and marks the same number of pixels in each format.
std::string terminal_of(const Sheet& sheet, int height) {
  if (sheet.screen) return fmt::format("pngcairo size {},{} font 'sans,13'", sheet.width, height);
  if (sheet.format == FigureFormat::pdf) {
    return fmt::format("pdfcairo size {}in,{}in font 'sans,13' fontscale 0.5 pointscale 0.5",
                       sheet.width / 144.0, height / 144.0);
  }
  return fmt::format("svg size {},{} font 'sans-serif,13' fontscale 1.33", sheet.width, height);
}

std::string canvas_commands(const Figure& figure, const Sheet& sheet, int height) {
  std::string text = fmt::format(
      "set encoding utf8\nset terminal {} background '#ffffff'\nunset key\n"
      "set border linecolor '#444444'\nset tics out nomirror scale 0.6, 0.3\n",
      terminal_of(sheet, height));
  int top = 0;
  for (const auto& line : title_lines(figure, sheet)) {
    top += line_height;
    text += fmt::format("set label {} at screen 0.5, screen {} center noenhanced font 'sans,14'\n",
                        gnuplot_text(line), 1 - (top - 2.0) / height);
  }
  return text +
         fmt::format("set tmargin at screen {}\n", 1 - 1.0 * title_height(figure, sheet) / height);
}

// At most `most` ticks, at 1, 2 or 5 times a power of ten.
double tick_step(double length, double most) {
  const double power = std::pow(10.0, std::floor(std::log10(length / most)));
  for (const double factor : {1, 2, 5}) {
    if (length / (factor * power) <= most) return factor * power;
  }
  return 10 * power;
}

std::string axis_commands(const std::string& axis, const Scale& scale, int pixels) {
  const auto [low, high] = ends_of(scale);
  std::string text = fmt::format("set {0}label {1} noenhanced\nset {0}range [{2:.17e}:{3:.17e}]\n",
                                 axis, gnuplot_text(scale.label), low, high);
  if (scale.logarithmic)
    return text + fmt::format("set logscale {0}\nset format {0} '10^{{%L}}'\n", axis);
  // Enough digits to tell neighbouring ticks apart, and room for them.
  const double size = std::max(std::abs(low), std::abs(high));
  const int digits = std::max(size >= 1e7 && size < 1e9 ? 9 : 7,
                              2 + static_cast<int>(std::ceil(std::log10(size / (high - low)))));
  const double room = axis != "x" ? 55 : size < 1e-2 || digits > 7 ? 130 : size >= 1e5 ? 100 : 70;
  text += fmt::format("set format {} '%.{}g'\n", axis, digits);
  if (pixels < 2 * room) {  // one tick, near the middle
    const double step = tick_step(high - low, 4);
    return text + fmt::format("set {}tics ({:.17e})\n", axis,
                              step * std::round((low + high) / 2 / step) + 0.0);
  }
  return text + fmt::format("set {}tics {:.17e}\n", axis, tick_step(high - low, pixels / room));
}

// For a logarithmic x axis: the positions that the curves share, such as meshes, or else 1, 2 and 5
// times the powers of ten. Empty where those powers alone serve.
std::set<double> log_ticks(const Figure& figure) {
  std::set<double> positions, round;
  std::size_t longest = 0;
  for (const Curve& curve : figure.curves) {
    longest = std::max(longest, curve.x.size());
    for (const double x : curve.x) {
      if (std::isfinite(x) && x > 0) positions.insert(x);
    }
  }
  if (positions.size() <= std::min<std::size_t>(longest, 12)) return positions;
  const auto [low, high] = ends_of(figure.x);
  if (high > 100 * low) return {};
  for (const double factor : {1, 2, 5, 10, 20, 50, 100, 200, 500}) {
    const double x = factor * std::pow(10.0, std::floor(std::log10(low)));
    if (low <= x && x <= high) round.insert(x);
  }
  return round.size() > 1 ? round : positions;
}

// Named positions, or those of log_ticks(), in place of even ticks.
std::string x_tick_commands(const Figure& figure, int pixels) {
  std::string ticks;
  const auto tick = [&](const std::string& label, double position) {
    ticks += fmt::format("{}{} {:.17e}", ticks.empty() ? "" : ", ", label, position);
  };
  if (const auto& names = figure.x.names; !names.empty()) {
    const std::size_t stride = 1 + names.size() / 25;
    for (std::size_t k = (names.size() - 1) % stride; k < names.size(); k += stride) {
      std::string name = names[k];
      std::erase(name, '%');  // a tick's label is a format
      tick(gnuplot_text(name), static_cast<double>(k));
    }
    return "set xtics noenhanced rotate by 45 right font ',11' (" + ticks + ")\n";
  }
  if (!figure.x.logarithmic) return "";
  constexpr double digit_width = 11;
  const auto [low, high] = ends_of(figure.x);
  double taken = -HUGE_VAL;  // up to this pixel
  for (const double x : log_ticks(figure)) {
    const std::string label = fmt::format("{:.{}g}", x, x == std::round(x) && x < 1e6 ? 6 : 3);
    const double middle = pixels * std::log(x / low) / std::log(high / low),
                 half = digit_width * static_cast<double>(label.size() + 1) / 2;
    if (middle - half < taken) continue;
    tick(gnuplot_text(label), x);
    taken = middle + half;
  }
  if (ticks.empty()) return "";
  return "unset mxtics\nset xtics (" + ticks + ")\n";
}

std::vector<Stroke> strokes_of(const std::vector<Curve>& curves) {
  std::vector<Stroke> strokes;
  std::size_t coloured = 0, references = 0, guides = 0;
  for (const Curve& curve : curves) {
    Stroke& stroke = strokes.emplace_back();
    if (curve.style == Curve::Style::reference) {
      stroke = {.line = fmt::format("lw 1.3 dt {}", 1 + references++ % 5), .colour = "lc 'black'"};
    } else if (curve.style == Curve::Style::guide) {
      stroke = {.line = fmt::format("lw 1.5 dt {}", 2 + guides++ % 4), .colour = "lc '#777777'"};
    } else {
      const std::size_t points = std::min(curve.x.size(), curve.y.size());
      if (curve.style != Curve::Style::points)
        stroke.line = fmt::format("lw 2 dt {}", 1 + coloured / curve_colours.size() % 5);
      if (curve.style != Curve::Style::line || points <= 1) {
        stroke.marks = fmt::format("pt {} ps {}", std::array{7, 5, 9, 13, 11}.at(coloured % 5),
                                   points > 80 ? 0.5 : 1.1);
      }
      stroke.colour =
          fmt::format("lc '#{:06x}'", curve_colours.at(coloured++ % curve_colours.size()));
    }
  }
  return strokes;
}

// Appends the curves to a `plot` command.
void plot_curves(const Figure& figure, Script& script) {
  const std::vector<Stroke> strokes = strokes_of(figure.curves);
  auto stroke = strokes.begin();
  for (const Curve& curve : figure.curves) {
    auto& data = script.data.emplace_back();
    for (std::size_t k = 0; k < std::min(curve.x.size(), curve.y.size()); ++k) {
      const bool shown = std::isfinite(curve.x[k] + curve.y[k]) &&
                         (curve.x[k] > 0 || !figure.x.logarithmic) &&
                         (curve.y[k] > 0 || !figure.y.logarithmic);
      data.insert(data.end(),
                  {shown ? curve.x[k] : std::nan(""), shown ? curve.y[k] : std::nan("")});
    }
    if (data.empty()) data.assign(2, std::nan(""));
    const auto& [line, marks, colour] = *stroke++;
    script.commands += fmt::format(
        ", '-' binary record=({}) format='%float64%float64' using 1:2 with {}{} {} {} {} notitle",
        data.size() / 2, line.empty() ? "" : "lines", marks.empty() ? "" : "points", line, marks,
        colour);
  }
}

Script curves_script(const Figure& figure, const Sheet& sheet) {
  const Legend legend(figure.curves, sheet.width);
  const int bottom = legend.height() + (figure.x.names.empty() ? 75 : 135);
  const int height = title_height(figure, sheet) + sheet.plot_height + bottom;
  const int width = sheet.width - 160;  // of the axes, about
  Script script;
  script.commands = canvas_commands(figure, sheet, height) + axis_commands("x", figure.x, width) +
                    axis_commands("y", figure.y, sheet.plot_height) +
                    x_tick_commands(figure, width) +
                    legend.commands(strokes_of(figure.curves), height) +
                    fmt::format("set bmargin at screen {}\nset rmargin at screen {}\n",
                                1.0 * bottom / height, 1 - 34.0 / sheet.width) +
                    "set grid linetype 1 linecolor '#e6e6e6'\nset clip two\nplot NaN notitle";
  plot_curves(figure, script);
  return script;
}

// A dot for each place, and its name on the first side where it covers no other name.
std::string place_commands(const Figure& figure, int width, int depth) {
  const auto x = ends_of(figure.x), y = ends_of(figure.y);
  std::string text = "set style textbox opaque fillcolor '#50ffffff' noborder margins 0.4, 0.4\n";
  std::vector<std::array<double, 3>> taken;  // left, right, middle; in pixels
  for (const Place& place : figure.places) {
    const double a = width * (place.x - x[0]) / (x[1] - x[0]),
                 b = depth * (place.y - y[0]) / (y[1] - y[0]);
    if (!(a >= 0 && a <= width && b >= 0 && b <= depth)) continue;
    for (const char* dot : {"pt 7 lc 'white'", "pt 6 lc 'black'"}) {
      text += fmt::format("set label '' at graph {}, {} front point ps 0.7 {}\n", a / width,
                          b / depth, dot);
    }
    const double length = 7.5 * static_cast<double>(characters(place.label)) + 2;
    for (int corner = 0; corner < 4 && !place.label.empty(); ++corner) {
      const double left = corner < 2 ? a + 4 : a - 4 - length, middle = b + (corner % 2 ? -12 : 12);
      const auto covers = [&](const auto& other) {
        return left < other[1] && other[0] < left + length && std::abs(middle - other[2]) < 15;
      };
      if (left < 0 || left + length > width || std::ranges::any_of(taken, covers)) continue;
      taken.push_back({left, left + length, middle});
      text += fmt::format("set label {} at graph {}, {} front center boxed noenhanced font ',9'\n",
                          gnuplot_text(place.label), (left + length / 2) / width, middle / depth);
      break;
    }
  }
  return figure.places.empty() ? "" : text;
}

Script map_script(const Figure& figure, const Image& image, const Sheet& sheet) {
  // True to scale, unless that would leave a mere line. Then the label says so.
  constexpr double thinnest = 40;
  const auto x = ends_of(figure.x), y = ends_of(figure.y);
  const double true_aspect = (y[1] - y[0]) / (x[1] - x[0]);
  const bool sliver = !(true_aspect >= 1 / thinnest && true_aspect <= thinnest);
  const double aspect = !sliver ? true_aspect : true_aspect < 1 ? 0.2 : 5;
  Scale x_scale = figure.x;
  if (sliver) {
    x_scale.label += fmt::format("; {} is stretched {:.3g} times", aspect < 1 ? 'y' : 'x',
                                 std::max(aspect / true_aspect, true_aspect / aspect));
  }
  const int long_labels = std::max(std::abs(y[0]), std::abs(y[1])) >= 1e4 ? 36 : 0;
  const int side = sheet.width - map_left - map_right - long_labels;
  const int width = static_cast<int>(side / std::max(aspect, 1.0));
  const int depth = static_cast<int>(side * std::min(aspect, 1.0));
  const int band = std::max(depth, 220);  // the colour bar's label needs this much
  const Legend legend(figure.curves, sheet.width);
  const int bottom = map_bottom + legend.height();
  const int height = title_height(figure, sheet) + band + bottom;
  const double left = map_left + long_labels + (side - width) / 2.0,
               low = bottom + (band - depth) / 2.0;

  std::string palette;
  int stop = 0;
  for (const Colour colour : colour_map(figure)) {
    palette += fmt::format("{}{} '#{:06x}'", stop > 0 ? ", " : "", stop, colour);
    ++stop;
  }
  // gnuplot needs two pixels each way, and a detail needs them all. Print shows 430 an inch.
  const auto count = [fine = sheet.screen ? 1 : 3](int given, int room, double zoom) {
    return static_cast<int>(std::max(std::min<double>(given, std::ceil(fine * room * zoom)), 2.0));
  };
  const int columns = count(image.columns, width, (image.x[1] - image.x[0]) / (x[1] - x[0]));
  const int rows = count(image.rows, depth, (image.y[1] - image.y[0]) / (y[1] - y[0]));
  const double dx = (image.x[1] - image.x[0]) / columns, dy = (image.y[1] - image.y[0]) / rows;

  Script script{
      canvas_commands(figure, sheet, height),
      {figure.relief ? over_relief(figure, columns, rows) : resampled(image, columns, rows)}};
  script.commands += axis_commands("x", x_scale, width) + axis_commands("y", figure.y, depth) +
                     axis_commands("cb", figure.colour, band) +
                     legend.commands(strokes_of(figure.curves), height) +
                     place_commands(figure, width, depth);
  script.commands += fmt::format(
      "set lmargin at screen {}\nset rmargin at screen {}\n"
      "set bmargin at screen {}\nset tmargin at screen {}\n"
      "set colorbox user origin screen {}, screen {} size screen 0.025, screen {}\n",
      left / sheet.width, (left + width) / sheet.width, low / height, (low + depth) / height,
      (left + width + 22) / sheet.width, 1.0 * bottom / height, 1.0 * band / height);
  script.commands += fmt::format(
      "set cblabel offset 1\nset palette defined ({})\nset object rectangle from graph 0, 0 to "
      "graph 1, 1 behind "
      "fillcolor '#{:06x}' fillstyle solid noborder\n"
      "plot '-' binary array=({},{}) format='{}' dx={:.17e} dy={:.17e} "
      "origin=({:.17e},{:.17e}) with {} notitle",
      palette, solid_colour, columns, rows, figure.relief ? "%3float64" : "%float64", dx, dy,
      image.x[0] + dx / 2, image.y[0] + dy / 2, figure.relief ? "rgbimage" : "image");
  if (figure.relief) script.commands += ", NaN lc palette frac 0 notitle";  // for the colour bar
  plot_curves(figure, script);
  return script;
}

// If a batch fails, each figure is drawn alone, so that only the one at fault is lost.
void draw_batch(std::span<const Figure> figures, std::span<Picture> pictures, FigureFormat format) {
  try {
    std::vector<Script> scripts;
    for (const Figure& figure : figures) scripts.push_back(script_of(figure, format));
    std::vector<std::string> files = run_gnuplot(scripts, format);
    for (std::size_t k = 0; k < files.size(); ++k) pictures[k].file(format) = std::move(files[k]);
  } catch (const std::exception& error) {
    if (figures.size() == 1) {
      pictures[0].problem = error.what();
      return;
    }
    for (std::size_t k = 0; k < figures.size(); ++k)
      draw_batch(figures.subspan(k, 1), pictures.subspan(k, 1), format);
  }
}

}  // namespace

std::vector<Colour> colour_map(const Figure& figure) {
  if (figure.blues) return {0xE8F1FA, 0xBDD7EE, 0x7DB8E0, 0x3A8BCB, 0x1558A6, 0x08245C};
  if (figure.diverging)
    return {0x2166AC, 0x67A9CF, 0xD1E5F0, 0xF7F7F7, 0xFDDBC7, 0xEF8A62, 0xB2182B};
  return {0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725};
}

Script script_of(const Figure& figure, FigureFormat format) {
  // A map is drawn from the levels that report.json keeps, so that it is drawn again the same.
  Figure stored = figure;
  if (stored.image) stored.image->values = values_of(levels_of(*stored.image, stored.colour));
  if (stored.relief) stored.relief->values = values_of(levels_of(*stored.relief, {}));
  make_legible(stored);
  const Figure scaled = std::move(on_common_scales({&stored, 1})[0]);
  for (const Scale* scale : {&scaled.x, &scaled.y, &scaled.colour}) {
    const auto [low, high] = ends_of(*scale);
    if (!std::isfinite(high - low)) throw std::runtime_error("its values are too large to draw");
  }
  const Sheet sheet{format};
  return scaled.image ? map_script(scaled, *scaled.image, sheet) : curves_script(scaled, sheet);
}

std::vector<Picture> draw(std::span<const Figure> figures, int threads,
                          const FigureFormats& formats) {
  constexpr std::size_t most_workers = 8, largest_batch = 16;
  const std::size_t workers =
      std::min(static_cast<std::size_t>(std::max(threads, 1)), most_workers);
  const std::size_t batch = std::min((figures.size() + workers - 1) / workers, largest_batch);
  std::vector<Picture> pictures(figures.size());
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t k = next.fetch_add(batch); k < figures.size(); k = next.fetch_add(batch)) {
      const std::size_t count = std::min(batch, figures.size() - k);
      for (const FigureFormat format : formats)
        draw_batch(figures.subspan(k, count), std::span(pictures).subspan(k, count), format);
    }
  };
  std::vector<std::future<void>> others;
  for (std::size_t k = 1; k < workers; ++k) others.push_back(std::async(work));
  work();
  for (auto& other : others) other.get();
  return pictures;
}

}  // namespace shoal::reports
