// Verdicts and JSON.
#include <catch2/catch.hpp>
#include <random>

#include "reports/pages/tables.hpp"
#include "reports/record/image.hpp"
#include "reports/record/json.hpp"
#include "reports/tests/support.hpp"
#include "reports/text.hpp"

namespace shoal::reports::testing {

using Catch::Contains;

TEST_CASE("a number that is not finite never passes") {
  for (const double bad : {std::nan(""), HUGE_VAL, -HUGE_VAL}) {
    CHECK(at_most("", bad, HUGE_VAL, "").verdict == Verdict::fail);
    CHECK(at_least("", bad, -HUGE_VAL, "").verdict == Verdict::fail);
    CHECK(known_within("", bad, -HUGE_VAL, HUGE_VAL, "", "why").verdict == Verdict::fail);
    Report in_check = sample_report(), in_run = sample_report();
    in_check.checks[0].value = in_run.runs[0].errors["h"].linf = bad;
    CHECK(verdict(parse_report(json_of(in_check))) == Verdict::fail);
    CHECK(verdict(parse_report(json_of(in_run))) == Verdict::fail);
    CHECK(shown(parse_report(json_of(in_check)).checks[0].value) == shown(bad));
  }
  CHECK(at_most("", 1, std::nan(""), "").verdict == Verdict::fail);
}

TEST_CASE("a known deviation is bounded on both sides and needs its reason") {
  CHECK(verdict(known_within("", 2, 1, 3, "", "why")) == Verdict::known);
  CHECK(verdict(known_within("", 0, 1, 3, "", "why")) == Verdict::fail);
  CHECK(verdict(known_within("", 4, 1, 3, "", "why")) == Verdict::fail);
  CHECK(verdict(known_within("", 2, 1, 3, "", "")) == Verdict::fail);
}

TEST_CASE("a report without checks, or with a breakdown, fails") {
  Report report = sample_report();
  CHECK(verdict(report) == Verdict::pass);
  report.runs[1].breakdown = "NaN in step 3";
  CHECK(verdict(report) == Verdict::fail);
  CHECK_THAT(terminal_text(report), Contains("FAIL  wave/robust/20x1: NaN in step 3"));
  CHECK(verdict(Report()) == Verdict::fail);
}

TEST_CASE("a report comes back from JSON as it was") {
  const std::string text = json_of(sample_report());
  const Report report = parse_report(text);
  CHECK(json_of(report) == text);
  CHECK(report.runs[1].quantities.at("energy") == 1.0 / 3);
  CHECK(report.checks[0].samples == 12);
  CHECK(report.tables[0].rows[1][2].number == 0.0025);
  CHECK(std::isnan(report.figures[1].image.value_or(Image()).values.at(2)));
}

TEST_CASE("a damaged or newer report is refused with the place") {
  const std::string text = json_of(sample_report());
  const auto with = [&](const std::string& from, const std::string& to) {
    return parse_report(std::string(text).replace(text.find(from), from.size(), to), "r.json");
  };
  CHECK_THROWS_WITH(with("\"format\": 1", "\"format\": 2"), Contains("format 2 is newer"));
  CHECK_THROWS_WITH(with("\"steps\": 7", "\"steps\": -7"), Contains("r.json: runs[0].steps"));
  CHECK_THROWS_WITH(with("\"limit\"", "\"limits\""),
                    Contains("checks[0]: the key \"limit\" is missing"));
  CHECK_THROWS_WITH(with("\"limit\"", "\"value\""), Contains("duplicate key"));
  CHECK_THROWS_WITH(with("\"pass\"", "\"fail\""), Contains("no check or run failed"));
  CHECK_THROWS_WITH(with("iVBOR", "AAAAA"), Contains("figures[1].image.png"));
  CHECK_THROWS_WITH(parse_report(std::string(100'000, '[')), Contains("nested"));
  for (std::size_t size = 0; size + 2 < text.size(); size += 97) {
    CHECK_THROWS_AS(parse_report(text.substr(0, size)), std::runtime_error);
  }
}

TEST_CASE("a map is stored to one part in 65534 of its range") {
  std::mt19937 random(1);
  for (const bool logarithmic : {false, true}) {
    Image image{7, 5, {0, 1}, {0, 1}, std::vector<float>(35)};
    for (float& value : image.values) {
      const float share = std::uniform_real_distribution<float>()(random);
      value = logarithmic ? std::exp(-20 * share) : 1 + share;
    }
    Levels levels = levels_of(image, {"", logarithmic, {}});
    read_png(from_base64(to_base64(png_of(levels))), levels);
    const auto values = values_of(levels);
    for (std::size_t k = 0; k < 35; ++k) {
      CHECK(std::abs(values.at(k) - image.values[k]) <= (logarithmic ? 20 * values[k] : 1) / 65534);
    }
  }
}

TEST_CASE("base64 gives the values of RFC 4648") {
  CHECK(to_base64("f") == "Zg==");
  CHECK(to_base64("fooba") == "Zm9vYmE=");
  CHECK(from_base64("Zm9vYmFy") == "foobar");
}

}  // namespace shoal::reports::testing
