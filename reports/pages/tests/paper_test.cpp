// What goes into a paper: LaTeX tables, vector figures and the data of plots.
#include <catch2/catch.hpp>

#include "reports/pages/latex.hpp"
#include "reports/pages/line_breaks.hpp"
#include "reports/pages/publish.hpp"
#include "reports/pages/tables.hpp"
#include "reports/tests/support.hpp"

namespace shoal::reports::testing {
namespace {

using Catch::Contains;

constexpr const char* formula_label = "second-order, max(0, min(1, 2*r), r^2/(1+r^2))";

int occurrences(const std::string& text, const std::string& part) {
  int count = 0;
  for (auto k = text.find(part); k != std::string::npos; k = text.find(part, k + 1)) ++count;
  return count;
}

TEST_CASE("LaTeX gets true exponents and signs in numbers, and users' text as text") {
  CHECK(latex_numbers("-1.23e-04").source == "$-1.23{\\times}10^{-4}$");
  CHECK(latex_numbers("2.50e+10").source == "$2.50{\\times}10^{10}$");
  CHECK(latex_numbers("0.00e+00").source == "0");
  CHECK(latex_numbers("+1.2 %").source == "$+1.2$\\,\\%");
  CHECK(latex_numbers("-inf nan 3e").source == "$-\\infty$ nan 3e");
  CHECK(latex_text("a --b_c #1 1e-3") == "a -{}-b\\_c \\#1 1e-3");
  CHECK(latex_text("φ m⁵ é 河") == "$\\varphi$ m$^5$ é {[}U+6CB3{]}");
}

TEST_CASE("a LaTeX table has one number and one label, however many blocks and pages it takes") {
  Table table{"t", "Table 12: Errors", {"scheme", "mesh"}, {}};
  for (int r = 0; r < 60; ++r) {
    auto& row = table.rows.emplace_back(std::vector<Cell>{formula_label, "64x64"});
    for (int c = 0; c < 10; ++c) row.push_back(fixed(100000 + 10 * r + c));
  }
  const std::string tex = latex_of(table, "t-2");
  CHECK_THAT(tex, Contains("\\caption{Errors}\\label{tab:t-2}") && Contains("64$\\times$64"));
  CHECK(occurrences(tex, "\\caption") == 1);
  CHECK(occurrences(tex, "\\thetable, continued") == occurrences(tex, "\\begin{table}") - 1);
  for (int k = 0; k < 600; ++k) REQUIRE(occurrences(tex, fixed(100000 + k).text) == 1);
  // A number takes 5 ems with its gap, the names 12, and the line has fewer than 43.
  CHECK_THAT(tex, Contains("{@{}llr") && !Contains("rrrrrrr"));
  // No page holds 50 lines of it.
  for (auto k = tex.find("\\begin{table}"); k != std::string::npos;) {
    const auto next = tex.find("\\begin{table}", k + 1);
    CHECK(occurrences(tex.substr(k, next - k), "\\\\\n") < 50);
    k = next;
  }
}

TEST_CASE("text is broken into lines that fit, and keeps all but the spaces at the breaks") {
  const std::string text =
      GENERATE(as<std::string>{}, formula_label, "./WWWWWWWWWWWWWWWWWWWWWWWW/ζζζζζζζζζζζζ --x=1");
  std::string kept, whole = text;
  for (const std::string& line : lines_within(text, 8)) {
    CHECK(width_in_ems(line) <= 8);
    kept += line;
  }
  std::erase(kept, ' ');
  std::erase(whole, ' ');
  CHECK(kept == whole);
  CHECK(lines_within("order(h)", widest_word("order(h)")) ==
        std::vector<std::string>{"order", "(h)"});
  CHECK(lines_within("robust, zeta 1, cfl 0.3", width_in_ems("robust, zeta 1, cfl 0")).back() ==
        "cfl 0.3");
}

TEST_CASE("the data of a plot has every point of every curve, in full") {
  Figure plot{
      .x = {"t (s)"}, .y = {"h, m"}, .curves = {{"a,b", {0, 1}, {1.0 / 3, NAN}}, {"", {1}, {2}}}};
  CHECK(csv_of(plot) ==
        "curve,label,t (s),\"h, m\"\n1,\"a,b\",0,0.3333333333333333\n1,\"a,b\",1,nan\n2,,1,2\n");
  plot.x.names = {"old", "new"};
  CHECK_THAT(csv_of(plot), Contains("m\",name\n") && Contains("2,,1,2,new\n"));
}

TEST_CASE("a logarithmic axis marks the meshes that curves share, and otherwise round numbers") {
  const auto commands = [](const std::vector<double>& first, const std::vector<double>& second) {
    const std::vector<double> y{3, 2, 1};
    return script_of({.x = {"x", true}, .curves = {{"a", first, y}, {"b", second, y}}},
                     FigureFormat::pdf)
        .commands;
  };
  CHECK_THAT(commands({16, 24, 40}, {16, 24, 40}), Contains("'24' 2.4") && !Contains("'20'"));
  CHECK_THAT(commands({1277952, 4313088, 19968000}, {2653952, 8957088, 41468606}),
             Contains("('2e+06' 2.0") && Contains("'5e+06'") && !Contains("'1.28e+06'"));
}

TEST_CASE("vector figures are 12 cm wide, have no title, and keep each label on the picture") {
  const Folder folder;
  Report report = sample_report();
  report.figures[0].title = report.figures[1].title = "Heading";
  const std::vector<double> x{10, 20};
  for (int k = 0; k < 36; ++k)
    report.figures[0].curves.push_back({formula_label + std::to_string(k), x, {1e-2, 1e-3 * k}});
  report.figures[0].curves.push_back({"<b>&#x; ]]> $_%\\" + std::string(150, 'x'), x, x});
  CHECK(publish(report, folder.path, {FigureFormat::pdf, FigureFormat::svg}).empty());
  CHECK(occurrences(folder.read("index.html"), "<img") == 2);
  folder.check_in_python(R"(
import os, re, xml.etree.ElementTree as xml
os.chdir("figures")
plot = "convergence-wave-h"
assert sorted(os.listdir()) == [plot + ".csv", plot + ".pdf", plot + ".svg", "map.pdf", "map.svg"]
for name in ("map", plot):
    pdf = open(name + ".pdf", "rb").read()
    assert pdf.count(b"%PDF-") == 1 and pdf.endswith(b"%%EOF\n")
    svg = xml.parse(name + ".svg").getroot()
    assert svg.get("width") == "680" and "Heading" not in "".join(svg.itertext())
places = {}
for group in svg.iterfind(".//{*}text/.."):
    x, y = map(float, re.findall(r"-?[\d.]+", group.get("transform"))[:2])
    assert 0 < x < 680 and 0 < y < float(svg.get("height"))
    places["".join(group.itertext()).strip()] = y
assert len({y for text, y in places.items() if text.startswith("second-order, max")}) == 36
assert "<b>&#x;]]>$_%\\" + 150 * "x" in re.sub(r"\s", "", "".join(svg.itertext()))
assert max(map(len, places)) < 100
)");
}

}  // namespace
}  // namespace shoal::reports::testing
