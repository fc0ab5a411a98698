#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "reports/pages/lettering.hpp"
#include "reports/pages/pages.hpp"
#include "reports/pages/tables.hpp"
#include "reports/text.hpp"

namespace shoal::reports {
namespace {

constexpr const char* page_head = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<link rel="icon" href="data:,">
<style>
:root { color-scheme: light dark; --ink: #1c2530; --soft: #566372; --line: #d9dfe6;
  --paper: #fff; --shade: #f4f6f9; --pass: #17703a; --fail: #b3261e; --known: #8a5a00 }
@media (prefers-color-scheme: dark) { :root { --ink: #e3e8ee; --soft: #a3afbd; --line: #39434f;
  --paper: #14191f; --shade: #1e252d; --pass: #6bd08f; --fail: #ff8d85; --known: #e8b95a } }
body { font: 16px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper);
  max-width: 72rem; margin: 0 auto; padding: 1rem 1rem 3rem; overflow-wrap: anywhere }
h1 { font-size: 1.4rem; margin: .2rem 0 }
h2 { font-size: 1.2rem; margin: 2.2rem 0 .8rem; border-bottom: 1px solid var(--line) }
h3, summary { font-size: 1rem; font-weight: 600; margin: 1.2rem 0 .4rem }
summary { cursor: pointer }
p { margin: .3rem 0 }
a { color: inherit }
nav { display: flex; flex-wrap: wrap; gap: .2rem 1.2rem; margin-top: 1rem; color: var(--soft) }
.pass { --mark: var(--pass) } .fail { --mark: var(--fail) } .known { --mark: var(--known) }
header, article { border-left: .4rem solid var(--mark); background: var(--shade);
  padding: .6rem 1rem; margin: .6rem 0; border-radius: .3rem }
article h3 { margin: 0 }
.verdict { font-size: 2rem; font-weight: 700; line-height: 1.2 }
.verdict, b { color: var(--mark) }
small, figcaption, dt { color: var(--soft); font-size: .9rem }
.scroll { overflow-x: auto }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums;
  overflow-wrap: normal }
th, td { padding: .25rem .7rem; text-align: left; vertical-align: top }
th { border-bottom: 2px solid var(--line); vertical-align: bottom }
td { white-space: nowrap }
@media (max-width: 30rem) { table { font-size: .8rem } th, td { padding: .2rem .35rem } }
tbody tr:nth-child(even) { background: var(--shade) }
.number { text-align: right }
.prose { white-space: normal; min-width: 16rem }
.checks { list-style: none; padding: 0; font-size: .9rem }
.checks li { padding: .3rem 0; border-bottom: 1px solid var(--line) }
.checks small { display: block }
.figures { display: grid; gap: 1.2rem;
  grid-template-columns: repeat(auto-fill, minmax(min(100%, 26rem), 1fr)) }
figure { margin: 0 }
img { max-width: 100%; border-radius: .3rem }
pre { background: var(--shade); padding: .7rem 1rem; white-space: pre-wrap; user-select: all }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .1rem 1rem; align-items: baseline }
dd { margin: 0 }
</style>
)";

// Longer lists start folded.
constexpr std::size_t open_rows = 40;

std::string element(const std::string& tag, const std::string& text) {
  return text.empty() ? "" : fmt::format("<{0}>{1}</{0}>", tag, xml_text(text));
}

std::string folded(const std::string& heading, std::size_t rows, const std::string& body) {
  return fmt::format("<details{}>{}\n{}</details>\n", rows <= open_rows ? " open" : "",
                     element("summary", heading), body);
}

std::string table_html(const Table& given) {
  const Table table = rectangular(given);
  std::vector<const char*> classes;
  std::string html = "<div class=\"scroll\" tabindex=\"0\"><table>\n<thead><tr>";
  for (const auto& column : table.columns) {
    classes.push_back(numeric_column(table, classes.size()) ? " class=\"number\"" : "");
    html += fmt::format("<th{}>{}</th>", classes.back(), xml_text(column));
  }
  html += "</tr></thead>\n<tbody>\n";
  for (const auto& row : table.rows) {
    html += "<tr>";
    for (std::size_t c = 0; c < row.size(); ++c) {
      html +=
          fmt::format("<td{}>{}</td>", row[c].text.size() > 36 ? " class=\"prose\"" : classes[c],
                      xml_text(row[c].text));
    }
    html += "</tr>\n";
  }
  const std::string title = table.title.empty() ? table.name : table.title;
  const auto rows = table.rows.size();
  return folded(rows <= open_rows ? title : fmt::format("{} ({} rows)", title, rows), rows,
                html + "</tbody></table></div>\n");
}

const char* section_of(const Figure& figure) {
  return figure.image ? "Fields" : figure.slopes.empty() ? "Plots" : "Convergence";
}

std::string figures_html(const Report& report, const std::vector<Picture>& pictures,
                         const std::function<bool(const Figure&)>& wanted) {
  std::string html;
  for (std::size_t k = 0; k < report.figures.size(); ++k) {
    const Figure& figure = report.figures[k];
    if (!wanted(figure)) continue;
    const Picture& picture = pictures.at(k);
    html += "<figure>";
    html += picture.png.empty()
                ? element("h3", figure.title) + element("p", "Not drawn: " + picture.problem)
                : fmt::format(R"(<img alt="{}" src="data:image/png;base64,{}">)",
                              xml_text(figure.title), to_base64(picture.png));
    Figure lettered = figure;
    html += element("figcaption", figure.caption + make_legible(lettered)) + "</figure>\n";
  }
  return html.empty() ? "" : "<div class=\"figures\">\n" + html + "</div>\n";
}

// The case of "ritter: order" or "ritter 100x1: direction of the flow"; empty if it names none.
std::string subject_of(const std::string& name) {
  const std::size_t colon = name.rfind(": ");
  if (colon == std::string::npos) return "";
  const std::size_t word = name.rfind(' ', colon);
  const bool mesh =
      word != std::string::npos && name.find_first_not_of("0123456789x", word + 1) == colon;
  return name.substr(0, mesh ? word : colon);
}

bool shows(const Figure& figure, const Check& check) {
  const std::string subject = subject_of(check.name);
  return verdict(check) == Verdict::fail && !subject.empty() && subject == subject_of(figure.title);
}

// The pictures of a case follow the last of its failed checks.
std::string findings_html(const Report& report, const std::vector<Picture>& pictures,
                          Verdict kind) {
  std::string html;
  const auto add = [&](const std::string& name, const std::string& body) {
    html += fmt::format("<article class=\"{}\">{}{}</article>\n", name_of(kind),
                        element("h3", name), body);
  };
  for (const Run& run : report.runs) {
    if (kind == Verdict::fail && !fault(run).empty()) add(name_of(run), element("p", fault(run)));
  }
  for (auto check = report.checks.begin(); check != report.checks.end(); ++check) {
    if (verdict(*check) != kind) continue;
    add(check->name, element("p", measurement(*check)) + element("p", check->reason) +
                         element("small", requirement(*check)));
    html += figures_html(report, pictures, [&](const Figure& figure) {
      return shows(figure, *check) &&
             std::none_of(check + 1, report.checks.end(),
                          [&](const Check& later) { return shows(figure, later); });
    });
  }
  return html;
}

std::string checks_html(const Report& report) {
  std::string items;
  for (const Check& check : report.checks) {
    items +=
        fmt::format("<li class=\"{0}\"><b>{0}</b> {1}: {2}{3}{4}</li>\n", name_of(verdict(check)),
                    xml_text(check.name), xml_text(measurement(check)),
                    element("small", check.statement), element("small", check.reason));
  }
  if (items.empty()) return "";
  return folded(summary(report), report.checks.size(),
                "<ul class=\"checks\">\n" + items + "</ul>\n");
}

std::string runs_html(const Report& report) {
  if (report.runs.empty()) return "";
  Table table = runs_table(report.runs);
  table.title = "Simulations";
  if (report.runs.size() > 1) return table_html(table);
  const Run& run = report.runs[0];
  Table details{"", "Settings and measurements", {"name", "value"}, {}};
  for (const auto& [name, value] : run.settings) details.rows.push_back({name, value});
  for (const auto& [name, value] : run.quantities)
    details.rows.push_back({name, {value, shown(value)}});
  return table_html(table) + (details.rows.empty() ? "" : table_html(details));
}

std::string provenance_html(const Provenance& from) {
  std::string html = element("pre", from.command) + "\n<dl>";
  const auto add = [&](const char* term, const std::string& value) {
    if (!value.empty()) html += element("dt", term) + element("dd", value);
  };
  add("version", from.version);
  add("commit", from.commit);
  add("date", from.date);
  add("compiler", from.compiler);
  add("SIMD", from.simd);
  add("threads", std::to_string(from.threads));
  add("ranks", std::to_string(from.ranks));
  return (from.command.empty() ? "" : "<p>This command repeats the run:</p>") + html + "</dl>\n";
}

}  // namespace

std::string html_of(const Report& report, const std::vector<Picture>& pictures) {
  std::string links, sections, tables, notes;
  const auto section = [&](const std::string& heading, const std::string& body) {
    if (body.empty()) return;
    links += fmt::format("<a href=\"#{}\">{}</a> ", file_stem(heading), heading);
    sections += fmt::format("<h2 id=\"{}\">{}</h2>\n{}", file_stem(heading), heading, body);
  };
  for (const Table& table : report.tables) tables += table_html(table);
  if (const Table volumes = volume_table(report.runs); !volumes.rows.empty())
    tables += table_html(volumes);
  for (const auto& note : report.notes) notes += element("p", note) + "\n";
  section("Failures", findings_html(report, pictures, Verdict::fail));
  section("Known deviations", findings_html(report, pictures, Verdict::known));
  section("Tables", tables);
  for (const std::string kind : {"Convergence", "Plots", "Fields"}) {
    section(kind, figures_html(report, pictures, [&](const Figure& figure) {
              return kind == section_of(figure) &&
                     std::ranges::none_of(report.checks,
                                          [&](const Check& check) { return shows(figure, check); });
            }));
  }
  section("Checks", checks_html(report));
  section("Runs", runs_html(report));
  section("Provenance", provenance_html(report.provenance));

  const Verdict outcome = verdict(report);
  return page_head +
         fmt::format(
             "<title>{0}: {1}</title>\n</head>\n<body>\n"
             "<header class=\"{2}\"><div class=\"verdict\">{0}</div><h1>{1}</h1>"
             "<p>{3}</p></header>\n{4}<nav>{5}</nav>\n<main>\n{6}</main>\n</body>\n</html>\n",
             outcome == Verdict::pass ? "PASS" : "FAIL",
             xml_text(report.title.empty() ? "shoal report" : report.title), name_of(outcome),
             summary(report), notes, links, sections);
}

}  // namespace shoal::reports
