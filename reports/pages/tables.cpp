#include "reports/pages/tables.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "reports/text.hpp"

namespace shoal::reports {
namespace {

using Words = std::vector<std::string>;
using Escape = std::string (*)(std::string_view);

// The header and the rows, escaped and padded so that the columns line up.
std::vector<Words> aligned_rows(const Table& given, Escape escape) {
  const Table table = rectangular(given);
  std::vector<Words> rows(table.rows.size() + 1);
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    rows[0].push_back(escape(table.columns[c]));
    for (std::size_t r = 1; r < rows.size(); ++r)
      rows[r].push_back(escape(table.rows[r - 1][c].text));
    std::size_t width = 2;
    for (const Words& row : rows) width = std::max(width, characters(row[c]));
    const bool right = numeric_column(table, c);
    for (Words& row : rows)
      row[c].insert(right ? 0 : row[c].size(), width - characters(row[c]), ' ');
  }
  return rows;
}

std::string joined_words(const Words& words, const char* separator) {
  return fmt::to_string(fmt::join(words, separator));
}

// It may end with a command, after a new line and a tab. That stays on one line, to be copied.
std::string paragraph(const std::string& text, const std::string& indent) {
  const std::size_t command = text.rfind("\n\t");
  auto lines = wrapped(printable(text.substr(0, command)), 100 - indent.size());
  if (command != std::string::npos) lines.push_back("  " + printable(text.substr(command + 2)));
  std::string all;
  for (const auto& line : lines) all.append(indent).append(line).append("\n");
  return all;
}

std::string verdict_badge(Verdict verdict, bool colour) {
  const auto index = static_cast<std::size_t>(verdict);
  const char* word = std::array{"PASS ", "FAIL ", "KNOWN"}.at(index);
  return colour ? fmt::format("\x1b[1;{}m{}\x1b[0m", std::array{32, 31, 33}.at(index), word) : word;
}

std::string value_beside_limit(const Check& check) {
  const double value = check.value, limit = check.limit;
  // As many digits as it takes to tell the value from its limit.
  int digits = 4;
  const auto number = [&](double x) { return fmt::format("{:.{}g}", x, digits); };
  while (digits < 17 && std::abs(value - limit) > 0 && number(value) == number(limit)) ++digits;
  const bool failed = verdict(check) == Verdict::fail;
  std::string text = "The value is " + (std::isnan(value) ? "not a number" : number(value));
  if (check.expected) text += " where " + number(*check.expected) + " was expected";
  if (!std::isfinite(value) || std::isnan(limit) || (failed && value == limit))
    return text + ", against a limit of " + number(limit) + ".";
  if (verdict(check) == Verdict::known && value < limit)
    return text + ", and is known to stay under " + number(limit) + ".";
  if (value == limit) return text + ", which meets the limit.";
  // Which way the limit faces follows from the verdict.
  return fmt::format("{}, {} the {} of {}.", text, value > limit ? "above" : "below",
                     (value > limit) == failed ? "allowed maximum" : "required minimum",
                     number(limit));
}

}  // namespace

Table rectangular(Table table) {
  for (const auto& row : table.rows)
    table.columns.resize(std::max(table.columns.size(), row.size()));
  for (auto& row : table.rows) row.resize(table.columns.size());
  return table;
}

bool numeric_column(const Table& table, std::size_t column) {
  return std::any_of(table.rows.begin(), table.rows.end(),
                     [&](const auto& row) { return column < row.size() && row[column].number; });
}

std::string csv_of(const Table& given) {
  const Table table = rectangular(given);
  Words fields;
  for (const auto& column : table.columns) fields.push_back(csv_text(column));
  std::string text = joined_words(fields, ",") + "\n";
  for (const auto& row : table.rows) {
    std::transform(row.begin(), row.end(), fields.begin(), [](const Cell& cell) {
      return cell.number ? fmt::format("{}", *cell.number) : csv_text(cell.text);
    });
    text += joined_words(fields, ",") + "\n";
  }
  return text;
}

std::string csv_of(const Figure& plot) {
  const Words& names = plot.x.names;
  std::string text = fmt::format(
      "curve,label,{},{}{}\n", csv_text(plot.x.label.empty() ? "x" : plot.x.label),
      csv_text(plot.y.label.empty() ? "y" : plot.y.label), names.empty() ? "" : ",name");
  int number = 0;
  for (const Curve& curve : plot.curves) {
    const std::string start = fmt::format("{},{}", ++number, csv_text(curve.label));
    for (std::size_t k = 0; k < std::min(curve.x.size(), curve.y.size()); ++k) {
      const double x = curve.x[k];
      text += fmt::format("{},{},{}", start, x, curve.y[k]);
      if (!names.empty()) text += ",";
      if (x >= 0 && x < static_cast<double>(names.size()) && x == std::floor(x))
        text += csv_text(names[static_cast<std::size_t>(x)]);
      text += "\n";
    }
  }
  return text;
}

std::string markdown_of(const Table& table) {
  auto rows = aligned_rows(table, markdown_text);
  Words rule;
  for (const auto& heading : rows[0]) {
    const bool right = numeric_column(table, rule.size());
    rule.push_back(std::string(characters(heading) - 1, '-') + (right ? ':' : '-'));
  }
  rows.insert(rows.begin() + 1, rule);
  std::string text = table.title.empty() ? "" : "### " + markdown_text(table.title) + "\n\n";
  for (const Words& row : rows) text += "| " + joined_words(row, " | ") + " |\n";
  return text;
}

std::string terminal_text(const Table& table) {
  auto rows = aligned_rows(table, printable);
  Words rule;
  for (const auto& heading : rows[0]) rule.emplace_back(characters(heading), '-');
  rows.insert(rows.begin() + 1, rule);
  std::string text = paragraph(table.title, "");
  for (const Words& row : rows) {
    const std::string line = "  " + joined_words(row, "  ");
    text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  return text;
}

std::string shown(double value) { return fmt::format("{:.4g}", value); }

std::string measurement(const Check& check) {
  std::string text = check.failure.empty() ? value_beside_limit(check) : check.failure;
  std::string basis;
  if (check.samples) basis = fmt::format(" over {} samples", *check.samples);
  if (!check.arithmetic.empty()) basis += " in " + check.arithmetic;
  if (!basis.empty()) text += " Measured" + basis + ".";
  if (!check.where.empty()) text += " Detail: " + check.where + ".";
  return text;
}

std::string requirement(const Check& check) {
  return check.statement.empty() ? "" : "Required: " + check.statement;
}

Table runs_table(const std::vector<Run>& runs) {
  Table table{"runs", "Runs", {"case", "scheme", "cells", "steps", "seconds", "least depth"}, {}};
  std::vector<std::string> fields;
  for (const char* field : {"h", "u", "q"}) {
    const auto has = [&](const Run& run) { return run.errors.contains(field); };
    if (std::none_of(runs.begin(), runs.end(), has)) continue;
    fields.emplace_back(field);
    table.columns.push_back(std::string("L1 error of ") + field);
  }
  for (const Run& run : runs) {
    auto& row = table.rows.emplace_back();
    row = {run.case_name,         label_of(run),
           mesh_of(run),          fixed(static_cast<double>(run.steps), 0),
           fixed(run.seconds, 3), {run.min_depth, shown(run.min_depth)}};
    for (const auto& field : fields) {
      row.push_back(run.errors.contains(field) ? scientific(run.errors.at(field).l1) : Cell());
    }
  }
  return table;
}

Table volume_table(const std::vector<Run>& runs) {
  Table table{"volume", "Volume balance (m³)", {"run", "start", "in", "out", "end"}, {}};
  const bool floored =
      std::ranges::any_of(runs, [](const Run& run) { return run.volume.floor != 0; });
  const bool sourced = std::ranges::any_of(
      runs, [](const Run& run) { return run.volume.sources != 0 || run.volume.withdrawn != 0; });
  if (sourced) table.columns.insert(table.columns.end() - 1, {"added", "taken"});
  if (floored) table.columns.insert(table.columns.end() - 1, "floor");
  for (const Run& run : runs) {
    if (run.steps == 0) continue;
    auto& row = table.rows.emplace_back(1, name_of(run));
    const auto add = [&](double volume) {
      row.emplace_back(volume, fmt::format("{:.7g}", volume));
    };
    for (const double volume : {run.volume.initial, run.volume.came_in(), run.volume.went_out})
      add(volume);
    if (sourced) add(run.volume.sources + run.volume.withdrawn);
    if (sourced) add(run.volume.withdrawn);
    if (floored) add(run.volume.floor);
    add(run.volume.final);
  }
  return table;
}

std::string terminal_text(const Report& report, bool colour) {
  const std::string indent(6, ' ');
  std::string text = paragraph(report.title, "");
  for (const auto& note : report.notes) text += paragraph(note, "  ");
  for (const Table& table : report.tables) text += "\n" + terminal_text(table);
  const auto has_results = [](const Table& table) {
    return table.name != "inputs" && table.name != "runup" && table.name != "balance" &&
           table.name != "peak-flows";
  };
  if (std::ranges::none_of(report.tables, has_results) && !report.runs.empty()) {
    text += "\n" + terminal_text(runs_table(report.runs));
  }
  constexpr std::size_t few_runs = 6;
  // The runs of `dispersion` are small waves in closed boxes, whose volumes say nothing.
  const bool of_waves = !report.tables.empty() && report.tables.front().name == "dispersion";
  if (const Table volumes = volume_table(report.runs);
      !of_waves && !volumes.rows.empty() && volumes.rows.size() <= few_runs)
    text += "\n" + terminal_text(volumes);
  std::string findings;
  for (const Verdict kind : {Verdict::known, Verdict::fail}) {
    for (const Check& check : report.checks) {
      if (verdict(check) != kind) continue;
      findings += fmt::format("{} {}: {}\n", verdict_badge(kind, colour), printable(check.name),
                              printable(measurement(check)));
      if (kind == Verdict::fail) findings += paragraph(requirement(check), indent);
      findings += paragraph(check.reason, indent);
    }
  }
  for (const Run& run : report.runs) {
    if (fault(run).empty()) continue;
    findings += fmt::format("{} {}: {}\n", verdict_badge(Verdict::fail, colour),
                            printable(name_of(run)), printable(fault(run)));
  }
  if (!findings.empty()) text += "\n" + findings;
  return text + "\n" + verdict_badge(verdict(report), colour) + " " + summary(report) + "\n";
}

}  // namespace shoal::reports
