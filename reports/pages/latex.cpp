#include "reports/pages/latex.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "reports/pages/line_breaks.hpp"
#include "reports/pages/tables.hpp"
#include "reports/text.hpp"

namespace shoal::reports {
namespace {

// A size of type, and the ems and lines that it leaves on the smallest page of `article`.
struct TypeSize {
  const char* command;
  double ems, lines;
};
constexpr std::array<TypeSize, 4> type_sizes{{{"\\normalsize", 32.8, 37},
                                              {"\\small", 35.5, 39},
                                              {"\\footnotesize", 38.8, 44},
                                              {"\\scriptsize", 42.3, 55}}};
constexpr double least_gap = 0.7, usual_gap = 1.2;  // between columns, in ems
constexpr double narrowest_text = 9;                // no text is broken to less than this

using Sources = std::vector<std::string>;

// "64x64" with a multiplication sign; any other text as it is.
std::string with_times(std::string text) {
  const std::size_t by = text.find_first_not_of("0123456789");
  const bool mesh = by > 0 && by < text.size() - 1 && text[by] == 'x' &&
                    text.find_last_not_of("0123456789") == by;
  return mesh ? text.replace(by, 1, "×") : text;
}

// A number stays on one line, unless it comes with more words than a column should hold.
std::optional<Typeset> as_number(const Cell& cell) {
  if (!cell.number) return {};
  Typeset set = latex_numbers(cell.text);
  return set.ems <= 2 * narrowest_text ? std::optional(set) : std::nullopt;
}

struct TexColumn {
  std::vector<Cell> cells;  // the heading first
  bool numeric = false;
  // In ems: with all that can be broken into lines; with only the heading broken; with nothing.
  double least = 0, body = 0, whole = 0;
  double width = 0;
};
using TexBlock = std::vector<TexColumn>;

TexColumn tex_column(const Table& table, std::size_t index) {
  TexColumn column{{table.columns[index]}, numeric_column(table, index)};
  for (const auto& row : table.rows) column.cells.push_back(row[index]);
  for (Cell& cell : column.cells) {
    cell.text = within_latex_fonts(with_times(cell.text));
    const auto number = as_number(cell);
    const double ems = number ? number->ems : width_in_ems(cell.text);
    const double needed = &cell == column.cells.data() ? widest_word(cell.text) : ems;
    column.least = std::max(column.least, number ? ems : std::min(needed, narrowest_text));
    column.body = std::max(column.body, needed);
    column.whole = std::max(column.whole, ems);
  }
  return column;
}

double total_ems(const TexBlock& block, double TexColumn::*width, double gap) {
  return std::accumulate(block.begin(), block.end(), -gap,
                         [&](double sum, const TexColumn& one) { return sum + one.*width + gap; });
}

const TypeSize& type_size_for(const TexBlock& all) {
  for (const TypeSize& size : {std::cref(type_sizes[0]), std::cref(type_sizes[1])}) {
    if (total_ems(all, &TexColumn::whole, usual_gap) <= size.ems) return size;
  }
  // The smallest is taken only if that keeps the table in one block.
  const double least = total_ems(all, &TexColumn::least, least_gap);
  return type_sizes.at(least > type_sizes[2].ems && least <= type_sizes[3].ems ? 3 : 2);
}

// Each block repeats the columns that name a row: the first, and those of text that follow it.
std::vector<TexBlock> blocks_within(const TexBlock& all, double ems) {
  TexBlock names;
  for (const TexColumn& column : all) {
    const bool fits = total_ems(names, &TexColumn::least, least_gap) + column.least < ems / 2;
    if (!names.empty() && (column.numeric || !fits)) break;
    names.push_back(column);
  }
  std::vector<TexBlock> blocks{names};
  for (auto column = all.begin() + std::ssize(names); column != all.end(); ++column) {
    if (total_ems(blocks.back(), &TexColumn::least, least_gap) + least_gap + column->least > ems)
      blocks.push_back(names);
    blocks.back().push_back(*column);
  }
  return blocks;
}

// Spare room goes first to the bodies, then to the headings. Returns the gap between columns.
double share_out(TexBlock& block, double ems) {
  for (TexColumn& column : block) column.width = column.least;
  for (double TexColumn::*wanted : {&TexColumn::body, &TexColumn::whole}) {
    const double spare = ems - total_ems(block, &TexColumn::width, least_gap);
    const double lack = total_ems(block, wanted, 0) - total_ems(block, &TexColumn::width, 0);
    for (TexColumn& column : block) {
      column.width = lack <= std::max(spare, 0.0)
                         ? column.*wanted
                         : column.width + (column.*wanted - column.width) * spare / lack;
    }
    if (lack > spare) return least_gap;
  }
  const double spare = ems - total_ems(block, &TexColumn::width, 0);
  return std::min(usual_gap,
                  spare / static_cast<double>(std::max<std::size_t>(block.size(), 2) - 1));
}

// The lines of the tabular that hold one row. The heading, row 0, rests on its last line.
Sources tabular_lines(const TexBlock& block, std::size_t row) {
  std::vector<Sources> lines;
  for (std::size_t c = 0; c < block.size(); ++c) {
    const Cell& cell = block[c].cells[row];
    const auto number = as_number(cell);
    Sources parts =
        number ? Sources{number->source} : lines_within(cell.text, block[c].width + 1e-9);
    if (row == 0) std::reverse(parts.begin(), parts.end());
    lines.resize(std::max(lines.size(), parts.size()), Sources(block.size()));
    for (std::size_t k = 0; k < parts.size(); ++k)
      lines[k][c] = number ? parts[k] : latex_text(parts[k]);
  }
  if (row == 0) std::reverse(lines.begin(), lines.end());
  Sources joined;
  for (const Sources& line : lines)
    joined.push_back(fmt::format("    {} \\\\\n", fmt::join(line, " & ")));
  return joined;
}

struct Tabular {
  std::string source;
  double lines = 0;  // its height
};

// As many as it takes for each to have at most `most` lines.
std::vector<Tabular> tabulars_of(TexBlock block, double ems, double most) {
  constexpr double stretch = 1.15;     // so that exponents clear the line above
  constexpr double small_skip = 0.35;  // in lines
  std::string alignment;
  for (const TexColumn& column : block) alignment += column.numeric ? 'r' : 'l';
  const double gap = share_out(block, ems);
  const Sources heading = tabular_lines(block, 0);
  const Tabular empty{
      fmt::format("  \\setlength{{\\tabcolsep}}{{{:.2f}em}}\\renewcommand{{\\arraystretch}}{{{}}}\n"
                  "  \\begin{{tabular}}{{@{{}}{}@{{}}}}\n    \\hline\n{}    "
                  "\\hline\\noalign{{\\smallskip}}\n",
                  std::floor(50 * gap + 1e-9) / 100, stretch, alignment, fmt::join(heading, "")),
      1 + small_skip + stretch * static_cast<double>(heading.size())};
  std::vector<Sources> rows;
  for (std::size_t r = 1; r < block[0].cells.size(); ++r) rows.push_back(tabular_lines(block, r));
  const bool broken = std::ranges::any_of(rows, [](const Sources& row) { return row.size() > 1; });

  std::vector<Tabular> parts{empty};
  const auto make_room = [&](std::size_t lines) {
    const double end = parts.back().lines + stretch * static_cast<double>(lines);
    if (end > most && parts.back().lines > empty.lines) parts.push_back(empty);
  };
  for (const Sources& row : rows) {
    make_room(row.size());
    if (broken && parts.back().lines > empty.lines) {  // a space shows where a row starts
      parts.back().source += "    \\noalign{\\smallskip}\n";
      parts.back().lines += small_skip;
    }
    for (const std::string& line : row) {
      make_room(1);
      parts.back().source += line;
      parts.back().lines += stretch;
    }
  }
  for (Tabular& part : parts) part.source += "    \\hline\n  \\end{tabular}\n";
  return parts;
}

// Without a number of its own, since LaTeX gives it one. Long words may break.
std::string caption_of(std::string_view title) {
  constexpr std::string_view numbered = "Table ";
  const std::size_t end = title.find_first_not_of("0123456789", numbered.size());
  if (title.starts_with(numbered) && end != std::string_view::npos && title.substr(end, 2) == ": ")
    title.remove_prefix(end + 2);
  Sources words = wrapped(within_latex_fonts(title), 1);
  for (std::string& word : words) {
    Sources parts = lines_within(with_times(word), narrowest_text);
    for (std::string& part : parts) part = latex_text(part);
    word = fmt::to_string(fmt::join(parts, "\\hspace{0pt}"));
  }
  return fmt::to_string(fmt::join(words, " "));
}

}  // namespace

std::string latex_of(const Table& given, const std::string& stem) {
  Table table = rectangular(given);
  if (table.columns.empty()) table = {table.name, table.title, {""}, {}};
  TexBlock all;
  for (std::size_t c = 0; c < table.columns.size(); ++c) all.push_back(tex_column(table, c));
  const TypeSize& size = type_size_for(all);
  const double caption_lines =
      1 + std::ceil((5 + width_in_ems(within_latex_fonts(table.title))) / 28);
  const double most = size.lines * (1 - caption_lines / type_sizes[0].lines);

  const auto start = [&](const std::string& caption) {
    return fmt::format("\\begin{{table}}[htbp]\n  \\centering\n  {}\n  \\smallskip{}\n", caption,
                       size.command);
  };
  std::string text =
      start(fmt::format("\\caption{{{}}}\\label{{tab:{}}}", caption_of(table.title), stem));
  double lines = 0;
  int floats = 1;
  for (const TexBlock& block : blocks_within(all, size.ems)) {
    for (const Tabular& part : tabulars_of(block, size.ems, most)) {
      if (lines > 0 && lines + part.lines > most) {
        constexpr int held_floats = 12;  // LaTeX can keep only so many waiting
        text += floats++ % held_floats == 0 ? "\\end{table}\n\\clearpage\n" : "\\end{table}\n";
        text += start(R"(\tablename~\thetable, continued\par)");
        lines = 0;
      }
      text += (lines > 0 ? "  \\par\\medskip\n" : "") + part.source;
      lines += part.lines;
    }
  }
  return text + "\\end{table}\n";
}

}  // namespace shoal::reports
