#include "reports/pages/lettering.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/text.hpp"

namespace shoal::reports {
namespace {

// The common scripts and signs of DejaVu Sans.
bool has_glyph(unsigned code) {
  constexpr std::array<std::array<unsigned, 2>, 20> ranges{
      {{0x20, 0x2E9},    {0x300, 0x34F},   {0x384, 0x38A},   {0x38C, 0x38C},   {0x38E, 0x3A1},
       {0x3A3, 0x525},   {0x531, 0x556},   {0x561, 0x587},   {0x5D0, 0x5EA},   {0x621, 0x63A},
       {0x640, 0x655},   {0x10D0, 0x10FC}, {0x1E00, 0x1EFB}, {0x2010, 0x2027}, {0x2030, 0x205E},
       {0x2074, 0x208E}, {0x20A0, 0x20B5}, {0x2100, 0x2109}, {0x2190, 0x22FF}, {0xFFFD, 0xFFFD}}};
  return std::ranges::any_of(ranges, [&](auto ends) { return ends[0] <= code && code <= ends[1]; });
}

std::string with_glyphs(const std::string& text) {
  std::string kept;
  for (const char32_t code : code_points(text))
    kept += has_glyph(code) ? utf8_of(code) : kept.ends_with("…") ? "" : "…";
  return kept;
}

}  // namespace

std::string make_legible(Figure& figure) {
  std::string key;
  for (std::string* text :
       {&figure.title, &figure.x.label, &figure.y.label, &figure.colour.label}) {
    const std::string whole = printable(*text);
    *text = with_glyphs(whole);
    if (*text != whole) key += fmt::format(" In full: {}.", whole);
  }
  int count = 0;
  const auto number = [&](std::string& name) {
    const std::string whole = printable(name);
    if (with_glyphs(whole) == whole) return;
    name = fmt::format("[{}]", ++count);
    key += fmt::format(" {} is {}.", name, whole);
  };
  for (Curve& curve : figure.curves) number(curve.label);
  for (Place& place : figure.places) number(place.label);
  for (std::string& name : figure.x.names) number(name);
  return key;
}

}  // namespace shoal::reports
