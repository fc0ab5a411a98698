// Tables, pictures and pages.
#include <gif_lib.h>
#include <png.h>

#include <catch2/catch.hpp>

#include "reports/pages/animation.hpp"
#include "reports/pages/latex.hpp"
#include "reports/pages/lettering.hpp"
#include "reports/pages/pages.hpp"
#include "reports/pages/pixels.hpp"
#include "reports/pages/publish.hpp"
#include "reports/pages/tables.hpp"
#include "reports/record/json.hpp"
#include "reports/tests/support.hpp"
#include "reports/text.hpp"

namespace shoal::reports::testing {
namespace {

using Catch::Contains;

// The mean column and row of the pixels that have a colour, within 2 of 255 in each channel.
std::array<double, 2> place_of(Colour colour, const std::string& png) {
  png_image image = {};
  image.version = PNG_IMAGE_VERSION;
  REQUIRE(png_image_begin_read_from_memory(&image, png.data(), png.size()));
  image.format = PNG_FORMAT_BGR;
  std::vector<png_byte> bytes(PNG_IMAGE_SIZE(image));
  REQUIRE(png_image_finish_read(&image, nullptr, bytes.data(), 0, nullptr));
  double columns = 0, rows = 0, count = 0;
  for (unsigned k = 0; k < image.width * image.height; ++k) {
    const auto near = [&](unsigned c) {
      return std::abs(bytes[3 * k + c] - int(colour >> 8 * c & 255)) <= 2;
    };
    if (!near(0) || !near(1) || !near(2)) continue;
    const unsigned row = k / image.width;
    columns += k % image.width;
    rows += row;
    ++count;
  }
  return {columns / count, rows / count};
}

TEST_CASE("a table's text stays text in every format") {
  const Table table{
      "t", "50% & up", {"a|b", "x"}, {{"=1+1", scientific(-0.00012345)}, {"\\q,\"$\n"}}};
  CHECK(csv_of(table) == "a|b,x\n'=1+1,-0.00012345\n\"\\q,\"\"$ \",\n");
  CHECK_THAT(markdown_of(table), Contains("| a\\|b     |         x |\n| -------- | --------: |"));
  CHECK_THAT(latex_of(table, "t"), Contains("\\caption{50\\% \\& up}") && Contains("{@{}lr@{}}") &&
                                       Contains("\\textbackslash{}q,\\texttt{\"}\\$") &&
                                       Contains("$-1.23{\\times}10^{-4}$"));
  CHECK(printable("ζ\x1b[0m\xff\xed\xa0\x80") == "ζ [0m\uFFFD\uFFFD\uFFFD\uFFFD");
  CHECK(file_stem("../a b/c") == "a-b-c");
}

TEST_CASE("a failed value is shown with enough digits to differ from its limit") {
  CHECK(measurement(at_most("", 1.000002, 1, "")) ==
        "The value is 1.000002, above the allowed maximum of 1.");
}

TEST_CASE("a check says which way its limit faces, and the terminal only counts what passed") {
  CHECK(measurement(at_least("", 2, 1.8, "")) ==
        "The value is 2, above the required minimum of 1.8.");
  CHECK(measurement(at_least("", 1, 1.8, "")) ==
        "The value is 1, below the required minimum of 1.8.");
  CHECK_THAT(terminal_text(sample_report()),
             !Contains("wave/volume") && Contains("1 check passed"));
}

TEST_CASE("a failure in words replaces the numbers on every page, also of a stored report") {
  const auto report_with = [](double faults) {
    Report report;
    report.checks = {at_most("breakdowns", faults, 0, "It ends.", "The run broke down.")};
    return parse_report(json_of(report));
  };
  const Report failed = report_with(1);
  for (const std::string& page : {terminal_text(failed), html_of(failed, {}), junit_of(failed)}) {
    CHECK_THAT(page, Contains("The run broke down.") && Contains("Required: It ends.") &&
                         !Contains("The value is"));
  }
  CHECK_THAT(html_of(report_with(0), {}), !Contains("broke down"));
}

TEST_CASE("dry land is lit from the north-west, under the water's own colours") {
  Figure map = sample_map();
  map.image = Image{5, 1, {0, 5}, {0, 1}, {NAN, 4, NAN, NAN, NAN}};
  map.relief = Image{5, 1, {0, 5}, {0, 1}, {0, 1, 2, 0, NAN}};
  map.colour.range = {0, 4};
  const std::vector<double> rgb = over_relief(map, 5, 1);
  CHECK(rgb[0] > rgb[9]);
  CHECK(std::vector(&rgb[3], &rgb[6]) == std::vector<double>{0xFD, 0xE7, 0x25});
  CHECK(rgb[12] == (solid_colour & 255));
}

TEST_CASE("a name that the font cannot draw is numbered, and spelt out under the picture") {
  Figure figure{.title = "ζ at 河口", .curves = {{"Überlauf", {}, {}}, {"河口", {}, {}}}};
  CHECK_THAT(make_legible(figure), Contains("[1] is 河口"));
  CHECK(figure.title == "ζ at …");
  CHECK(figure.curves[0].label == "Überlauf");
  CHECK(figure.curves[1].label == "[1]");
}

TEST_CASE("a map has north up, square cells, and grey where it is solid") {
  const std::string png = draw(std::array{sample_map()}).at(0).png;
  const auto low = place_of(0x440154, png), high = place_of(0xFDE725, png),
             solid = place_of(solid_colour, png);
  // The cells are 187 pixels wide. The colour bar and the lettering shift the means a little.
  CHECK(solid[0] - low[0] == Approx(2 * 187).margin(10));
  CHECK(solid[1] - high[1] == Approx(187).margin(10));
}

TEST_CASE("a reference slope has its order, and falls as the errors do") {
  const Figure figure = on_common_scales(convergence_figures(sample_report().runs)).at(0);
  REQUIRE(figure.curves.size() == 3);
  CHECK(figure.curves[1].y[1] / figure.curves[1].y[0] == Approx(0.5));
  CHECK(figure.curves[2].y[1] / figure.curves[2].y[0] == Approx(0.25));
}

TEST_CASE("everything is drawn again the same from report.json") {
  const Folder first, again;
  CHECK(publish(sample_report(), first.path).empty());
  CHECK(publish(read_report(first.path / "report.json"), again.path).empty());
  for (const char* name : {"index.html", "junit.xml", "figures/map.png",
                           "figures/convergence-wave-h.png", "tables/convergence-wave.tex"}) {
    CHECK((first.read(name) == again.read(name)));
  }
}

TEST_CASE("a figure is the same whatever is drawn before it, and is not lost with another") {
  std::vector<Figure> figures = sample_report().figures;
  figures.insert(figures.end(), {sample_map(4), figures.front(), figures.back()});
  const Figure huge{.name = "huge", .curves = {{"", {0, 1}, {-1.7e308, 1.7e308}}}};
  const bool with_huge = GENERATE(false, true);
  if (with_huge) figures.insert(figures.begin() + 1, huge);
  const std::vector<Picture> together = draw(figures, GENERATE(1, 2));
  for (std::size_t k = 0; k < figures.size(); ++k) {
    CAPTURE(k, together[k].problem);
    CHECK(together[k].png.empty() == (with_huge && k == 1));
    CHECK((together[k].png == draw({&figures[k], 1}).at(0).png));
  }
}

TEST_CASE("odd text and odd data give a valid report, page and JUnit file") {
  const Folder folder;
  const std::string text =
      "<script>'\"&`touch " + (folder.path / "ran").string() + "`\n@x_^{%s\xff\\";
  Report report = sample_report();
  report.title = report.notes[0] = report.provenance.command = report.runs[0].breakdown = text;
  report.checks.push_back(at_most(text, std::nan(""), 1, text));
  report.tables.push_back({"../" + text, text, {text}, {{text, text}}});
  const Scale named{text, false, {}, {text}}, logarithmic{text, true, {{0, 0}}};
  const std::vector<Curve> curves = {{text, {}, {}},
                                     {text, {0, 1, 2}, {0, HUGE_VAL, std::nan("")}}};
  report.figures = {{"map", text, named, logarithmic, curves, text, {}, {1}}, sample_map(0)};
  report.figures[1].image = Image{1, 1, {0, 1}, {0, 1}, {NAN}};
  CHECK(publish(report, folder.path).empty());
  CHECK_FALSE(exists(folder.path / "ran"));
  CHECK(exists(folder.path / "figures/map-2.png"));
  write_file(folder.path / "passing.json", json_of(sample_report()));
  std::filesystem::copy(SHOAL_SOURCE_DIR "/schemas/report.schema.json", folder.path);
  folder.check_in_python(R"(
import json, re, jsonschema, xml.etree.ElementTree as xml
read = lambda name: open(name, encoding="utf-8").read()
schema = jsonschema.Draft202012Validator(json.loads(read("report.schema.json")))
schema.check_schema(schema.schema)
schema.validate(json.loads(read("passing.json")))
report = json.loads(read("report.json"))
schema.validate(report)
assert not schema.is_valid({**report, "verdict": "pass"})
suite = xml.parse("junit.xml").find("testsuite")
assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["4", "1", "1"]
assert suite.find("testcase[failure]").get("name").startswith("<script>'\"&`")
page = read("index.html")
assert "<script" not in page and page.count("<img") == 2
assert all(re.match("data:|#", link) for link in re.findall('(?:src|href)="([^"]*)', page))
order = [page.index(mark) for mark in (">FAIL<", 'id="Failures"', 'id="Tables"', 'id="Provenance"')]
assert order == sorted(order)
)");
}

TEST_CASE("without a working gnuplot the numbers are written, with one clear warning") {
  const auto [script, message] = GENERATE(
      table<std::string, std::string>({{"", "gnuplot is not installed"},
                                       {"kill -9 $$", "died of signal 9"},
                                       {"echo no cairo >&2; exit 1", "gnuplot failed: no cairo"},
                                       {"echo half", "no picture"}}));
  const Folder folder;
  if (!script.empty()) {
    write_file(folder.path / "gnuplot", "#!/bin/sh\n" + script + "\n");
    permissions(folder.path / "gnuplot", std::filesystem::perms::owner_all);
  }
  const SearchPath path(folder.path);
  const auto warnings = publish(sample_report(), folder.path);
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], Contains(message));
  CHECK(read_report(folder.path / "report.json").figures.size() == 2);
  CHECK_THAT(folder.read("index.html"), Contains("2.50e-03") && Contains("Not drawn"));
  CHECK(write_animation({sample_map()}, folder.path / "a.gif").size() == 1);
}

TEST_CASE("an animation has a frame for each figure, all on one colour scale") {
  const Folder folder;
  REQUIRE(write_animation({sample_map(2), sample_map(4)}, folder.path / "a.gif", 0.2).empty());
  GifFileType* gif = DGifOpenFileName((folder.path / "a.gif").c_str(), nullptr);
  REQUIRE(gif != nullptr);
  REQUIRE(DGifSlurp(gif) == GIF_OK);
  REQUIRE(gif->ImageCount == 2);
  const auto pixel = [&](int frame, int column) {
    return gif->SavedImages[frame].RasterBits[140 * gif->SWidth + column];
  };
  CHECK(pixel(0, 580) == pixel(1, 200));  // both hold 2
  CHECK(pixel(0, 580) != pixel(1, 580));
  DGifCloseFile(gif, nullptr);
}

}  // namespace
}  // namespace shoal::reports::testing
