#include "verification/input/formulas/formula.hpp"

#include <catch2/catch.hpp>

namespace shoal::verification {
namespace {

TEST_CASE("a chained comparison or a decimal comma is refused with its remedy") {
  for (const char* text :
       {"1<x<3 ? 1 : 0", "3 >= x > 1", "y > 0 && 1 <= (x+1)*2 <= 3", "max(0, x == y == 1)"}) {
    CHECK_THROWS_WITH(Formula(text, "bed", 1), Catch::Contains("1 < x && x < 3"));
  }
  for (const char* text : {"max(0, 0,2 - 0,05*x)", "max(0,0,2-x)", "min(1,5*x, 3)", "min(x,2,5)",
                           "max(0,05*x)", "2*max(x,0,5*y)", "pow(x, 1,5)"}) {
    CHECK_THROWS_WITH(Formula(text, "bed", 1), Catch::Contains("write decimals with a point"));
  }
}

TEST_CASE("a parenthesis that is never closed is named by its column") {
  CHECK_THROWS_WITH(Formula("2*(x + sin(y)", "bed", 1), Catch::Contains("at column 3 is never"));
  CHECK_THROWS_WITH(Formula("(x)*max(0, y", "bed", 1), Catch::Contains("at column 8 is never"));
}

TEST_CASE("a NaN inside a formula is not hidden by what encloses it") {
  for (const char* text : {"max(0, sqrt(-x))", "min(log(-x), 1)", "sign(asin(x))",
                           "sqrt(-x) > 1 ? 1 : 0", "(x > 0 && y > 0)*max(0, sqrt(-x))"})
    CHECK_THROWS_WITH(Formula(text, "bed", 1)(2, 5, 0), Catch::Contains("NaN at x = 2, y = 5"));
}

TEST_CASE("comparisons and commas that can mean only one thing keep their meaning") {
  const auto [text, value] = GENERATE(table<std::string, double>({
      {"1<x && x<3", 1},
      {"(x<3)*(y>4)", 1},
      {"x<1 ? y<1 : y>=5", 1},
      {"(1<x)==(y<3)", 0},
      {"min(x<3,y<3)", 0},
      {"max(0,1-x,x-1)", 1},
      {"max(0,2*x)", 4},
      {"min(1, 2, x)", 1},
      {"max(0,1.5,x)", 2},
      {"pow(2,3)", 8},
      {"sqrt (2*x) + max  (x, abs\t(-y))", 7},
      {"x < 0 ? sqrt(-x) : 3", 3},
      {"x < 0 && sqrt(-x) > 1", 0},
  }));
  CAPTURE(text);
  CHECK(Formula(text, "bed", 1)(2, 5, 0) == value);
}

}  // namespace
}  // namespace shoal::verification
